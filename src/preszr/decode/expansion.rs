//! The expansion limit.
//!
//! Reading a cell once is free, since the input pays for it. Each further reading is charged, and
//! so is each hole in an array. That alone would let a bomb fill the whole limit before it is
//! refused, so whenever the charge has doubled we also forecast its end from the graph.
//!
//! A forecast spares what the type has been seen to skip, and a bomb can hide just there. So once
//! the copies may take much memory, the reading goes on only if the graph fits at worst. Bytes
//! that the type keeps whole may go on to the limit, if the graph fits with all bytes kept whole.
//! What it has plainly been doing, such as leaving out the cycles of a large graph, is taken on
//! trust until the copies have doubled.
//!
//! Those steps come later in a larger message. So that padding buys a plain bomb nothing, we also
//! glance at the cells seen so far, at amounts of copies that are the same for every message.

use super::costs::text_cost;
use super::forecast::Scope;
use super::habits::{Habits, Split};
use crate::de::Want;
use crate::error::{Error, Result};
use crate::limits::{Budget, Limit, Limits};
use crate::preszr::wire::{CellNumber, Kind, Message, Visit};

// The memory that copies take beyond their charge, in `serde_json::Value` and std's collections. A
// `Vec` has room for at least four items and a `BTreeMap` for eleven.
const CONTAINER_OVERHEAD: u64 = 128;
const MAP_OVERHEAD: u64 = 640;
const TREE_VALUE_OVERHEAD: u64 = 256;
/// For a value whose type is not known. In serde's buffer, it may yet become a large struct.
const DYNAMIC_VALUE_OVERHEAD: u64 = 1024;
/// The footprint for each byte of a message up to which a type's habits are trusted. A bomb can
/// hide behind them, so a small message gets none of that.
const TRUST_PER_BYTE: u64 = 4096;

pub(super) struct Expansion<'a> {
    charged: u64,
    /// The charge past which the limit is looked at.
    checkpoint: u64,
    limit: u64,
    /// The [footprint](Self::footprint) past which the graph must fit at worst.
    ceiling: u64,
    /// The overhead past which the cells seen so far are added up.
    next_glance: u64,
    /// The latest container to be copied on its own, not as a part of another copy.
    copy: Option<CellNumber>,
    overhead: u64,
    /// The part of the charge that is for buffers that the type kept whole.
    kept_bytes: u64,
    /// Whether the footprint leaves those out.
    excuses_kept_bytes: bool,
    pub(super) habits: Habits<'a>,
}

