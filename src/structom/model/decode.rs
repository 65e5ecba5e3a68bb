//! From the model to a `Deserialize` type, by way of bytes and their decoder.

use serde::Deserialize;

use super::Value;
use super::write::{self, Origin};
use crate::de::{Lend, read_root_with};
use crate::error::{Error, Result};
use crate::structom::Options;
use crate::structom::decode::Decoder;

impl Value {
    /// Converts this value to a `T`, which may borrow from it. It fails, with the path, where the
    /// value does not fit.
    pub fn deserialize_into<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        // The value is in memory already, perhaps read under a raised limit.
        self.deserialize_into_with(&Options::new().max_depth(512))
    }

    /// [`deserialize_into`](Self::deserialize_into) with the limits of these options.
    pub fn deserialize_into_with<'a, T: Deserialize<'a>>(&'a self, options: &Options) -> Result<T> {
        let (bytes, origins) = write::for_conversion(self, options)?;
        let lender = FromModel { start: bytes.as_ptr().addr(), origins: &origins };
        let open = || Ok(Decoder::for_conversion(&bytes, options));
        // The caller never sees these bytes, so an offset into them would mislead.
        read_root_with(open, lender, options).map(|(value, _)| value).map_err(Error::without_offset)
    }
}

/// For text in the bytes at the address `start`, lends the model's text that it is a copy of.
#[derive(Clone, Copy)]
struct FromModel<'o, 'de> {
    start: usize,
    origins: &'o [Origin<'de>],
}

impl<'a, 'de> Lend<'a, 'de> for FromModel<'_, 'de> {
    fn str(self, text: &'a str) -> Option<&'de str> {
        self.bytes(text.as_bytes()).and_then(crate::primitives::utf8::check)
    }

    fn bytes(self, bytes: &'a [u8]) -> Option<&'de [u8]> {
        let offset = bytes.as_ptr().addr().wrapping_sub(self.start);
        let found = self.origins.binary_search_by_key(&offset, |&(offset, _)| offset);
        // An empty array reads as bytes too.
        found.map_or(&[][..], |index| self.origins[index].1).get(..bytes.len())
    }
}
