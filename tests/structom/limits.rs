//! Depth, and counts that the input does not back.

use polywire::structom::model::{Document, Value};
use polywire::structom::{self, Deserializer, Options};
use polywire::{Data, Limit};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::support::{declared, hex, on_small_stack};

const LEVELS: usize = 100_000;

fn nested(open: &str, levels: usize, innermost: &str) -> Vec<u8> {
    [vec![0], hex(open).repeat(levels), hex(innermost)].concat()
}

#[track_caller]
fn assert_too_deep(bytes: &[u8], options: &Options) {
    let mut stream = Deserializer::from_reader(bytes).with_options(options.clone());
    let errors = [
        options.from_slice::<Data>(bytes).unwrap_err(),
        options.from_slice::<serde_json::Value>(bytes).unwrap_err(),
        Data::deserialize(&mut stream).unwrap_err(),
        Document::from_slice_with(bytes, options).unwrap_err(),
        structom::inspect(bytes, options).error.unwrap(),
    ];
    for error in errors {
        assert_eq!(error.limit(), Some(Limit::Depth), "{error}");
    }
}

#[test]
fn every_way_to_nest_stops_at_the_limit() {
    on_small_stack(|| {
        for (open, innermost) in
            [("22 01 01", "08 01"), ("23 08 01 01 01", "08 01"), ("22", "08 00"), ("01", "08 01")]
        {
            let bytes = nested(open, LEVELS, innermost);
            assert_too_deep(&bytes, &Options::new());
            assert_eq!(
                structom::from_slice::<IgnoredAny>(&bytes).unwrap_err().limit(),
                Some(Limit::Depth)
            );
        }
    });
}

#[test]
fn a_recursive_declaration_stops_at_the_limit() {
    on_small_stack(|| {
        for (text, level) in [
            ("struct T { a?: T }", "01 05"),
            ("struct T { _0?: T }", "01 05"),
            ("enum T { A, B { _0: T } }", "01 01 05"),
        ] {
            // Built from the inside out, and so backwards, with lengths padded to three bytes.
            let mut bytes = vec![0];
            for _ in 0..LEVELS {
                let len = bytes.len();
                bytes.extend([(len >> 14) as u8, (len >> 7) as u8 | 0x80, len as u8 | 0x80]);
                bytes.extend(hex(level).iter().rev());
            }
            bytes.reverse();
            let ty = declared(text);
            assert_too_deep(&bytes, ty.reading_options());
            ty.from_slice::<IgnoredAny>(&bytes).unwrap();
        }
    });
}

#[test]
fn the_deepest_document_survives_everything() {
    on_small_stack(|| {
        let bytes = nested("23 08 01 01 01", 128, "22 10 01 07");
        assert_eq!(
            structom::to_vec(&structom::from_slice::<Data>(&bytes).unwrap()).unwrap(),
            bytes
        );
        structom::from_slice::<IgnoredAny>(&bytes).unwrap();

        let document = Document::from_slice(&bytes).unwrap();
        assert_eq!(document.to_vec().unwrap(), bytes);
        assert_eq!(document.clone().root, document.root);
        assert_eq!(format!("{document:?}").matches("entries").count(), 128);

        let deeper = Document::new(Value::Any(Box::new(document.root)));
        assert_eq!(deeper.to_vec().unwrap_err().limit(), Some(Limit::Depth));
        assert_too_deep(&nested("23 08 01 01 01", 129, "08 01"), &Options::new());
    });
}

#[test]
fn somes_around_a_null_are_written_only_as_deep_as_they_are_read() {
    let options = Options::new().max_depth(2);
    let bytes = options.to_vec(&Some(Some(()))).unwrap();
    assert_eq!(options.from_slice::<Option<Option<()>>>(&bytes).unwrap(), Some(Some(())));
    assert_eq!(options.to_vec(&Some(Some(Some(())))).unwrap_err().limit(), Some(Limit::Depth));
}

#[test]
fn a_false_count_runs_out_of_input() {
    for typeid in ["20", "1f", "22 10", "22 19", "22 01", "23 20 01"] {
        let bytes = hex(&format!("00 {typeid} ffffffffffffffffff01"));
        assert!(structom::from_slice::<Data>(&bytes).unwrap_err().is_eof());
        assert!(structom::from_slice::<IgnoredAny>(&bytes).unwrap_err().is_eof());
        assert!(Document::from_slice(&bytes).unwrap_err().is_eof());
        assert!(
            Data::deserialize(&mut Deserializer::from_reader(&bytes[..])).unwrap_err().is_eof()
        );
    }
}

#[test]
fn a_bint_may_be_huge_but_not_without_limit() {
    let bint = |count: &str, len: usize| [hex(&format!("00 1f {count}")), vec![0x11; len]].concat();
    let large = bint("a08d06", 100_000);
    let read: Data = structom::from_slice(&large).unwrap();
    assert_eq!(structom::to_vec(&read).unwrap(), large);

    let error = structom::from_slice::<Data>(&bint("c0843d", 1_000_000)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the integer is larger than the limit of 4194304 bits at offset 5"
    );
}

#[test]
fn keys_inside_keys_read_back() {
    let nested =
        (0..100).fold(Data::from(1.5), |key, n| Data::from_iter([(key, n), (n.into(), 0)]));
    let bytes = structom::to_vec(&nested).unwrap();
    assert_eq!(structom::from_slice::<Data>(&bytes).unwrap(), nested);
}

#[test]
fn an_outline_shortens_a_long_type() {
    let bytes = hex(&format!("00 {} 10 00", "22".repeat(100)));
    let outline = structom::inspect(&bytes, &Options::new());
    assert_eq!(outline.entries[1].kind, format!("{}…", "arr<".repeat(20)));
}
