//! What serde sees in another shape than the text has: declared variants, fields that stand for
//! positions, and the structom crate's `$enum_variant` maps.

use std::borrow::Cow;

use super::container::{Entries, Items, Map, Seq};
use super::{At, Decoder};
use crate::de::{Decoder as _, Token, Want};
use crate::error::Result;
use crate::structom::conventions::VARIANT_KEY;
use crate::structom::declarations::{RecordIndex, Type};

const MOST_IMPLIED_NULLS: usize = 16;

/// A step through a record that is read as a sequence.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    /// The value of a field, by its offset.
    Value(usize, At),
    /// The offset past the record.
    End(usize),
}

/// Whether a type would take a record's fields `_0`, `_1`, ... by those names.
fn wants_names(want: Want) -> bool {
    matches!(want, Want::Struct(_, fields) if fields.contains(&"_0"))
}

impl<'a> Decoder<'a> {
    /// A declared variant with fields, as a map of one entry.
    pub(super) fn open_variant(&mut self, name_offset: usize, fields: RecordIndex) -> Map {
        self.cursor = self.cursor.at(name_offset);
        Map::new(Entries::Variant { fields, end: None }, name_offset)
    }

    /// Moves from a variant's name to its brace. If a type may read the one field alone, it
    /// returns where the braces end.
    pub(super) fn enter_payload(&mut self, fields: RecordIndex) -> Result<Option<usize>> {
        self.cursor.skip_blanks()?;
        self.at = At::Payload(fields);
        if !self.is_newtype(fields) {
            return Ok(None);
        }
        self.looking_ahead(|decoder| decoder.skip().map(|()| Some(decoder.offset())))
    }

    fn is_newtype(&self, fields: RecordIndex) -> bool {
        let record = &self.schema()[fields];
        record.is_positional && record.fields.len() == 1
    }

    /// Moves from the braces of a variant whose one field is `_0` to that field's value.
    pub(super) fn unwrap_payload(&mut self, want: Want) -> Result<()> {
        if let At::Payload(fields) = self.at
            && self.is_newtype(fields)
            && !wants_names(want)
        {
            let mut map = self.open_record(fields);
            if self.advance_map(&mut map)? {
                self.skip()?;
                self.pass_colon(&mut map)?;
            } else {
                self.at = At::Null(0);
            }
        }
        Ok(())
    }

    /// The record at the cursor: a sequence if its fields are `_0`, `_1`, ..., or else a map.
    pub(super) fn record_token(
        &mut self,
        index: RecordIndex,
        want: Want,
    ) -> Result<Token<'a, 'static, Seq, Map>> {
        let record = &self.schema()[index];
        // Each absent field becomes a null, which must not let a short text stand for much data.
        let is_bounded = record.fields.len() - record.required <= MOST_IMPLIED_NULLS
            || want == Want::Tuple(record.fields.len());
        if !record.is_positional || !is_bounded || want == Want::Map || wants_names(want) {
            return Ok(Token::Map(self.open_record(index)));
        }
        // The fields may stand in any order, so they are all found first.
        let mut slots = vec![Slot::Value(self.offset(), At::Null(0)); record.fields.len()];
        self.looking_ahead(|decoder| {
            let mut map = decoder.open_record(index);
            while decoder.advance_map(&mut map)? {
                decoder.skip()?;
                decoder.pass_colon(&mut map)?;
                if let Entries::Record(record) = map.entries {
                    slots[record.next as usize - 1] = Slot::Value(decoder.offset(), decoder.at);
                }
                decoder.skip().map_err(|error| error.inside(decoder.describe_key(&map)))?;
            }
            slots.push(Slot::End(decoder.offset()));
            Ok(())
        })?;
        self.types_mut().slots.extend(slots.into_iter().rev());
        Ok(Token::Seq(Seq { items: Items::Slots, started: false }))
    }

    #[inline(never)]
    pub(super) fn next_slot(&mut self) -> bool {
        let slot = self.types_mut().slots.pop().unwrap_or(Slot::End(self.offset()));
        let (Slot::Value(offset, _) | Slot::End(offset)) = slot;
        self.cursor = self.cursor.at(offset);
        let Slot::Value(_, at) = slot else { return false };
        self.at = at;
        true
    }

    /// The map at the cursor, or the variant that it names if an enum is wanted.
    #[inline]
    pub(super) fn map_token(
        &mut self,
        key: Type,
        value: Type,
        want: Want,
    ) -> Token<'a, 'static, Seq, Map> {
        if matches!(self.at, At::Tagged) {
            return Token::Map(self.open_entries(Entries::Tagged));
        }
        if matches!((want, key, value), (Want::Enum(_), Type::Any | Type::Str, Type::Any))
            && let Some(name) = self.tagged_variant()
        {
            self.at = At::Tagged;
            return Token::Variant(name);
        }
        Token::Map(self.open_map(key, value))
    }

    /// The `$enum_variant` of the map at the cursor. A fault is left for the reading itself to find.
    fn tagged_variant(&mut self) -> Option<Cow<'a, str>> {
        // One search of the text spares nearly every document the second pass over its enums.
        let search =
            || memchr::memmem::find(self.cursor.at(0).rest(), VARIANT_KEY.as_bytes()).is_some();
        if !*self.has_variant_key.get_or_insert_with(search) {
            return None;
        }
        let found = self.looking_ahead(|decoder| {
            let mut map = decoder.open_map(Type::Any, Type::Any);
            while decoder.advance_map(&mut map)? {
                let is_tag = decoder.at_variant_key();
                decoder.skip()?;
                decoder.pass_colon(&mut map)?;
                if is_tag {
                    return decoder.cursor.expect_string("a variant's name").map(Some);
                }
                decoder.skip()?;
            }
            Ok(None)
        });
        found.ok().flatten()
    }

    fn at_variant_key(&self) -> bool {
        let mut key = self.cursor;
        key.at_string() && key.expect_string("a key").is_ok_and(|key| key == VARIANT_KEY)
    }

    pub(super) fn next_untagged_key(&mut self, map: &mut Map, mut started: bool) -> Result<bool> {
        while self.next_key_of(map, Type::Any, started)? {
            if !self.at_variant_key() {
                return Ok(true);
            }
            self.skip()?;
            self.pass_colon(map)?;
            self.skip()?;
            started = true;
        }
        Ok(false)
    }

    /// Runs `look`, and goes back to the value that the cursor is at.
    fn looking_ahead<T>(&mut self, look: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let place = (self.cursor, self.at);
        let late_fields = std::mem::take(&mut self.types_mut().late_fields);
        let seen = look(self);
        (self.cursor, self.at) = place;
        self.types_mut().late_fields = late_fields;
        seen
    }
}
