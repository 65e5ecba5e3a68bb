//! pkl-binary and Pkl source, through the public API.
#![cfg(feature = "pkl")]

mod bad_input;
mod classes;
mod golden;
mod inspect;
mod interop;
mod limits;
mod model;
mod objects;
mod properties;
mod source;
mod support;
mod types;
mod unions;
mod vectors;
mod writing;
