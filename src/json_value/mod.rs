//! serde_json's own value types, which every format's module re-exports.

mod decode;
mod encode;

use std::io::{self, Read as _};

use serde::de::DeserializeOwned;
use serde::ser::Serialize;
use serde_json::error::Category;
pub use serde_json::{Map, Number, Value, json, map};

use crate::error::{Error, Result};
use crate::limits::Limit;

/// The items around [`Value`], under serde_json's path.
pub mod value {
    pub use serde_json::value::{Index, Map, Number, Serializer, Value};

    pub use super::{from_value, to_value};
    #[cfg(feature = "raw_value")]
    pub use serde_json::value::RawValue;

    /// Writes `value` as JSON text, whichever format's module this is. It fails as
    /// [`json::to_string`](crate::json::to_string) does.
    ///
    /// ```
    /// assert_eq!(polywire::json::value::to_raw_value(&[1, 2])?.get(), "[1,2]");
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[cfg(feature = "raw_value")]
    pub fn to_raw_value<T: serde::Serialize + ?Sized>(value: &T) -> crate::Result<Box<RawValue>> {
        Ok(RawValue::from_string(crate::json::to_string(value)?)?)
    }
}

/// Converts `value` to a [`Value`]: the same as serde_json makes, wherever both succeed.
///
/// It fails, with the path, for a key that JSON cannot spell, a `Serialize` that fails, and
/// nesting past the default depth limit.
///
/// ```
/// use polywire::json::{json, to_value};
///
/// assert_eq!(to_value((1, "one"))?, json!([1, "one"]));
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn to_value<T: Serialize>(value: T) -> Result<Value> {
    encode::value_of(&value)
        .map_err(|error| naming_a_way_deeper(error, "value.serialize(value::Serializer)"))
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
    decode::read(value).map_err(|error| naming_a_way_deeper(error, "T::deserialize(value)"))
}

/// The depth error points to `Options`, which these conversions do not take.
#[cold]
fn naming_a_way_deeper(error: Error, call: &str) -> Error {
    match error.limit() {
        Some(Limit::Depth) => error.with_note(format_args!("for a `Value`, `{call}` has no limit")),
        _ => error,
    }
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

/// Lets `?` pass our errors on from a function that returns serde_json's.
///
/// An I/O error stays itself. serde_json lets nobody else word a syntax error, so one becomes a
/// data error with our message, line and column. An early end stays one, in serde_json's words.
impl From<Error> for serde_json::Error {
    fn from(error: Error) -> Self {
        let (line, column) = (error.line(), error.column());
        if error.is_io() {
            return serde_json::Error::io(error.into());
        }
        if error.is_eof() {
            let lines = io::repeat(b'\n').take(line.saturating_sub(1) as u64);
            let blanks = io::BufReader::new(lines.chain(io::repeat(b' ').take(column as u64)));
            if let Err(eof) = serde_json::from_reader::<_, ()>(blanks) {
                return eof;
            }
        }
        serde::de::Error::custom(match line {
            0 => error.to_string(),
            // serde_json takes its line and column from the end of the message.
            _ => format!("{} at line {line} column {column}", error.without_position()),
        })
    }
}
