//! Keys that name a field or a variant.

use serde::de::{Error as _, Expected, Unexpected};

use super::coerce::Role;
use super::containers::{Elements, Entries};
use super::plain::{Leaf, Offered};
use super::reader::Opened;
use super::{Decoder, Lend, Reader, Want};
use crate::error::{Error, Result};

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
        let mut copy = std::mem::take(&mut self.text);
        let mut keep = |text: Offered<'de, '_, str>| {
            resume_after(fields, text.as_str());
            match text {
                Offered::Lent(text) => return Some(text),
                Offered::Brief(text) => text.clone_into(&mut copy),
                Offered::Owned(text) => copy = std::mem::take(text),
            }
            None
        };
        let lent = match self.quick_text().map(&mut keep) {
            Some(lent) => lent,
            None => loop {
                let found = match self.open(Want::Identifier, Role::Field, expected)? {
                    Opened::Leaf(Leaf::Str(text)) => break keep(text),
                    Opened::Seq(seq) => Elements::new(self, seq).refuse().map(|()| Unexpected::Seq),
                    Opened::Map(map) => {
                        Entries::new(self, map, &[]).refuse().map(|()| Unexpected::Map)
                    }
                    Opened::Again => continue,
                    _ => Ok(Unexpected::Other("a key that is no name")),
                };
                return Err(Error::invalid_type(found?, expected));
            },
        };
        self.text = copy;
        Ok(lent.map_or(Name::Brief(&self.text), Name::Lent))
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
