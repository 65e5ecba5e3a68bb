//! The values and containers that are off the short paths.

use super::state::{Decoder, Map, Opened, Other, OtherMap, OtherSeq, Seq, at};
use crate::de::{Piece, Scalar, Token, Want};
use crate::error::Result;
use crate::structom::declared::read::Fields;
use crate::structom::wire::{Typeid, id, is_simple};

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
            OtherSeq::Values { left } => {
                if *left > 0 {
                    self.cursor.skip_key(id::STR)?;
                }
                self.next_nested(left, Typeid::ANY)
            }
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
