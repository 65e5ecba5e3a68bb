//! The expansion limit. Every value is charged as it is read, since any may be shared.

use crate::allowance::Allowance;
use crate::error::Result;
use crate::kpv2::conventions::{Tag, unescape};
use crate::kpv2::wire::package::Package;
use crate::limits::Budget;

pub(super) struct Expansion {
    allowance: Allowance,
    /// The node that the reading began at.
    root: u32,
    /// The only fields of it that the type reads, if it is a struct.
    root_fields: Option<&'static [&'static str]>,
}

impl Expansion {
    /// A look at the whole takes a pass over the nodes, so a larger package puts it off.
    #[inline]
    pub(super) fn new(package: &Package<'_>, root: u32) -> Self {
        let on_trust =
            (4 << 20) + package.len() as u64 + Budget::VALUE * package.node_count() as u64;
        let budget = Budget::for_document(&package.limits(), package.len());
        let allowance = Allowance::new(budget, on_trust);
        Expansion { allowance, root: package.content(root), root_fields: None }
    }

    /// Charges `bytes` if that needs no review.
    #[inline(always)]
    pub(super) fn try_charge(&mut self, bytes: u64) -> Option<()> {
        self.allowance.try_charge(bytes)
    }

    #[inline(always)]
    pub(super) fn charge(&mut self, package: &Package<'_>, bytes: u64) -> Result<()> {
        self.try_charge(bytes).map_or_else(|| self.review(package, bytes), Ok)
    }

    /// Notes that the record `id` is read as a struct with these `fields`.
    #[inline(always)]
    pub(super) fn expect_fields(&mut self, id: u32, fields: &'static [&'static str]) {
        if id == self.root {
            self.root_fields = Some(fields);
        }
    }

    #[cold]
    fn review(&mut self, package: &Package<'_>, bytes: u64) -> Result<()> {
        self.allowance.review(bytes, 0, || {
            let Some(wanted) = self.root_fields else { return package.expanded_size(self.root) };
            let sizes = package.fields(self.root).map(|(edge, child)| {
                let is_read = edge.tag == Tag::Entries
                    || wanted.contains(&unescape(package.symbol(edge.symbol)));
                let value = if is_read { package.expanded_size(child) } else { 0 };
                value.saturating_add(package.key_size(edge.symbol))
            });
            sizes.fold(0, u64::saturating_add)
        })
    }
}
