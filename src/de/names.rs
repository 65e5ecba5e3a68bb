//! Keys that name a field or a variant.

use serde::de::{Error as _, Expected, Unexpected};

use super::coerce::Role;
use super::containers::{Elements, Entries};
use super::plain::{Leaf, Offered};
use super::reader::Opened;
use super::{Decoder, Lend, Piece, Reader, Want};
use crate::error::{Error, Result};
use crate::primitives::bytes::same;

pub(super) enum Name<'de, 's> {
    Lent(&'de str),
    Brief(&'s str),
}

impl<'a, D: Decoder<'a>, L> Reader<'a, D, L> {
    /// Reads the name at the cursor, which is not the first of the `fields` that the struct expects.
    #[inline(never)]
    pub(super) fn other_name<'de>(
        &mut self,
        fields: &mut &'static [&'static str],
        expected: &dyn Expected,
    ) -> Result<Name<'de, '_>>
    where
        L: Lend<'a, 'de>,
    {
        let quick = if self.parts.current.is_none() { self.decoder.quick_str() } else { None };
        let name = match quick {
            Some(Piece::Input(name)) => self.lender.str(name).map_or(Name::Brief(name), Name::Lent),
            Some(name) => {
                self.text.clear();
                self.text.push_str(&name);
                Name::Brief(&self.text)
            }
            None => self.general_name(expected)?,
        };
        let (Name::Lent(text) | Name::Brief(text)) = name;
        resume_after(fields, text);
        Ok(name)
    }

    #[inline(never)]
    fn general_name<'de>(&mut self, expected: &dyn Expected) -> Result<Name<'de, '_>>
    where
        L: Lend<'a, 'de>,
    {
        self.text = loop {
            let found = match self.open(Want::Identifier, Role::Field, expected)? {
                Opened::Leaf(Leaf::Str(Offered::Lent(name))) => return Ok(Name::Lent(name)),
                Opened::Leaf(Leaf::Str(name)) => break name.as_str().to_owned(),
                Opened::Seq(seq) => Elements::new(self, seq).refuse().map(|()| Unexpected::Seq),
                Opened::Map(map) => Entries::new(self, map, &[]).refuse().map(|()| Unexpected::Map),
                Opened::Again => continue,
                _ => Ok(Unexpected::Other("a key that is no name")),
            };
            return Err(Error::invalid_type(found?, expected));
        };
        Ok(Name::Brief(&self.text))
    }
}

/// Drops the `fields` up to the one called `name`.
#[inline]
pub(super) fn resume_after(fields: &mut &'static [&'static str], name: &str) {
    // Far enough to get past a few absent fields, and little to pay when the order differs.
    const LOOKAHEAD: usize = 4;
    if let Some(found) =
        fields.iter().take(LOOKAHEAD).position(|field| same(field.as_bytes(), name.as_bytes()))
    {
        *fields = &fields[found + 1..];
    }
}
