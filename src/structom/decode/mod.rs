//! Reading both binary forms.
//!
//! Most values have a type that one byte names, and most containers are a count of such values.
//! Those take the short paths here. Everything else is an [`Other`], or a container's `other`.

mod declared;
mod other;
mod quick;
mod state;
mod tagged;

use serde::de::Visitor;

pub(super) use self::state::Decoder;
use self::state::{Map, Opened, Other, OtherMap, Seq, Slot, at};
use super::declared::attendance::Overflow;
use super::wire::{Cursor, NULL, SCHEMALESS, Typeid, id};
use super::{Options, text};
use crate::de::{self, EmbeddedKey, Kind, Piece, Token, Want, describe_key};
use crate::error::{Result, Segment};
use crate::limits::Limits;
use crate::primitives::bytes;

impl<'a, 'o> Decoder<'a, 'o> {
    #[inline]
    pub(super) fn new(input: &'a [u8], options: &'o Options) -> Result<Self> {
        let cursor = Cursor::new(input, options.limits.depth());
        if input.first() == Some(&SCHEMALESS) && options.root.is_none() {
            return Ok(Decoder::at(cursor.advanced(1), id::ANY));
        }
        Decoder::after_header(cursor, options)
    }

    /// A decoder of an `any` body that the model wrote. Declared types have no typeid, so there a
    /// redundant `any` marks a string as a variant without fields, and a map as a tuple's fields.
    pub(super) fn for_conversion(body: &'a [u8], options: &Options) -> Self {
        let cursor = Cursor::new(body, options.limits.depth());
        Decoder { is_converting: true, ..Decoder::at(cursor, id::ANY) }
    }

    fn after_header(mut cursor: Cursor<'a>, options: &'o Options) -> Result<Self> {
        let root = options.read_header(&mut cursor)?;
        let mut decoder = Decoder::at(cursor, id::ANY);
        if let Some((declarations, ty)) = root {
            let slot = Slot { schema: declarations.schema(), ty, fills_field: false };
            (decoder.at, decoder.other) = (at::OTHER, Other::Declared(slot));
        }
        Ok(decoder)
    }

    #[inline]
    fn at(cursor: Cursor<'a>, at: u8) -> Self {
        let (other, overflow) = (Other::Nested(Typeid::ANY), Overflow::default());
        Decoder { cursor, at, name: "", other, overflow, is_converting: false }
    }
}

