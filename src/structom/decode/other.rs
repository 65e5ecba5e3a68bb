//! The values and containers that are off the short paths.

use super::declared::{Items, Slot, Tuple};
use super::{Decoder, Map, Opened, Seq, at};
use crate::de::{Piece, Scalar, Token, Want};
use crate::error::Result;
use crate::structom::declarations::{Record, Schema};
use crate::structom::declared::read::Fields;
use crate::structom::wire::{Typeid, id, is_simple};

/// A value whose type takes more than a byte to tell.
#[derive(Clone, Copy)]
pub(super) enum Other<'a, 'o> {
    /// The body of a container whose typeid came with its parent's.
    Nested(Typeid<'a>),
    /// The body of a map with a variant's name among the variant's fields.
    VariantFields(Typeid<'a>),
    Declared(Slot<'o>),
}

pub(super) enum OtherSeq<'a, 'o> {
    Nested { left: usize, item: Typeid<'a> },
    Declared(Items<'o>),
    Tuple(Tuple<'a, 'o>),
}

pub(super) enum OtherMap<'a, 'o> {
    Nested {
        left: usize,
        value: Typeid<'a>,
        hides_variant: bool,
    },
    Declared(Items<'o>),
    /// A declared struct of which nothing has been read yet.
    Unopened(&'o Schema, &'o Record),
    Struct(&'o Schema, Fields<'a, 'o>),
    /// One entry, from the variant's name to its fields.
    Variant(&'o str, Items<'o>),
    /// One entry, from the variant's name to its field `_0`.
    Newtype(&'o str, Tuple<'a, 'o>),
}

impl OtherMap<'_, '_> {
    /// The latest key, if it is not on the wire.
    pub(super) fn declared_name(&self) -> Option<&str> {
        match self {
            OtherMap::Struct(_, fields) => fields.current().map(|field| &*field.name),
            OtherMap::Variant(name, _) | OtherMap::Newtype(name, _) => Some(name),
            OtherMap::Nested { .. } | OtherMap::Declared(_) | OtherMap::Unopened(..) => None,
        }
    }
}

impl<'a, 'o> Decoder<'a, 'o> {
    #[inline(never)]
    pub(super) fn other_token(&mut self, want: Want) -> Result<Opened<'a, 'o, '_>> {
        match (self.at, self.other) {
            (at::KEY, _) => self.key_token(),
            (at::NAME, _) => Ok(Token::Scalar(Scalar::Str(Piece::Scratch(self.name)))),
            (at::FIELD_STR, _) => {
                let bytes = self.cursor.pass_rest();
                Ok(Token::Scalar(Scalar::Str(Piece::Input(self.cursor.text(bytes)?))))
            }
            (at::ABSENT, _) => Ok(Token::Scalar(Scalar::Null)),
            (at::NO_PAYLOAD, _) => Ok(match want {
                Want::Seq | Want::Tuple(_) => Token::Seq(Seq::simple(0, id::ANY)),
                Want::Map | Want::Struct(..) => Token::Map(Map::simple(0, id::STR, id::ANY)),
                _ => Token::Scalar(Scalar::Null),
            }),
            (_, Other::Nested(ty)) => self.open(ty, want),
            (_, Other::VariantFields(ty)) => self.open_map(ty, true).map(Token::Map),
            (_, Other::Declared(slot)) => self.declared_token(slot, want),
        }
    }

    pub(super) fn skip_other(&mut self) -> Result<()> {
        match (self.at, self.other) {
            (at::KEY, _) => self.cursor.skip_key(id::ANY),
            (at::OTHER, Other::Nested(ty) | Other::VariantFields(ty)) => self.cursor.skip(ty),
            (at::OTHER, Other::Declared(slot)) => self.skip_declared(slot),
            (at::FIELD_STR, _) => {
                self.cursor.pass_rest();
                Ok(())
            }
            _ => Ok(()),
        }
    }

    #[inline(never)]
    pub(super) fn next_other_element(&mut self, seq: &mut OtherSeq<'a, 'o>) -> Result<bool> {
        let item = match seq {
            OtherSeq::Nested { left, item } => self.next_nested(left, *item),
            OtherSeq::Declared(items) => self.next_item(items),
            OtherSeq::Tuple(tuple) => self.next_of_tuple(tuple)?,
        };
        Ok(item.map(|item| self.at = item).is_some())
    }

    /// Counts off a body of type `ty`, and returns the state for it.
    fn next_nested(&mut self, left: &mut usize, ty: Typeid<'a>) -> Option<u8> {
        *left = left.checked_sub(1)?;
        self.other = Other::Nested(ty);
        Some(if is_simple(ty.id()) { ty.id() } else { at::OTHER })
    }

    /// The short path of [`next_other_key`](Self::next_other_key), for a declared struct.
    #[inline(never)]
    pub(super) fn next_field_in_order(&mut self, map: &mut Map<'a, 'o>) -> bool {
        let Some(OtherMap::Struct(schema, fields)) = &mut map.other else { return false };
        let Some(field) = fields.next_in_order(&mut self.cursor) else { return false };
        (self.at, map.value) = (at::NAME, self.expect_field(schema, field));
        true
    }

    /// This also prepares for the key's value, since reading a key leaves `other` alone.
    #[inline(never)]
    pub(super) fn next_other_key(&mut self, map: &mut Map<'a, 'o>) -> Result<bool> {
        let value = match &mut map.other {
            &mut Some(OtherMap::Unopened(schema, record)) => {
                let fields = Fields::open(record, &mut self.cursor, &mut self.overflow)?;
                map.other = Some(OtherMap::Struct(schema, fields));
                return Ok(self.next_field_in_order(map) || self.next_other_key(map)?);
            }
            Some(OtherMap::Struct(schema, fields)) => self.next_field(schema, fields)?,
            Some(OtherMap::Declared(entries)) => self.next_item(entries),
            Some(OtherMap::Variant(name, payload)) => {
                self.name = name;
                self.next_item(payload)
            }
            Some(OtherMap::Newtype(name, payload)) => {
                self.name = name;
                self.next_of_tuple(payload)?
            }
            Some(OtherMap::Nested { left, value, hides_variant }) => {
                if *hides_variant {
                    let key = if map.key == at::KEY { id::ANY } else { map.key };
                    self.pass_variant_name(left, key, *value)?;
                }
                self.next_nested(left, *value)
            }
            None => None,
        };
        (self.at, map.key_offset) = (map.key, self.cursor.offset());
        Ok(value.map(|value| map.value = value).is_some())
    }
}
