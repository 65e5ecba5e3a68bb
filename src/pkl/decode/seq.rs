//! What reads as a sequence: collections, pairs, objects of elements and integer ranges.

use super::state::{Implied, Ranges, WireDecoder};
use crate::error::{Error, Result};
use crate::limits::{Budget, Nesting};
use crate::pkl::types::IntSeq;
use crate::pkl::wire::{self, Cursor, Head, Label, MemberKind, Observer};

pub struct OpenSeq {
    /// The values that lie one after another at the cursor.
    items: u32,
    then: Tail,
}

/// What comes after a sequence's plain items.
enum Tail {
    End,
    ExtraSlots(u32),
    /// Members, each with extra slots of its own to pass before the next.
    Elements {
        left: u32,
        member_extra: u32,
        extra: u32,
    },
    Range {
        next: i64,
        step: i64,
        left: u64,
    },
}

impl OpenSeq {
    #[inline(always)]
    pub(super) fn items(items: u32, extra: u32) -> Self {
        OpenSeq { items, then: if extra == 0 { Tail::End } else { Tail::ExtraSlots(extra) } }
    }

    pub(super) fn elements(left: u32, extra: u32) -> Self {
        OpenSeq { items: 0, then: Tail::Elements { left, member_extra: 0, extra } }
    }

    /// The start and the end of one of std's ranges.
    pub(super) fn bounds(range: IntSeq, is_inclusive: bool) -> Result<Self> {
        let end = range.end().checked_add((!is_inclusive).into()).filter(|_| range.step() == 1);
        let end = end.ok_or_else(|| {
            Error::data(
                "the IntSeq has a step or an end that a Rust range cannot; use `pkl::IntSeq`",
            )
        })?;
        let (next, step) = (range.start(), end.wrapping_sub(range.start()));
        Ok(OpenSeq { items: 0, then: Tail::Range { next, step, left: 2 } })
    }

    #[inline]
    pub(super) fn len(&self) -> Option<usize> {
        match self.then {
            Tail::Elements { left, .. } => Some(left as usize),
            Tail::Range { .. } => None,
            _ => Some(self.items as usize),
        }
    }

    /// Ends a range at once, as nothing of it is left in the input.
    pub(super) fn drop_range(&mut self) {
        if let Tail::Range { .. } = self.then {
            self.then = Tail::End;
        }
    }

    #[inline(always)]
    pub(super) fn next(&mut self, decoder: &mut WireDecoder<'_, '_>) -> Result<bool> {
        if self.items > 0 {
            self.items -= 1;
            return Ok(true);
        }
        if let Tail::End = self.then { Ok(false) } else { self.then.next(decoder) }
    }
}

impl Tail {
    #[cold]
    fn next(&mut self, decoder: &mut WireDecoder<'_, '_>) -> Result<bool> {
        let cursor = &mut decoder.cursor;
        match self {
            Tail::End | Tail::Range { left: 0, .. } => Ok(false),
            Tail::ExtraSlots(extra) => cursor.skip_items(*extra).map(|()| false),
            Tail::Elements { left, member_extra, extra } => {
                cursor.skip_items(*member_extra)?;
                if *left == 0 {
                    return cursor.skip_items(*extra).map(|()| false);
                }
                *left -= 1;
                (_, *member_extra) = cursor.member()?;
                cursor.element_index().map(|_| true)
            }
            Tail::Range { next, step, left } => {
                decoder.imply(Implied::Int(*next));
                (*next, *left) = (next.wrapping_add(*step), *left - 1);
                Ok(true)
            }
        }
    }
}

/// Whether the `len` members at `cursor` are all elements, numbered in order from 0.
pub(super) fn holds_only_elements(mut cursor: Cursor<'_>, len: u32) -> Result<bool> {
    for position in 0..len {
        let (kind, extra) = cursor.member()?;
        if kind != MemberKind::Element || cursor.element_index()? != u64::from(position) {
            return Ok(false);
        }
        if position + 1 < len {
            cursor.skip_items(1 + extra)?;
        }
    }
    Ok(true)
}

impl Ranges {
    fn add(&mut self, range: IntSeq) {
        let count = u64::try_from(range.len()).unwrap_or(u64::MAX);
        self.0 = self.0.saturating_add(count.saturating_mul(Budget::VALUE));
    }
}

impl Observer<'_> for Ranges {
    fn open(&mut self, _: Label<'_>, _: usize, head: &Head<'_>) {
        if let Head::IntSeq(range) = head {
            self.add(*range);
        }
    }
}

impl WireDecoder<'_, '_> {
    /// Opens a range, which is charged to the expansion limit in full.
    pub(super) fn range(&mut self, range: IntSeq) -> Result<OpenSeq> {
        let limits = self.options.limits;
        let before = self.ranges.0;
        self.ranges.add(range);
        // The ratio leaves this much free, so it can wait until the document's end is known.
        if before <= Budget::MODEST_RANGES && self.ranges.0 > Budget::MODEST_RANGES {
            let (mut cursor, mut all) = (self.cursor.at(0), Ranges::default());
            wire::walk(&mut cursor, Nesting::new(limits), &mut all)?;
            let fits = Budget::for_document(&limits, cursor.offset()).charge(all.0);
            // A type may swallow the error, and must not get a later range for that.
            fits.inspect_err(|_| self.ranges.0 = u64::MAX)?;
        }
        Budget::new(&limits).charge(self.ranges.0)?;
        let left = u64::try_from(range.len()).unwrap_or(u64::MAX);
        Ok(OpenSeq {
            items: 0,
            then: Tail::Range { next: range.start(), step: range.step(), left },
        })
    }
}
