//! Each distinct text once, under a number.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

#[derive(Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
    /// Each number with 32 bits of its hash, so that growing needs no text.
    table: HashTable<(u32, u32)>,
    hasher: RandomState,
}

/// A table takes some bits from each end of a hash.
#[inline]
pub(super) fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Names {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn text_len(&self) -> usize {
        self.text.len()
    }

    #[inline]
    fn span(&self, name: u32) -> std::ops::Range<usize> {
        let name = name as usize;
        name.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[name]
    }

    #[inline]
    pub(crate) fn get(&self, name: u32) -> &str {
        &self.text[self.span(name)]
    }

    #[inline]
    pub(crate) fn bytes(&self, name: u32) -> &[u8] {
        &self.text.as_bytes()[self.span(name)]
    }

    /// The number of `text`. A new text gets the next one.
    pub(crate) fn intern(&mut self, text: &str) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(text.as_bytes());
        let hash = hasher.finish() as u32;
        let is_same = |&(name, other): &(u32, u32)| {
            other == hash && crate::primitives::bytes::same(self.bytes(name), text.as_bytes())
        };
        if let Some(&(name, _)) = self.table.find(spread(hash), is_same) {
            return name;
        }
        let name = self.ends.len() as u32;
        self.text.push_str(text);
        self.ends.push(self.text.len());
        self.table.insert_unique(spread(hash), (name, hash), |&(_, hash)| spread(hash));
        name
    }

    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.table.clear();
    }

    pub(crate) fn capacity_bytes(&self) -> usize {
        self.text.capacity() + 8 * (self.ends.capacity() + self.table.capacity())
    }
}
