//! serde_json's own value types, which every format's module re-exports.

use serde::de::value::MapDeserializer;
use serde::de::{DeserializeOwned, Deserializer, Visitor};
use serde::ser::Serialize;
use serde_json::error::Category;
pub use serde_json::{Map, Number, Value, json, map};

use crate::data::Data;
use crate::error::{Error, Result};
use crate::marker;

/// The items around [`Value`], under serde_json's path.
pub mod value {
    pub use serde_json::value::{Index, Map, Number, Serializer, Value};

    pub use super::{from_value, to_value};
}

/// Converts `value` to a [`Value`]. It fails for a map whose keys JSON cannot spell.
///
/// ```
/// use polywire::json::{json, to_value};
///
/// assert_eq!(to_value((1, "one"))?, json!([1, "one"]));
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn to_value<T: Serialize>(value: T) -> Result<Value> {
    Ok(serde_json::to_value(value)?)
}

/// Converts a [`Value`] to a `T`. It fails, with the path, where the value does not fit.
///
/// ```
/// use polywire::json::{from_value, json};
///
/// assert_eq!(from_value::<Vec<u8>>(json!([1, 2]))?, [1, 2]);
/// assert_eq!(from_value::<Vec<u8>>(json!([1, "two"])).unwrap_err().path(), "[1]");
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn from_value<T: DeserializeOwned>(value: Value) -> Result<T> {
    Data::from_serialize(&value)?.deserialize_into()
}

/// Lets `?` pass on the errors of serde_json's own types.
impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        match error.classify() {
            Category::Io => Error::io(error.into()),
            Category::Syntax => Error::syntax(error, 0).without_offset(),
            Category::Eof => Error::eof(format_args!("JSON: {error}"), 0).without_offset(),
            Category::Data => Error::data(error),
        }
    }
}

/// Fills serde_json's `RawValue` with the JSON text of `value`.
pub(crate) fn visit_raw_value<'de, V: Visitor<'de>>(value: Data, visitor: V) -> Result<V::Value> {
    let entry = (marker::JSON_RAW_VALUE, serde_json::to_string(&value)?);
    MapDeserializer::new(std::iter::once(entry)).deserialize_any(visitor)
}
