//! serde_json's `Number` and `RawValue`, which under two of its features arrive as text in a struct.

use super::{Encoder, Writer};
use crate::error::{Error, Result};
use crate::marker;
use crate::text::json::Cursor;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum JsonPrivate {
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

    /// Any struct can take these names, so its text may be anything.
    fn check(self, text: &str) -> Result<()> {
        let mut cursor = Cursor::new(text, 0);
        match self {
            JsonPrivate::Number => cursor.skip_number()?,
            JsonPrivate::RawValue => cursor.skip_value()?,
        }
        cursor.peek().map_or(Ok(()), |_| Err(cursor.unexpected("the end of the JSON value", "")))
    }
}

impl<E: Encoder> Writer<E> {
    /// Writes the value that the one field of such a struct spells.
    #[cold]
    #[inline(never)]
    pub(super) fn json_private_text(&mut self, text: &str) -> Result<()> {
        let kind = self.json_private.take().ok_or_else(not_one_string)?;
        kind.check(text).map_err(Error::on_writing)?;
        self.encoder.json_text(kind, text).unwrap_or_else(|| {
            let value = Cursor::new(text, 0).data(self.nesting).map_err(Error::on_writing)?;
            self.value(&value)
        })
    }
}

#[cold]
pub(super) fn not_one_string() -> Error {
    Error::data("a struct with one of serde_json's reserved names must hold one string")
}
