//! Files that version 0.1 wrote. Every later version must read them, and none may rewrite them.

use std::collections::BTreeMap;

use polywire::Data;
use polywire::data::{Regex, SignedDuration, Timestamp};
use polywire::pkl;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::support::{root, test_file};
use crate::types::{Native, native};

#[path = "../golden/step.rs"]
mod step;
use step::Step;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    beyond_int: u64,
    wide: i128,
    floats: (f32, f64),
    bytes: ByteBuf,
    absent: Option<u8>,
    steps: BTreeMap<Step, char>,
    plain_duration: std::time::Duration,
    /// One that a Duration holds, and one that it does not.
    durations: Vec<SignedDuration>,
    time: Timestamp,
    flagged: Regex,
    set: Data,
    native: Native,
}

pub fn sample() -> Sample {
    let steps = [Step::Rest, Step::Wait(300), Step::Move(-1, None), Step::Say { text: "é".into() }];
    Sample {
        beyond_int: u64::MAX,
        wide: i128::MIN,
        floats: (0.1, f64::NEG_INFINITY),
        bytes: ByteBuf::from([0, 255]),
        absent: None,
        steps: steps.into_iter().zip('a'..).collect(),
        plain_duration: std::time::Duration::new(1, 2),
        durations: ["-1h 30m", "2y 1ns"].map(|text| text.parse().unwrap()).into(),
        time: "1969-07-20T20:17:40Z".parse().unwrap(),
        flagged: Regex::with_flags("a+", "i"),
        set: Data::Set(vec![2.into(), 1.into()]),
        native: native(),
    }
}

#[test]
fn golden_files_read_back() {
    for (file, class) in [("default.bin", "rust#Sample"), ("module.bin", "example.App#Sample")] {
        let bytes = test_file(format!("golden/pkl/{file}"));
        assert_eq!(pkl::from_slice::<Sample>(&bytes).unwrap(), sample(), "{file}");
        assert_eq!(root(&bytes).type_name(), class);
    }
}
