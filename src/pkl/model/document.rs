//! A whole document, and conversions to and from bytes and Rust types.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::read::{self, decode_checked};
use super::value::Value;
use super::write::encode;
use crate::error::{Error, Result};
use crate::limits::{Limits, Nesting};
use crate::pkl::Options;

/// For a value that is in memory already, and may have been read under a raised limit.
pub(super) const IN_MEMORY: Limits = Limits::new().max_depth(512);

/// One pkl-binary document. What Pkl wrote comes back byte for byte.
///
/// Slots that a later Pkl may add to a type are not kept, since some bindings refuse them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Document {
    /// The value; for a module, an object.
    pub root: Value,
}

impl Document {
    /// A document of this value.
    pub fn new(root: impl Into<Value>) -> Self {
        Document { root: root.into() }
    }

    /// Reads all of `bytes`. It fails, with the offset and the path, on a damaged document or one
    /// nested past the depth limit. Integer ranges are not expanded.
    pub fn from_slice(bytes: &[u8]) -> Result<Self> {
        Document::from_slice_with(bytes, &Options::new())
    }

    /// [`from_slice`](Self::from_slice) under the limits of `options`.
    pub fn from_slice_with(bytes: &[u8], options: &Options) -> Result<Self> {
        read::decode(bytes, options.limits).map(Document::new)
    }

    /// Writes the document. It fails, with the path, on an empty type name or module URI, an
    /// element index beyond Pkl's Int, or nesting past the depth limit.
    pub fn to_vec(&self) -> Result<Vec<u8>> {
        self.to_vec_with(&Options::new())
    }

    /// [`to_vec`](Self::to_vec) under the limits of `options`.
    pub fn to_vec_with(&self, options: &Options) -> Result<Vec<u8>> {
        self.root.to_bytes(options.limits)
    }

    /// The document that [`to_vec`](crate::pkl::to_vec) writes for `value`, or its error.
    pub fn from_serialize<T: Serialize + ?Sized>(value: &T) -> Result<Self> {
        Value::from_serialize(value).map(Document::new)
    }

    /// [`from_serialize`](Self::from_serialize) with these options.
    pub fn from_serialize_with<T: Serialize + ?Sized>(
        value: &T,
        options: &Options,
    ) -> Result<Self> {
        Value::from_serialize_with(value, options).map(Document::new)
    }

    /// See [`Value::deserialize_into`].
    pub fn deserialize_into<T: DeserializeOwned>(&self) -> Result<T> {
        self.root.deserialize_into()
    }

    /// [`deserialize_into`](Self::deserialize_into) with these options.
    pub fn deserialize_into_with<T: DeserializeOwned>(&self, options: &Options) -> Result<T> {
        self.root.deserialize_into_with(options)
    }
}

impl Value {
    /// The value that [`to_vec`](crate::pkl::to_vec) writes for `value`, or its error.
    pub fn from_serialize<T: Serialize + ?Sized>(value: &T) -> Result<Self> {
        Value::from_serialize_with(value, &Options::new())
    }

    /// [`from_serialize`](Self::from_serialize) with these options.
    pub fn from_serialize_with<T: Serialize + ?Sized>(
        value: &T,
        options: &Options,
    ) -> Result<Self> {
        decode_checked(&options.to_vec(value)?)
    }

    /// Converts this value to a `T`, just as [`from_slice`](crate::pkl::from_slice) would its bytes. It
    /// fails, with the path, where the value does not fit.
    pub fn deserialize_into<T: DeserializeOwned>(&self) -> Result<T> {
        self.deserialize_into_with(&Options::new().limits(IN_MEMORY))
    }

    /// [`deserialize_into`](Self::deserialize_into) with these options.
    pub fn deserialize_into_with<T: DeserializeOwned>(&self, options: &Options) -> Result<T> {
        // The caller never sees these bytes, so an offset into them would mislead.
        options.from_slice(&self.to_bytes(options.limits)?).map_err(Error::without_offset)
    }

    pub(super) fn to_bytes(&self, limits: Limits) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        encode(&mut out, self, Nesting::new(limits))?;
        Ok(out)
    }
}
