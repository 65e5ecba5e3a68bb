//! JSON Schemas for this crate's values, so that a type with such fields can derive its own.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

use crate::data::{Data, Integer, Regex, SignedDuration, Timestamp, Uuid};
use crate::pkl;

macro_rules! schemas {
    ($($type:ty => $schema:tt,)*) => {$(
        impl JsonSchema for $type {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> Cow<'static, str> {
                stringify!($type).replace("::", "_").into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!($schema)
            }
        }
    )*};
}

// `read/json/keywords.rs` knows these formats.
schemas! {
    Data => true,
    Integer => { "type": "integer", "format": "polywire-integer" },
    Regex => { "type": "string", "format": "regex" },
    SignedDuration => { "type": "string", "format": "polywire-duration" },
    Timestamp => { "type": "string", "format": "polywire-time" },
    Uuid => { "type": "string", "format": "uuid" },
    pkl::DataSize => { "type": "string", "format": "pkl-data-size" },
    pkl::Duration => { "type": "string", "format": "pkl-duration" },
    pkl::model::Value => true,
}
