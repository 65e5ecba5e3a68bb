//! Reading the bodies of declared structs and enums, for the decoder and the model alike.

use super::attendance::{Attendance, Overflow};
use crate::error::{Error, Result};
use crate::structom::declarations::{Enum, Field, Record, Variant};
use crate::structom::wire::{self, Cursor, Part, RawField};

/// An open struct body.
pub(in crate::structom) struct Fields<'a, 'o> {
    record: &'o Record,
    left: usize,
    /// What follows the payload at the cursor.
    after: &'a [u8],
    /// Whether the struct itself lies in a field.
    in_field: bool,
    attendance: Attendance,
}

pub(in crate::structom) enum Found<'a, 'o> {
    /// The cursor is confined to its payload, which must be used up before the next call.
    Known(&'o Field),
    Unknown(RawField<'a>),
}

impl<'a, 'o> Fields<'a, 'o> {
    #[inline]
    pub fn open(
        record: &'o Record,
        cursor: &mut Cursor<'a>,
        overflow: &mut Overflow,
    ) -> Result<Self> {
        let left = cursor.count(Part::Count)?;
        let (after, in_field) = (cursor.rest, cursor.in_field);
        cursor.enter(&after[..0]);
        Ok(Fields { record, left, after, in_field, attendance: Attendance::open(record, overflow) })
    }

    /// The latest known field.
    pub fn current(&self) -> Option<&'o Field> {
        self.record.fields.get(self.attendance.next.checked_sub(1)?)
    }

    /// [`next`](Self::next) for a short field that is declared next. It declines all else.
    #[inline(always)]
    pub fn next_in_order(&mut self, cursor: &mut Cursor<'a>) -> Option<&'o Field> {
        let field = self.attendance.likely(self.record)?;
        let (payload, after) = wire::short_field(self.after, field.layout.header)?;
        self.left = self.left.checked_sub(1).filter(|_| cursor.rest.is_empty())?;
        self.attendance.note_likely(field);
        (cursor.rest, self.after) = (payload, after);
        Some(field)
    }

    /// Moves to the next field, or past the struct.
    #[inline]
    pub fn next(
        &mut self,
        cursor: &mut Cursor<'a>,
        overflow: &mut Overflow,
    ) -> Result<Option<Found<'a, 'o>>> {
        cursor.leave(self.after).map_err(|error| self.blame(error))?;
        cursor.in_field = self.in_field;
        let offset = cursor.offset();
        if self.left == 0 {
            self.attendance.close(self.record, overflow)?;
            return Ok(None);
        }
        self.left -= 1;
        let raw = cursor.field()?;
        self.after = cursor.rest;
        let Some((position, field)) = self.record.fields.by_tag(raw.tag, self.attendance.next)
        else {
            cursor.enter(&self.after[..0]);
            return Ok(Some(Found::Unknown(raw)));
        };
        self.attendance.note(position, field, overflow).map_err(|error| error.at_offset(offset))?;
        cursor.enter(raw.payload);
        Ok(Some(Found::Known(field)))
    }

    #[cold]
    fn blame(&self, error: Error) -> Error {
        match self.current() {
            Some(field) => error.at_name(&field.name),
            None => error,
        }
    }
}

/// Reads a variant's tag.
#[inline]
pub(in crate::structom) fn variant<'o>(
    owner: &'o Enum,
    cursor: &mut Cursor<'_>,
) -> Result<&'o Variant> {
    let (offset, tag) = (cursor.offset(), cursor.vuint(Part::Variant)?);
    match owner.variants.by_tag(tag, tag.try_into().unwrap_or(0)) {
        Some((_, variant)) => Ok(variant),
        None => {
            let message = format_args!("`{}` declares no variant with tag {tag}", owner.name);
            Err(Error::data(message).at_offset(offset))
        }
    }
}
