//! Sequences and maps, filling whichever declared container they meet.

use serde::Serialize;

use super::fields::Fields;
use super::state::{Encoder, Place};
use super::time::TimeParts;
use crate::error::{Error, Result};
use crate::limits::Nesting;
use crate::primitives::leb128;
use crate::ser::{Encoder as _, SeqKind};
use crate::structom::declarations::{EnumIndex, Type};
use crate::structom::declared::layout;
use crate::structom::encode::{self as schemaless, Count};

/// What an open sequence fills.
pub(in crate::structom) enum Seq<'o> {
    Array { item: Type, count: Option<Count> },
    Struct(Fields<'o>),
    Any(Count),
    NoPayload,
}

/// What an open map or struct fills.
pub(in crate::structom) enum Map<'o> {
    Struct(Fields<'o>),
    Entries {
        key: Type,
        value: Type,
        count: Option<Count>,
    },
    Enum(EnumIndex),
    /// An enum, once its variant is known to have the one field `_0`.
    Newtype(Fields<'o>),
    AnyEntries(schemaless::Map),
    AnyFields(schemaless::Map),
    Time(TimeParts),
    NoPayload,
}

#[cold]
fn not_one_variant() -> Error {
    Error::data("an enum takes a name, or a map of one entry from a name to its fields")
}

impl<'o> Encoder<'o> {
    /// Writes the count of an array or map, unless the field's length replaces it.
    #[inline]
    pub(super) fn begin_items(&mut self, len: Option<usize>) -> Option<Count> {
        if matches!(self.place, Place::RequiredField | Place::OptionalField) {
            return None;
        }
        let at = self.schemaless.out.len();
        leb128::write_unsigned(&mut self.schemaless.out, len.unwrap_or(0) as u64);
        Some(Count { at, claimed: len.unwrap_or(0) })
    }

    #[inline]
    fn end_items(&mut self, count: Option<Count>, len: usize) -> Result<()> {
        if let Some(count) = count {
            self.schemaless.settle(count, len);
        }
        Ok(())
    }

    /// What held for the container's own place does not hold for the values inside it.
    #[inline]
    pub(super) fn opened<C>(&mut self, container: C) -> Result<C> {
        (self.place, self.schemaless.somes) = (Place::Item, 0);
        Ok(container)
    }

    #[cold]
    pub fn no_payload(&mut self, found: &str) -> Error {
        self.place = Place::NoPayload;
        self.mismatch(found)
    }

    pub(super) fn open_seq(&mut self, kind: SeqKind, len: Option<usize>) -> Result<Seq<'o>> {
        let seq = match self.ty {
            _ if self.place == Place::NoPayload => Seq::NoPayload,
            Type::Arr(item) => Seq::Array { item: self.schema[item], count: self.begin_items(len) },
            Type::Struct(record) if self.schema[record].is_positional => {
                Seq::Struct(self.begin_fields(record))
            }
            Type::Any => Seq::Any(self.schemaless.begin_seq(kind, len)?),
            _ => return Err(self.mismatch("sequence")),
        };
        self.opened(seq)
    }

    #[inline]
    pub(super) fn open_element(&mut self, seq: &mut Seq<'o>) -> Result<()> {
        match seq {
            Seq::Array { item, .. } => (self.ty, self.place) = (*item, Place::Item),
            Seq::Struct(fields) => self.begin_field(fields, None)?,
            Seq::Any(_) => {}
            Seq::NoPayload => return Err(self.no_payload("sequence")),
        }
        Ok(())
    }

    pub(super) fn close_seq(&mut self, seq: Seq<'o>, len: usize) -> Result<()> {
        match seq {
            Seq::Array { count, .. } => self.end_items(count, len),
            Seq::Struct(fields) => self.end_fields(fields),
            Seq::Any(count) => self.schemaless.end_seq(count, len),
            Seq::NoPayload => Ok(()),
        }
    }

    pub(super) fn open_other_struct(&mut self, name: &'static str, len: usize) -> Result<Map<'o>> {
        if self.ty != Type::Any {
            return self.open_map(Some(len));
        }
        let map = self.schemaless.begin_struct(name, len)?;
        self.opened(Map::AnyFields(map))
    }

    pub(super) fn open_map(&mut self, len: Option<usize>) -> Result<Map<'o>> {
        let map = match self.ty {
            Type::Struct(record) => Map::Struct(self.begin_fields(record)),
            _ if self.place == Place::NoPayload => Map::NoPayload,
            Type::Map(key, value) => {
                let (key, value) = (self.schema[key], self.schema[value]);
                Map::Entries { key, value, count: self.begin_items(len) }
            }
            Type::Enum(owner) => Map::Enum(owner),
            Type::Any => Map::AnyEntries(self.schemaless.begin_map(len)?),
            ty @ (Type::Inst | Type::InstN | Type::Dur) => Map::Time(TimeParts::new(ty)),
            _ => return Err(self.mismatch("map")),
        };
        self.opened(map)
    }

    /// A struct's field that is not one of a declared struct.
    pub(super) fn open_other_field(
        &mut self,
        map: &mut Map<'o>,
        index: usize,
        name: &'static str,
    ) -> Result<()> {
        match map {
            Map::AnyFields(map) => self.schemaless.field(map, index, name),
            _ => self.open_named_entry(map, index, name),
        }
    }

    pub(super) fn open_named_entry(
        &mut self,
        map: &mut Map<'o>,
        index: usize,
        name: &str,
    ) -> Result<()> {
        match map {
            Map::Struct(fields) => self.begin_field(fields, Some(name)),
            Map::AnyEntries(map) | Map::AnyFields(map) => self.schemaless.str_key(map, index, name),
            Map::Entries { .. } => {
                self.open_key(map)?;
                self.str(name)?;
                self.move_to_value(map);
                Ok(())
            }
            &mut Map::Enum(owner) if index == 0 => self.open_payload(map, owner, name),
            Map::Enum(_) | Map::Newtype(_) => Err(not_one_variant()),
            Map::Time(time) => self.begin_part(time, name),
            Map::NoPayload => Err(self.no_payload("map")),
        }
    }

    fn open_payload(&mut self, map: &mut Map<'o>, owner: EnumIndex, name: &str) -> Result<()> {
        match self.variant_tag(owner, name)? {
            Some(record) if layout::is_newtype(&self.schema[record]) => {
                let mut fields = self.begin_fields(record);
                self.begin_field(&mut fields, None)?;
                *map = Map::Newtype(fields);
            }
            Some(record) => self.ty = Type::Struct(record),
            None => self.place = Place::NoPayload,
        }
        Ok(())
    }

    /// Prepares for a key that need not be a string, and returns where it starts.
    pub fn open_key(&mut self, map: &Map<'o>) -> Result<usize> {
        match *map {
            Map::Entries { key, .. } => (self.ty, self.place) = (key, Place::Key),
            Map::AnyEntries(_) => {}
            _ => return Err(Error::data("the name of a field or a variant must be a string")),
        }
        Ok(self.schemaless.out.len())
    }

    pub(super) fn close_key<K: Serialize + ?Sized>(
        &mut self,
        map: &mut Map<'o>,
        start: usize,
        key: &K,
        nesting: Nesting,
    ) -> Result<()> {
        match map {
            Map::AnyEntries(map) => self.schemaless.end_key(map, start, key, nesting)?,
            Map::Entries { key: Type::Any, .. } => {
                self.schemaless.mark_if_compound(start, key, nesting)?
            }
            _ => {}
        }
        self.move_to_value(map);
        Ok(())
    }

    /// Expects the value of the key just written.
    pub fn move_to_value(&mut self, map: &Map<'o>) {
        if let Map::Entries { value, .. } = *map {
            (self.ty, self.place) = (value, Place::Item);
        }
    }

    #[inline]
    pub(super) fn close_entry(&mut self, map: &mut Map<'o>) {
        match map {
            Map::Struct(fields) | Map::Newtype(fields) => self.end_field(fields),
            Map::Time(time) => self.end_part(time),
            _ => {}
        }
    }

    pub(super) fn close_map(&mut self, map: Map<'o>, len: usize) -> Result<()> {
        match map {
            Map::Struct(fields) | Map::Newtype(fields) => self.end_fields(fields),
            Map::Entries { count, .. } => self.end_items(count, len),
            Map::Enum(_) if len == 0 => Err(not_one_variant()),
            Map::AnyEntries(map) => self.schemaless.end_map(map, len),
            Map::AnyFields(map) => self.schemaless.end_struct(map, len),
            Map::Time(time) => self.join_parts(&time),
            Map::Enum(_) | Map::NoPayload => Ok(()),
        }
    }
}
