//! Variants as serde sees them: declared ones, and the structom crate's `$enum_variant` maps.

use std::borrow::Cow;

use super::state::{At, Decoder, Entries, Map, Seq};
use crate::de::{Decoder as _, Scalar, Token, Want};
use crate::error::Result;
use crate::structom::conventions::VARIANT_KEY;
use crate::structom::declarations::{RecordIndex, Type};
use crate::structom::declared::layout::{is_newtype, wants_names};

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
        if !is_newtype(&self.schema()[fields]) {
            return Ok(None);
        }
        self.looking_ahead(|decoder| decoder.skip().map(|()| Some(decoder.offset())))
    }

    /// Moves from the braces of a variant whose one field is `_0` to that field's value.
    pub(super) fn unwrap_payload(&mut self, want: Want) -> Result<()> {
        if let At::Payload(fields) = self.at
            && is_newtype(&self.schema()[fields])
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

    /// The content of a declared variant without fields, which in Rust may be `V {}` or `V()`.
    pub(super) fn empty_payload(&mut self, want: Want) -> Token<'a, 'static, Seq, Map> {
        match want {
            Want::Struct(..) | Want::Map => Token::Map(Map::new(Entries::None, self.offset())),
            Want::Tuple(_) => Token::Seq(self.empty_tuple()),
            _ => Token::Scalar(Scalar::Null),
        }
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
    pub(super) fn looking_ahead<T>(
        &mut self,
        look: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let place = (self.cursor, self.at);
        let overflow = std::mem::take(&mut self.types_mut().overflow);
        let seen = look(self);
        (self.cursor, self.at) = place;
        self.types_mut().overflow = overflow;
        seen
    }
}
