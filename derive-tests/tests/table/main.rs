//! One table of types and behaviours, run against every format.

mod attributes;
mod data_model;
mod drop_in;
mod errors;
mod exact_json;
mod faults;
mod keys;
mod limits;
mod properties;
mod streams;
mod to_value;
