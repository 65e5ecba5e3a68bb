//! The running charge against the expansion limit.
//!
//! A package may hold far more than the limit and still be read, by a type that skips that part.
//! So the limit is granted in steps, and a reading that looks set to pass it is stopped early.

use crate::error::Result;
use crate::kpv2::conventions::{Tag, unescape};
use crate::kpv2::wire::package::{ByteCost, Package};
use crate::limits::{Budget, Limit};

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
    /// How the type has read bytes most lately.
    byte_cost: ByteCost,
}

impl Allowance {
    #[inline]
    pub(super) fn new(package: &Package<'_>, root: u32) -> Self {
        let limit = package.limits().expansion();
        let granted = limit.min(ON_TRUST + Budget::VALUE * package.len() as u64);
        let (withheld, byte_cost) = (limit - granted, ByteCost::Byte);
        Allowance { granted, withheld, root, root_fields: None, byte_cost }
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
        self.byte_cost = cost;
        self.charge(package, cost.times(len as u64))
    }

    #[cold]
    fn review(&mut self, package: &Package<'_>, bytes: u64) -> Result<()> {
        let limits = package.limits();
        if self.withheld > 0 && self.forecast(package) <= limits.expansion() {
            self.granted += std::mem::take(&mut self.withheld);
        }
        self.try_charge(bytes).ok_or_else(|| limits.exceeded(Limit::Expansion))
    }

    fn forecast(&self, package: &Package<'_>) -> u64 {
        let size = |id| package.expanded_size(id, self.byte_cost);
        let Some(wanted) = self.root_fields else { return size(self.root) };
        let fields = package.fields(self.root).filter(|(edge, _)| {
            edge.tag == Tag::Entries || wanted.contains(&unescape(package.symbol(edge.symbol)))
        });
        fields.map(|(_, child)| size(child)).sum()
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
