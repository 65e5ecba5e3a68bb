//! The running charge against the expansion limit.
//!
//! A package may hold far more than the limit and still be read, by a type that skips that part.
//! So the limit is granted in steps, and a reading that looks set to pass it is stopped early.

use crate::error::Result;
use crate::kpv2::package::Package;
use crate::limits::Limit;

/// What any reading may expand before the size of the whole is looked at.
const ON_TRUST: u64 = 64 << 20;
/// What is left to a type that takes anything, once it has begun a value that is too large.
/// Dynamic values take many times their charge in memory.
const LAST_CHANCE: u64 = 1 << 20;

pub(super) struct Allowance {
    granted: u64,
    withheld: u64,
    /// The node that the reading began at.
    root: u32,
}

impl Allowance {
    #[inline]
    pub(super) fn new(package: &Package<'_>, root: u32) -> Self {
        let limit = package.limits().expansion();
        Allowance { granted: limit.min(ON_TRUST), withheld: limit.saturating_sub(ON_TRUST), root }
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

    #[cold]
    fn review(&mut self, package: &Package<'_>, bytes: u64) -> Result<()> {
        let limits = package.limits();
        if self.withheld > 0 && package.expanded_size(self.root) <= limits.expansion() {
            self.granted += std::mem::take(&mut self.withheld);
        }
        self.try_charge(bytes).ok_or_else(|| limits.exceeded(Limit::Expansion))
    }

    /// Notes that all of a node is likely to be expanded.
    #[inline]
    pub(super) fn expect_whole(&mut self, package: &Package<'_>, id: u32) {
        if package.expanded_size(id) > package.limits().expansion() {
            (self.granted, self.withheld) = (self.granted.min(LAST_CHANCE), 0);
        }
    }
}
