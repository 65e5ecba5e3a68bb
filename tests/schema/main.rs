//! Types from schemas, and schemas from types.
//!
//! What is generated for the schemas in `files/` is kept in `generated/`, and this binary compiles
//! it. Run the tests with `POLYWIRE_BLESS=1` to write those files anew.

#![cfg(feature = "schema")]

mod app;
mod bad_input;
#[cfg(feature = "cli")]
mod command;
mod declarations;
mod evolution;
mod from_pkl;
mod random_types;
mod scratch;
#[path = "../support/mod.rs"]
mod support;
mod templates;

/// With `include!`, rustfmt leaves them as they were generated.
pub mod generated {
    #![allow(missing_docs, reason = "the schemas have few comments")]

    pub mod app {
        include!("generated/app.rs");
    }
    pub mod shop {
        include!("generated/shop.rs");
    }
    pub mod traps {
        include!("generated/traps.rs");
    }
}

use std::fs;
use std::path::PathBuf;

use polywire::schema::Schema;
use tempfile::TempDir;

fn file(name: &str) -> PathBuf {
    support::test_path("schema/files").join(name)
}

#[track_caller]
fn assert_generated(name: &str, text: polywire::Result<String>) {
    let (path, text) = (support::test_path("schema/generated").join(name), text.unwrap());
    if std::env::var_os("POLYWIRE_BLESS").is_some() {
        fs::write(&path, &text).unwrap();
    }
    assert_eq!(text, fs::read_to_string(path).unwrap());
}

/// A temporary folder with these files.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn json_schema(json: serde_json::Value) -> polywire::Result<Schema> {
    Schema::from_json(json.to_string().as_bytes())
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: polywire::Result<T>, parts: &[&str]) {
    let message = result.unwrap_err().to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}
