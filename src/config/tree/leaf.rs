//! Durations, sizes, ranges and the like, which the pkl decoder reads as each type asks.

use std::sync::LazyLock;

use crate::codec::Codec;
use crate::data::Data;
use crate::error::Result;
use crate::limits::Budget;
use crate::pkl::Options;
use crate::pkl::model::{Document, Value};

/// The reading charges for ranges itself, since it sees those of all layers.
static UNLIMITED: LazyLock<Options> = LazyLock::new(|| Options::new().max_expansion(u64::MAX));

pub(crate) type PklDecoder<'a> = <Options as Codec>::Decoder<'a, 'static>;

pub(crate) struct PklLeaf {
    pub(crate) value: Value,
    encoded: Vec<u8>,
}

impl PklLeaf {
    pub(crate) fn new(value: Value) -> Result<Box<PklLeaf>> {
        let document = Document::new(value);
        Ok(Box::new(PklLeaf { encoded: document.to_vec()?, value: document.root }))
    }

    pub(crate) fn decoder(&self) -> Result<PklDecoder<'_>> {
        UNLIMITED.decoder(&self.encoded)
    }

    pub(crate) fn to_key(&self) -> Data {
        match &self.value {
            Value::IntSeq(range) => Data::from([range.start(), range.end(), range.step()]),
            other => other.deserialize_into().unwrap_or_default(),
        }
    }

    /// What it counts as against the expansion limit once it is spelled out.
    pub(crate) fn expansion(&self) -> u64 {
        let Value::IntSeq(range) = &self.value else { return 0 };
        u64::try_from(range.len()).unwrap_or(u64::MAX).saturating_mul(Budget::VALUE)
    }
}
