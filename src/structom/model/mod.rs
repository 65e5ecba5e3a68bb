//! Documents with the exact wire type of every value.
//!
//! ```
//! use polywire::structom::model::{Document, Value};
//!
//! let mut document = Document::from_slice(b"\x00\x23\x20\x01\x01\x04port\x11\x50\x00")?;
//! assert_eq!(document.root.get("port"), Some(&Value::U16(80)));
//!
//! *document.root.get_mut("port").unwrap() = Value::Vuint(81);
//! assert_eq!(document.to_vec()?, b"\x00\x23\x20\x01\x01\x04port\x1c\x51");
//! # Ok::<(), polywire::Error>(())
//! ```

mod decode;
mod describe;
mod document;
pub(super) mod preamble;
pub(super) mod read;
pub(super) mod tuple;
mod types;
mod value;
mod write;
mod write_declared;

use serde::{Deserialize, Serialize};

pub use self::document::Document;
pub(super) use self::types::ConvertedTypes;
pub use self::types::{Named, Type};
pub use self::value::{Array, Field, Map, Struct, UnknownField, Value, Variant};
use super::Options;
use crate::error::Result;

impl Document {
    /// Reads a schemaless document. It fails if any part is invalid or passes a limit.
    pub fn from_slice(bytes: &[u8]) -> Result<Self> {
        Document::from_slice_with(bytes, &Options::new())
    }

    /// [`from_slice`](Self::from_slice) with these options, whose resolver serves declared documents.
    pub fn from_slice_with(bytes: &[u8], options: &Options) -> Result<Self> {
        read::document(bytes, options, None)
    }

    /// The schemaless document that [`to_vec`](super::to_vec) writes for `value`.
    pub fn from_serialize<T: Serialize + ?Sized>(value: &T) -> Result<Self> {
        Document::from_serialize_with(value, &Options::new())
    }

    /// [`from_serialize`](Self::from_serialize) with these options.
    pub fn from_serialize_with<T: Serialize + ?Sized>(
        value: &T,
        options: &Options,
    ) -> Result<Self> {
        Document::from_slice_with(&options.to_vec(value)?, &Options::new().limits(options.limits))
    }

    /// Writes the document. It fails, with the path, where a value is not of the type that its
    /// container or declaration gives, or nests past the depth limit.
    pub fn to_vec(&self) -> Result<Vec<u8>> {
        self.to_vec_with(&Options::new())
    }

    /// [`to_vec`](Self::to_vec) with the limits, the bint id and the typeids of these options.
    pub fn to_vec_with(&self, options: &Options) -> Result<Vec<u8>> {
        let options =
            options.clone().published_bint_id(options.published_bint_id || self.published_bint_id);
        match &self.declared {
            Some(declared) => write_declared::document(&self.root, declared, &options),
            None => write::document(&self.root, &options),
        }
    }

    /// Converts the root to a `T`; see [`Value::deserialize_into`].
    pub fn deserialize_into<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        self.root.deserialize_into()
    }

    /// [`deserialize_into`](Self::deserialize_into) with the limits of these options.
    pub fn deserialize_into_with<'a, T: Deserialize<'a>>(&'a self, options: &Options) -> Result<T> {
        self.root.deserialize_into_with(options)
    }
}