impl<'a, 'o> de::Decoder<'a> for Decoder<'a, 'o> {
    type Seq = Seq<'a, 'o>;
    type Map = Map<'a, 'o>;

    #[inline(always)]
    fn offset(&self) -> usize {
        self.cursor.offset()
    }

    #[inline]
    fn token<'s>(&'s mut self, want: Want) -> Result<Opened<'a, 'o, 's>> {
        let id = match (self.at, self.cursor.rest) {
            (id::ANY, &[id @ (id::STR | id::VUINT | id::F64), ref body @ ..]) => {
                self.cursor.rest = body;
                id
            }
            (id::ANY, _) => return self.tagged_token(want),
            (at::KEY.., _) => return self.other_token(want),
            (id, _) => id,
        };
        self.cursor.scalar(id).map(Token::Scalar)
    }

    #[inline]
    fn option(&mut self) -> Result<bool> {
        match self.at {
            id::ANY if self.cursor.rest.first() != Some(&id::ANY) => Ok(true),
            id::ANY if self.cursor.rest.starts_with(&NULL) => {
                self.cursor = self.cursor.advanced(NULL.len());
                Ok(false)
            }
            id::ANY | at::KEY => self.marked_option(),
            at::ABSENT | at::NO_PAYLOAD => Ok(false),
            _ => Ok(true),
        }
    }

    #[inline]
    fn skip(&mut self) -> Result<()> {
        match self.at {
            at::NO_PAYLOAD => Ok(()),
            id::ANY => self.cursor.skip(Typeid::ANY),
            at::KEY.. => self.skip_other(),
            id => self.cursor.skip_scalar(id),
        }
    }

    #[inline(always)]
    fn next_element(&mut self, seq: &mut Seq<'a, 'o>) -> Result<bool> {
        if seq.left == 0 {
            return seq.other.as_mut().map_or(Ok(false), |other| self.next_other_element(other));
        }
        seq.left -= 1;
        self.at = seq.item;
        Ok(true)
    }

    #[inline(always)]
    fn next_key(&mut self, map: &mut Map<'a, 'o>) -> Result<bool> {
        if map.left == 0 {
            return Ok(map.other.is_some()
                && (self.next_field_in_order(map) || self.next_other_key(map)?));
        }
        map.left -= 1;
        (self.at, map.key_offset) = (map.key, self.cursor.offset());
        Ok(true)
    }

    #[inline(always)]
    fn next_value(&mut self, map: &mut Map<'a, 'o>) -> Result<()> {
        self.at = map.value;
        Ok(())
    }

    fn key_segment(&self, map: &Map<'a, 'o>) -> Segment {
        match map.other.as_ref().and_then(OtherMap::declared_name) {
            Some(name) => Segment::Name(name.to_owned()),
            None => describe_key(Decoder::at(self.cursor.back_at(map.key_offset), map.key)),
        }
    }

    #[inline]
    fn finish(&mut self) -> Result<usize> {
        Ok(self.cursor.offset())
    }

    #[inline]
    fn seq_len(&self, seq: &Seq<'a, 'o>) -> Option<usize> {
        Some(seq.left).filter(|left| seq.other.is_none() && *left <= self.cursor.rest.len())
    }

    #[inline]
    fn map_len(&self, map: &Map<'a, 'o>) -> Option<usize> {
        Some(map.left).filter(|left| map.other.is_none() && *left <= self.cursor.rest.len() / 2)
    }

    #[inline(always)]
    fn quick_kind(&self) -> Option<Kind> {
        self.head().and_then(|(id, body)| quick::kind(id, body))
    }

    #[inline]
    fn quick_bool(&mut self) -> Option<bool> {
        self.shortcut(quick::bool)
    }

    #[inline]
    fn quick_u64(&mut self) -> Option<u64> {
        self.shortcut(quick::unsigned)
    }

    #[inline]
    fn quick_i64(&mut self) -> Option<i64> {
        self.shortcut(quick::signed)
    }

    #[inline]
    fn quick_f32(&mut self) -> Option<f32> {
        self.shortcut(quick::f32)
    }

    #[inline]
    fn quick_f64(&mut self) -> Option<f64> {
        self.shortcut(quick::f64)
    }

    #[inline]
    fn quick_str(&mut self) -> Option<Piece<'a, '_, str>> {
        if self.at == at::FIELD_STR {
            let text = crate::primitives::utf8::check(self.cursor.rest)?;
            self.cursor.pass_rest();
            return Some(Piece::Input(text));
        }
        self.shortcut(quick::str).map(Piece::Input)
    }

    #[inline(always)]
    fn quick_name(&mut self, name: &'static str) -> bool {
        if self.at == id::STR {
            self.advance(quick::name(name, self.cursor.rest)).is_some()
        } else {
            self.at == at::NAME && bytes::same(self.name.as_bytes(), name.as_bytes())
        }
    }

    #[inline(always)]
    fn quick_seq(&mut self) -> Option<Seq<'a, 'o>> {
        self.shortcut(quick::seq)
    }

    #[inline(always)]
    fn quick_map(&mut self) -> Option<Map<'a, 'o>> {
        self.shortcut(quick::map)
    }

    #[inline(always)]
    fn quick_struct(&mut self, _: &'static [&'static str]) -> Option<Map<'a, 'o>> {
        if self.at == at::OTHER {
            let (schema, record) = self.named_struct()?;
            return Some(Map::other(at::NAME, OtherMap::Unopened(schema, record)));
        }
        self.quick_map()
    }

    #[inline]
    fn at_embedded_key(&mut self, want: Want) -> bool {
        self.at == at::KEY && !want.is_text() && self.is_at_marked_key()
    }

    fn embedded_key<'de, V: Visitor<'de>>(&mut self, key: EmbeddedKey<V>) -> Result<V::Value> {
        let (offset, limits) = (self.offset(), Limits::new().max_depth(self.cursor.max_depth));
        self.cursor.redundant_anys()?;
        self.cursor.key_id()?;
        text::key::read(self.cursor.str()?, offset, limits, key)
    }
}
