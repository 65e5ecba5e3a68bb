//! Whether what a decoder finds in its input (`'a`) can be lent to the caller (`'de`).

use serde::de::Visitor;

use super::Piece;
use crate::error::Result;

pub trait Lend<'a, 'de>: Copy {
    fn str(self, text: &'a str) -> Option<&'de str>;

    fn bytes(self, bytes: &'a [u8]) -> Option<&'de [u8]>;

    #[inline]
    fn visit_str<V: Visitor<'de>>(self, text: Piece<'a, '_, str>, visitor: V) -> Result<V::Value> {
        match text {
            Piece::Input(text) => match self.str(text) {
                Some(lent) => visitor.visit_borrowed_str(lent),
                None => visitor.visit_str(text),
            },
            Piece::Scratch(text) => visitor.visit_str(text),
            Piece::Owned(text) => visitor.visit_string(text),
        }
    }

    fn visit_bytes<V: Visitor<'de>>(
        self,
        bytes: Piece<'a, '_, [u8]>,
        visitor: V,
    ) -> Result<V::Value> {
        match bytes {
            Piece::Input(bytes) => match self.bytes(bytes) {
                Some(lent) => visitor.visit_borrowed_bytes(lent),
                None => visitor.visit_bytes(bytes),
            },
            Piece::Scratch(bytes) => visitor.visit_bytes(bytes),
            Piece::Owned(bytes) => visitor.visit_byte_buf(bytes),
        }
    }
}

/// The input is the caller's.
#[derive(Clone, Copy)]
pub struct Borrowed;

impl<'de> Lend<'de, 'de> for Borrowed {
    #[inline]
    fn str(self, text: &'de str) -> Option<&'de str> {
        Some(text)
    }

    #[inline]
    fn bytes(self, bytes: &'de [u8]) -> Option<&'de [u8]> {
        Some(bytes)
    }
}

/// The input is a buffer of ours.
#[derive(Clone, Copy)]
pub struct Copied;

impl<'a, 'de> Lend<'a, 'de> for Copied {
    #[inline]
    fn str(self, _: &'a str) -> Option<&'de str> {
        None
    }

    #[inline]
    fn bytes(self, _: &'a [u8]) -> Option<&'de [u8]> {
        None
    }
}

/// Lends what lies within the caller's text. Only the content shows whether text must be decoded
/// into a buffer first, and deciding at run time saves compiling every type for both cases.
#[derive(Clone, Copy)]
pub struct Within<'de>(pub(super) &'de str);

impl Within<'_> {
    #[inline]
    fn range_of(self, part: &[u8]) -> std::ops::Range<usize> {
        let start = part.as_ptr().addr().wrapping_sub(self.0.as_ptr().addr());
        start..start.wrapping_add(part.len())
    }
}

impl<'a, 'de> Lend<'a, 'de> for Within<'de> {
    #[inline]
    fn str(self, text: &'a str) -> Option<&'de str> {
        self.0.get(self.range_of(text.as_bytes()))
    }

    #[inline]
    fn bytes(self, bytes: &'a [u8]) -> Option<&'de [u8]> {
        self.0.as_bytes().get(self.range_of(bytes))
    }
}
