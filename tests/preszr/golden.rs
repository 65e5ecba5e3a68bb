//! Files that version 0.1 wrote. Every later version must read them, and none may rewrite them.

use std::collections::{BTreeMap, BTreeSet};

use polywire::data::{Integer, Regex, SignedDuration, Timestamp};
use polywire::preszr::{ClassKey, Options, Shared, Weak};
use polywire::{Data, with};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

#[path = "../golden/step.rs"]
mod step;
use step::Step;

use crate::support::test_file;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Sample {
    integers: (u64, u64, i128),
    huge: Integer,
    floats: Vec<Data>,
    singles: [f32; 2],
    texts: Vec<String>,
    bytes: ByteBuf,
    steps: Vec<Step>,
    by_pair: BTreeMap<(u8, bool), char>,
    with_proto: BTreeMap<String, u8>,
    times: Vec<Timestamp>,
    took: SignedDuration,
    patterns: Vec<Regex>,
    #[serde(with = "with::set")]
    set: BTreeSet<u8>,
    #[serde(with = "with::map")]
    map: BTreeMap<String, u8>,
    #[serde(with = "with::big_int")]
    big: u8,
    #[serde(with = "with::undefined")]
    absent: Option<u8>,
    #[serde(with = "with::typed_array")]
    samples: Vec<i16>,
}

fn sample() -> Sample {
    let times = ["1969-07-20T20:17:40.5Z", "2031-01-01T00:00:00.000000001Z"];
    Sample {
        integers: ((1 << 53) - 1, 1 << 53, i128::MIN),
        huge: format!("1{:050}", 0).parse().unwrap(),
        floats: [1.0, -0.0, 1e-7, 1e20, 1e21, f64::NAN, f64::NEG_INFINITY].map(Data::Float).into(),
        singles: [0.1, 7.038531e-26],
        texts: ["1", "NaN", "Rest", "\"\\\n\u{1}é🦀"].map(String::from).into(),
        bytes: ByteBuf::from([0, 255]),
        steps: vec![
            Step::Rest,
            Step::Wait(3),
            Step::Move(-1, None),
            Step::Say { text: "1".into() },
        ],
        by_pair: [((1, true), 'x')].into(),
        with_proto: [("__proto__".into(), 1)].into(),
        times: times.map(|text| text.parse().unwrap()).into(),
        took: "1h 30m".parse().unwrap(),
        patterns: vec![Regex::new("a+"), Regex::with_flags("b", ""), Regex::with_flags("c", "gi")],
        set: [1, 2].into(),
        map: [("k".into(), 1)].into(),
        big: 5,
        absent: None,
        samples: vec![-2, 258],
    }
}

#[derive(Serialize, Deserialize)]
struct Folder {
    parent: Weak<Folder>,
    entries: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
enum Entry {
    Folder(Shared<Folder>),
    File { size: u8 },
}

fn options() -> Options {
    Options::new()
        .class("Folder", ClassKey::new("fs.Folder", 2))
        .class("File", ClassKey::new("File", 1))
}

fn read<T: DeserializeOwned>(name: &str) -> T {
    options().from_slice(&test_file(format!("golden/preszr/{name}"))).unwrap()
}

#[test]
fn values() {
    assert_eq!(read::<Sample>("compact.preszr"), sample());
    assert_eq!(read::<Sample>("pretty.preszr"), sample());
    assert_eq!(read::<u64>("scalar.preszr"), u64::MAX);
}

#[test]
fn a_chain_of_weak_links_with_dates() {
    #[derive(Deserialize)]
    struct Stop {
        #[serde(with = "with::time_millis")]
        at: std::time::SystemTime,
        next: Weak<Stop>,
    }
    let [first, last]: [Shared<Stop>; 2] = read("weak-chain.preszr");
    assert!(first.next == Shared::downgrade(&last) && last.next == Weak::new());
    assert_eq!(last.at.duration_since(first.at).unwrap().as_millis(), 1500);
}

#[test]
fn classes_and_pointers() {
    let root: Shared<Folder> = read("graph.preszr");
    let [Entry::Folder(inner), Entry::File { size: 7 }, Entry::Folder(again)] = &root.entries[..]
    else {
        panic!("the entries differ");
    };
    assert!(Shared::ptr_eq(inner, again) && root.parent.upgrade().is_none());
    assert!(Shared::ptr_eq(&inner.parent.upgrade().unwrap(), &root));
}
