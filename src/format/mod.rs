//! Choosing a format at run time.

mod any_value;
mod decode;
mod detect;
pub(crate) mod encode;
mod names;
mod one_of;
mod options;

use std::io;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub use detect::Detection;
pub use one_of::Format;
pub use options::{Documents, Options};

use crate::error::Result;

impl Format {
    /// Writes `value` as one document. `T` may be `dyn erased_serde::Serialize`.
    pub fn to_vec<T: Serialize + ?Sized>(self, value: &T) -> Result<Vec<u8>> {
        self.options().to_vec(value)
    }

    /// Writes `value` as one document, which reaches `writer` only once it is whole.
    pub fn to_writer<W: io::Write, T: Serialize + ?Sized>(
        self,
        writer: W,
        value: &T,
    ) -> Result<()> {
        self.options().to_writer(writer, value)
    }

    /// Reads one document, lending what lies whole in `bytes`.
    pub fn from_slice<'a, T: Deserialize<'a>>(self, bytes: &'a [u8]) -> Result<T> {
        self.options().from_slice(bytes)
    }

    /// Reads `reader` to its end as one document.
    pub fn from_reader<R: io::Read, T: DeserializeOwned>(self, reader: R) -> Result<T> {
        self.options().from_reader(reader)
    }

    /// Hands one document to code that cannot be generic, such as a plug-in behind a trait object.
    /// Errors keep their category, path and position.
    ///
    /// ```
    /// use polywire::Format;
    ///
    /// fn plug_in(input: &mut dyn erased_serde::Deserializer<'_>) -> erased_serde::Result<Vec<u8>> {
    ///     erased_serde::deserialize(input)
    /// }
    ///
    /// let bytes = Format::Kpv2.to_vec(&[1, 2])?;
    /// assert_eq!(Format::Kpv2.from_slice_erased(&bytes, plug_in)?, [1, 2]);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn from_slice_erased<'a, T>(
        self,
        bytes: &'a [u8],
        read: impl FnOnce(&mut dyn erased_serde::Deserializer<'a>) -> erased_serde::Result<T>,
    ) -> Result<T> {
        self.options().from_slice_erased(bytes, read)
    }
}
