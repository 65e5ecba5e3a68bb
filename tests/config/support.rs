//! Shorthands that the tests share.

use std::fmt::Debug;
use std::fs;
use std::path::{Path, PathBuf};

use polywire::config::{Evaluator, Loader, Module};
use serde::de::DeserializeOwned;

#[path = "../support/mod.rs"]
mod shared;
pub use shared::*;

/// A temporary folder of files.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }
}

/// One layer for each text: `1.json`, `2.json` and so on.
pub fn json(layers: &[&str]) -> Loader {
    let named = layers.iter().zip(1..).map(|(text, number)| (format!("{number}.json"), text));
    named.fold(Loader::new(), |loader, (name, text)| loader.document(name, text))
}

pub trait LoaderExt {
    /// Adds variables with the prefix `APP`.
    fn vars(self, variables: &[(&str, &str)]) -> Loader;

    fn get<T: DeserializeOwned>(&self) -> T;

    /// The whole message of the error that loading a `T` gives.
    fn refusal<T: DeserializeOwned + Debug>(&self) -> String;
}

impl LoaderExt for Loader {
    fn vars(self, variables: &[(&str, &str)]) -> Loader {
        self.env_from("APP", variables.iter().copied())
    }

    #[track_caller]
    fn get<T: DeserializeOwned>(&self) -> T {
        self.load().unwrap()
    }

    #[track_caller]
    fn refusal<T: DeserializeOwned + Debug>(&self) -> String {
        self.load::<T>().unwrap_err().to_string()
    }
}

pub fn vars(variables: &[(&str, &str)]) -> Loader {
    Loader::new().vars(variables)
}

pub fn vectors() -> PathBuf {
    test_path("vectors/pkl")
}

/// Real output of pkl 0.30.2 as the first layer.
pub fn vector(name: &str) -> Loader {
    Loader::new().file(vectors().join(format!("{name}.bin")))
}

fn evaluator_named_by(variable: &str) -> Evaluator {
    let path = std::env::var_os(variable).unwrap_or_else(|| panic!("{variable} must name pkl"));
    Evaluator::new().executable(path)
}

pub fn current_pkl() -> Evaluator {
    evaluator_named_by("PKL_EXEC")
}

/// pkl 0.30.2 and 0.28.2.
pub fn each_pkl() -> [Evaluator; 2] {
    [current_pkl(), evaluator_named_by("PKL_EXEC_OLD")]
}

pub fn pkl_text(evaluator: &Evaluator, source: &str) -> Loader {
    Loader::new().evaluator(evaluator.clone()).module(Module::text(source))
}

pub fn pkl_file(evaluator: &Evaluator, path: impl Into<PathBuf>) -> Loader {
    Loader::new().evaluator(evaluator.clone()).file(path)
}

#[track_caller]
pub fn assert_mentions(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "no {part:?} in:\n{message}");
    }
}

/// The text as Windows programs save it.
pub fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        format!("{text}\n\n").replace('\n', "\r\n").into_bytes(),
    ]
}
