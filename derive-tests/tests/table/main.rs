//! One table of types and behaviours, run against every format.

mod as_json;
mod attributes;
mod data_model;
mod drop_in;
mod errors;
mod exact_json;
mod false_lengths;
mod faults;
mod formatters;
mod keys;
mod limits;
mod properties;
mod streams;
mod to_value;
