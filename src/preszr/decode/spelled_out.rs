//! Sequences whose elements are not an array of slots in the text.

use std::ops::Range;

use super::containers::Walk;
use super::{CellDecoder, Found};
use crate::de::{Piece, Scalar, Token};
use crate::error::Result;
use crate::preszr::wire::{self, CellNumber, ViewKind};
use crate::text::json::Cursor;

/// A value with no slot of its own.
pub(super) enum Item<'a> {
    /// The root.
    Cell(CellNumber),
    Scalar(Scalar<'a, 'a>),
}

pub(super) enum SpelledOut<'a> {
    /// A typed array, with its bytes that are left.
    Numbers(ViewKind, Range<usize>),
    /// The indexes left, and those that have a slot with where it is, the highest first.
    Sparse(Range<u32>, Vec<(u32, u32)>),
    Texts(std::array::IntoIter<Piece<'a, 'a, str>, 2>),
}

impl<'a> SpelledOut<'a> {
    pub(super) fn texts(texts: [String; 2]) -> Self {
        SpelledOut::Texts(texts.map(Piece::Owned).into_iter())
    }

    /// The elements among the properties at the cursor. Its `length` counts, as in JavaScript.
    pub(super) fn sparse(mut properties: Cursor<'a>) -> Result<Self> {
        let (mut slots, mut length, mut scratch) = (Vec::new(), None, String::new());
        wire::each_property(&mut properties, |mut key, value| {
            match key.string(&mut scratch).as_deref() {
                Ok("length") => length = value.clone().small_u64().and_then(|n| n.try_into().ok()),
                Ok(key) => {
                    let index = wire::parse_index(key).filter(|&index| index < u32::MAX);
                    slots.extend(index.map(|index| (index, value.at as u32)));
                }
                Err(_) => {}
            }
            value.skip_scalar()
        })?;
        slots.sort_unstable_by(|a, b| b.cmp(a));
        slots.dedup_by_key(|(index, _)| *index);
        let length = length.unwrap_or(slots.first().map_or(0, |(highest, _)| highest + 1));
        Ok(SpelledOut::Sparse(0..length, slots))
    }

    pub(super) fn holes(&self) -> u64 {
        match self {
            SpelledOut::Sparse(indexes, slots) => indexes.len().saturating_sub(slots.len()) as u64,
            _ => 0,
        }
    }

    /// The elements left, if the input holds that many.
    pub(super) fn backed_len(&self) -> Option<usize> {
        match self {
            SpelledOut::Numbers(kind, bytes) => Some(bytes.len() / kind.element_size()),
            _ => None,
        }
    }
}

impl<'a> CellDecoder<'a, '_> {
    pub(super) fn open_spelled_out<'s>(
        &mut self,
        cell: CellNumber,
        elements: SpelledOut<'a>,
    ) -> Found<'a, 's> {
        self.spelled_out.push(elements);
        Token::Seq(self.open(cell, self.message.start(cell), Walk::SpelledOut))
    }

    /// Moves to the next element of the innermost such sequence, or drops it and returns false.
    pub(super) fn advance_spelled_out(&mut self, cell: CellNumber) -> bool {
        let element = match self.spelled_out.last_mut() {
            Some(SpelledOut::Numbers(kind, bytes)) if bytes.start < bytes.end => {
                let start = bytes.start;
                bytes.start += kind.element_size();
                Some(number(*kind, self.message.decoded(start..bytes.start)))
            }
            Some(SpelledOut::Sparse(indexes, slots)) => {
                let index = indexes.next();
                if let Some((_, offset)) = slots.pop_if(|(next, _)| Some(*next) == index) {
                    self.cursor.at = offset as usize;
                    return true;
                }
                index.map(|_hole| Scalar::Null)
            }
            Some(SpelledOut::Texts(texts)) => texts.next().map(Scalar::Str),
            _ => None,
        };
        let Some(element) = element else {
            self.spelled_out.pop();
            return false;
        };
        self.move_to_item(cell, Item::Scalar(element));
        true
    }
}

fn number<'a>(kind: ViewKind, little_endian: &[u8]) -> Scalar<'a, 'a> {
    let bits = little_endian.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
    let unused = 64 - 8 * little_endian.len();
    match kind {
        ViewKind::F32 => Scalar::F32(f32::from_bits(bits as u32)),
        ViewKind::F64 => Scalar::F64(f64::from_bits(bits)),
        ViewKind::I8 | ViewKind::I16 | ViewKind::I32 | ViewKind::I64 => {
            Scalar::I64((bits << unused).cast_signed() >> unused)
        }
        _ => Scalar::U64(bits),
    }
}
