//! Writing a value as a declared type.
//!
//! Each container says what the declaration expects next, in [`Encoder::ty`]. Within `any` the
//! schemaless encoder takes over, on the same output.

mod containers;
mod convert;
mod fields;
mod time;

use serde::Serialize;

use self::containers::{Map, Seq};
use self::convert::Offer;
use self::fields::Fields;
use super::attendance::Overflow;
use super::header::Root;
use crate::data::{Integer, SignedDuration, Timestamp, Uuid};
use crate::error::{Error, Result};
use crate::leb128;
use crate::ser::{self, Null, SeqKind, Writer};
use crate::structom::declarations::{Schema, Type};
use crate::structom::encode::{self as schemaless, always_big};
use crate::structom::{Options, wire};

pub(in crate::structom) struct Encoder {
    pub schemaless: schemaless::Encoder,
    root: Root,
    /// The type of the next value.
    pub ty: Type,
    place: Place,
    overflow: Overflow,
}

/// Where the next value stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// The root, an item, or a map's value.
    Item,
    Key,
    /// In a field, the byte length replaces a container's count.
    RequiredField,
    OptionalField,
    /// An optional field whose value turned out to be null.
    LeftOut,
    /// The payload of a variant that declares no fields.
    NoPayload,
}

impl Encoder {
    #[inline]
    pub fn new(root: Root, options: &Options) -> Self {
        let (schemaless, ty) = (schemaless::Encoder::new(options), root.ty);
        Encoder { schemaless, root, ty, place: Place::Item, overflow: Overflow::default() }
    }

    #[inline(always)]
    fn schema(&self) -> &Schema {
        self.root.declarations.schema()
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
            self.schema().spell(self.ty)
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

impl Encoder {
    fn unsigned(&mut self, value: u64) -> Result<()> {
        if self.ty != Type::Vuint {
            return self.convert(Offer::Integer(&value.into()));
        }
        leb128::write_unsigned(&mut self.schemaless.out, value);
        Ok(())
    }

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

impl ser::Encoder for Encoder {
    type Seq = Seq;
    type Map = Map;
    /// A variant is a map of one entry, which is how it comes from a dynamic value too.
    type Variant = Map;

    #[inline]
    fn begin_document(&mut self) -> Result<()> {
        self.schemaless.reset();
        self.root.write_header(&mut self.schemaless.out);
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

    fn begin_variant(&mut self, name: &'static str) -> Result<Map> {
        let mut map = self.open_map(Some(1))?;
        self.str_key(&mut map, 0, name)?;
        Ok(map)
    }

    fn end_variant(&mut self, mut map: Map) -> Result<()> {
        self.end_value(&mut map)?;
        self.close_map(map, 1)
    }

    #[inline]
    fn begin_seq(&mut self, kind: SeqKind, len: Option<usize>) -> Result<Seq> {
        self.open_seq(kind, len)
    }

    #[inline]
    fn begin_element(&mut self, seq: &mut Seq, _: usize) -> Result<()> {
        self.open_element(seq)
    }

    #[inline]
    fn end_element(&mut self, seq: &mut Seq) -> Result<()> {
        if let Seq::Struct(fields) = seq {
            self.end_field(fields);
        }
        Ok(())
    }

    #[inline]
    fn end_seq(&mut self, seq: Seq, len: usize) -> Result<()> {
        self.close_seq(seq, len)
    }

    #[inline]
    fn begin_map(&mut self, len: Option<usize>) -> Result<Map> {
        self.open_map(len)
    }

    fn str_key(&mut self, map: &mut Map, index: usize, key: &str) -> Result<()> {
        self.open_named_entry(map, index, key)
    }

    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        map: &mut Map,
        _: usize,
        key: &K,
    ) -> Result<()> {
        let start = writer.encoder.open_key(map)?;
        writer.value(key)?;
        writer.encoder.close_key(map, start, key, writer.nesting)
    }

    #[inline]
    fn end_value(&mut self, map: &mut Map) -> Result<()> {
        self.close_entry(map);
        Ok(())
    }

    #[inline]
    fn end_map(&mut self, map: Map, len: usize) -> Result<()> {
        self.close_map(map, len)
    }

    #[inline]
    fn begin_struct(&mut self, name: &'static str, len: usize) -> Result<Map> {
        self.open_struct(name, len)
    }

    #[inline]
    fn field(&mut self, map: &mut Map, index: usize, name: &'static str) -> Result<()> {
        self.open_field(map, index, name)
    }
}
