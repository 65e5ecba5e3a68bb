//! Reading, writing and printing with chosen limits.

use std::io::{Read, Write};

use super::ast::{File, SymbolId, Version};
use super::{c_array, check, decode, edit, encode, parse, print};
use crate::de::read_limited;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Limits and choices, with the module's functions as methods.
///
/// The depth limit counts nested statements and expressions, and types defined inside types. The
/// expansion limit counts 16 bytes for each command of a file past 1 MiB, plus the names in it. It
/// also bounds the length of printed source.
///
/// ```
/// use polywire::sksl::{File, Options};
///
/// let options = Options::new().max_depth(32).max_document_size(64 * 1024);
/// let bytes = options.to_vec(&File::default())?;
/// assert_eq!(options.from_reader(&bytes[..])?, File::default());
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) limits: Limits,
    print_shared_functions: bool,
}

impl Options {
    crate::api::limit_setters!();

    /// Sets whether source includes a program's copies of built-in functions. By default it does
    /// not, since Skia would not compile them a second time.
    #[must_use]
    pub fn print_shared_functions(mut self, print: bool) -> Self {
        self.print_shared_functions = print;
        self
    }

    /// Like [`from_slice`](super::from_slice).
    pub fn from_slice(&self, input: &[u8]) -> Result<File> {
        match decode::file(input, self.limits, &mut ()) {
            Err(_) if c_array::is_text(input) => {
                let mut bytes = Vec::new();
                c_array::parse(input, &mut bytes)?;
                decode::file(&bytes, self.limits, &mut ()).map_err(c_array::within)
            }
            result => result,
        }
    }

    /// Like [`from_reader`](super::from_reader).
    pub fn from_reader<R: Read>(&self, reader: R) -> Result<File> {
        self.from_slice(&read_limited(reader, &self.limits)?)
    }

    /// Like [`from_source`](super::from_source).
    pub fn from_source(&self, source: impl AsRef<[u8]>) -> Result<File> {
        parse::file(source.as_ref(), self.limits)
    }

    /// Like [`to_vec`](super::to_vec).
    pub fn to_vec(&self, file: &File) -> Result<Vec<u8>> {
        Ok(encode::file(file, self.limits)?.bytes)
    }

    /// Like [`to_writer`](super::to_writer).
    pub fn to_writer<W: Write>(&self, mut writer: W, file: &File) -> Result<()> {
        writer.write_all(&self.to_vec(file)?).map_err(Error::io)
    }

    /// Like [`to_c_array`](super::to_c_array).
    pub fn to_c_array(&self, file: &File, name: &str) -> Result<String> {
        c_array::format(&encode::file(file, self.limits)?, file.version, name)
    }

    /// Like [`File::to_source`].
    pub fn to_source(&self, file: &File) -> Result<String> {
        print::source(file, self.limits, self.print_shared_functions)
    }

    /// Like [`File::validate`].
    pub fn validate(&self, file: &File) -> Result<()> {
        encode::file(file, self.limits).map(drop)
    }

    /// Like [`File::type_check`].
    pub fn type_check(&self, file: &File) -> Result<()> {
        self.validate(file)?;
        check::program(file, check::Purpose::Loading, self.limits).map_err(|fault| fault.error)
    }

    /// Like [`File::rename`].
    pub fn rename(&self, file: &mut File, id: SymbolId, name: &str) -> Result<()> {
        edit::rename(file, id, name, self.limits)
    }

    /// Like [`File::remove`].
    pub fn remove(&self, file: &mut File, id: SymbolId) -> Result<()> {
        edit::remove(file, id, self.limits)
    }

    /// Like [`File::set_version`].
    pub fn set_version(&self, file: &mut File, version: Version) -> Result<()> {
        edit::set_version(file, version, self.limits)
    }
}
