//! What the test modules share.

use std::fs;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;

pub fn vector_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/vectors/preszr").join(name)
}

pub fn vector(name: &str) -> String {
    fs::read_to_string(vector_path(&format!("{name}.preszr"))).unwrap()
}

pub fn read<T: DeserializeOwned>(name: &str) -> T {
    polywire::preszr::from_str(&vector(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// The names of the vectors in `folder`, which is empty or ends in a slash.
pub fn vectors_in(folder: &str) -> Vec<String> {
    let files = fs::read_dir(vector_path(folder)).unwrap().map(|file| file.unwrap().file_name());
    let mut names: Vec<_> = files
        .filter_map(|file| Some(format!("{folder}{}", file.to_str()?.strip_suffix(".preszr")?)))
        .collect();
    assert!(!names.is_empty());
    names.sort();
    names
}

pub fn valid_vectors() -> Vec<String> {
    ["", "v2.0/", "draft/"].into_iter().flat_map(vectors_in).collect()
}

/// A message with this key map and these cells, whose root is cell 1.
pub fn message(key_map: &str, cells: &str) -> String {
    format!(r#"[["2",[],{{{key_map}}},{{}},1],{cells}]"#)
}

/// Runs `test` on a thread with the stack that the limits are promised for.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
