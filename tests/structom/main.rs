//! structom's two binary forms.
#![cfg(feature = "structom")]

mod bad_input;
mod declared;
mod declared_faults;
mod golden;
mod interop;
mod limits;
mod model;
mod properties;
mod reading;
mod support;
mod vectors;
mod writing;
