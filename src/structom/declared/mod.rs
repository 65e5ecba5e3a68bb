//! Declared binary: structs and enums laid out by a declaration file.

pub(super) mod attendance;
pub(super) mod encode;
pub(super) mod header;
pub(super) mod layout;
pub(super) mod read;

use std::io;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use self::encode::Encoder;
use self::header::Root;
use super::{Declarations, Options};
use crate::error::{Error, Result};
use crate::ser::Writer;

/// One declared struct or enum, which any Rust type of the same shape is written and read as.
///
/// Fields and variants match by name, and the declaration decides every wire type. To read
/// documents of whatever type their headers name, set [`Options::resolver`] instead.
///
/// ```
/// use polywire::structom::{Declarations, Declared};
///
/// #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
/// struct Point {
///     x: i64,
///     label: Option<String>,
/// }
///
/// let shapes = Declarations::parse("shapes.stomd", "struct Point { x: i16, label?: str }")?;
/// let point = Declared::new(&shapes, "Point")?.header(false);
///
/// let bytes = point.to_vec(&Point { x: 5, label: None })?;
/// assert_eq!(bytes, [1, 0x01, 5, 0]); // one field: tag 0, two bytes
/// assert_eq!(point.from_slice::<Point>(&bytes)?, Point { x: 5, label: None });
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Declared {
    pub(super) root: Root,
    /// Always with a copy of `root`.
    options: Options,
}

impl Declared {
    /// The type that `declarations` know as `Name` or `namespace.Name`. It fails if there is none.
    pub fn new(declarations: &Declarations, name: &str) -> Result<Self> {
        let ty = declarations.find(name)?;
        let root = Root { declarations: declarations.clone(), ty, has_header: true };
        Ok(Declared::from_parts(root, Options::new()))
    }

    pub(super) fn from_parts(root: Root, options: Options) -> Self {
        Declared { options: Options { root: Some(root.clone()), ..options }, root }
    }

    /// Sets whether a document begins with the header that names its file and type. It does by
    /// default, and reading then refuses any other header.
    #[must_use]
    pub fn header(self, has_header: bool) -> Self {
        Declared::from_parts(Root { has_header, ..self.root }, self.options)
    }

    /// Sets the limits, and how the values in `any` fields are written.
    #[must_use]
    pub fn with_options(self, options: Options) -> Self {
        Declared::from_parts(self.root, options)
    }

    /// Options under which a [`Deserializer`](super::Deserializer), the [`model`](super::model) and
    /// [`inspect`](super::inspect) read documents of this type. They do not write them.
    pub fn reading_options(&self) -> &Options {
        &self.options
    }

    /// Writes `value` as one document.
    ///
    /// It fails as [`to_vec`](super::to_vec) does, or with the path of the part that does not fit
    /// the declaration.
    #[inline]
    pub fn to_vec<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        self.writer().document(value).map(std::mem::take)
    }

    #[inline]
    pub(crate) fn writer(&self) -> Writer<impl crate::ser::Encoder> {
        Writer::new(Encoder::new(&self.root, &self.options), self.options.limits)
    }

    /// Writes `value` as one document, which reaches `writer` only once it is whole. Further calls
    /// make a stream.
    pub fn to_writer<W: io::Write, T: Serialize + ?Sized>(
        &self,
        mut writer: W,
        value: &T,
    ) -> Result<()> {
        writer.write_all(&self.to_vec(value)?).map_err(Error::io)
    }

    /// Reads one document, and skips the fields whose tags are not declared.
    ///
    /// It lends and fails as [`from_slice`](super::from_slice) does.
    #[inline]
    pub fn from_slice<'a, T: Deserialize<'a>>(&self, bytes: &'a [u8]) -> Result<T> {
        self.options.from_slice(bytes)
    }

    /// Reads `reader` to its end as one document.
    pub fn from_reader<R: io::Read, T: DeserializeOwned>(&self, reader: R) -> Result<T> {
        self.options.from_reader(reader)
    }
}
