//! Helpers that the modules share.

use std::io;
use std::path::PathBuf;

use polywire::structom::text::{self, Options};
use polywire::structom::{Directory, Resolver};
use polywire::{Data, Error};
use serde::de::IgnoredAny;

#[path = "../support/mod.rs"]
mod shared;
pub use shared::*;

pub fn vectors() -> PathBuf {
    test_path("vectors/structom")
}

/// Options that can import the declaration files of the vectors.
pub fn options() -> Options {
    Options::new().resolver(Directory::new(vectors().join("declared/decls")))
}

/// The `.stom` files in one folder of the vectors.
pub fn documents_in(folder: &str) -> Vec<PathBuf> {
    files_in(vectors().join(folder), "stom")
}

/// The text of every valid vector, with its path.
pub fn valid_documents() -> Vec<(PathBuf, String)> {
    let paths = ["", "spec", "declared"].into_iter().flat_map(documents_in);
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// A resolver for files in memory.
pub fn files(files: &'static [(&str, &str)]) -> impl Resolver + use<> {
    move |name: &str| match files.iter().find(|(known, _)| *known == name) {
        Some((_, text)) => Ok(text.as_bytes().to_vec()),
        None => Err(io::Error::new(io::ErrorKind::NotFound, "no such file")),
    }
}

/// The error for an invalid document, which must be the same however it is read.
#[track_caller]
pub fn refusal(document: &str) -> Error {
    let error = text::from_str::<serde_json::Value>(document).expect_err(document);
    let others = [
        text::from_str::<Data>(document).err(),
        text::from_str::<IgnoredAny>(document).err(),
        text::from_slice::<IgnoredAny>(document.as_bytes()).err(),
        text::inspect(document.as_bytes(), &Options::new()).error,
    ];
    for other in others {
        assert_eq!(other.expect(document).to_string(), error.to_string(), "{document}");
    }
    error
}

/// Checks that each document is refused with a message that holds the text beside it.
#[track_caller]
pub fn assert_refusals(cases: &[(&str, &str)]) {
    let messages =
        cases.iter().map(|&(document, part)| (document, part, refusal(document).to_string()));
    let wrong: Vec<_> = messages.filter(|(_, part, message)| !message.contains(part)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}
