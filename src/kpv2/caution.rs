//! How much a reading may expand before the package is known to fit the expansion limit.
//!
//! The writer goes by the same rules, so as to write nothing that would be refused.

use crate::error::{Error, Result};
use crate::limits::{Budget, Limit, Limits};

/// The most memory that a unit of charge is taken to need. A `serde_json::Value` in a vector that
/// has just doubled comes to about that.
pub(super) const MEMORY_PER_CHARGE: u64 = 8;
/// What a container uses up beyond its charge, where it may become a map. A small map takes up to
/// forty times its charge in memory.
pub(super) const MAP_TRUST: u64 = 128;
/// The same for a sequence in a type that takes anything. A `Vec` has room for at least four.
pub(super) const SEQ_TRUST: u64 = 32;

const LEAST_TRUST: u64 = 4 << 20;

#[inline]
fn most_on_trust(len: usize) -> u64 {
    LEAST_TRUST + Budget::VALUE * len as u64
}

/// What any reading of a package of `len` bytes may expand before the size of the whole is looked
/// at. That look takes a pass over the nodes, so it is they that put it off, and not mere text.
#[inline]
pub(super) fn on_trust(len: usize, nodes: usize) -> u64 {
    most_on_trust(len).min(LEAST_TRUST + len as u64 + Budget::VALUE * nodes as u64)
}

/// How much of a package of `len` bytes a type may split before the whole must fit when split so.
pub(super) fn most_split(limits: &Limits, len: usize) -> u64 {
    most_on_trust(len).max(limits.expansion() / 128 * 3).max(24 << 20)
}

/// What a cautious reading may expand on top of its credit. Each row of a list takes two nodes, so
/// a list of any length has room for rows of 4 KiB.
pub(super) fn with_caution(limits: &Limits, len: usize, nodes: usize) -> u64 {
    most_split(limits, len).max(2048 * nodes as u64)
}

pub(super) fn over_caution(limits: &Limits) -> Error {
    let note = "a package that repeats this much is counted with each byte as a value, \
                or each tag if the type reads tags such as `cons`";
    limits.exceeded(Limit::Expansion).with_note(note)
}

/// The credit for a text of `len` bytes, which takes no more memory than its charge.
#[inline(always)]
pub(super) fn text_credit(len: usize) -> u64 {
    len as u64 - len as u64 / MEMORY_PER_CHARGE
}

/// What a writer counts, to tell whether a cautious reading of its package would get to the end.
#[derive(Default)]
pub(super) struct Tally {
    pub(super) bytes: u64,
    /// What its containers use up beyond their charge.
    pub(super) trust: u64,
    text_credit: u64,
}

impl Tally {
    #[inline(always)]
    pub(super) fn add_text(&mut self, len: usize) {
        self.text_credit += text_credit(len);
    }

    /// `charge` is what the package of `len` bytes counts with its bytes kept whole.
    pub(super) fn check(
        &self,
        charge: u64,
        len: usize,
        nodes: usize,
        limits: &Limits,
    ) -> Result<()> {
        let is_cautious = charge + (Budget::VALUE - 1) * self.bytes > limits.expansion();
        let needed = charge + self.trust - self.bytes - self.text_credit;
        if is_cautious && needed > with_caution(limits, len, nodes) {
            Err(over_caution(limits))
        } else {
            Ok(())
        }
    }
}
