//! preszr through its public API.

#![cfg(feature = "preszr")]

mod bad_input;
mod classes;
mod golden;
mod inspect;
mod javascript;
mod limits;
mod model;
mod properties;
mod shared;
mod support;
mod vectors;
mod writing;
