//! Keys that name a field or a variant.

use serde::de::{Error as _, Expected, Unexpected};

use super::coerce::Role;
use super::containers::{Elements, Entries};
use super::plain::Plain;
use super::reader::Opened;
use super::{Decoder, Lend, Piece, Reader, Want};
use crate::error::{Error, Result};

pub(super) enum Name<'de, 's> {
    Lent(&'de str),
    Brief(&'s str),
}

impl<'a, D: Decoder<'a>, L> Reader<'a, D, L> {
    /// Reads the name at the cursor. `fields` are those that the struct still expects.
    #[inline(never)]
    pub(super) fn field_name<'de>(
        &mut self,
        fields: &mut &'static [&'static str],
        expected: &dyn Expected,
    ) -> Result<Name<'de, '_>>
    where
        L: Lend<'a, 'de>,
    {
        if let Some((&name, rest)) = fields.split_first()
            && self.quick().is_some_and(|decoder| decoder.quick_name(name))
        {
            *fields = rest;
            return Ok(Name::Lent(name));
        }
        let name = self.other_name(expected)?;
        let (Name::Lent(text) | Name::Brief(text)) = name;
        resume_after(fields, text);
        Ok(name)
    }

    #[inline(never)]
    fn other_name<'de>(&mut self, expected: &dyn Expected) -> Result<Name<'de, '_>>
    where
        L: Lend<'a, 'de>,
    {
        let mut copy = std::mem::take(&mut self.name);
        copy.clear();
        let mut keep = |text: Piece<'de, '_, str>| match text {
            Piece::Input(text) => Some(text),
            brief => {
                copy.push_str(&brief);
                None
            }
        };
        let lent = match self.quick_text().map(&mut keep) {
            Some(lent) => lent,
            None => loop {
                let found = match self.open(Want::Identifier, Role::Field, expected)? {
                    Opened::Scalar(Plain::Str(text)) => break keep(text),
                    Opened::Seq(seq) => {
                        Elements::begin(self, seq)?.end(false).map(|()| Unexpected::Seq)
                    }
                    Opened::Map(map) => {
                        Entries::begin(self, map, &[])?.end(false).map(|()| Unexpected::Map)
                    }
                    Opened::Scalar(other) => {
                        return Err(Error::invalid_type(other.unexpected(), expected));
                    }
                    _ => continue,
                };
                return Err(Error::invalid_type(found?, expected));
            },
        };
        self.name = copy;
        Ok(lent.map_or(Name::Brief(&self.name), Name::Lent))
    }
}

/// Drops the `fields` up to the one called `name`.
#[inline]
pub(super) fn resume_after(fields: &mut &'static [&'static str], name: &str) {
    // Far enough to get past a few absent fields, and little to pay when the order differs.
    const LOOKAHEAD: usize = 4;
    if let Some(found) = fields.iter().take(LOOKAHEAD).position(|field| *field == name) {
        *fields = &fields[found + 1..];
    }
}
