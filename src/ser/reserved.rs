//! Newtypes with a reserved name, turned into the encoder's rich values.

use serde::Serialize;

use super::{Encoder, Shape, Writer, key};
use crate::data::Regex;
use crate::error::Result;
use crate::marker;

impl<E: Encoder> Writer<E> {
    #[inline(never)]
    pub(super) fn reserved<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        if let Some(written) = E::reserved(self, name, value) {
            return written;
        }
        let shape = match name {
            marker::SET => Shape::Set,
            marker::PAIR => Shape::Pair,
            marker::MAP => Shape::Map,
            _ if name.starts_with(marker::PREFIX) => {
                return key::with_str(value, |text| self.rich_text(name, text))
                    .unwrap_or_else(|| self.wrapped(value));
            }
            _ => return self.wrapped(value),
        };
        self.encoder.prefer(Some(shape));
        self.wrapped(value)?;
        self.encoder.prefer(None);
        Ok(())
    }

    fn rich_text(&mut self, name: &str, text: &str) -> Result<()> {
        match name {
            marker::TIME => self.encoder.time(text.parse()?),
            marker::DURATION => self.encoder.duration(text.parse()?),
            marker::UUID => self.encoder.uuid(text.parse()?),
            marker::REGEX => self.encoder.regex(&Regex::new(text)),
            marker::REGEX_LITERAL => self.encoder.regex(&Regex::from_literal(text)?),
            marker::BIG_INTEGER => self.integer(&text.parse()?),
            _ => self.encoder.str(text),
        }
    }
}
