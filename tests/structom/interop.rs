//! The structom crate reads what we write, and we read what it writes.

use std::collections::BTreeMap;

use ::structom::{FSProvider, Key, ParseOptions, Value as Theirs, VoidProvider};
use polywire::data::{SignedDuration, Timestamp, Uuid};
use polywire::structom::model::Document;
use polywire::structom::{Integers, Options};
use polywire::{Data, structom};
use serde::{Deserialize, Serialize};

use crate::support::{binaries, resolving, vectors};

fn parsed(notation: &str) -> Theirs {
    ::structom::parse(notation, &ParseOptions::default(), &VoidProvider {}).unwrap()
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Sample {
    small: (u8, u16, u32, i8, i16, i32),
    wide: (u64, i64, u128),
    floats: Vec<f32>,
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
    rows: Vec<Vec<String>>,
    ports: BTreeMap<u16, bool>,
    outcome: Result<char, ()>,
    took: SignedDuration,
    at: Timestamp,
    id: Uuid,
}

const SAMPLE: &str = r#"{
    small: [1, 2, 3, -1, -2, -3],
    wide: [18446744073709551615, -9223372036854775807, 18446744073709551616bint],
    floats: [1.5, -0.25], bytes: [0, 255], rows: [["a", "é"], []], ports: { [22]: true, [80]: false },
    outcome: { Ok: "x" }, took: dur "-1m 30s", at: inst "2031-07-09T10:20:30Z",
    id: uuid "00112233-4455-6677-8899-aabbccddeeff",
}"#;

fn sample() -> Sample {
    Sample {
        small: (1, 2, 3, -1, -2, -3),
        wide: (u64::MAX, -i64::MAX, 1 << 64),
        floats: vec![1.5, -0.25],
        bytes: vec![0, 255],
        rows: vec![vec!["a".into(), "é".into()], vec![]],
        ports: [(22, true), (80, false)].into(),
        outcome: Ok('x'),
        took: "-90s".parse().unwrap(),
        at: "2031-07-09T10:20:30Z".parse().unwrap(),
        id: "00112233-4455-6677-8899-aabbccddeeff".parse().unwrap(),
    }
}

#[test]
fn the_crate_reads_our_schemaless_binary() {
    for integers in [Integers::Mixed, Integers::Fixed, Integers::Varint] {
        let bytes = Options::new().integers(integers).to_vec(&sample()).unwrap();
        assert_eq!(::structom::decode(&bytes, &VoidProvider {}), Some(parsed(SAMPLE)));
    }
}

#[test]
fn the_crate_sees_our_markers_as_strings() {
    let bytes = structom::to_vec(&BTreeMap::from([((1, 2), [None, Some(None::<u8>)])])).unwrap();
    assert_eq!(
        ::structom::decode(&bytes, &VoidProvider {}),
        Some(parsed(r#"{ "[1,2]": ["null", "null"] }"#))
    );
}

#[test]
fn we_read_the_crates_binary() {
    assert_eq!(
        structom::from_slice::<Sample>(&::structom::encode(&parsed(SAMPLE))).unwrap(),
        sample()
    );

    let id = Key::UUID([7; 16]);
    let bytes = ::structom::encode(&Theirs::Map(Box::new([(id, Theirs::Bool(true))].into())));
    let expected = Data::from_iter([(Uuid::from_bytes([7; 16]), true)]);
    assert_eq!(structom::from_slice::<Data>(&bytes).unwrap(), expected);
}

#[test]
fn the_crate_reads_our_declared_binary_as_it_reads_generated_codes() {
    let (provider, options) =
        (FSProvider::new(vectors().join("declared/decls")).unwrap(), resolving());
    for (path, generated) in binaries("declared") {
        let ty = Document::from_slice_with(&generated, &options).unwrap().declared.unwrap();
        let ours = ty.to_vec(&ty.from_slice::<Data>(&generated).unwrap()).unwrap();
        let expected = ::structom::decode(&generated, &provider).unwrap();
        assert_eq!(::structom::decode(&ours, &provider), Some(expected), "{path:?}");
    }
}

#[test]
fn the_crate_reads_containers_in_containers_under_flat_typeids() {
    for text in ["arr<arr<u8>> [[7]]", "map<str, arr<map<u8, str>>> {a: [{[1]: \"b\"}], c: []}"] {
        let document = Document::from_notation(text.as_bytes()).unwrap();
        let flat = document.to_vec_with(&Options::new().flat_typeids(true)).unwrap();
        assert_eq!(::structom::decode(&flat, &VoidProvider {}), Some(parsed(text)), "{text}");
        let kept = Document::from_slice(&document.to_vec().unwrap()).unwrap();
        assert_eq!(kept.root, document.root);
    }
}
