//! Values whose type comes from a declaration.

use std::borrow::Cow;

use super::state::{Decoder, Items, Map, Opened, Other, OtherMap, OtherSeq, Seq, Slot, Tuple, at};
use crate::de::{Decoder as _, Piece, Scalar, Token, Want};
use crate::error::Result;
use crate::primitives::bytes;
use crate::structom::declarations::{Enum, Field, Record, Schema, Type, Variant, simple_id};
use crate::structom::declared::layout;
use crate::structom::declared::read::{self, Fields, Found};
use crate::structom::wire::{Cursor, Part, id};

impl<'a, 'o> Decoder<'a, 'o> {
    /// Expects a value in `slot`, whose type has the simple `id` or none, and returns the state for it.
    #[inline(always)]
    fn expect(&mut self, slot: Slot<'o>, id: Option<u8>) -> u8 {
        match id {
            Some(id::STR) if slot.fills_field => at::FIELD_STR,
            Some(id) if id != id::BINT => id,
            _ => {
                self.other = Other::Declared(slot);
                at::OTHER
            }
        }
    }

    /// Moves to the next of `items` and returns the state for it.
    #[inline]
    pub(super) fn next_item(&mut self, items: &mut Items<'o>) -> Option<u8> {
        match &mut items.left {
            None if self.cursor.rest.is_empty() => return None,
            None => {}
            Some(left) => *left = left.checked_sub(1)?,
        }
        Some(self.expect(items.slot, simple_id(items.slot.ty)))
    }

    /// The struct at the cursor, if it is one that reads as a map whatever is wanted.
    #[inline(never)]
    pub(super) fn named_struct(&self) -> Option<(&'o Schema, &'o Record)> {
        let Other::Declared(Slot { schema, ty: Type::Struct(index), .. }) = self.other else {
            return None;
        };
        Some((schema, &schema[index])).filter(|(_, record)| !record.is_positional)
    }

    /// Expects the name of `field`, and returns the state for its value.
    #[inline(always)]
    pub(super) fn expect_field(&mut self, schema: &'o Schema, field: &'o Field) -> u8 {
        self.name = &field.name;
        self.expect(Slot { schema, ty: field.ty, fills_field: true }, field.layout.id)
    }

    /// Moves to the name of the next known field, and returns the state for its value.
    pub(super) fn next_field(
        &mut self,
        schema: &'o Schema,
        fields: &mut Fields<'a, 'o>,
    ) -> Result<Option<u8>> {
        while let Some(found) = fields.next(&mut self.cursor, &mut self.overflow)? {
            if let Found::Known(field) = found {
                return Ok(Some(self.expect_field(schema, field)));
            }
        }
        Ok(None)
    }

    /// Likewise for the next position of a tuple.
    pub(super) fn next_of_tuple(&mut self, tuple: &mut Tuple<'a, 'o>) -> Result<Option<u8>> {
        self.cursor.leave(tuple.after)?;
        let Some(field) = tuple.fields.split_off_first() else { return Ok(None) };
        let mut body = self.cursor;
        body.rest = tuple.body;
        let payload = find_payload(body, field)?;
        self.cursor.enter(payload.unwrap_or(&tuple.after[..0]));
        let slot = Slot { schema: tuple.schema, ty: field.ty, fills_field: true };
        Ok(Some(if payload.is_some() { self.expect(slot, field.layout.id) } else { at::ABSENT }))
    }

    /// Checks the framing of a struct's body and passes over it.
    fn pass_struct(&mut self, record: &'o Record) -> Result<()> {
        let mut fields = Fields::open(record, &mut self.cursor, &mut self.overflow)?;
        while fields.next(&mut self.cursor, &mut self.overflow)?.is_some() {
            self.cursor.pass_rest();
        }
        Ok(())
    }

    fn open_tuple(&mut self, schema: &'o Schema, record: &'o Record) -> Result<Tuple<'a, 'o>> {
        let body = self.cursor.rest;
        self.pass_struct(record)?;
        let after = self.cursor.rest;
        self.cursor.enter(&after[..0]);
        Ok(Tuple { schema, fields: &record.fields, body, after })
    }

