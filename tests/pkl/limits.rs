//! Depth and expansion.

use polywire::pkl::model::{Document, Value};
use polywire::pkl::{self, IntSeq, Options};
use polywire::{Data, Limit};
use serde::de::IgnoredAny;

use crate::support::*;

/// Every way to nest, `levels` deep around a null.
fn nests(levels: usize) -> Vec<Vec<u8>> {
    let member = |key: &[u8]| {
        [&[0x94, 1], &*text("Dynamic"), &text("pkl:base"), &[0x91, 0x93], key].concat()
    };
    let layers: [(&[u8], &[u8]); 7] = [
        (&[0x92, 4, 0x91], &[]),
        (&[0x92, 3, 0x81, 0xa0], &[]),
        (&[0x92, 2, 0x81], &[0]),
        (&[0x93, 9, 0], &[]),
        (&[0x94, 0x20, 0], &[0x90]),
        (&member(&[0x10, 0xa0]), &[]),
        (&member(&[0x12, 0]), &[]),
    ];
    layers
        .map(|(open, close)| [open.repeat(levels), vec![0xc0], close.repeat(levels)].concat())
        .into()
}

#[test]
fn great_depth_is_refused_by_every_reader() {
    on_small_stack(|| {
        for bytes in nests(100_000) {
            let errors = [
                pkl::from_slice::<Data>(&bytes).unwrap_err(),
                pkl::from_slice::<IgnoredAny>(&bytes).unwrap_err(),
                pkl::from_slice::<Value>(&bytes).unwrap_err(),
                pkl::from_reader::<_, Value>(&bytes[..]).unwrap_err(),
                Document::from_slice(&bytes).unwrap_err(),
                pkl::inspect(&bytes, &Options::new()).error.unwrap(),
            ];
            assert_eq!(errors.map(|error| error.limit()), [Some(Limit::Depth); 6]);
        }
    });
}

#[test]
fn the_deepest_model_can_be_used_and_no_deeper_one_is_written() {
    on_small_stack(|| {
        for bytes in nests(128) {
            let document = Document::from_slice(&bytes).unwrap();
            assert_eq!(document.clone(), document);
            assert!(format!("{document:?}").contains("Null"));
            assert_eq!(document.to_vec().unwrap(), bytes);
            document.deserialize_into::<Data>().unwrap();

            let deeper = Document::new(Value::List(vec![document.root]));
            assert_eq!(deeper.to_vec().unwrap_err().limit(), Some(Limit::Depth));
            assert_eq!(pkl::to_vec(&deeper).unwrap_err().limit(), Some(Limit::Depth));
            assert!(pkl::to_source(&deeper).is_err());
            let raised = Options::new().max_depth(129);
            let bytes = deeper.to_vec_with(&raised).unwrap();
            assert_eq!(Document::from_slice_with(&bytes, &raised).unwrap(), deeper);
        }
    });
}

#[test]
fn a_big_integer_takes_no_level() {
    let flat = Options::new().max_depth(0);
    let bytes = flat.to_vec(&u128::MAX).unwrap();
    assert_eq!(flat.from_slice::<u128>(&bytes).unwrap(), u128::MAX);
    assert_eq!(
        Document::from_slice_with(&bytes, &flat).unwrap().to_vec_with(&flat).unwrap(),
        bytes
    );
}

#[test]
fn ranges_are_charged_together() {
    let bytes = pkl::to_vec(&[IntSeq::new(1, 10); 2]).unwrap();
    let read = |limit| Options::new().max_expansion(limit).from_slice::<Vec<Vec<u8>>>(&bytes);
    assert_eq!(read(20 * 16).unwrap()[1].len(), 10);
    assert_eq!(read(20 * 16 - 1).unwrap_err().limit(), Some(Limit::Expansion));
    let everything = pkl::to_vec(&IntSeq::new(i64::MIN, i64::MAX)).unwrap();
    assert_eq!(pkl::from_slice::<Data>(&everything).unwrap_err().limit(), Some(Limit::Expansion));
}

#[test]
fn a_bomb_of_many_ranges_is_refused_before_the_first_is_expanded() {
    let bomb = pkl::to_vec(&[IntSeq::new(1, 60_000_000); 2]).unwrap();
    let error = pkl::from_slice::<Data>(&bomb).unwrap_err();
    assert_eq!((error.limit(), error.path().to_string()), (Some(Limit::Expansion), "[0]".into()));
    assert_eq!(pkl::from_slice::<Vec<IntSeq>>(&bomb).unwrap()[1].len(), 60_000_000);

    let honest = pkl::to_vec(&IntSeq::new(1, 1_500_000)).unwrap();
    assert_eq!(pkl::from_slice::<Vec<u32>>(&honest).unwrap().last(), Some(&1_500_000));
}

#[test]
fn a_range_that_the_type_gives_up_on_is_not_walked() {
    let endless = pkl::to_vec(&IntSeq::new(250, i64::MAX)).unwrap();
    let error = Options::new().max_expansion(u64::MAX).from_slice::<Vec<u8>>(&endless).unwrap_err();
    assert_eq!(error.path(), "[6]");
}
