//! Durations, sizes, ranges and the like, which the pkl decoder reads as each type asks.

use std::sync::LazyLock;

use crate::codec::Codec;
use crate::config::text::Reading;
use crate::config::tree::{Kind, Node};
use crate::data::Data;
use crate::error::Result;
use crate::limits::{Budget, Limit, Limits};
use crate::pkl::model::{Document, Value};
use crate::pkl::{DataSize, Options};

/// Ranges are charged to a [`RangeAllowance`], which sees those of all layers.
static UNLIMITED: LazyLock<Options> = LazyLock::new(|| Options::new().max_expansion(u64::MAX));

pub(in crate::config) type PklDecoder<'a> = <Options as Codec>::Decoder<'a, 'static>;

pub(in crate::config) struct PklLeaf {
    pub(super) value: Value,
    encoded: Vec<u8>,
}

impl PklLeaf {
    pub(super) fn kind(value: Value) -> Result<Kind> {
        let document = Document::new(value);
        Ok(Kind::Pkl(Box::new(PklLeaf { encoded: document.to_vec()?, value: document.root })))
    }

    pub(in crate::config) fn parse_data_size(text: &str) -> Option<Kind> {
        PklLeaf::kind(text.parse::<DataSize>().ok()?.into()).ok()
    }

    pub(in crate::config) fn decoder(&self) -> Result<PklDecoder<'_>> {
        UNLIMITED.decoder(&self.encoded)
    }

    /// How text that replaces this value is read.
    pub(in crate::config) fn reading(&self) -> Reading {
        match self.value {
            Value::Duration(_) => Reading::Duration,
            Value::DataSize(_) => Reading::DataSize,
            Value::IntSeq(_) => Reading::List,
            _ => Reading::String,
        }
    }

    pub(in crate::config) fn to_key(&self) -> Data {
        match &self.value {
            Value::IntSeq(range) => Data::from([range.start(), range.end(), range.step()]),
            other => other.deserialize_into().unwrap_or_default(),
        }
    }

    /// What it counts as against the expansion limit once it is spelled out.
    fn expansion(&self) -> u64 {
        let Value::IntSeq(range) = &self.value else { return 0 };
        u64::try_from(range.len()).unwrap_or(u64::MAX).saturating_mul(Budget::VALUE)
    }
}

/// How much more of the layers' integer ranges may be spelled out.
#[derive(Clone, Copy)]
pub(in crate::config) struct RangeAllowance {
    left: u64,
    limits: Limits,
}

impl RangeAllowance {
    pub(in crate::config) fn new<'a>(
        trees: impl Iterator<Item = &'a Node>,
        limits: Limits,
    ) -> Self {
        let is_bomb = total_expansion(trees) > limits.expansion();
        // The type may skip the large ranges.
        let left = limits.expansion().min(if is_bomb { Budget::MODEST_RANGES } else { u64::MAX });
        RangeAllowance { left, limits }
    }

    pub(in crate::config) fn charge(&mut self, leaf: &PklLeaf) -> Result<()> {
        let left = self.left.checked_sub(leaf.expansion());
        self.left = left.ok_or_else(|| self.limits.exceeded(Limit::Expansion))?;
        Ok(())
    }
}

fn total_expansion<'a>(trees: impl Iterator<Item = &'a Node>) -> u64 {
    let (mut waiting, mut total): (Vec<_>, u64) = (trees.collect(), 0);
    while let Some(node) = waiting.pop() {
        match &node.kind {
            Kind::Pkl(leaf) => total = total.saturating_add(leaf.expansion()),
            Kind::Seq(items) | Kind::Set(items) => waiting.extend(items),
            Kind::Map(map) => {
                waiting.extend(map.entries.iter().flat_map(|(key, value)| [key, value]))
            }
            _ => {}
        }
    }
    total
}
