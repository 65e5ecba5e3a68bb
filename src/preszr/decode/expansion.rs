//! The expansion limit.
//!
//! Reading a cell once is free, since the input pays for it. Each further reading is charged, and
//! so is each hole in an array. That alone would let a bomb fill the whole limit before it is
//! refused, so whenever the charge has doubled we also forecast its end from the graph.

use super::forecast::{Habits, text_cost};
use crate::error::{Error, Result};
use crate::limits::{Budget, Limit, Limits};
use crate::preszr::wire::{CellNumber, Message};

pub(super) struct Expansion<'a> {
    charged: u64,
    /// The charge past which the limit is looked at.
    checkpoint: u64,
    limit: u64,
    pub(super) habits: Habits<'a>,
}

impl Expansion<'_> {
    /// A forecast takes a pass over the input, so the first waits until it costs little in comparison.
    #[inline]
    pub(super) fn new(limits: &Limits, input_len: usize) -> Self {
        let limit = limits.expansion();
        let checkpoint = limit.min((1 << 20) + 4 * input_len as u64);
        Expansion { charged: 0, checkpoint, limit, habits: Habits::default() }
    }

    /// Charges for a string cell of `len` bytes, unless that would pass the checkpoint.
    #[inline(always)]
    pub(super) fn try_repeat_string(&mut self, len: usize) -> bool {
        let charged = self.charged + Budget::VALUE + len as u64;
        let is_within = charged <= self.checkpoint;
        if is_within {
            self.charged = charged;
        }
        is_within
    }

    pub(super) fn repeat(&mut self, message: &mut Message<'_>, cell: CellNumber) -> Result<()> {
        let cost = text_cost(message, cell);
        self.charge(message, cost)
    }

    pub(super) fn charge(&mut self, message: &mut Message<'_>, cost: u64) -> Result<()> {
        self.charged = self.charged.saturating_add(cost);
        if self.charged <= self.checkpoint { Ok(()) } else { self.review(message) }
    }

    #[cold]
    fn review(&mut self, message: &mut Message<'_>) -> Result<()> {
        // A forecast can be too high for an erratic type, or where it looks ahead of the reading.
        // Until then a type gets what honest data is likely to need.
        let trusted = self.limit / 256 + 64 * message.len as u64;
        let is_trusted = self.charged <= trusted;
        // A bomb may lie behind a name or a cell that the forecast spares.
        if !is_trusted && self.charged > self.limit / 8 {
            self.habits.spare_nothing();
        }
        let is_excused = is_trusted && self.habits.is_erratic();
        if self.charged > self.limit
            || (!is_excused && self.habits.forecast(message, !is_trusted) > self.limit)
        {
            return Err(Error::over_limit(Limit::Expansion, self.limit));
        }
        let doubled = self.charged.saturating_mul(2);
        let next = match (is_excused, is_trusted) {
            (true, _) => trusted,
            (false, true) => doubled.min(trusted),
            (false, false) => doubled,
        };
        self.checkpoint = self.limit.min(next);
        Ok(())
    }
}
