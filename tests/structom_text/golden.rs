//! Files that the first release wrote, which every later one must read.

use std::collections::BTreeMap;

use polywire::data::{Integer, SignedDuration, Timestamp, Uuid};
use polywire::structom::text;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::support::test_file;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Dot,
    Circle(f32),
    Line(i8, i8),
    Box { side: u16 },
}

/// One field for each convention.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Conventions {
    absent: Option<u8>,
    nulls: Vec<Option<Option<()>>>,
    #[serde(rename = "quoted name")]
    escapes: String,
    bytes: ByteBuf,
    big: (i128, Integer),
    floats: (f64, f64, f32),
    times: Vec<Timestamp>,
    durations: Vec<SignedDuration>,
    uuid: Uuid,
    shapes: Vec<Shape>,
    native_keys: BTreeMap<Option<i32>, bool>,
    marked_keys: BTreeMap<(u8, String), bool>,
    nested_keys: BTreeMap<BTreeMap<(u8, u8), char>, bool>,
}

fn conventions() -> Conventions {
    let times = ["2024-02-29T12:00:00.25Z", "1969-12-31T23:59:59.000000001Z", "+300000000-01-01"];
    Conventions {
        absent: None,
        nulls: vec![None, Some(None), Some(Some(()))],
        escapes: "null\0\n\r\t\x1b\"\\\"é".to_owned(),
        bytes: ByteBuf::from([0, 255]),
        big: (i128::MIN, "9".repeat(50).parse().unwrap()),
        floats: (1.0, f64::NEG_INFINITY, 7.038531e-26),
        times: times.map(|text| text.parse().unwrap()).into(),
        durations: ["-1h 30m", "300y"].map(|text| text.parse().unwrap()).into(),
        uuid: Uuid::from_bytes([0xa5; 16]),
        shapes: vec![Shape::Dot, Shape::Circle(0.1), Shape::Line(-1, 1), Shape::Box { side: 2 }],
        native_keys: [(None, false), (Some(-1), true)].into(),
        marked_keys: [((1, "a".to_owned()), true)].into(),
        nested_keys: [([((1, 2), 'b')].into(), true)].into(),
    }
}

fn golden(name: &str) -> Vec<u8> {
    test_file(format!("golden/structom-text/{name}"))
}

#[test]
fn every_convention_reads_back_in_every_style() {
    for name in ["compact.stom", "pretty.stom", "tidy.stom"] {
        assert_eq!(
            text::from_slice::<Conventions>(&golden(name)).unwrap(),
            conventions(),
            "{name}"
        );
    }
}

#[test]
fn nans_keep_their_bits() {
    let nans: [f64; 2] = text::from_slice(&golden("nans.stom")).unwrap();
    assert_eq!(nans.map(f64::to_bits), [0x7ff8 << 48, 0xfff0_0000_0000_0001]);
}

#[test]
fn other_indents_read_back() {
    for name in ["four_spaces.stom", "tabs.stom"] {
        let read: Conventions = text::from_slice(&golden(name)).unwrap();
        assert_eq!(read, conventions(), "{name}");
    }
}
