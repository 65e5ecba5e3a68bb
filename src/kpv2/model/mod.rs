//! Packages as they are: a pattern, and a value in which equal parts are shared.
//!
//! A [`Document`] holds both, and can be built, changed, printed and drawn. A [`Package`] only
//! indexes its bytes, so that a [`Cursor`] can reach one part cheaply.
//!
//! ```
//! use polywire::kpv2::model::Document;
//!
//! let document = Document::new("?<{} zero, N succ>=N".parse()?, "{}|zero|succ|succ".parse()?);
//! let again = Document::from_slice(&document.to_vec()?)?;
//! assert_eq!(again.pattern.to_notation()?, "?<P0 succ, {} zero>=P0");
//! assert_eq!(again, document);
//! # Ok::<(), polywire::Error>(())
//! ```

mod adapt;
mod cursor;
mod dot;
mod labels;
mod notation;
mod pattern;
mod value;
mod write;

pub use cursor::{Cursor, Package};
pub use pattern::{Pattern, PatternId};
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use value::{Value, ValueId};

use super::Options;
pub use super::wire::Kind;
use crate::error::{Error, Result};

/// A pattern and a value. Whether they fit is checked on writing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// The shapes that the value may have.
    pub pattern: Pattern,
    /// The value.
    pub value: Value,
}

impl Document {
    /// Pairs a pattern with a value.
    pub fn new(pattern: Pattern, value: Value) -> Self {
        Document { pattern, value }
    }

    /// Reads a package, and fails if any part is invalid. Shared parts stay shared and nothing
    /// recurses, so neither the depth limit nor the expansion limit is ever met.
    pub fn from_slice(bytes: &[u8]) -> Result<Self> {
        Document::from_slice_with(bytes, &Options::new())
    }

    /// [`from_slice`](Self::from_slice) with these options.
    pub fn from_slice_with(bytes: &[u8], options: &Options) -> Result<Self> {
        let package = Package::open_with(bytes, options)?.index;
        Ok(Document::new(Pattern::of_package(&package), Value::of_package(&package)))
    }

    /// The document that [`to_vec`](super::to_vec) writes for `value`.
    pub fn from_serialize<T: Serialize + ?Sized>(value: &T) -> Result<Self> {
        Document::from_serialize_with(value, &Options::new())
    }

    /// [`from_serialize`](Self::from_serialize) with these limits and this profile.
    pub fn from_serialize_with<T: Serialize + ?Sized>(
        value: &T,
        options: &Options,
    ) -> Result<Self> {
        Document::from_slice_with(&options.to_vec(value)?, options)
    }

    /// Puts a serde value under a given pattern, such as the input type of a k program.
    ///
    /// Where the usual mapping would not fit, it takes any other form that reads back as the same
    /// Rust value: bare bits or a word for an integer, unescaped names, a tuple for a list. It
    /// fails, with the path, where the value does not fit or would descend into `(...)`.
    ///
    /// ```
    /// use polywire::kpv2::{Options, model::Document};
    ///
    /// let pattern = "?{<{} _, B 0, B 1>=B 0, <{} true, {} false> 1}";
    /// let document = Document::with_pattern(&(2, true), pattern.parse()?, &Options::new())?;
    /// assert_eq!(document.value.to_notation()?, "{{}|_|0|1 0, {}|true 1}");
    ///
    /// let error = Document::with_pattern(&(2, 3), pattern.parse()?, &Options::new()).unwrap_err();
    /// assert_eq!(error.path(), "1");
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn with_pattern<T: Serialize + ?Sized>(
        value: &T,
        pattern: Pattern,
        options: &Options,
    ) -> Result<Self> {
        let bytes = options.to_vec(value)?;
        let value = adapt::to_pattern(&Package::open_with(&bytes, options)?.index, &pattern)?;
        Document::from_slice(&Document::new(pattern, value).to_vec_with(options)?)
    }

    /// Writes the canonical package. It fails, with the path, where the value does not fit the
    /// pattern or would descend into `(...)`.
    pub fn to_vec(&self) -> Result<Vec<u8>> {
        self.to_vec_with(&Options::new())
    }

    /// [`to_vec`](Self::to_vec) with these limits. A node that stands at several pattern nodes is
    /// written once for each, and the copies count against the expansion limit.
    pub fn to_vec_with(&self, options: &Options) -> Result<Vec<u8>> {
        write::package(&self.pattern, &self.value, self.value.root(), &options.limits)
    }

    /// Converts the value to a `T`, under the default limits. It fails, with the path, where the
    /// value does not fit. For one part of it, see [`Value::deserialize_node`].
    pub fn deserialize_into<T: DeserializeOwned>(&self) -> Result<T> {
        self.deserialize_into_with(&Options::new())
    }

    /// [`deserialize_into`](Self::deserialize_into) with these limits.
    pub fn deserialize_into_with<T: DeserializeOwned>(&self, options: &Options) -> Result<T> {
        options.from_slice(&self.to_vec_with(options)?).map_err(Error::without_offset)
    }

    /// Draws the pattern and the value in Graphviz's language. Long labels are shortened.
    pub fn to_dot(&self) -> String {
        dot::draw(&self.pattern, &self.value)
    }
}
