//! The expansion limit.
//!
//! Reading a cell once is free, since the input pays for it. Each further reading is charged, and
//! so is each hole in an array.

use super::CellDecoder;
use super::costs::Cost;
use super::graph_size::graph_size;
use crate::allowance::Allowance;
use crate::error::{Error, Result};
use crate::limits::{Budget, Limits};
use crate::preszr::shared::Registry;
use crate::preszr::wire::Message;

/// What a copied value takes from the allowance, since it may become a map or a large struct.
const COPY_WEIGHT: u64 = 1024;

/// Without sharing, a message can take 64 times its size in memory too. The floor is for `Shared`
/// values still to come, which look like a bomb until they have been read.
#[inline]
fn on_trust(limits: &Limits, len: usize) -> u64 {
    (limits.expansion() / 8).max(64 * len as u64).max(128 << 20)
}

#[inline]
pub(super) fn allowance(limits: &Limits, len: usize) -> Allowance {
    Allowance::new(Budget::for_document(limits, len), on_trust(limits, len))
}

impl CellDecoder<'_, '_> {
    pub(super) fn charge(&mut self, cost: Cost) -> Result<()> {
        let CellDecoder { allowance, message, root_fields, registry, .. } = self;
        allowance.review(cost.bytes, cost.copies * COPY_WEIGHT, || {
            graph_size(message, *root_fields, registry.iter().flat_map(Registry::cells))
        })
    }
}

/// Refuses a message of our own that a reader would, having been charged `charged` for it.
#[inline]
pub(crate) fn check_readable(text: &[u8], charged: u64, limits: &Limits) -> Result<()> {
    allowance(limits, text.len()).review(charged, 0, || {
        let message = str::from_utf8(text).map_err(Error::data).and_then(Message::open);
        message.map_or(u64::MAX, |mut message| graph_size(&mut message, None, []))
    })
}
