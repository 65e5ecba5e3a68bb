//! The running charge against the expansion limit.
//!
//! A package may hold far more than the limit and still be read, by a type that skips that part.
//! So the limit is granted in steps, and a reading that looks set to pass it is stopped early.
//!
//! Whether it passes can hang on how finely the type splits what is still to come. It then goes on
//! with caution: bytes that it keeps whole pay for themselves, and the rest is granted in proportion
//! to the package, until the type splits bytes in bulk.

use crate::error::Result;
use crate::kpv2::caution::{
    MAP_TRUST, MEMORY_PER_CHARGE, most_split, on_trust, over_caution, text_credit, with_caution,
};
use crate::kpv2::conventions::{Tag, unescape};
use crate::kpv2::wire::package::{Meaning, Package, Split};
use crate::limits::{Budget, Limit};

/// What is left to a type that takes anything, in a value or a package that is too large.
const LAST_CHANCE: u64 = 1 << 20;
/// The same for one that may be serde's buffer, from which a value can become a large type unseen.
const LAST_CHANCE_IN_BUFFER: u64 = 128 << 10;
/// A type of more bytes than this takes more memory than [`MEMORY_PER_CHARGE`] allows for.
const LARGE_TYPE: u64 = 80;
/// The most that a tag of a list, an option or a bool adds to the charge when it is read as a tag.
const SPLIT_TAG: u64 = 64;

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
    /// What has been withheld for large types.
    large_type_trust: u64,
    /// What the conventions read as tags stand for, until the package is known to fit as tags.
    split_conventions: Option<u64>,
    /// What the bytes read as values were charged, less the bytes that have been kept whole since.
    split_bytes: u64,
    /// What takes the value at hand, if that takes anything.
    /// The least last chance of the takers so far.
    last_chance: u64,
}

impl Allowance {
    #[inline]
    pub(super) fn new(package: &Package<'_>, root: u32) -> Self {
        let limit = package.limits().expansion();
        let granted = limit.min(on_trust(package.len(), package.node_count()));
        let withheld = limit - granted;
        Allowance {
            granted,
            withheld,
            root,
            root_fields: None,
            credit: 0,
            is_cautious: false,
            large_type_trust: 0,
            split_conventions: Some(0),
            split_bytes: 0,
            last_chance: u64::MAX,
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
    pub(super) fn withhold(&mut self, bytes: u64) {
        let taken = if self.withheld > 0 { self.granted.min(bytes) } else { 0 };
        (self.granted, self.withheld) = (self.granted - taken, self.withheld + taken);
    }

    /// A cautious reading is spared this, since the writer cannot foresee it.
    #[inline(always)]
    pub(super) fn note_room(&mut self, size: u64, count: u64) {
        if size > LARGE_TYPE && self.withheld > 0 && !self.is_cautious {
            let trust = self.granted.min(size * count / MEMORY_PER_CHARGE);
            self.large_type_trust += trust;
            self.withhold(trust);
        }
    }

    /// Notes that the type reads the convention at `id` as its tags, which no grant allows for.
    pub(super) fn split_convention(&mut self, package: &Package<'_>, id: u32) -> Result<()> {
        let Some(so_far) = &mut self.split_conventions else { return Ok(()) };
        let (node, limits) = (package.node(id), &package.limits());
        let is_one_tag =
            node.is_list() || node.is_null() || node.is(Meaning::Some) || node.is(Meaning::Bool);
        // Each tag of a number may become a map.
        let weight = MAP_TRUST / Budget::VALUE;
        *so_far +=
            if is_one_tag { SPLIT_TAG } else { weight * package.expanded_size(id, Split::Tags) };
        if *so_far > most_split(limits, package.len()) {
            if self.forecast(package, Split::Tags) > limits.expansion() {
                return Err(over_caution(limits));
            }
            self.split_conventions = None;
        }
        Ok(())
    }

    /// Charges for a byte string of length `len`.
    pub(super) fn charge_bytes(
        &mut self,
        package: &Package<'_>,
        len: usize,
        split: Split,
    ) -> Result<()> {
        let (cost, limits) = (split.bytes(len as u64), &package.limits());
        if split == Split::Nothing {
            self.credit += cost;
            self.split_bytes = self.split_bytes.saturating_sub(cost);
            return self.charge(package, cost);
        }
        self.split_bytes += cost;
        if self.split_bytes > most_split(limits, package.len()) {
            self.split_bytes = 0;
            if self.forecast(package, Split::Bytes) > limits.expansion() {
                return Err(over_caution(limits));
            }
        }
        self.charge(package, cost)
    }

    #[cold]
    fn review(&mut self, package: &Package<'_>, bytes: u64) -> Result<()> {
        let limits = &package.limits();
        if self.withheld > 0 && !self.is_cautious {
            if self.forecast(package, Split::Bytes) <= limits.expansion() {
                self.granted += std::mem::take(&mut self.withheld);
            } else if self.forecast(package, Split::Nothing) <= limits.expansion() {
                self.is_cautious = true;
                let (len, nodes) = (package.len(), package.node_count());
                self.credit +=
                    with_caution(limits, len, nodes) - on_trust(len, nodes) + self.large_type_trust;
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
        let keys = package.fields(self.root).map(|(edge, _)| package.key_size(edge.symbol)).sum();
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
        let limit = package.limits().expansion();
        let chance = LAST_CHANCE_IN_BUFFER;
        let is_less = chance < self.last_chance;
        self.last_chance = self.last_chance.min(chance);
        let is_in_bomb = is_less
            && [split, Split::Nothing].iter().all(|&split| self.forecast(package, split) > limit);
        if is_in_bomb || package.expanded_size(id, split) > limit {
            (self.granted, self.withheld) = (self.granted.min(chance), 0);
        }
    }
}
