//! structom's notation and declaration files.
#![cfg(feature = "structom")]

mod bad_input;
mod declarations;
mod golden;
mod inspect;
mod interop;
mod limits;
mod model;
mod properties;
mod reading;
mod streams;
mod support;
mod typed;
mod vectors;
mod writing;
