//! How much data each node stands for once its shared parts are spelled out.

use super::node::utf8_len;
use super::{Meaning, Node, Package};
use crate::kpv2::conventions::unescape;
use crate::limits::Budget;

/// What each byte of a byte string counts as.
#[derive(Clone, Copy)]
pub(crate) enum ByteCost {
    Byte,
    /// The type makes a number of it, as `serde_json::Value` does.
    Value,
}

impl ByteCost {
    pub(crate) fn times(self, len: u64) -> u64 {
        match self {
            ByteCost::Byte => len,
            ByteCost::Value => len * Budget::VALUE,
        }
    }
}

impl Package<'_> {
    /// What reading all that is inside a node counts against the expansion limit, up to 4 GiB.
    /// The first call works it out for every node.
    pub(crate) fn expanded_size(&self, id: u32, cost: ByteCost) -> u64 {
        let sizes = self.expanded_sizes[cost as usize].get_or_init(|| {
            let mut sizes = Vec::with_capacity(self.tables.nodes.len());
            for (id, &node) in (0..).zip(&self.tables.nodes) {
                sizes.push(u32::try_from(self.size_of(id, node, &sizes, cost)).unwrap_or(u32::MAX));
            }
            sizes
        });
        sizes[id as usize].into()
    }

    #[inline]
    fn size_of(&self, id: u32, node: Node, earlier: &[u32], cost: ByteCost) -> u64 {
        let size = |id: u32| u64::from(earlier[id as usize]);
        let label = |edge: u32| unescape(self.symbol(self.edge(edge).symbol)).len() as u64;
        match node.meaning() {
            Meaning::Tuple | Meaning::Record | Meaning::Cell => {
                let pattern = self.pattern_of(node);
                let named = u64::from(!node.is(Meaning::Tuple));
                (0..pattern.edge_count).fold(0, |sum: u64, ordinal| {
                    let name = named * label(pattern.first_edge + ordinal);
                    sum.saturating_add(Budget::VALUE + name + size(self.field(id, ordinal)))
                })
            }
            Meaning::Word => Budget::VALUE * u64::from(self.pattern_of(node).edge_count),
            Meaning::Variant => Budget::VALUE + label(node.first()) + size(node.second()),
            Meaning::UnitVariant => label(node.first()),
            Meaning::Symbol => self.symbol(node.first()).len() as u64,
            Meaning::List => Budget::VALUE + size(node.first()) + size(node.second()),
            Meaning::Text => u64::from(utf8_len(node.code_point())) + size(node.second()),
            Meaning::ByteList | Meaning::LongBits | Meaning::LongChain => 1 + size(node.second()),
            Meaning::BigInteger => {
                let digits = size(node.second());
                let is_bits = self.node(node.second()).is(Meaning::LongBits);
                // The digits end in a word of 8 bytes, which has no size of its own.
                digits + Budget::conversion(8 + if is_bits { digits / 8 } else { digits })
            }
            Meaning::Bytes => cost.times(size(node.second())),
            Meaning::Some | Meaning::Wrapper => size(node.second()),
            _ => 0,
        }
    }
}
