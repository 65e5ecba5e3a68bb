//! Files that version 0.1 wrote. Every later version must read them, and none may rewrite them.

use std::collections::BTreeMap;

use polywire::Data;
use polywire::data::{Integer, SignedDuration, Timestamp, Uuid};
use polywire::structom::{self, Declarations, Declared, Directory, Integers, Options};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

#[path = "../golden/step.rs"]
mod step;
use step::Step;

use crate::support::{test_file, test_path};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Sample {
    integers: (u8, u16, u32, u64, i8, i16, i32, i64),
    big: Integer,
    floats: (f32, f64),
    bytes: ByteBuf,
    absent: Option<u8>,
    nulls: Vec<Option<Option<String>>>,
    steps: Vec<Step>,
    by_port: BTreeMap<u16, char>,
    by_step: BTreeMap<Option<Step>, bool>,
    times: Vec<Timestamp>,
    took: SignedDuration,
    id: Uuid,
    extra: Data,
}

fn sample() -> Sample {
    let steps =
        vec![Step::Rest, Step::Wait(300), Step::Move(-1, None), Step::Say { text: "é".into() }];
    Sample {
        integers: (1, 2, 3, u64::MAX, -1, -2, -3, i64::MIN),
        big: "-1000000000000000000000000000000000000000000".parse().unwrap(),
        floats: (0.1, f64::NEG_INFINITY),
        bytes: ByteBuf::from([0, 255]),
        absent: None,
        nulls: vec![Some(Some("null".into())), None, Some(None)],
        by_port: [(22, 's'), (443, 'h')].into(),
        by_step: steps.iter().cloned().map(Some).chain([None]).map(|key| (key, true)).collect(),
        steps,
        times: ["1969-07-20T20:17:40Z", "2031-01-01T00:00:00.000000001Z"]
            .map(|text| text.parse().unwrap())
            .into(),
        took: "-1h 30m".parse().unwrap(),
        id: Uuid::from_bytes([0xa5; 16]),
        extra: Data::from_iter([
            (Data::from(1.5), Data::Null),
            (Data::Bytes(vec![7]), Data::Seq(vec![])),
        ]),
    }
}

fn file(name: &str) -> Vec<u8> {
    test_file(format!("golden/structom/{name}"))
}

#[test]
fn schemaless() {
    let files = [
        ("default.bin", Options::new()),
        ("fixed.bin", Options::new().integers(Integers::Fixed)),
        ("varint.bin", Options::new().integers(Integers::Varint)),
        ("omit_none.bin", Options::new().omit_none(true)),
        ("published_bint_id.bin", Options::new().published_bint_id(true)),
    ];
    for (name, options) in files {
        assert_eq!(structom::from_slice::<Sample>(&file(name)).unwrap(), sample(), "{name}");
        assert_eq!(options.to_vec(&sample()).unwrap(), file(name), "{name}");
    }
}

#[test]
fn declared() {
    let declarations =
        Declarations::load("sample.stomd", &Directory::new(test_path("golden/structom"))).unwrap();
    for (name, has_header) in [("declared.bin", true), ("declared_body.bin", false)] {
        let ty = Declared::new(&declarations, "Sample").unwrap().header(has_header);
        assert_eq!(ty.from_slice::<Sample>(&file(name)).unwrap(), sample(), "{name}");
        assert_eq!(ty.to_vec(&sample()).unwrap(), file(name), "{name}");
    }
}
