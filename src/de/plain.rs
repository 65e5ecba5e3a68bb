//! Scalars in the forms that a serde visitor knows.

use serde::de::{Unexpected, Visitor};

use super::Piece;
use crate::error::{Cause, Error, Found, Result};

/// Anything but text and bytes.
#[derive(Clone, Copy)]
pub(super) enum Plain {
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
}

impl Plain {
    pub(super) fn unexpected(self) -> Unexpected<'static> {
        match self {
            Plain::Unit => Unexpected::Unit,
            Plain::Bool(value) => Unexpected::Bool(value),
            Plain::U16(value) => Unexpected::Unsigned(value.into()),
            Plain::U64(value) => Unexpected::Unsigned(value),
            Plain::I64(value) => Unexpected::Signed(value),
            Plain::U128(_) | Plain::I128(_) => Unexpected::Other("128-bit integer"),
            Plain::F32(value) => Unexpected::Float(value.into()),
            Plain::F64(value) => Unexpected::Float(value),
        }
    }
}

/// Text or bytes for a visitor. What is owned lies in the reader, so that code which is compiled for
/// every type has nothing to drop.
pub(super) enum Offered<'de, 's, T: ToOwned + ?Sized> {
    Lent(&'de T),
    Brief(&'s T),
    Owned(&'s mut T::Owned),
}

impl<'de, 's, T: ToOwned + ?Sized> Offered<'de, 's, T> {
    #[inline]
    pub(super) fn new<'a: 's>(
        piece: Piece<'a, 's, T>,
        lend: impl FnOnce(&'a T) -> Option<&'de T>,
        keeper: &'s mut T::Owned,
    ) -> Self {
        match piece {
            Piece::Input(piece) => lend(piece).map_or(Offered::Brief(piece), Offered::Lent),
            Piece::Scratch(piece) => Offered::Brief(piece),
            Piece::Owned(piece) => {
                *keeper = piece;
                Offered::Owned(keeper)
            }
        }
    }
}

impl<'de> Offered<'de, '_, str> {
    #[inline]
    pub(super) fn as_str(&self) -> &str {
        match self {
            Offered::Lent(text) | Offered::Brief(text) => text,
            Offered::Owned(text) => text,
        }
    }

    #[inline]
    pub(super) fn visit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Offered::Lent(text) => visitor.visit_borrowed_str(text),
            Offered::Brief(text) => visitor.visit_str(text),
            Offered::Owned(text) => visitor.visit_string(std::mem::take(text)),
        }
    }
}

/// Any scalar for a visitor.
pub(super) enum Leaf<'de, 's> {
    Plain(Plain),
    Str(Offered<'de, 's, str>),
    Bytes(Offered<'de, 's, [u8]>),
}

impl<'de> Leaf<'de, '_> {
    #[inline]
    pub(super) fn visit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let wide = match self {
            Leaf::Plain(Plain::U128(value)) => visitor.visit_u128(value),
            Leaf::Plain(Plain::I128(value)) => visitor.visit_i128(value),
            Leaf::Plain(Plain::Unit) => return visitor.visit_unit(),
            Leaf::Plain(Plain::Bool(value)) => return visitor.visit_bool(value),
            Leaf::Plain(Plain::U16(value)) => return visitor.visit_u16(value),
            Leaf::Plain(Plain::U64(value)) => return visitor.visit_u64(value),
            Leaf::Plain(Plain::I64(value)) => return visitor.visit_i64(value),
            Leaf::Plain(Plain::F32(value)) => return visitor.visit_f32(value),
            Leaf::Plain(Plain::F64(value)) => return visitor.visit_f64(value),
            Leaf::Str(text) => return text.visit(visitor),
            Leaf::Bytes(Offered::Lent(bytes)) => return visitor.visit_borrowed_bytes(bytes),
            Leaf::Bytes(Offered::Brief(bytes)) => return visitor.visit_bytes(bytes),
            Leaf::Bytes(Offered::Owned(bytes)) => {
                return visitor.visit_byte_buf(std::mem::take(bytes));
            }
        };
        wide.map_err(too_wide)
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
