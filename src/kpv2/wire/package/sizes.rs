//! How much data each node stands for once its shared parts are spelled out.

use super::node::utf8_len;
use super::{Meaning, Node, Package};
use crate::kpv2::conventions::unescape;
use crate::limits::Budget;

/// What a bit costs when it is read as a value under its tag, `0` or `1`.
const BIT: u64 = Budget::VALUE + 1;
/// The same for a byte of a chain, whose tag is two hex digits.
const CHAIN_BYTE: u64 = Budget::VALUE + 2;
/// The most that a character read as tags and bits costs for each byte of its UTF-8.
const CHAR_BYTE: u64 = 256;

impl Package<'_> {
    /// What reading all that is inside a node counts against the expansion limit, at most, with
    /// bytes kept whole. The first call works it out for every node.
    pub(crate) fn expanded_size(&self, id: u32) -> u64 {
        let sizes = self.expanded_sizes.get_or_init(|| {
            let mut sizes = Vec::with_capacity(self.tables.nodes.len());
            for (id, &node) in (0..).zip(&self.tables.nodes) {
                sizes.push(self.size_of(id, node, &sizes));
            }
            sizes
        });
        self.size_alone(id, sizes)
    }

    /// What a field or a tag counts as, apart from its value.
    #[inline(always)]
    pub(crate) fn key_size(&self, symbol: u32) -> u64 {
        Budget::VALUE + unescape(self.symbol(symbol)).len() as u64
    }

    /// The size of a node that no tag makes a number or bytes of. For bits, chains and byte lists
    /// `sizes` has only a count, short of the last word.
    #[inline]
    fn size_alone(&self, id: u32, sizes: &[u64]) -> u64 {
        let (node, size) = (self.node(id), sizes[id as usize]);
        match node.meaning() {
            Meaning::Bits => BIT * u64::from(node.payload.ilog2()) + 1,
            Meaning::FullBits | Meaning::LongBits => {
                BIT * (size + 64) + 1 + Budget::conversion(size / 8)
            }
            Meaning::Chain | Meaning::FullChain | Meaning::LongChain => {
                CHAIN_BYTE * (size + node.last_chain_bytes() as u64) + 1
            }
            Meaning::ByteList => (Budget::VALUE + 8 * BIT) * size,
            _ => size,
        }
    }

    #[inline]
    fn size_of(&self, id: u32, node: Node, earlier: &[u64]) -> u64 {
        let size = |id: u32| self.size_alone(id, earlier);
        let count = |id: u32| earlier[id as usize];
        let label = |edge: u32| unescape(self.symbol(self.edge(edge).symbol)).len() as u64;
        match node.meaning() {
            Meaning::Tuple | Meaning::Record | Meaning::Cell => {
                let pattern = self.pattern_of(node);
                let named = u64::from(!node.is(Meaning::Tuple));
                (0..pattern.edge_count).fold(0, |sum: u64, ordinal| {
                    let name = named * label(pattern.first_edge + ordinal);
                    sum.saturating_add(Budget::VALUE + name)
                        .saturating_add(size(self.field(id, ordinal)))
                })
            }
            Meaning::Word => BIT * u64::from(self.pattern_of(node).edge_count),
            Meaning::Char => {
                let (edge, bits) = self.variant(id);
                size(bits).saturating_add(Budget::VALUE + label(edge))
            }
            Meaning::Variant => {
                size(node.second()).saturating_add(Budget::VALUE + label(node.first()))
            }
            Meaning::UnitVariant => label(node.first()),
            Meaning::Symbol => self.symbol(node.first()).len() as u64,
            Meaning::List => {
                let has_chars = self.node(node.second()).is(Meaning::Text);
                let tail =
                    size(node.second()).saturating_mul(if has_chars { CHAR_BYTE } else { 1 });
                size(node.first()).saturating_add(Budget::VALUE).saturating_add(tail)
            }
            Meaning::Text => u64::from(utf8_len(node.code_point())) + size(node.second()),
            Meaning::ByteList | Meaning::LongBits | Meaning::LongChain => 1 + count(node.second()),
            Meaning::BigInteger => {
                let digits = count(node.second());
                let is_bits = self.node(node.second()).is(Meaning::LongBits);
                // The digits end in a word of 8 bytes, which has no size of its own.
                digits + Budget::conversion(8 + if is_bits { digits / 8 } else { digits })
            }
            Meaning::Bytes => {
                count(node.second()) + self.node(node.second()).last_chain_bytes() as u64
            }
            Meaning::Some if self.node(node.first()).is_null() => {
                size(node.second()) + Budget::VALUE
            }
            Meaning::Some | Meaning::Wrapper => size(node.second()),
            _ => 0,
        }
    }
}
