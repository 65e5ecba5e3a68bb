//! The expansion limit in a format that shares parts.
//!
//! A running charge alone would let a bomb fill the whole limit before it is refused. So a reading
//! gets a small allowance first, and the rest only if the whole document fits the limit.

use crate::error::Result;
use crate::limits::Budget;

pub(crate) struct Allowance {
    /// What may be charged before the next review.
    granted: u64,
    /// What `granted` was at the last review, so that the rest has been charged since.
    at_review: u64,
    /// What is left before the document's size is looked at. `None` once it is known to fit.
    on_trust: Option<u64>,
    budget: Budget,
}

impl Allowance {
    #[inline]
    pub(crate) fn new(budget: Budget, on_trust: u64) -> Self {
        let granted = on_trust.min(budget.limit());
        Allowance { granted, at_review: granted, on_trust: Some(on_trust), budget }
    }

    /// Charges `bytes`, or declines because that takes a [`review`](Self::review).
    #[inline(always)]
    pub(crate) fn try_charge(&mut self, bytes: u64) -> Option<()> {
        self.granted = self.granted.checked_sub(bytes)?;
        Some(())
    }

    /// Charges `bytes`, and takes `weight` more from the allowance alone. `whole` works out what
    /// the document stands for, and is called at most once in a reading that goes on.
    pub(crate) fn review(
        &mut self,
        bytes: u64,
        weight: u64,
        whole: impl FnOnce() -> u64,
    ) -> Result<()> {
        let since_review = std::mem::take(&mut self.at_review) - std::mem::take(&mut self.granted);
        self.budget.charge(since_review)?;
        self.budget.charge(bytes)?;
        if let Some(on_trust) = self.on_trust {
            self.on_trust = on_trust.checked_sub((since_review + bytes).saturating_add(weight));
            if self.on_trust.is_none() && whole() > self.budget.limit() {
                // A type may swallow the error, and must not get any further for that.
                self.budget.charge(self.budget.limit() - self.budget.spent())?;
                let note =
                    "a document that repeats this much counts with the parts that a type skips";
                return Err(self.budget.exceeded().with_note(note));
            }
        }
        let left = self.budget.limit() - self.budget.spent();
        self.granted = self.on_trust.map_or(left, |on_trust| on_trust.min(left));
        self.at_review = self.granted;
        Ok(())
    }
}
