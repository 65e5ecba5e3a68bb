//! serde_json's `Number` and `RawValue`, which under two of its features arrive as text in a struct.

use serde::Serialize;

use super::{Encoder, Writer, key};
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

    #[cold]
    pub(super) fn write<E: Encoder, T: Serialize + ?Sized>(
        self,
        writer: &mut Writer<E>,
        index: usize,
        field: &T,
    ) -> Result<()> {
        match key::with_str(field, str::to_owned) {
            Some(text) if index == 0 => match writer.encoder.json_text(&text) {
                Some(written) => written,
                None => writer.value(&self.parse(&text)?),
            },
            _ => Err(Error::data(
                "a struct with one of serde_json's reserved names must hold one string",
            )),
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
