//! What the tests share.

use std::fmt::Debug;
use std::path::PathBuf;

use polywire::structom::{self, Declarations, Declared, Directory, Options};
use serde::Serialize;
use serde::de::DeserializeOwned;

#[path = "../support/mod.rs"]
mod shared;
pub use shared::*;

pub fn vectors() -> PathBuf {
    test_path("vectors/structom")
}

pub fn vector(name: &str) -> Vec<u8> {
    test_file(vectors().join(name))
}

/// The `.bin` files of one folder of vectors.
pub fn binaries(folder: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let files = files_in(vectors().join(folder), "bin").into_iter();
    files.map(|path| (path.clone(), test_file(path))).collect()
}

/// Every valid binary vector.
pub fn all_binaries() -> Vec<(PathBuf, Vec<u8>)> {
    [binaries("."), binaries("spec"), binaries("declared")].concat()
}

/// Options that find the vectors' declaration files.
pub fn resolving() -> Options {
    Options::new().resolver(Directory::new(vectors().join("declared/decls")))
}

/// The type `T` of a file called `t`, with no header.
pub fn declared(text: &str) -> Declared {
    Declared::new(&Declarations::parse("t", text).unwrap(), "T").unwrap().header(false)
}

/// Bytes from words that are hex, or text between single quotes.
pub fn hex(text: &str) -> Vec<u8> {
    let digits = |word: &str| -> Vec<u8> {
        let word: String = word.split_whitespace().collect();
        (0..word.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&word[at..at + 2], 16).unwrap())
            .collect()
    };
    let parts = text.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 0 { digits(part) } else { part.into() })
        .collect()
}

/// Checks the bytes after the empty header in both directions.
#[track_caller]
pub fn pinned<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, body: &str) {
    let bytes = hex(&format!("00 {body}"));
    assert_eq!(structom::to_vec(&value).unwrap(), bytes);
    assert_eq!(structom::from_slice::<T>(&bytes).unwrap(), value);
}
