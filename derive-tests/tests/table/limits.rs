//! Depth, document size and expansion.

use std::io::Read;

use polywire::{Data, Limit, Limits};
use polywire_derive_tests::{Wire, every_format};
use serde::de::IgnoredAny;
use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::Value;

/// That many levels, with no memory to drop.
#[derive(Clone, Copy)]
enum Deep {
    Seqs(usize),
    Maps(usize),
    Keys(usize),
    Variants(usize),
    Options(usize),
}

impl Serialize for Deep {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Deep::Seqs(0)
            | Deep::Maps(0)
            | Deep::Keys(0)
            | Deep::Variants(0)
            | Deep::Options(0) => serializer.serialize_bool(true),
            Deep::Seqs(levels) => {
                let mut seq = serializer.serialize_seq(Some(1))?;
                seq.serialize_element(&Deep::Seqs(levels - 1)).and_then(|()| seq.end())
            }
            Deep::Maps(levels) => {
                let mut map = serializer.serialize_map(Some(1))?;
                map.serialize_entry("a", &Deep::Maps(levels - 1)).and_then(|()| map.end())
            }
            Deep::Keys(levels) => serializer.collect_map([(Deep::Keys(levels - 1), 0)]),
            Deep::Variants(levels) => {
                serializer.serialize_newtype_variant("Deep", 0, "In", &Deep::Variants(levels - 1))
            }
            Deep::Options(levels) => serializer.serialize_some(&Deep::Options(levels - 1)),
        }
    }
}

const CONTAINERS: [fn(usize) -> Deep; 3] = [Deep::Seqs, Deep::Maps, Deep::Variants];

fn on_stack<T: Send>(mebibytes: usize, work: impl FnOnce() -> T + Send) -> T {
    let builder = std::thread::Builder::new().stack_size(mebibytes << 20);
    std::thread::scope(|scope| builder.spawn_scoped(scope, work).unwrap().join().unwrap())
}

fn the_depth_limit_is_the_same_both_ways<F: Wire>() {
    on_stack(2, || {
        for deep in CONTAINERS {
            let data: Data = F::convert(&deep(128)).unwrap();
            assert_eq!(data.clone(), F::convert::<Data>(&data).unwrap());
            assert!(data.to_string().contains("true") && format!("{data:?}").contains("true"));
            F::convert::<Value>(&deep(128)).unwrap();

            let error = F::write(&deep(129)).unwrap_err();
            assert!(
                error.limit() == Some(Limit::Depth) && error.to_string().contains("max_depth"),
                "{error}"
            );

            let raised = Limits::new().max_depth(129);
            let bytes = F::write_within(raised, &deep(129)).unwrap();
            assert_eq!(F::read::<Value>(&bytes).unwrap_err().limit(), Some(Limit::Depth));
            F::read_within::<Value>(raised, &bytes).unwrap();
        }
    });
}

fn great_depth_overflows_no_stack<F: Wire>() {
    const LEVELS: usize = 100_000;
    #[derive(Debug, Deserialize)]
    struct Tree(#[expect(dead_code, reason = "only read")] Vec<Tree>);

    for deep in CONTAINERS {
        let bytes = on_stack(1024, || {
            F::write_within(Limits::new().max_depth(LEVELS), &deep(LEVELS)).unwrap()
        });
        on_stack(2, || {
            assert_eq!(F::write(&deep(LEVELS)).unwrap_err().limit(), Some(Limit::Depth));
            assert_eq!(F::read::<Value>(&bytes).unwrap_err().limit(), Some(Limit::Depth));
            assert_eq!(F::read::<Data>(&bytes).unwrap_err().limit(), Some(Limit::Depth));
            assert!(F::read::<Tree>(&bytes).is_err());
            let skipped = F::read::<IgnoredAny>(&bytes);
            assert!(
                skipped.as_ref().err().is_none_or(|error| error.limit() == Some(Limit::Depth)),
                "{skipped:?}"
            );
            let (streamed, _) =
                F::reader_stream::<Value>(Limits::new(), &mut &bytes[..]).next().unwrap();
            assert_eq!(streamed.unwrap_err().limit(), Some(Limit::Depth));
        });
    }
}

fn great_depth_through_keys_is_refused<F: Wire>() {
    let error = on_stack(2, || F::write(&Deep::Keys(100_000))).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Depth));
}

fn endless_wrappers_overflow_no_stack<F: Wire>() {
    #[derive(Debug, Deserialize)]
    struct Chain(#[expect(dead_code, reason = "only read")] Option<Box<Chain>>);

    on_stack(2, || {
        assert_eq!(F::write(&Deep::Options(100_000)).unwrap_err().limit(), Some(Limit::Depth));
        assert_eq!(F::convert::<Chain>(&1).unwrap_err().limit(), Some(Limit::Depth));
    });
}

fn the_size_limit_holds_for_readers<F: Wire>() {
    let bytes = F::write(&["some text"; 3]).unwrap();
    let limit = |size: usize| Limits::new().max_document_size(size as u64);
    F::from_reader::<Value>(limit(bytes.len()), &mut &bytes[..]).unwrap();
    F::reader_stream::<Value>(limit(bytes.len()), &mut &bytes[..]).next().unwrap().0.unwrap();

    let small = limit(bytes.len() - 1);
    let endless =
        F::from_reader::<Value>(small, &mut bytes.chain(std::io::repeat(b' '))).unwrap_err();
    let streamed = F::reader_stream::<Value>(small, &mut &bytes[..]).next().unwrap().0.unwrap_err();
    for error in [endless, streamed] {
        assert!(
            error.limit() == Some(Limit::DocumentSize)
                && error.to_string().contains("max_document_size"),
            "{error}"
        );
    }
}

fn honest_repetition_reads_back<F: Wire>() {
    let matrix = vec![vec![0_u8; 2000]; 2000];
    assert!(F::convert::<Vec<Vec<u8>>>(&matrix).unwrap() == matrix);
    let text = "0123456789".repeat(100);
    let copies = vec![text.as_str(); 100_000];
    assert!(F::convert::<Vec<String>>(&copies).unwrap() == copies);
}

every_format!(
    the_depth_limit_is_the_same_both_ways,
    great_depth_overflows_no_stack,
    great_depth_through_keys_is_refused,
    endless_wrappers_overflow_no_stack,
    the_size_limit_holds_for_readers,
    honest_repetition_reads_back,
);
