//! SkSL source and binaries.

#![cfg(feature = "sksl")]

mod bad_input;
mod builder;
mod c_array;
mod editing;
mod generator;
mod golden;
mod inspect;
mod limits;
mod meaning;
mod model;
mod parsing;
mod printing;
mod properties;
mod serde_forms;
mod skia;
mod support;
mod types;
mod upstream;
mod validation;
mod vectors;
