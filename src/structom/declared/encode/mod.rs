//! Writing a value as a declared type.
//!
//! Each container says what the declaration expects next, in [`Encoder::ty`]. Within `any` the
//! schemaless encoder takes over, on the same output.

mod containers;
mod convert;
mod fields;
mod state;
mod time;

use serde::Serialize;

use self::containers::{Map, Seq};
use self::convert::Offer;
pub(in crate::structom) use self::state::Encoder;
use self::state::Place;
use super::attendance::Overflow;
use super::header::Root;
use crate::data::{Integer, SignedDuration, Timestamp, Uuid};
use crate::error::{Error, Result};
use crate::primitives::leb128;
use crate::ser::{self, Null, SeqKind, Writer};
use crate::structom::declarations::Type;
use crate::structom::encode::{self as schemaless, always_big};
use crate::structom::{Options, wire};

impl<'o> Encoder<'o> {
    #[inline]
    pub fn new(root: &'o Root, options: &Options) -> Self {
        let (schemaless, ty) = (schemaless::Encoder::new(options), root.ty);
        Encoder {
            schemaless,
            root,
            schema: root.declarations.schema(),
            ty,
            place: Place::Item,
            overflow: Overflow::default(),
        }
    }

    #[inline(always)]
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.schemaless.out.extend_from_slice(bytes);
        Ok(())
    }

    #[cold]
    pub fn mismatch(&self, found: impl std::fmt::Display) -> Error {
        if self.place == Place::NoPayload {
            return Error::data(format_args!(
                "invalid type: {found}, the variant declares no fields"
            ));
        }
        Error::data(format_args!(
            "invalid type: {found}, declared as `{}`",
            self.schema.spell(self.ty)
        ))
    }
}

macro_rules! numbers {
    ($($type:ident: $declared:ident => $offer:ident,)*) => {$(
        #[inline]
        fn $type(&mut self, value: $type) -> Result<()> {
            match self.ty {
                Type::$declared => self.put(&value.to_le_bytes()),
                Type::Any => self.schemaless.$type(value),
                _ => self.$offer(value.into()),
            }
        }
    )*};
}

impl<'o> Encoder<'o> {
    #[inline]
    fn unsigned(&mut self, value: u64) -> Result<()> {
        if self.ty != Type::Vuint {
            return self.convert(Offer::Integer(&value.into()));
        }
        leb128::write_unsigned(&mut self.schemaless.out, value);
        Ok(())
    }

    #[inline]
    fn signed(&mut self, value: i64) -> Result<()> {
        if self.ty != Type::Vint {
            return self.convert(Offer::Integer(&value.into()));
        }
        leb128::write_signed(&mut self.schemaless.out, value);
        Ok(())
    }

    fn single(&mut self, value: f32) -> Result<()> {
        self.convert(Offer::F32(value))
    }

    fn double(&mut self, value: f64) -> Result<()> {
        self.convert(Offer::F64(value))
    }
}

impl<'o> ser::Encoder for Encoder<'o> {
    type Seq = Seq<'o>;
    type Map = Map<'o>;
    /// A variant is a map of one entry, which is how it comes from a dynamic value too.
    type Variant = Map<'o>;

    #[inline]
    fn begin_document(&mut self) -> Result<()> {
        self.schemaless.reset();
        self.root.write_header(&mut self.schemaless.out)?;
        (self.ty, self.place) = (self.root.ty, Place::Item);
        self.overflow = Overflow::default();
        Ok(())
    }

