//! What the tests share.

use std::fs;
use std::path::{Path, PathBuf};

use polywire::kpv2::model::{Document, Value};
use polywire::kpv2::{Options, Profile};

pub fn compact() -> Options {
    Options::new().profile(Profile::Compact)
}

pub fn profiles() -> [Options; 2] {
    [Options::new(), compact()]
}

fn vector_path(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/vectors/kpv2").join(file)
}

pub fn package(name: &str) -> Vec<u8> {
    fs::read(vector_path(&format!("{name}.kpv2"))).unwrap()
}

/// The names of the packages in a folder of the vectors, such as `odd/` or the top one.
pub fn names(folder: &str) -> Vec<String> {
    let files = fs::read_dir(vector_path(folder)).unwrap().map(|entry| entry.unwrap().file_name());
    files
        .filter_map(|file| Some(format!("{folder}{}", file.to_str()?.strip_suffix(".kpv2")?)))
        .collect()
}

pub fn json(name: &str) -> Option<serde_json::Value> {
    let text = fs::read(vector_path(&format!("{name}.json"))).ok()?;
    Some(serde_json::from_slice(&text).unwrap())
}

/// A line of the description that comes with a package.
pub fn fact(name: &str, key: &str) -> Option<String> {
    let text = fs::read_to_string(vector_path(&format!("{name}.txt"))).unwrap();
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

pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
