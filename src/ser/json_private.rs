//! serde_json's `Number` and `RawValue`, which under two of its features arrive as text in a struct.

use super::{Encoder, Writer};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::marker;

#[derive(Clone, Copy)]
pub(super) enum JsonPrivate {
    Number,
    RawValue,
}

impl JsonPrivate {
    #[inline(always)]
    pub(super) fn named(name: &str) -> Option<Self> {
        if !marker::may_be_reserved(name) {
            return None;
        }
        match name {
            marker::JSON_NUMBER => Some(JsonPrivate::Number),
            marker::JSON_RAW_VALUE => Some(JsonPrivate::RawValue),
            _ => None,
        }
    }

    fn parse(self, text: &str) -> Result<Data> {
        match self {
            JsonPrivate::Number => Data::from_json_number(text),
            #[cfg(feature = "json")]
            // serde_json would round an integer past 64 bits.
            JsonPrivate::RawValue => crate::json::from_str(text).map_err(Error::on_writing),
            #[cfg(not(feature = "json"))]
            JsonPrivate::RawValue => {
                Err(Error::data("writing a `RawValue` needs polywire's feature `json`"))
            }
        }
    }
}

impl<E: Encoder> Writer<E> {
    /// Writes the value that the one field of such a struct spells.
    #[cold]
    #[inline(never)]
    pub(super) fn json_private_text(&mut self, text: &str) -> Result<()> {
        let kind = self.json_private.take().ok_or_else(not_one_string)?;
        self.encoder.json_text(text).unwrap_or_else(|| self.value(&kind.parse(text)?))
    }
}

#[cold]
pub(super) fn not_one_string() -> Error {
    Error::data("a struct with one of serde_json's reserved names must hold one string")
}
