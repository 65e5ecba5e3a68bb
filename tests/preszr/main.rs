//! preszr through its public API.

#![cfg(feature = "preszr")]

mod support;
mod vectors;
