//! A scalar that a type reads as a container: bytes as a sequence, a time as a struct, JSON
//! text as the map that serde_json's types take.
//!
//! The reader serves the parts itself, so that a user's type is compiled for one deserializer only.

use std::borrow::Cow;

use super::{Piece, Scalar};
use crate::error::Segment;

/// Named integers, each of which fits `u64` or `i64`.
pub(super) type Named = [(&'static str, i128); 2];

/// Parts that are read as a map.
pub(super) enum Record<'a> {
    Numbers(Named),
    Text(&'static str, Cow<'a, str>),
}

impl Default for Record<'_> {
    fn default() -> Self {
        Record::Text("", Cow::Borrowed(""))
    }
}

/// The parts of the scalar being read.
#[derive(Default)]
pub(super) struct Parts<'a> {
    /// The part that stands in for the value at the decoder's cursor.
    pub(super) current: Option<Part>,
    bytes: Cow<'a, [u8]>,
    record: Record<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Part {
    /// Also a struct's key that a shortcut has consumed.
    Name(&'static str),
    Unsigned(u64),
    Negative(i64),
    /// That of [`Record::Text`].
    Text,
}

impl<'a> Parts<'a> {
    pub(super) fn open_bytes(&mut self, bytes: Cow<'a, [u8]>) {
        self.bytes = bytes;
    }

    /// Returns the record that was open before.
    pub(super) fn open(&mut self, record: Record<'a>) -> Record<'a> {
        std::mem::replace(&mut self.record, record)
    }

    /// Takes the current part, if there is one.
    #[inline]
    pub(super) fn take<'s>(&mut self) -> Option<Scalar<'a, 's>> {
        Some(match (self.current.take()?, &mut self.record) {
            (Part::Name(name), _) => Scalar::Str(Piece::Input(name)),
            (Part::Unsigned(number), _) => Scalar::U64(number),
            (Part::Negative(number), _) => Scalar::I64(number),
            (Part::Text, Record::Text(_, Cow::Borrowed(text))) => Scalar::Str(Piece::Input(text)),
            (Part::Text, Record::Text(_, Cow::Owned(text))) => {
                Scalar::Str(Piece::Owned(std::mem::take(text)))
            }
            (Part::Text, Record::Numbers(_)) => Scalar::Null,
        })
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
        self.current = match self.record {
            Record::Numbers(named) => named.get(index).map(|&(name, _)| Part::Name(name)),
            Record::Text(name, _) => (index == 0).then_some(Part::Name(name)),
        };
        self.current.is_some()
    }

    pub(super) fn move_to_value(&mut self, index: usize) {
        self.current = Some(match self.record {
            Record::Numbers(named) => {
                let (_, number) = named[index];
                u64::try_from(number).map_or(Part::Negative(number as i64), Part::Unsigned)
            }
            Record::Text(..) => Part::Text,
        });
    }

    /// A reserved name is no step of a path.
    pub(super) fn segment(&self, index: usize) -> Option<Segment> {
        let Record::Numbers(named) = self.record else { return None };
        Some(Segment::Name(named[index].0.to_owned()))
    }

    #[inline]
    pub(super) fn take_name(&mut self) -> Option<&'static str> {
        let Part::Name(name) = self.current? else { return None };
        self.current = None;
        Some(name)
    }

    /// Takes the current part if it is a number that is not negative.
    #[inline]
    pub(super) fn take_unsigned(&mut self) -> Option<u64> {
        let Part::Unsigned(number) = self.current? else { return None };
        self.current = None;
        Some(number)
    }
}
