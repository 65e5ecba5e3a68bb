//! What the test modules share.

use std::fs;
use std::path::PathBuf;

use serde::de::DeserializeOwned;

#[path = "../support/mod.rs"]
mod shared;
pub use shared::*;

pub fn vector_path(name: &str) -> PathBuf {
    test_path("vectors/preszr").join(name)
}

pub fn vector(name: &str) -> String {
    fs::read_to_string(vector_path(&format!("{name}.preszr"))).unwrap()
}

pub fn read<T: DeserializeOwned>(name: &str) -> T {
    polywire::preszr::from_str(&vector(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// The names of the vectors in `folder`, which is empty or ends in a slash.
pub fn vectors_in(folder: &str) -> Vec<String> {
    stems_in(vector_path(folder), "preszr").map(|stem| format!("{folder}{stem}")).collect()
}

pub fn valid_vectors() -> Vec<String> {
    ["", "v2.0/", "draft/"].into_iter().flat_map(vectors_in).collect()
}

/// A message with this key map and these cells, whose root is cell 1.
pub fn message(key_map: &str, cells: &str) -> String {
    format!(r#"[["2",[],{{{key_map}}},{{}},1],{cells}]"#)
}
