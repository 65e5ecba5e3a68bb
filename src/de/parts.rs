//! A scalar that a type reads as a container: bytes as a sequence, a time as a struct.
//!
//! The reader serves the parts itself, so that a user's type is compiled for one deserializer only.

use std::borrow::Cow;

use super::{Piece, Scalar};
use crate::error::Segment;

/// Named integers, each of which fits `u64` or `i64`.
pub(super) type Named = [(&'static str, i128); 2];

/// The parts of the scalar being read. They are plain numbers, so one scalar never interrupts another.
#[derive(Default)]
pub(super) struct Parts<'a> {
    /// The part that stands in for the value at the decoder's cursor.
    pub(super) current: Option<Part>,
    bytes: Cow<'a, [u8]>,
    named: Named,
}

#[derive(Clone, Copy)]
pub(super) enum Part {
    Name(&'static str),
    Unsigned(u64),
    Negative(i64),
}

impl Part {
    pub(super) fn to_scalar<'a, 's>(self) -> Scalar<'a, 's> {
        match self {
            Part::Name(name) => Scalar::Str(Piece::Input(name)),
            Part::Unsigned(number) => Scalar::U64(number),
            Part::Negative(number) => Scalar::I64(number),
        }
    }
}

impl<'a> Parts<'a> {
    pub(super) fn open_bytes(&mut self, bytes: Cow<'a, [u8]>) {
        self.bytes = bytes;
    }

    pub(super) fn open_named(&mut self, named: Named) {
        self.named = named;
    }

    pub(super) fn byte_count(&self) -> usize {
        self.bytes.len()
    }

    /// Whether there is such a byte.
    #[inline]
    pub(super) fn move_to_byte(&mut self, index: usize) -> bool {
        self.current = self.bytes.get(index).map(|&byte| Part::Unsigned(byte.into()));
        self.current.is_some()
    }

    /// Whether there is such a name.
    pub(super) fn move_to_name(&mut self, index: usize) -> bool {
        self.current = self.named.get(index).map(|&(name, _)| Part::Name(name));
        self.current.is_some()
    }

    pub(super) fn move_to_number(&mut self, index: usize) {
        let (_, number) = self.named[index];
        self.current =
            Some(u64::try_from(number).map_or(Part::Negative(number as i64), Part::Unsigned));
    }

    pub(super) fn segment(&self, index: usize) -> Segment {
        Segment::Name(self.named[index].0.to_owned())
    }

    /// Takes the current part if it is a number that is not negative.
    #[inline]
    pub(super) fn take_unsigned(&mut self) -> Option<u64> {
        let Part::Unsigned(number) = self.current? else { return None };
        self.current = None;
        Some(number)
    }
}
