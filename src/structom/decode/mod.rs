//! Reading both binary forms.
//!
//! Most values have a type that one byte names, and most containers are a count of such values.
//! Those take the short paths here. Everything else is an [`Other`], or a container's `other`.

mod quick;
mod tagged;

use super::Options;
use super::wire::{Cursor, NULL, Part, SCHEMALESS, Typeid, id, is_simple};
use crate::de::{self, Piece, Token, Want, describe_key};
use crate::error::{Error, Result, Segment};

/// States of [`Decoder::at`] besides the simple typeids.
mod at {
    /// A key of type `any`, where a redundant `any` marks notation.
    pub const KEY: u8 = 0x80;
    /// See [`Other`](super::Other).
    pub const OTHER: u8 = 0x81;
}

pub struct Decoder<'a> {
    cursor: Cursor<'a>,
    /// The type of the value at the cursor.
    at: u8,
    other: Other<'a>,
}

/// A value whose type takes more than a byte to tell.
#[derive(Clone, Copy)]
enum Other<'a> {
    /// The body of a container whose typeid came with its parent's.
    Nested(Typeid<'a>),
    /// The body of a map with a variant's name among the variant's fields.
    VariantFields(Typeid<'a>),
}

pub struct Seq<'a> {
    left: usize,
    item: u8,
    /// Takes over once none are `left`.
    other: Option<OtherSeq<'a>>,
}

enum OtherSeq<'a> {
    Nested { left: usize, item: Typeid<'a> },
}

pub struct Map<'a> {
    left: usize,
    key: u8,
    value: u8,
    key_offset: usize,
    /// Takes over once none are `left`.
    other: Option<OtherMap<'a>>,
}

enum OtherMap<'a> {
    Nested { left: usize, value: Typeid<'a>, hides_variant: bool },
}

type Opened<'a, 's> = Token<'a, 's, Seq<'a>, Map<'a>>;

impl<'a> Seq<'a> {
    #[inline(always)]
    fn simple(left: usize, item: u8) -> Self {
        Seq { left, item, other: None }
    }

    fn other(other: OtherSeq<'a>) -> Self {
        Seq { other: Some(other), ..Seq::simple(0, at::OTHER) }
    }
}

impl<'a> Map<'a> {
    #[inline(always)]
    fn simple(left: usize, key: u8, value: u8) -> Self {
        let key = if key == id::ANY { at::KEY } else { key };
        Map { left, key, value, key_offset: 0, other: None }
    }

    fn other(key: u8, other: OtherMap<'a>) -> Self {
        Map { other: Some(other), ..Map::simple(0, key, at::OTHER) }
    }
}

impl<'a> Decoder<'a> {
    #[inline]
    pub(super) fn new(input: &'a [u8], options: &Options) -> Result<Self> {
        let mut cursor = Cursor::new(input, options.limits.depth());
        if input.first() == Some(&SCHEMALESS) {
            cursor = cursor.advanced(1);
        } else if !cursor.counted(Part::Header)?.is_empty() {
            return Err(Error::syntax("the document names a declaration file", 0));
        }
        Ok(Decoder::at(cursor, id::ANY))
    }

    #[inline]
    fn at(cursor: Cursor<'a>, at: u8) -> Self {
        Decoder { cursor, at, other: Other::Nested(Typeid::ANY) }
    }

    #[inline(never)]
    fn other_token(&mut self, want: Want) -> Result<Opened<'a, '_>> {
        match (self.at, self.other) {
            (at::KEY, _) => self.key_token(),
            (_, Other::Nested(ty)) => self.open(ty, want),
            (_, Other::VariantFields(ty)) => self.open_map(ty, true).map(Token::Map),
        }
    }

    #[inline(never)]
    fn next_other_element(&mut self, seq: &mut OtherSeq<'a>) -> Result<bool> {
        match seq {
            OtherSeq::Nested { left: 0, .. } => Ok(false),
            OtherSeq::Nested { left, item } => {
                *left -= 1;
                (self.at, self.other) = (at::OTHER, Other::Nested(*item));
                Ok(true)
            }
        }
    }

