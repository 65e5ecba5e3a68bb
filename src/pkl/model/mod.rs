//! Every Pkl value as it is, with class names, module URIs, member kinds and units.
//!
//! ```
//! use polywire::pkl::model::{Document, Object, TypeName, Value};
//!
//! let mut server = Object::new(TypeName::new("example.Web#Server", "file:///config/web.pkl"));
//! server.set_property("port", 8080);
//! let bytes = Document::new(server).to_vec()?;
//!
//! let mut document = Document::from_slice(&bytes)?;
//! assert_eq!(document.root.get("port"), Some(&Value::Int(8080)));
//! *document.root.get_mut("port").unwrap() = 443.into();
//! assert_eq!(document.root.get("port").unwrap().deserialize_into::<u16>()?, 443);
//! # Ok::<(), polywire::Error>(())
//! ```

mod object;
mod read;
mod serde_impls;
mod value;
mod write;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use self::object::{Member, Object, TypeName};
pub(super) use self::read::decode_checked;
pub use self::value::{Reference, Value};
pub(super) use self::write::encode;
use super::Options;
use crate::error::{Error, Result};
use crate::limits::{Limits, Nesting};

/// For a value that is in memory already, and may have been read under a raised limit.
const IN_MEMORY: Limits = Limits::new().max_depth(512);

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

    /// The document that [`to_vec`](super::to_vec) writes for `value`, or its error.
    pub fn from_serialize<T: Serialize + ?Sized>(value: &T) -> Result<Self> {
        Value::from_serialize(value).map(Document::new)
    }

    /// See [`Value::deserialize_into`].
    pub fn deserialize_into<T: DeserializeOwned>(&self) -> Result<T> {
        self.root.deserialize_into()
    }
}

impl Value {
    /// The value that [`to_vec`](super::to_vec) writes for `value`, or its error.
    pub fn from_serialize<T: Serialize + ?Sized>(value: &T) -> Result<Self> {
        decode_checked(&super::to_vec(value)?)
    }

    /// Converts this value to a `T`, just as [`from_slice`](super::from_slice) would its bytes. It
    /// fails, with the path, where the value does not fit.
    pub fn deserialize_into<T: DeserializeOwned>(&self) -> Result<T> {
        self.deserialize_into_with(&Options::new().limits(IN_MEMORY))
    }

    /// [`deserialize_into`](Self::deserialize_into) with these options.
    pub fn deserialize_into_with<T: DeserializeOwned>(&self, options: &Options) -> Result<T> {
        // The caller never sees these bytes, so an offset into them would mislead.
        options.from_slice(&self.to_bytes(options.limits)?).map_err(Error::without_offset)
    }

    fn to_bytes(&self, limits: Limits) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        encode(&mut out, self, Nesting::new(limits))?;
        Ok(out)
    }
}
