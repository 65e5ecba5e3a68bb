//! The running charge against the expansion limit.
//!
//! A package may hold far more than the limit and still be read, by a type that skips that part.
//! So the limit is granted in steps, and a reading that looks set to pass it is stopped early.
//!
//! Whether it passes can hang on how finely the type splits what is still to come. It then goes on
//! with caution: bytes that it keeps whole pay for themselves, and little else is granted.

use crate::error::Result;
use crate::kpv2::caution::{
    MAP_TRUST, MEMORY_PER_CHARGE, on_trust, over_caution, text_credit, with_caution,
};
use crate::kpv2::conventions::{Tag, unescape};
use crate::kpv2::wire::package::{Package, Split};
use crate::limits::{Budget, Limit};

/// What is left to a type that takes anything, once it has begun a value that is too large.
const LAST_CHANCE: u64 = 1 << 20;
/// The memory that large types may take before it counts, since the writer does not foresee it.
const UNCOUNTED_MEMORY: u64 = 32 << 20;

pub(super) struct Allowance {
    granted: u64,
    withheld: u64,
    /// The node that the reading began at.
    root: u32,
    /// The only fields of it that the type has asked for, if it is a struct.
    root_fields: Option<&'static [&'static str]>,
    /// What a cautious reading may still take of what is withheld.
    credit: u64,
    is_cautious: bool,
    /// The finest that the type is expected to split the rest.
    split: Split,
    large_values_memory: u64,
}

impl Allowance {
    #[inline]
    pub(super) fn new(package: &Package<'_>, root: u32) -> Self {
        let limit = package.limits().expansion();
        let granted = limit.min(on_trust(package.len()));
        let withheld = limit - granted;
        Allowance {
            granted,
            withheld,
            root,
            root_fields: None,
            credit: 0,
            is_cautious: false,
            split: Split::Bytes,
            large_values_memory: 0,
        }
    }

    /// Charges `bytes` if that needs no review.
    #[inline(always)]
    pub(super) fn try_charge(&mut self, bytes: u64) -> Option<()> {
        self.granted = self.granted.checked_sub(bytes)?;
        Some(())
    }

    #[inline(always)]
    pub(super) fn charge(&mut self, package: &Package<'_>, bytes: u64) -> Result<()> {
        match self.try_charge(bytes) {
            Some(()) => Ok(()),
            None => self.review(package, bytes),
        }
    }

    /// Charges for a text if that needs no review.
    #[inline(always)]
    pub(super) fn try_charge_text(&mut self, len: usize) -> Option<()> {
        self.try_charge(len as u64)?;
        self.credit += text_credit(len);
        Some(())
    }

    pub(super) fn charge_text(&mut self, package: &Package<'_>, len: usize) -> Result<()> {
        self.credit += text_credit(len);
        self.charge(package, len as u64)
    }

    /// Brings the review nearer, if one is to come.
    #[inline(always)]
    fn withhold(&mut self, bytes: u64) {
        let taken = if self.withheld > 0 { self.granted.min(bytes) } else { 0 };
        (self.granted, self.withheld) = (self.granted - taken, self.withheld + taken);
    }

    /// Notes a container that may become a map.
    #[inline(always)]
    pub(super) fn note_map(&mut self) {
        self.withhold(MAP_TRUST);
    }

    #[inline(always)]
    pub(super) fn note_large_value(&mut self, memory: u64) {
        self.large_values_memory += memory;
        if self.large_values_memory > UNCOUNTED_MEMORY {
            self.withhold(memory / MEMORY_PER_CHARGE);
        }
    }

    /// Notes that the type reads a convention as its tags, which no grant so far has allowed for.
    pub(super) fn note_split_convention(&mut self, package: &Package<'_>) {
        if self.split != Split::Tags && !self.is_cautious {
            let taken = self.granted.saturating_sub(on_trust(package.len()));
            (self.granted, self.withheld) = (self.granted - taken, self.withheld + taken);
            self.split = Split::Tags;
            if taken > 0 {
                // The grant has paid for the text and bytes so far.
                self.credit = 0;
            }
        }
    }

    /// Charges for a byte string of length `len`.
    pub(super) fn charge_bytes(
        &mut self,
        package: &Package<'_>,
        len: usize,
        split: Split,
    ) -> Result<()> {
        if split == Split::Nothing {
            self.credit += len as u64;
        }
        self.charge(package, split.bytes(len as u64))
    }

    #[cold]
    fn review(&mut self, package: &Package<'_>, bytes: u64) -> Result<()> {
        let limits = &package.limits();
        if self.withheld > 0 && !self.is_cautious {
            if self.forecast(package, self.split) <= limits.expansion() {
                self.granted += std::mem::take(&mut self.withheld);
            } else if self.forecast(package, Split::Nothing) <= limits.expansion() {
                self.is_cautious = true;
                self.credit += with_caution(limits, package.len()) - on_trust(package.len());
            } else {
                self.withheld = 0;
            }
        }
        let released = std::mem::take(&mut self.credit).min(self.withheld);
        (self.granted, self.withheld) = (self.granted + released, self.withheld - released);
        self.try_charge(bytes).ok_or_else(|| match self.withheld {
            0 => limits.exceeded(Limit::Expansion),
            _ => over_caution(limits),
        })
    }

    fn forecast(&self, package: &Package<'_>, split: Split) -> u64 {
        let size = |id| package.expanded_size(id, split);
        let Some(wanted) = self.root_fields else { return size(self.root) };
        let key = |symbol| Budget::VALUE + unescape(package.symbol(symbol)).len() as u64;
        let keys = package.fields(self.root).map(|(edge, _)| key(edge.symbol)).sum();
        let fields = package.fields(self.root).filter(|(edge, _)| {
            edge.tag == Tag::Entries || wanted.contains(&unescape(package.symbol(edge.symbol)))
        });
        fields.fold(keys, |sum, (_, child)| sum.saturating_add(size(child)))
    }

    /// Notes that the record `id` is read as a struct with these `fields`.
    #[inline(always)]
    pub(super) fn expect_fields(&mut self, id: u32, fields: &'static [&'static str]) {
        if id == self.root {
            self.root_fields = Some(fields);
        }
    }

    /// Notes that all of a node is likely to be expanded.
    #[inline]
    pub(super) fn expect_whole(&mut self, package: &Package<'_>, id: u32, split: Split) {
        if package.expanded_size(id, split) > package.limits().expansion() {
            (self.granted, self.withheld) = (self.granted.min(LAST_CHANCE), 0);
        }
    }
}
