//! KPV2 through the public API.
#![cfg(feature = "kpv2")]

mod bad_input;
mod cursor;
mod given_patterns;
mod golden;
mod interop;
mod limits;
mod mapping;
mod model;
mod notation;
mod patterns_met_before;
mod properties;
mod support;
mod vectors;
