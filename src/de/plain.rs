//! Scalars in the forms that a serde visitor knows.

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{Deserializer, IntoDeserializer, Unexpected, Visitor};

use super::{Lend, Piece};
use crate::error::{Error, Result};

pub(super) enum Plain<'a, 's> {
    Unit,
    Bool(bool),
    U64(u64),
    I64(i64),
    U128(u128),
    I128(i128),
    F32(f32),
    F64(f64),
    Str(Piece<'a, 's, str>),
    Bytes(Piece<'a, 's, [u8]>),
    /// Bytes as a sequence of numbers.
    ByteSeq(Piece<'a, 's, [u8]>),
    /// A duration or a time as a struct of seconds and nanoseconds.
    Parts([(&'static str, Number); 2]),
}

impl<'a> Plain<'a, '_> {
    #[inline]
    pub(super) fn visit<'de, L: Lend<'a, 'de>, V: Visitor<'de>>(
        self,
        lender: L,
        visitor: V,
    ) -> Result<V::Value> {
        match self {
            Plain::Unit => visitor.visit_unit(),
            Plain::Bool(value) => visitor.visit_bool(value),
            Plain::U64(value) => visitor.visit_u64(value),
            Plain::I64(value) => visitor.visit_i64(value),
            Plain::U128(value) => visitor.visit_u128(value).map_err(too_wide),
            Plain::I128(value) => visitor.visit_i128(value).map_err(too_wide),
            Plain::F32(value) => visitor.visit_f32(value),
            Plain::F64(value) => visitor.visit_f64(value),
            Plain::Str(text) => lender.visit_str(text, visitor),
            Plain::Bytes(bytes) => lender.visit_bytes(bytes, visitor),
            Plain::ByteSeq(bytes) => visit_byte_seq(&bytes, visitor),
            Plain::Parts(parts) => visit_parts(parts, visitor),
        }
    }

    pub(super) fn unexpected(&self) -> Unexpected<'_> {
        match self {
            Plain::Unit => Unexpected::Unit,
            Plain::Bool(value) => Unexpected::Bool(*value),
            Plain::U64(value) => Unexpected::Unsigned(*value),
            Plain::I64(value) => Unexpected::Signed(*value),
            Plain::U128(_) | Plain::I128(_) => Unexpected::Other("128-bit integer"),
            Plain::F32(value) => Unexpected::Float((*value).into()),
            Plain::F64(value) => Unexpected::Float(*value),
            Plain::Str(text) => Unexpected::Str(text),
            Plain::Bytes(bytes) | Plain::ByteSeq(bytes) => Unexpected::Bytes(bytes),
            Plain::Parts(_) => Unexpected::Other("duration"),
        }
    }
}

#[cold]
fn too_wide(error: Error) -> Error {
    error.with_note("note: an integer past 64 bits reads as `u128`, `i128` or `polywire::Data`")
}

#[inline(never)]
fn visit_byte_seq<'de, V: Visitor<'de>>(bytes: &[u8], visitor: V) -> Result<V::Value> {
    SeqDeserializer::new(bytes.iter().map(Number::from_byte)).deserialize_any(visitor)
}

#[inline(never)]
fn visit_parts<'de, V: Visitor<'de>>(
    parts: [(&'static str, Number); 2],
    visitor: V,
) -> Result<V::Value> {
    MapDeserializer::new(parts.into_iter()).deserialize_any(visitor)
}

/// An integer inside a scalar. Unlike serde's own value deserializers, it reads as an option or a
/// newtype too, as a number in JSON does.
#[derive(Clone, Copy)]
pub(super) struct Number {
    value: i128,
    wrappers_left: u8,
}

impl Number {
    /// `value` fits `u64` or `i64`.
    pub(super) fn new(value: i128) -> Self {
        Number { value, wrappers_left: 16 }
    }

    #[inline]
    fn from_byte(byte: &u8) -> Self {
        Number::new((*byte).into())
    }

    fn unwrapped(self) -> Result<Self> {
        let wrappers_left = self.wrappers_left.checked_sub(1);
        Ok(Number {
            wrappers_left: wrappers_left
                .ok_or_else(|| Error::data("the type wraps a number without end"))?,
            ..self
        })
    }
}

impl IntoDeserializer<'_, Error> for Number {
    type Deserializer = Self;

    #[inline]
    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Number {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match u64::try_from(self.value) {
            Ok(unsigned) => visitor.visit_u64(unsigned),
            Err(_) => visitor.visit_i64(self.value as i64),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_some(self.unwrapped()?)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_newtype_struct(self.unwrapped()?)
    }

    serde::forward_to_deserialize_any! {
        bool u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64 char str string bytes byte_buf
        unit unit_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
