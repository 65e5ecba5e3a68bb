//! SkSL binaries.

#![cfg(feature = "sksl")]

mod bad_input;
mod builder;
mod c_array;
mod generator;
mod golden;
mod inspect;
mod limits;
mod model;
mod printing;
mod properties;
mod serde_forms;
mod support;
mod upstream;
mod validation;
mod vectors;