    #[inline]
    pub(super) fn declared_token(
        &mut self,
        slot: Slot<'o>,
        want: Want,
    ) -> Result<Opened<'a, 'o, '_>> {
        let schema = slot.schema;
        match slot.ty {
            Type::Struct(index) => self.open_struct(schema, &schema[index], want),
            Type::Enum(index) => self.open_variant(slot, &schema[index], want),
            Type::Arr(item) => {
                let item = slot.body(schema[item]);
                let left = match (self.count_of(slot)?, layout::fixed_width(item.ty)) {
                    (None, Some(width)) => Some(self.cursor.rest.len() / width),
                    (None, None) if self.cursor.rest.is_empty() => Some(0),
                    (count, _) => count,
                };
                match (left, simple_id(item.ty)) {
                    (Some(left), Some(id)) => self.open_simple_array(left, id, want),
                    _ => Ok(Token::Seq(Seq::other(OtherSeq::Declared(Items { slot: item, left })))),
                }
            }
            Type::Map(key, value) => {
                let (key, left) = (simple_id(schema[key]).unwrap_or(id::ANY), self.count_of(slot)?);
                let entries = Items { slot: slot.body(schema[value]), left };
                Ok(Token::Map(Map::other(key, OtherMap::Declared(entries))))
            }
            _ if slot.fills_field => {
                let bytes = self.cursor.pass_rest();
                self.cursor.integer(bytes).map(|value| Token::Scalar(Scalar::Integer(value)))
            }
            _ => self.cursor.scalar(id::BINT).map(Token::Scalar),
        }
    }

    fn count_of(&mut self, slot: Slot<'o>) -> Result<Option<usize>> {
        (!slot.fills_field).then(|| self.cursor.count(Part::Count)).transpose()
    }

    #[inline]
    fn open_struct(
        &mut self,
        schema: &'o Schema,
        record: &'o Record,
        want: Want,
    ) -> Result<Opened<'a, 'o, 'static>> {
        Ok(if layout::reads_as_tuple(record, want) {
            Token::Seq(Seq::other(OtherSeq::Tuple(self.open_tuple(schema, record)?)))
        } else {
            let fields = Fields::open(record, &mut self.cursor, &mut self.overflow)?;
            Token::Map(Map::other(at::NAME, OtherMap::Struct(schema, fields)))
        })
    }

    #[inline]
    fn open_variant(
        &mut self,
        slot: Slot<'o>,
        owner: &'o Enum,
        want: Want,
    ) -> Result<Opened<'a, 'o, 'o>> {
        let Variant { name, fields, .. } = read::variant(owner, &mut self.cursor)?;
        if let Some(record) = *fields {
            let variant = if layout::is_newtype(&slot.schema[record]) {
                OtherMap::Newtype(name, self.open_tuple(slot.schema, &slot.schema[record])?)
            } else {
                OtherMap::Variant(
                    name,
                    Items { slot: slot.body(Type::Struct(record)), left: Some(1) },
                )
            };
            return Ok(Token::Map(Map::other(at::NAME, variant)));
        }
        // In Rust it may be `V {}` or `V()`, which a name alone does not fill.
        if let Want::Enum(known) = want
            && let Some(name) =
                known.iter().find(|known| bytes::same(known.as_bytes(), name.as_bytes()))
        {
            self.at = at::NO_PAYLOAD;
            return Ok(Token::Variant(Cow::Borrowed(name)));
        }
        Ok(Token::Scalar(Scalar::Str(Piece::Scratch(name))))
    }

    /// A field is passed over by its length, so this recurses no deeper than one type is spelled.
    pub(super) fn skip_declared(&mut self, slot: Slot<'o>) -> Result<()> {
        if slot.fills_field {
            self.cursor.pass_rest();
            return Ok(());
        }
        if let Type::Struct(index) = slot.ty {
            return self.pass_struct(&slot.schema[index]);
        }
        match self.declared_token(slot, Want::Any)? {
            Token::Seq(mut seq) => self.abandon_seq(&mut seq),
            Token::Map(mut map) => self.abandon_map(&mut map),
            _ => Ok(()),
        }
    }
}

/// The payload of `field` in the struct body at `cursor`.
fn find_payload<'a>(mut cursor: Cursor<'a>, field: &Field) -> Result<Option<&'a [u8]>> {
    for _ in 0..cursor.count(Part::Count)? {
        let raw = cursor.field()?;
        if raw.tag == u64::from(field.tag) {
            return Ok(Some(raw.payload));
        }
    }
    Ok(None)
}
