//! Packages that version 0.1 wrote. They are never written again, and must always read.

use std::collections::BTreeMap;

use polywire::{Data, kpv2};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use serde_json::{Value, json};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Form {
    Unit,
    OfUnit(()),
    Tuple(u8, bool),
    Empty {},
    #[serde(rename = "nil")]
    Reserved(u8),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Conventions {
    integers: (u8, i64, u64, i128),
    big: Data,
    floats: Vec<f64>,
    texts: Vec<String>,
    bytes: (ByteBuf, ByteBuf),
    options: Vec<Option<Option<()>>>,
    forms: Vec<Form>,
    by_number: BTreeMap<i8, char>,
    wide_tuple: [u8; 12],
    mixed: Value,
}

fn conventions() -> Conventions {
    Conventions {
        integers: (0, -21, u64::MAX, i128::MIN),
        big: Data::Integer("-1234567890123456789012345678901234567890123".parse().unwrap()),
        floats: vec![0.1, 5e-324, f64::NEG_INFINITY],
        texts: ["", "nil", "Aé日\u{e001}🙂𠮷"].map(String::from).into(),
        bytes: (ByteBuf::new(), ByteBuf::from([0, 255, 16])),
        options: vec![None, Some(None), Some(Some(()))],
        forms: vec![
            Form::Unit,
            Form::OfUnit(()),
            Form::Tuple(1, true),
            Form::Empty {},
            Form::Reserved(2),
        ],
        by_number: [(-1, 'a'), (20, 'b')].into(),
        wide_tuple: std::array::from_fn(|index| index as u8),
        mixed: json!([null, false, 7, 2.5, "", [], [1], {}, {"0": 1, "#entries": 2, "'q": 3}]),
    }
}

#[test]
fn both_profiles_read_back() {
    let files: [&[u8]; 2] =
        [include_bytes!("../golden/kpv2/k.kpv2"), include_bytes!("../golden/kpv2/compact.kpv2")];
    for bytes in files {
        assert_eq!(kpv2::from_slice::<Conventions>(bytes).unwrap(), conventions());
    }
}