impl Expansion<'_> {
    /// A forecast takes a pass over the input, so the first waits until it costs little in comparison.
    #[inline]
    pub(super) fn new(limits: &Limits, input_len: usize) -> Self {
        let (limit, ceiling) = (limits.expansion(), ceiling(limits, input_len));
        Expansion {
            charged: 0,
            checkpoint: limit.min(ceiling).min((1 << 20) + 4 * input_len as u64),
            limit,
            ceiling,
            next_glance: 16 << 20,
            copy: None,
            overhead: 0,
            kept_bytes: 0,
            excuses_kept_bytes: false,
            habits: Habits::default(),
        }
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

    pub(super) fn repeat(
        &mut self,
        message: &mut Message<'_>,
        cell: CellNumber,
        want: Want,
    ) -> Result<()> {
        let cost = text_cost(message, cell);
        if let Some(bracket @ (b'[' | b'{')) = message.start(cell).peek() {
            self.habits.has_copied = true;
            self.begin_copy(message, cell);
            self.add_overhead(match want {
                Want::Struct(..) => CONTAINER_OVERHEAD,
                _ if bracket == b'{' || message.kind(cell) == Kind::Map => MAP_OVERHEAD,
                _ => CONTAINER_OVERHEAD,
            });
        }
        self.charge(message, cost)
    }

    #[inline(always)]
    fn add_overhead(&mut self, memory: u64) {
        self.overhead = self.overhead.saturating_add(memory);
    }

    fn begin_copy(&mut self, message: &Message<'_>, cell: CellNumber) {
        if !self.is_in_copy(message) {
            self.copy = Some(cell);
        }
    }

    /// Outside a copy, the input pays for every value.
    #[inline(always)]
    fn is_in_copy(&self, message: &Message<'_>) -> bool {
        self.copy.is_some_and(|cell| message.visit(cell) == Visit::Open)
    }

    /// Charges for values of `cell` that have no slots, before it is known how the type takes them.
    pub(super) fn spell_out(
        &mut self,
        message: &mut Message<'_>,
        cell: CellNumber,
        values: u64,
    ) -> Result<()> {
        self.begin_copy(message, cell);
        self.add_overhead(values * DYNAMIC_VALUE_OVERHEAD);
        self.charge(message, values * Budget::VALUE)
    }

    #[inline(always)]
    pub(super) fn note_dynamic_value(&mut self, message: &Message<'_>) {
        if self.is_in_copy(message) {
            self.add_overhead(DYNAMIC_VALUE_OVERHEAD);
        }
    }

    #[inline(always)]
    pub(super) fn note_memory(&mut self, message: &mut Message<'_>, memory: u64) -> Result<()> {
        if !self.is_in_copy(message) {
            return Ok(());
        }
        self.add_overhead(memory);
        self.charge(message, 0)
    }

    /// Charges for a copy of a buffer that the type keeps whole.
    pub(super) fn keep_bytes(&mut self, message: &mut Message<'_>, len: u64) -> Result<()> {
        self.kept_bytes += len;
        if self.excuses_kept_bytes {
            self.checkpoint = self.limit.min(self.checkpoint.saturating_add(len));
        }
        self.charge(message, len)
    }

    pub(super) fn charge(&mut self, message: &mut Message<'_>, cost: u64) -> Result<()> {
        self.charged = self.charged.saturating_add(cost);
        if self.charged > self.checkpoint || self.footprint() > self.ceiling {
            return self.review(message);
        }
        if self.overhead > self.next_glance { self.glance(message) } else { Ok(()) }
    }

    #[cold]
    fn glance(&mut self, message: &mut Message<'_>) -> Result<()> {
        self.next_glance = self.overhead.saturating_mul(4);
        if !self.habits.is_erratic() && self.habits.forecast(message, Scope::Seen) > self.limit {
            return Err(self.exceeded());
        }
        Ok(())
    }

    fn exceeded(&self) -> Error {
        Error::over_limit(Limit::Expansion, self.limit)
    }

    /// An estimate of the memory that the copies so far take.
    fn footprint(&self) -> u64 {
        let excused = if self.excuses_kept_bytes { self.kept_bytes } else { 0 };
        (self.charged - excused).saturating_add(self.overhead)
    }

    #[cold]
    fn review(&mut self, message: &mut Message<'_>) -> Result<()> {
        // A forecast can be too high for an erratic type, or where it looks ahead of the reading.
        // Until then a type gets what honest data is likely to need.
        let trusted = self.limit / 256 + 64 * message.len as u64;
        let is_trusted = self.charged <= trusted;
        let is_excused = is_trusted && self.habits.is_erratic();
        let scope = if is_trusted { Scope::Read } else { Scope::Ahead };
        if self.charged > self.limit
            || (!is_excused && self.habits.forecast(message, scope) > self.limit)
        {
            return Err(self.exceeded());
        }
        if self.footprint() > self.ceiling {
            if self.check_at_worst(message, Scope::All, Split::All).is_ok() {
                (self.ceiling, self.next_glance) = (u64::MAX, u64::MAX);
                self.checkpoint = self.limit;
                return Ok(());
            }
            self.go_on_trust(message)?;
        }
        let room = self.ceiling - self.footprint();
        let doubled = self.charged.saturating_mul(2);
        let next = match (is_excused, is_trusted) {
            (true, _) => trusted,
            (false, true) => doubled.min(trusted),
            (false, false) => doubled,
        };
        self.checkpoint = self.limit.min(next).min(self.charged.saturating_add(room));
        Ok(())
    }

    /// Gets the footprint under the ceiling again, if the type's habits make the graph fit.
    fn go_on_trust(&mut self, message: &mut Message<'_>) -> Result<()> {
        let most = TRUST_PER_BYTE * message.len as u64;
        let scope = match self.habits.skips_steadily() {
            _ if self.footprint() > most => Scope::All,
            true => Scope::Acyclic,
            false => Scope::Unshared,
        };
        if self.kept_bytes > 0 && !self.excuses_kept_bytes {
            self.check_at_worst(message, scope, Split::Nothing)?;
            self.excuses_kept_bytes = true;
        }
        if self.footprint() > self.ceiling {
            let keeps_bytes =
                self.footprint() <= most && self.kept_bytes >= self.charged / Budget::VALUE;
            let split = if keeps_bytes { Split::AllButKept } else { Split::All };
            self.check_at_worst(message, scope, split)?;
            self.ceiling = self.footprint().saturating_mul(2);
        }
        Ok(())
    }

    #[cold]
    fn check_at_worst(&self, message: &mut Message<'_>, scope: Scope, split: Split) -> Result<()> {
        let Some(root) = message.root() else { return Ok(()) };
        if self.habits.at_worst(root, split).forecast(message, scope) <= self.limit {
            return Ok(());
        }
        Err(self.exceeded().with_note(
            "a message that repeats this much is counted with the parts that a type may skip or \
             share, and with each repeated byte as a value",
        ))
    }
}

/// Without sharing, a message can take 64 times its size in memory too. The floor keeps a low
/// limit from refusing cyclic graphs beside a few copies.
#[inline]
fn ceiling(limits: &Limits, input_len: usize) -> u64 {
    (limits.expansion() / 8).max(64 * input_len as u64).max(128 << 20)
}

/// Refuses a message of our own that a reader would, having been charged `charged` for it.
pub(crate) fn check_readable(text: &[u8], charged: u64, limits: &Limits) -> Result<()> {
    if charged <= ceiling(limits, text.len()) {
        return Ok(());
    }
    let mut message = Message::open(str::from_utf8(text).map_err(Error::data)?)?;
    Expansion::new(limits, text.len()).check_at_worst(&mut message, Scope::All, Split::All)
}
