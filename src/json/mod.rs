//! JSON, and serde_json's own value types, which every format's module re-exports.

pub mod value;

pub use serde_json::{json, map};
pub(crate) use value::visit_raw_value;
pub use value::{Map, Number, Value, from_value, to_value};
