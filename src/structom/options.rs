//! The settings of the binary forms.

use std::sync::Arc;

use super::declarations::{Declarations, Resolver, Type};
use super::declared::header::{self, Library, Root};
use super::wire::{Cursor, id};
use crate::error::Result;
use crate::limits::Limits;

/// Limits, and the choices that structom binary leaves open.
///
/// ```
/// use polywire::structom::{Integers, Options};
///
/// let options = Options::new().integers(Integers::Varint);
/// assert_eq!(options.to_vec(&5_u32)?, [0x00, 0x1c, 0x05]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) as_json: bool,
    pub(super) integers: Integers,
    pub(super) omit_none: bool,
    pub(super) published_bint_id: bool,
    pub(super) flat_typeids: bool,
    pub(super) library: Option<Arc<Library>>,
    /// Set only by [`Declared`](super::Declared).
    pub(super) root: Option<Root>,
}

/// The wire types that schemaless integers are written as. Any of them reads into any Rust integer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Integers {
    /// Types of up to 32 bits keep their width, and wider ones are `vuint` or `vint`.
    #[default]
    Mixed,
    /// Every type keeps its width, up to 64 bits. JavaScript reads the 64-bit ones as `BigInt`.
    Fixed,
    /// Every type is `vuint` or `vint`.
    Varint,
}

impl Options {
    /// Lets a document's header name a declaration file, which is loaded through `resolver`.
    ///
    /// Each file is parsed once and kept for as long as these options or a clone of them live.
    /// To write declared documents, use [`Declared`](super::Declared).
    ///
    /// ```
    /// use polywire::structom::{Directory, Options};
    ///
    /// let folder = tempfile::tempdir()?;
    /// std::fs::write(folder.path().join("a.stomd"), "enum Light { Red, Green }")?;
    ///
    /// let options = Options::new().resolver(Directory::new(folder.path()));
    /// assert_eq!(options.from_slice::<String>(b"\x07a.stomd\x00\x01")?, "Green");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn resolver(mut self, resolver: impl Resolver + 'static) -> Self {
        self.library = Some(Arc::new(Library::new(resolver)));
        self
    }

    /// Sets the wire types of integers.
    #[must_use]
    pub fn integers(mut self, integers: Integers) -> Self {
        self.integers = integers;
        self
    }

    /// Leaves out the fields of a struct that are `None`, as `skip_serializing_if` would. Off by
    /// default, since a field with `#[serde(default)]` then reads back as its default.
    #[must_use]
    pub fn omit_none(mut self, omit: bool) -> Self {
        self.omit_none = omit;
        self
    }

    /// Writes a bint with the published id, `0x1e`. Off by default, since the structom crate reads
    /// only `0x1f`. Both are always read.
    #[must_use]
    pub fn published_bint_id(mut self, published: bool) -> Self {
        self.published_bint_id = published;
        self
    }

    /// Has the [model](super::model) write `any` as the type of containers within a container, so
    /// `arr<any>` for `arr<arr<u8>>`. The structom crate misreads the nested form, which serde never
    /// writes. Off by default, since the model keeps every type.
    #[must_use]
    pub fn flat_typeids(mut self, flat: bool) -> Self {
        self.flat_typeids = flat;
        self
    }

    /// Reads the header, if there is to be one, and returns the root's type unless it is schemaless.
    pub(super) fn read_header(
        &self,
        cursor: &mut Cursor<'_>,
    ) -> Result<Option<(&Declarations, Type)>> {
        header::read(cursor, self.root.as_ref(), self.library.as_deref())
    }

    pub(super) fn has_header(&self) -> bool {
        self.root.as_ref().is_none_or(|root| root.has_header)
    }

    #[inline]
    pub(super) fn bint_id(&self) -> u8 {
        if self.published_bint_id { id::PUBLISHED_BINT } else { id::BINT }
    }
}
