//! The running charge against the expansion limit.
//!
//! A package may hold far more than the limit and still be read, by a type that skips that part.
//! So the limit is granted in steps, and a reading that looks set to pass it is stopped early.
//!
//! Whether it passes can hang on how the type takes bytes that are still to come. It then goes on
//! with caution: bytes that it keeps whole pay for themselves, and little else is granted.

use crate::error::{Error, Result};
use crate::kpv2::conventions::{Tag, unescape};
use crate::kpv2::wire::package::{ByteCost, Package};
use crate::limits::{Budget, Limit, Limits};

/// What any reading may expand before the size of the whole is looked at, on top of a value for
/// each byte of input.
const ON_TRUST: u64 = 4 << 20;
/// What a container uses up of that beyond its charge, where it may become a map. A small map takes
/// up to forty times its charge in memory.
const MAP_TRUST: u64 = 128;
/// What is left to a type that takes anything, once it has begun a value that is too large.
const LAST_CHANCE: u64 = 1 << 20;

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
}

/// What a cautious reading of a package of `len` bytes may expand, on top of its credit.
fn with_caution(limits: &Limits, len: usize) -> u64 {
    on_trust(len).max(limits.expansion() / 32).max(32 << 20)
}

fn over_caution(limits: &Limits) -> Error {
    let note = "a package that repeats this much is counted with each byte as a value";
    limits.exceeded(Limit::Expansion).with_note(note)
}

/// The credit for a text of `len` bytes, which takes far less memory for its charge than values do.
#[inline(always)]
fn text_credit(len: usize) -> u64 {
    (len - len / 4) as u64
}

#[inline]
fn on_trust(len: usize) -> u64 {
    ON_TRUST + Budget::VALUE * len as u64
}

/// What a writer counts, to tell whether a cautious reading of its package would get to the end.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) bytes: u64,
    pub(crate) maps: u64,
    text_credit: u64,
}

impl Tally {
    #[inline(always)]
    pub(crate) fn add_text(&mut self, len: usize) {
        self.text_credit += text_credit(len);
    }

    /// `charge` is what the package of `len` bytes counts with its bytes kept whole.
    pub(crate) fn check(&self, charge: u64, len: usize, limits: &Limits) -> Result<()> {
        let is_cautious = charge + (Budget::VALUE - 1) * self.bytes > limits.expansion();
        let needed = charge + MAP_TRUST * self.maps - self.bytes - self.text_credit;
        if is_cautious && needed > with_caution(limits, len) {
            Err(over_caution(limits))
        } else {
            Ok(())
        }
    }
}

impl Allowance {
    #[inline]
    pub(super) fn new(package: &Package<'_>, root: u32) -> Self {
        let limit = package.limits().expansion();
        let granted = limit.min(on_trust(package.len()));
        let withheld = limit - granted;
        Allowance { granted, withheld, root, root_fields: None, credit: 0, is_cautious: false }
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

    /// Brings the review nearer, for a container that may become a map.
    #[inline(always)]
    pub(super) fn note_map(&mut self) {
        let taken = if self.withheld > 0 { self.granted.min(MAP_TRUST) } else { 0 };
        (self.granted, self.withheld) = (self.granted - taken, self.withheld + taken);
    }

    /// Charges for a byte string of length `len`.
    pub(super) fn charge_bytes(
        &mut self,
        package: &Package<'_>,
        len: usize,
        cost: ByteCost,
    ) -> Result<()> {
        if matches!(cost, ByteCost::Byte) {
            self.credit += len as u64;
        }
        self.charge(package, cost.times(len as u64))
    }

    #[cold]
    fn review(&mut self, package: &Package<'_>, bytes: u64) -> Result<()> {
        let limits = &package.limits();
        if self.withheld > 0 && !self.is_cautious {
            if self.forecast(package, ByteCost::Value) <= limits.expansion() {
                self.granted += std::mem::take(&mut self.withheld);
            } else if self.forecast(package, ByteCost::Byte) <= limits.expansion() {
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

    fn forecast(&self, package: &Package<'_>, cost: ByteCost) -> u64 {
        let size = |id| package.expanded_size(id, cost);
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
    pub(super) fn expect_whole(&mut self, package: &Package<'_>, id: u32, cost: ByteCost) {
        if package.expanded_size(id, cost) > package.limits().expansion() {
            (self.granted, self.withheld) = (self.granted.min(LAST_CHANCE), 0);
        }
    }
}
