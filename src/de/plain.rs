//! Scalars in the forms that a serde visitor knows.

use serde::de::{Unexpected, Visitor};

use super::{Lend, Piece};
use crate::error::{Cause, Error, Found, Result};

pub(super) enum Plain<'a, 's> {
    Unit,
    Bool(bool),
    /// A key that serde's buffer would take for a field's position, were it a `u64`.
    U16(u16),
    U64(u64),
    I64(i64),
    U128(u128),
    I128(i128),
    F32(f32),
    F64(f64),
    Str(Piece<'a, 's, str>),
    Bytes(Piece<'a, 's, [u8]>),
}

impl<'a: 's, 's> Plain<'a, 's> {
    /// The same, with only that marked as input which can be lent.
    #[inline]
    pub(super) fn lent<'de>(self, lender: impl Lend<'a, 'de>) -> Plain<'de, 's> {
        match self {
            Plain::Unit => Plain::Unit,
            Plain::Bool(value) => Plain::Bool(value),
            Plain::U16(value) => Plain::U16(value),
            Plain::U64(value) => Plain::U64(value),
            Plain::I64(value) => Plain::I64(value),
            Plain::U128(value) => Plain::U128(value),
            Plain::I128(value) => Plain::I128(value),
            Plain::F32(value) => Plain::F32(value),
            Plain::F64(value) => Plain::F64(value),
            Plain::Str(text) => Plain::Str(text.lent(|text| lender.str(text))),
            Plain::Bytes(bytes) => Plain::Bytes(bytes.lent(|bytes| lender.bytes(bytes))),
        }
    }
}

impl<'de> Plain<'de, '_> {
    #[inline]
    pub(super) fn visit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Plain::Unit => visitor.visit_unit(),
            Plain::Bool(value) => visitor.visit_bool(value),
            Plain::U16(value) => visitor.visit_u16(value),
            Plain::U64(value) => visitor.visit_u64(value),
            Plain::I64(value) => visitor.visit_i64(value),
            Plain::U128(value) => visitor.visit_u128::<Error>(value).map_err(too_wide),
            Plain::I128(value) => visitor.visit_i128::<Error>(value).map_err(too_wide),
            Plain::F32(value) => visitor.visit_f32(value),
            Plain::F64(value) => visitor.visit_f64(value),
            Plain::Str(Piece::Input(text)) => visitor.visit_borrowed_str(text),
            Plain::Str(Piece::Scratch(text)) => visitor.visit_str(text),
            Plain::Str(Piece::Owned(text)) => visitor.visit_string(text),
            Plain::Bytes(Piece::Input(bytes)) => visitor.visit_borrowed_bytes(bytes),
            Plain::Bytes(Piece::Scratch(bytes)) => visitor.visit_bytes(bytes),
            Plain::Bytes(Piece::Owned(bytes)) => visitor.visit_byte_buf(bytes),
        }
    }

    pub(super) fn unexpected(&self) -> Unexpected<'_> {
        match self {
            Plain::Unit => Unexpected::Unit,
            Plain::Bool(value) => Unexpected::Bool(*value),
            Plain::U16(value) => Unexpected::Unsigned((*value).into()),
            Plain::U64(value) => Unexpected::Unsigned(*value),
            Plain::I64(value) => Unexpected::Signed(*value),
            Plain::U128(_) | Plain::I128(_) => Unexpected::Other("128-bit integer"),
            Plain::F32(value) => Unexpected::Float((*value).into()),
            Plain::F64(value) => Unexpected::Float(*value),
            Plain::Str(text) => Unexpected::Str(text),
            Plain::Bytes(bytes) => Unexpected::Bytes(bytes),
        }
    }
}

#[cold]
fn too_wide(error: Error) -> Error {
    // serde's `i128` and `u128` refuse each other's values by the name of the type alone.
    if let Cause::WrongValue { expected, .. } = error.reason() {
        let found = Found::Other("integer that is out of range".to_owned());
        return Error::new(Cause::WrongValue { found, expected: expected.clone() });
    }
    error.with_note("note: an integer past 64 bits reads as `u128`, `i128` or `polywire::Data`")
}