    #[inline(never)]
    fn next_other_key(&mut self, map: &mut Map<'a>) -> Result<bool> {
        let found = match &mut map.other {
            None => false,
            Some(OtherMap::Nested { left, value, hides_variant }) => {
                if *hides_variant {
                    self.pass_variant_name(left, map.key, *value)?;
                }
                self.other = Other::Nested(*value);
                map.value = if is_simple(value.id()) { value.id() } else { at::OTHER };
                left.checked_sub(1).map(|fewer| *left = fewer).is_some()
            }
        };
        (self.at, map.key_offset) = (map.key, self.cursor.offset());
        Ok(found)
    }
}

impl<'a> de::Decoder<'a> for Decoder<'a> {
    type Seq = Seq<'a>;
    type Map = Map<'a>;

    #[inline(always)]
    fn offset(&self) -> usize {
        self.cursor.offset()
    }

    #[inline]
    fn token<'s>(&'s mut self, want: Want) -> Result<Opened<'a, 's>> {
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
        if self.at == id::ANY {
            if self.cursor.rest.first() != Some(&id::ANY) {
                return Ok(true);
            }
            if let Some(rest) = self.cursor.rest.strip_prefix(&NULL) {
                self.cursor.rest = rest;
                return Ok(false);
            }
        } else if self.at != at::KEY {
            return Ok(true);
        }
        self.marked_option()
    }

    fn skip(&mut self) -> Result<()> {
        match (self.at, self.other) {
            (id::ANY, _) => self.cursor.skip(Typeid::ANY),
            (at::KEY, _) => self.cursor.skip_key(id::ANY),
            (at::OTHER, Other::Nested(ty) | Other::VariantFields(ty)) => self.cursor.skip(ty),
            (id, _) => self.cursor.skip_scalar(id),
        }
    }

    #[inline(always)]
    fn next_element(&mut self, seq: &mut Seq<'a>) -> Result<bool> {
        if seq.left == 0 {
            return seq.other.as_mut().map_or(Ok(false), |other| self.next_other_element(other));
        }
        seq.left -= 1;
        self.at = seq.item;
        Ok(true)
    }

    #[inline(always)]
    fn next_key(&mut self, map: &mut Map<'a>) -> Result<bool> {
        if map.left == 0 {
            return if map.other.is_none() { Ok(false) } else { self.next_other_key(map) };
        }
        map.left -= 1;
        (self.at, map.key_offset) = (map.key, self.cursor.offset());
        Ok(true)
    }

    #[inline(always)]
    fn next_value(&mut self, map: &mut Map<'a>) -> Result<()> {
        self.at = map.value;
        Ok(())
    }

    fn key_segment(&self, map: &Map<'a>) -> Segment {
        describe_key(Decoder::at(self.cursor.back_at(map.key_offset), map.key))
    }

    #[inline]
    fn finish(&mut self) -> Result<usize> {
        Ok(self.cursor.offset())
    }

    #[inline]
    fn seq_len(&self, seq: &Seq<'a>) -> Option<usize> {
        Some(seq.left).filter(|left| seq.other.is_none() && *left <= self.cursor.rest.len())
    }

    #[inline]
    fn map_len(&self, map: &Map<'a>) -> Option<usize> {
        Some(map.left).filter(|left| map.other.is_none() && *left <= self.cursor.rest.len() / 2)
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
        self.shortcut(quick::str).map(Piece::Input)
    }

    #[inline(always)]
    fn quick_name(&mut self, name: &'static str) -> bool {
        self.at == id::STR && self.advance(quick::name(name, self.cursor.rest)).is_some()
    }

    #[inline]
    fn quick_seq(&mut self) -> Option<Seq<'a>> {
        self.shortcut(quick::seq)
    }

    #[inline]
    fn quick_map(&mut self) -> Option<Map<'a>> {
        self.shortcut(quick::map)
    }
}
