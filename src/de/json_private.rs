//! serde_json's `RawValue` and its `Number` of any precision, which take their text as the one
//! entry of a map.

use std::borrow::Cow;

use serde::Deserialize;

use super::parts::Record;
use super::{Decoder, Lend, Reader};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::marker;
use crate::primitives::digits::{json_keeps_digits, survives_as_float};
use crate::text::json::write_data;

impl<'a, D: Decoder<'a>, L> Reader<'a, D, L> {
    /// Consumes the value at the cursor, and opens its JSON text as the parts to read. Returns the
    /// record that this interrupts.
    #[inline(never)]
    pub(super) fn open_raw_value<'de>(&mut self) -> Result<Record<'a>>
    where
        L: Lend<'a, 'de>,
    {
        let text = match self.quick().and_then(D::json_text) {
            Some(text) => self.checked(text)?,
            None => {
                let mut text = Vec::new();
                write_data(&mut text, &Data::deserialize(self.value())?)?;
                Cow::Owned(String::from_utf8(text).map_err(Error::data)?)
            }
        };
        Ok(self.parts.open(Record::Text(marker::JSON_RAW_VALUE, text)))
    }

    /// For a type that takes anything: consumes a number whose digits must be kept, and opens them
    /// as the parts to read.
    #[inline]
    pub(super) fn open_digits(&mut self) -> Result<bool> {
        if !json_keeps_digits() {
            return Ok(false);
        }
        let digits = self.quick().and_then(|decoder| decoder.number_text());
        // serde's buffer makes no float of that map, so a second reading gives floats where it can.
        let Some(digits) = digits.filter(|text| !(self.is_second && survives_as_float(text)))
        else {
            return Ok(false);
        };
        self.step(D::skip)?;
        self.gave_digits = true;
        self.parts.open(Record::Text(marker::JSON_NUMBER, digits));
        Ok(true)
    }
}
