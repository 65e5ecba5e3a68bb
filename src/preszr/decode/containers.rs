//! Moving through an open cell, and back to its parent.

use super::{CellDecoder, Place};
use crate::error::Result;
use crate::preszr::wire::{CellNumber, Slot, Visit, pair_mark};
use crate::text::json::Cursor;

/// An open sequence or map.
#[derive(Clone, Copy)]
pub struct Open {
    pub(super) cell: CellNumber,
    /// Where the parent goes on.
    resume: u32,
    /// Where the current key starts.
    pub(super) key: u32,
    pub(super) walk: Walk,
    is_at_start: bool,
}

/// How a container is laid out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Walk {
    Slots,
    Properties,
    /// The second object of `[by symbol, by name]`, in a cell that has been checked.
    NamedPart,
    /// A Map, read as a map or as a sequence of pairs.
    Entries,
    /// One such pair, with this many slots still to come.
    Pair(u8),
    /// The last of [`CellDecoder::spelled_out`].
    SpelledOut,
}

impl<'a> CellDecoder<'a, '_> {
    /// Moves past the bracket at `start`. The cursor is where the parent goes on.
    #[inline(always)]
    pub(super) fn open(&mut self, cell: CellNumber, start: Cursor<'a>, walk: Walk) -> Open {
        self.message.set_visit(cell, Visit::Open);
        let resume = std::mem::replace(&mut self.cursor.at, start.at + 1) as u32;
        Open { cell, resume, key: 0, walk, is_at_start: true }
    }

    pub(super) fn open_pair(&mut self) -> Result<Open> {
        pair_mark(&mut self.cursor, b'[')?;
        Ok(Open { cell: 0, resume: 0, key: 0, walk: Walk::Pair(2), is_at_start: true })
    }

    /// The cursor is past the cell's closing bracket.
    #[inline(always)]
    fn close(&mut self, open: &Open) -> Result<bool> {
        if self.cursor.at != self.message.end(open.cell) {
            self.check_end(open.cell)?;
        }
        Ok(self.leave(open))
    }

    #[inline(never)]
    fn check_end(&self, cell: CellNumber) -> Result<()> {
        self.message.check_end(cell, self.cursor)
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, open: &Open) -> bool {
        self.message.set_visit(open.cell, Visit::Read);
        self.cursor.at = open.resume as usize;
        false
    }

    #[inline(always)]
    pub(super) fn advance_in_seq(&mut self, seq: &mut Open) -> Result<bool> {
        if !matches!(seq.walk, Walk::Slots) {
            return self.advance_in_other_seq(seq);
        }
        if self.cursor.next_element(std::mem::take(&mut seq.is_at_start))? {
            return Ok(true);
        }
        self.close(seq)
    }

    #[inline(never)]
    fn advance_in_other_seq(&mut self, seq: &mut Open) -> Result<bool> {
        match seq.walk {
            Walk::SpelledOut => Ok(self.advance_spelled_out(seq.cell) || self.leave(seq)),
            Walk::Pair(0) => pair_mark(&mut self.cursor, b']').map(|()| false),
            Walk::Pair(left) => {
                if !std::mem::take(&mut seq.is_at_start) {
                    pair_mark(&mut self.cursor, b',')?;
                }
                seq.walk = Walk::Pair(left - 1);
                Ok(true)
            }
            _ if self.cursor.next_element(std::mem::take(&mut seq.is_at_start))? => {
                // The shortcuts must not take a stray scalar for the pair.
                pair_mark(&mut self.cursor.clone(), b'[')?;
                self.place = Place::Pair;
                Ok(true)
            }
            _ => self.close(seq),
        }
    }

    #[inline(always)]
    pub(super) fn advance_in_map(&mut self, map: &mut Open) -> Result<bool> {
        if matches!(map.walk, Walk::Entries) {
            return self.advance_in_entries(map);
        }
        if self.cursor.next_key(std::mem::take(&mut map.is_at_start))?
            && (!self.hides_undefined || self.pass_undefined()?)
        {
            map.key = self.cursor.at as u32;
            self.place = Place::Name;
            return Ok(true);
        }
        if matches!(map.walk, Walk::NamedPart) { Ok(self.leave(map)) } else { self.close(map) }
    }

    /// From a property's name, moves on to the first that is not `undefined`, if there is one.
    #[inline(never)]
    fn pass_undefined(&mut self) -> Result<bool> {
        loop {
            let mut ahead = self.cursor;
            let slot = ahead
                .skip_string()
                .and_then(|()| ahead.colon())
                .and_then(|()| self.message.slot(&mut ahead));
            if !matches!(slot, Ok(Slot::Undefined)) {
                return Ok(true);
            }
            self.cursor = ahead;
            self.undefined_hidden += 1;
            if !self.cursor.next_key(false)? {
                return Ok(false);
            }
        }
    }

    #[inline(never)]
    fn advance_in_entries(&mut self, map: &mut Open) -> Result<bool> {
        let is_first = std::mem::take(&mut map.is_at_start);
        if !is_first {
            pair_mark(&mut self.cursor, b']')?;
        }
        if !self.cursor.next_element(is_first)? {
            return self.close(map);
        }
        pair_mark(&mut self.cursor, b'[')?;
        map.key = self.cursor.at as u32;
        Ok(true)
    }

    #[inline(always)]
    pub(super) fn advance_to_value(&mut self, map: &Open) -> Result<()> {
        match map.walk {
            Walk::Entries => self.advance_in_entry(),
            _ => self.cursor.colon(),
        }
    }

    #[inline(never)]
    fn advance_in_entry(&mut self) -> Result<()> {
        pair_mark(&mut self.cursor, b',')
    }
}