    #[inline]
    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        Ok(&mut self.schemaless.out)
    }

    #[inline]
    fn null(&mut self, which: Null) -> Result<()> {
        let (is_any, is_bare) = (self.ty == Type::Any, self.schemaless.somes == 0);
        match self.place {
            Place::OptionalField if is_bare && (which == Null::None || !is_any) => {
                self.place = Place::LeftOut;
                Ok(())
            }
            Place::NoPayload if is_bare => Ok(()),
            _ if is_any => self.schemaless.null(which),
            _ => Err(self.mismatch(if is_bare { "null" } else { "`Some` of a null" })),
        }
    }

    #[inline]
    fn bool(&mut self, value: bool) -> Result<()> {
        match self.ty {
            Type::Bool => self.put(&[value.into()]),
            _ => self.convert(Offer::Bool(value)),
        }
    }

    numbers! {
        u8: U8 => unsigned, u16: U16 => unsigned, u32: U32 => unsigned, u64: U64 => unsigned,
        i8: I8 => signed, i16: I16 => signed, i32: I32 => signed, i64: I64 => signed,
        f32: F32 => single, f64: F64 => double,
    }

    fn big_integer(&mut self, value: &Integer) -> Result<()> {
        self.convert(Offer::Bint(value))
    }

    #[inline]
    fn str(&mut self, value: &str) -> Result<()> {
        if self.ty != Type::Str {
            return self.convert(Offer::Str(value));
        }
        wire::write_counted(&mut self.schemaless.out, value.as_bytes());
        Ok(())
    }

    fn bytes(&mut self, value: &[u8]) -> Result<()> {
        self.convert(Offer::Bytes(value))
    }

    fn time(&mut self, value: Timestamp) -> Result<()> {
        self.convert(Offer::Time(value))
    }

    fn duration(&mut self, value: SignedDuration) -> Result<()> {
        self.convert(Offer::Duration(value))
    }

    fn uuid(&mut self, value: Uuid) -> Result<()> {
        self.convert(Offer::Uuid(value))
    }

    fn reserved<T: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        name: &'static str,
        value: &T,
    ) -> Option<Result<()>> {
        always_big(name, value).map(|integer| writer.encoder.big_integer(&integer))
    }

    #[inline]
    fn begin_some(&mut self) -> Result<()> {
        self.schemaless.begin_some()
    }

    #[inline]
    fn end_some(&mut self) -> Result<()> {
        self.schemaless.end_some()
    }

    fn unit_variant(&mut self, name: &'static str) -> Result<()> {
        match self.ty {
            Type::Enum(owner) if self.place != Place::NoPayload => self.bare_variant(owner, name),
            _ => self.str(name),
        }
    }

    fn begin_variant(&mut self, name: &'static str) -> Result<Map<'o>> {
        let mut map = self.open_map(Some(1))?;
        self.str_key(&mut map, 0, name)?;
        Ok(map)
    }

    fn end_variant(&mut self, mut map: Map<'o>) -> Result<()> {
        self.end_value(&mut map)?;
        self.close_map(map, 1)
    }

    #[inline]
    fn begin_seq(&mut self, kind: SeqKind, len: Option<usize>) -> Result<Seq<'o>> {
        self.open_seq(kind, len)
    }

    #[inline]
    fn begin_element(&mut self, seq: &mut Seq<'o>, _: usize) -> Result<()> {
        self.open_element(seq)
    }

    #[inline]
    fn end_element(&mut self, seq: &mut Seq<'o>) -> Result<()> {
        if let Seq::Struct(fields) = seq {
            self.end_field(fields);
        }
        Ok(())
    }

    #[inline]
    fn end_seq(&mut self, seq: Seq<'o>, len: usize) -> Result<()> {
        self.close_seq(seq, len)
    }

    #[inline]
    fn begin_map(&mut self, len: Option<usize>) -> Result<Map<'o>> {
        self.open_map(len)
    }

    fn str_key(&mut self, map: &mut Map<'o>, index: usize, key: &str) -> Result<()> {
        self.open_named_entry(map, index, key)
    }

    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        map: &mut Map<'o>,
        _: usize,
        key: &K,
    ) -> Result<()> {
        let start = writer.encoder.open_key(map)?;
        writer.encoder.schemaless.open_keys += 1;
        writer.value(key)?;
        writer.encoder.schemaless.open_keys -= 1;
        writer.encoder.close_key(map, start, key, writer.nesting)
    }

    #[inline]
    fn end_value(&mut self, map: &mut Map<'o>) -> Result<()> {
        self.close_entry(map);
        Ok(())
    }

    #[inline]
    fn end_map(&mut self, map: Map<'o>, len: usize) -> Result<()> {
        self.close_map(map, len)
    }

    #[inline(always)]
    fn begin_struct(&mut self, name: &'static str, len: usize) -> Result<Map<'o>> {
        let Type::Struct(record) = self.ty else { return self.open_other_struct(name, len) };
        let fields = self.begin_fields(record);
        self.opened(Map::Struct(fields))
    }

    #[inline(always)]
    fn end_struct(&mut self, map: Map<'o>, len: usize) -> Result<()> {
        match map {
            Map::Struct(fields) => self.end_fields(fields),
            _ => self.close_map(map, len),
        }
    }

    #[inline(always)]
    fn field(&mut self, map: &mut Map<'o>, index: usize, name: &'static str) -> Result<()> {
        match map {
            Map::Struct(fields) => self.begin_field(fields, Some(name)),
            _ => self.open_other_field(map, index, name),
        }
    }
}
