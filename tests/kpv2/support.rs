//! What the tests share.

use std::fs;

use polywire::kpv2::model::{Document, Value};
use polywire::kpv2::{Options, Profile};

#[path = "../support/mod.rs"]
mod shared;
pub use shared::*;

pub fn compact() -> Options {
    Options::new().profile(Profile::Compact)
}

pub fn profiles() -> [Options; 2] {
    [Options::new(), compact()]
}

pub fn package(name: &str) -> Vec<u8> {
    test_file(format!("vectors/kpv2/{name}.kpv2"))
}

/// The names of the packages in a folder of the vectors, such as `odd/` or the top one.
pub fn names(folder: &str) -> Vec<String> {
    stems_in(format!("vectors/kpv2/{folder}"), "kpv2")
        .map(|stem| format!("{folder}{stem}"))
        .collect()
}

pub fn json(name: &str) -> Option<serde_json::Value> {
    let text = fs::read(test_path(format!("vectors/kpv2/{name}.json"))).ok()?;
    Some(serde_json::from_slice(&text).unwrap())
}

/// A line of the description that comes with a package.
pub fn fact(name: &str, key: &str) -> Option<String> {
    let text = fs::read_to_string(test_path(format!("vectors/kpv2/{name}.txt"))).unwrap();
    text.lines().find_map(|line| Some(line.strip_prefix(key)?.strip_prefix(": ")?.to_owned()))
}

pub fn document(pattern: &str, value: &str) -> Document {
    Document::new(pattern.parse().unwrap(), value.parse().unwrap())
}

/// A value in k's notation, under a pattern of its own shape, as a k program leaves it.
pub fn from_k(value: &str) -> Vec<u8> {
    let value: Value = value.parse().unwrap();
    Document::new(value.pattern(), value).to_vec().unwrap()
}
