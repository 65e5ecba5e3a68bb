//! Vectors, documents put together by hand, and the pkl executable.

use std::fmt::Debug;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use polywire::pkl;
use polywire::pkl::model::{Document, Member, Object, TypeName, Value};
use serde::de::DeserializeOwned;

#[path = "../support/mod.rs"]
mod shared;
pub use shared::*;

pub const MALFORMED: &str = "malformed_dynamic_local";

pub fn vector_path(file: &str) -> PathBuf {
    test_path("vectors/pkl").join(file)
}

pub fn vector(name: &str) -> Vec<u8> {
    test_file(vector_path(&format!("{name}.bin")))
}

/// The names of the valid vectors that have a file with this extension.
pub fn vector_names(extension: &str) -> Vec<String> {
    stems_in("vectors/pkl", extension).filter(|name| name != MALFORMED).collect()
}

pub fn root(bytes: &[u8]) -> Value {
    Document::from_slice(bytes).unwrap().root
}

/// One property of a vector.
pub fn part(name: &str, property: &str) -> Value {
    root(&vector(name)).get(property).unwrap().clone()
}

pub fn read_part<T: DeserializeOwned>(name: &str, property: &str) -> T {
    part(name, property).deserialize_into().unwrap()
}

pub fn refusal<T: DeserializeOwned + Debug>(value: &Value) -> String {
    value.deserialize_into::<T>().unwrap_err().to_string()
}

pub fn property(name: &str, value: impl Into<Value>) -> Member {
    Member::Property(name.to_owned(), value.into())
}

pub fn entry(key: impl Into<Value>, value: impl Into<Value>) -> Member {
    Member::Entry(key.into(), value.into())
}

pub fn element(index: u64, value: impl Into<Value>) -> Member {
    Member::Element(index, value.into())
}

pub fn dynamic(members: impl Into<Vec<Member>>) -> Value {
    Object { members: members.into(), ..Object::dynamic() }.into()
}

pub fn typed(class: &str, members: impl Into<Vec<Member>>) -> Value {
    Object { class: TypeName::new(class, "file:///a.pkl"), members: members.into() }.into()
}

/// A MessagePack array of up to 15 encoded items.
pub fn array(items: &[&[u8]]) -> Vec<u8> {
    [&[0x90 + items.len() as u8], &*items.concat()].concat()
}

pub fn text(text: &str) -> Vec<u8> {
    pkl::to_vec(text).unwrap()
}

/// What the pkl executable makes of `source`.
pub fn evaluate(source: &str) -> Value {
    let executable = env::var_os("PKL_EXEC").expect("PKL_EXEC names pkl 0.30 or later");
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("written.pkl");
    fs::write(&file, source).unwrap();
    let output = Command::new(executable).args(["eval", "-f", "pkl-binary"]).arg(file).output();
    let output = output.expect("PKL_EXEC runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    root(&output.stdout)
}
