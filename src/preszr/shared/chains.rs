//! The depth limit for chains of shared values.
//!
//! Each link of a chain can be read near the root, pointing to the one before. Nothing nests on the
//! wire, and yet dropping the last link would recurse through them all.

use foldhash::HashMap;

use crate::error::Result;
use crate::limits::{Limit, Limits};

#[derive(Default)]
pub(crate) struct Chains {
    /// The depth of the deepest shared value inside the current one, were all spelled out.
    deepest: usize,
    /// How far below each finished value its deepest shared value lies.
    heights: Option<HashMap<usize, usize>>,
}

/// A shared value that is being read or written.
pub(crate) struct ChainLink {
    identity: usize,
    depth: usize,
    outer_deepest: usize,
}

impl Chains {
    pub(crate) fn enter(&mut self, identity: usize, depth: usize) -> ChainLink {
        let height = self.heights.as_ref().and_then(|heights| heights.get(&identity));
        let deepest = depth + height.copied().unwrap_or(0);
        ChainLink { identity, depth, outer_deepest: std::mem::replace(&mut self.deepest, deepest) }
    }

    /// Ends a value that a strong pointer led to.
    pub(crate) fn leave(&mut self, link: ChainLink, limits: &Limits) -> Result<()> {
        let deepest = self.deepest;
        self.leave_weak(link);
        self.deepest = self.deepest.max(deepest);
        if deepest > limits.depth() { Err(limits.exceeded(Limit::Depth)) } else { Ok(()) }
    }

    /// Ends a value that its parent does not own.
    pub(crate) fn leave_weak(&mut self, link: ChainLink) {
        let height = std::mem::replace(&mut self.deepest, link.outer_deepest) - link.depth;
        if height > 0 {
            self.heights.get_or_insert_default().insert(link.identity, height);
        }
    }
}
