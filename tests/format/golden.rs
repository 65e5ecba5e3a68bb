//! Files that version 0.1 wrote. Every later version must read them, and none may rewrite them.

use std::collections::{BTreeMap, BTreeSet};

use polywire::data::{Integer, Regex, SignedDuration, Timestamp, Uuid};
use polywire::structom::{Directory, text};
use polywire::{Format, with};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

#[path = "../golden/step.rs"]
mod step;
use step::Step;

use crate::support::{test_file, test_path};

/// Rich values in and out of each format's range, so that every plain form is there.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Rich {
    times: [Timestamp; 3],
    durations: [SignedDuration; 3],
    id: Uuid,
    pattern: Regex,
    #[serde(with = "with::set")]
    set: BTreeSet<u8>,
    wide: (u128, Integer),
    bytes: ByteBuf,
    by_flag: BTreeMap<bool, Step>,
    by_time: BTreeMap<Timestamp, u8>,
}

fn rich() -> Rich {
    let times = ["2024-02-29T12:00:00.25Z", "1969-12-31T23:59:59.000000001Z", "+300000000-01-01"]
        .map(|text| text.parse().unwrap());
    Rich {
        times,
        durations: ["-1h 30m", "1ns", "300y"].map(|text| text.parse().unwrap()),
        id: Uuid::from_bytes([0xa5; 16]),
        pattern: Regex::new("a+"),
        set: [1, 2].into(),
        wide: (u128::MAX, "9".repeat(50).parse().unwrap()),
        bytes: ByteBuf::from([0, 255]),
        by_flag: [(false, Step::Rest), (true, Step::Move(-1, None))].into(),
        by_time: [(times[0], 1)].into(),
    }
}

type Keys = (BTreeMap<ByteBuf, u8>, BTreeMap<Step, u8>);

fn keys() -> Keys {
    let steps = [(Step::Rest, 2), (Step::Wait(3), 3), (Step::Say { text: "\"é".into() }, 4)];
    ([(ByteBuf::from([7]), 1)].into(), steps.into())
}

fn file(name: &str) -> Vec<u8> {
    test_file(format!("golden/format/{name}"))
}

#[test]
fn rich_values_and_keys_read_back() {
    for &format in Format::ALL {
        let read: Rich = format.from_slice(&file(&format!("rich.{format}"))).unwrap();
        assert_eq!(read, rich(), "{format}");
        if format != Format::Json {
            let read: Keys = format.from_slice(&file(&format!("keys.{format}"))).unwrap();
            assert_eq!(read, keys(), "{format}");
        }
    }
}

#[test]
fn streams_read_back() {
    for &format in Format::ALL {
        let bytes = file(&format!("stream.{format}"));
        let read: Result<Vec<Option<u8>>, _> = format.options().documents(&bytes[..]).collect();
        assert_eq!(read.unwrap(), [Some(1), Some(2), None], "{format}");
    }
}

#[test]
fn declared_notation_reads_back() {
    let options = text::Options::new().resolver(Directory::new(test_path("golden/format")));
    let (steps,): (Vec<Step>,) = options.from_slice(&file("declared.stom")).unwrap();
    assert_eq!(
        steps,
        [Step::Rest, Step::Wait(3), Step::Move(-1, None), Step::Say { text: "é".into() }]
    );
}
