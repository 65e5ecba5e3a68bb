//! The value section, in which each distinct node is written once, at its first use.
//!
//! Most nodes directly follow their latest child. Such a node cannot have been written before, and
//! it is found again by looking right after that child, so only the others go into a hash table.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::NONE;
use super::names::spread;
use crate::error::Result;
use crate::kpv2::conventions::bit_order;
use crate::kpv2::wire::{self, MAX_PACKAGE_LEN};
use crate::leb128::{self, write_unsigned};

/// Marks the pattern of a pair whose first child is the later one.
const REVERSED: u32 = 1 << 31;

/// What tells apart the nodes that have the same latest child.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    pattern: u32,
    /// A union's ordinal, a pair's other child, or where a wider product's children are kept.
    detail: u32,
}

/// The key of a node that is not to be found after its child.
const APART: Key = Key { pattern: NONE, detail: 0 };

struct Slot {
    key: Key,
    /// The latest child, or for a wide product the hash of all of them.
    anchor: u32,
    id: u32,
}

#[derive(Default)]
pub(in crate::kpv2) struct Dag {
    pub(in crate::kpv2) out: Vec<u8>,
    /// Where the node count goes.
    count_span: std::ops::Range<usize>,
    keys: Vec<Key>,
    narrow: HashTable<Slot>,
    wide: HashTable<Slot>,
    wide_children: Vec<u32>,
    hasher: RandomState,
}

impl Dag {
    /// Starts the section. A good guess at the number of nodes saves moving them at the end.
    pub(in crate::kpv2) fn begin(&mut self, likely_nodes: usize) {
        let start = self.out.len();
        write_unsigned(&mut self.out, likely_nodes as u64);
        self.count_span = start..self.out.len();
    }

    pub(in crate::kpv2) fn end(&mut self) -> Result<()> {
        let (count, len) = leb128::packed(self.next_id());
        self.out.splice(self.count_span.clone(), count.to_le_bytes().into_iter().take(len));
        if self.out.len() > MAX_PACKAGE_LEN { Err(wire::too_large()) } else { Ok(()) }
    }

    #[inline(always)]
    fn next_id(&self) -> u32 {
        self.keys.len() as u32
    }

    /// Whether no node can have `id` as a child yet.
    #[inline(always)]
    pub(in crate::kpv2) fn is_newest(&self, id: u32) -> bool {
        id + 1 == self.next_id()
    }

    #[inline(always)]
    fn add(&mut self, key: Key, record: [u32; 3]) -> u32 {
        if record[0] | record[1] | record[2] < 0x80 {
            self.out.extend_from_slice(&record.map(|number| number as u8));
        } else {
            self.write_long(record);
        }
        self.keys.push(key);
        self.next_id() - 1
    }

    #[inline]
    fn write_long(&mut self, record: [u32; 3]) {
        for number in record {
            write_unsigned(&mut self.out, number.into());
        }
    }

    /// The node with this key and anchor in the table. If there is none, the next is entered as it.
    #[inline]
    fn find_or_enter(&mut self, key: Key, anchor: u32) -> Option<u32> {
        let hash = |key: Key, anchor: u32| self.hasher.hash_one((key.pattern, key.detail, anchor));
        let is_same = |slot: &Slot| slot.key == key && slot.anchor == anchor;
        match self.narrow.entry(hash(key, anchor), is_same, |slot| hash(slot.key, slot.anchor)) {
            Entry::Occupied(found) => Some(found.get().id),
            Entry::Vacant(vacant) => {
                vacant.insert(Slot { key, anchor, id: self.keys.len() as u32 });
                None
            }
        }
    }

    #[inline(always)]
    fn narrow_node(&mut self, key: Key, anchor: u32, record: impl Fn(u32) -> [u32; 3]) -> u32 {
        match self.keys.get(anchor as usize + 1) {
            None => self.add(key, record(anchor)),
            Some(&after) if after == key => anchor + 1,
            Some(_) => self
                .find_or_enter(key, anchor)
                .unwrap_or_else(|| self.add(APART, record(self.next_id() - 1))),
        }
    }

    #[inline]
    pub(in crate::kpv2) fn variant(&mut self, pattern: u32, ordinal: u32, child: u32) -> u32 {
        let key = Key { pattern, detail: ordinal };
        self.narrow_node(key, child, |last| [pattern, ordinal, last - child])
    }

    /// The same for a caller that keeps track of these nodes itself, and knows this one to be new.
    #[inline]
    pub(in crate::kpv2) fn new_variant(&mut self, pattern: u32, ordinal: u32, child: u32) -> u32 {
        self.add(APART, [pattern, ordinal, self.next_id() - 1 - child])
    }

    #[inline]
    pub(in crate::kpv2) fn pair(&mut self, pattern: u32, first: u32, second: u32) -> u32 {
        let order = if first > second { REVERSED } else { 0 };
        let key = Key { pattern: pattern | order, detail: first.min(second) };
        self.narrow_node(key, first.max(second), |last| [pattern, last - first, last - second])
    }

    pub(in crate::kpv2) fn product(&mut self, pattern: u32, children: &[u32]) -> u32 {
        if let &[first, second] = children {
            return self.pair(pattern, first, second);
        }
        let id = self.next_id();
        let after_latest = children.iter().copied().max().map_or(0, |latest| latest + 1);
        let mut key = Key { pattern, detail: self.wide_children.len() as u32 };
        let is_same = |other: Key| {
            other.pattern == pattern
                && self.wide_children[other.detail as usize..].starts_with(children)
        };
        if let Some(&after) = self.keys.get(after_latest as usize) {
            if is_same(after) {
                return after_latest;
            }
            let hash = self.hasher.hash_one((pattern, children)) as u32;
            match self.wide.entry(
                spread(hash),
                |slot| is_same(slot.key),
                |slot| spread(slot.anchor),
            ) {
                Entry::Occupied(found) => return found.get().id,
                Entry::Vacant(vacant) => vacant.insert(Slot { key, anchor: hash, id }),
            };
            key = APART;
        }
        self.wide_children.extend_from_slice(children);
        self.keys.push(key);
        write_unsigned(&mut self.out, pattern.into());
        for &child in children {
            write_unsigned(&mut self.out, (id - 1 - child).into());
        }
        id
    }

    /// A product of `width` bits, each one of the nodes `bits`. The words of one pattern must all
    /// be written through this.
    pub(in crate::kpv2) fn word(
        &mut self,
        pattern: u32,
        width: usize,
        word: u64,
        bits: [u32; 2],
    ) -> u32 {
        if let Some(id) =
            self.find_or_enter(Key { pattern, detail: word as u32 }, (word >> 32) as u32)
        {
            return id;
        }
        let last = self.next_id() - 1;
        let references = bits.map(|bit| leb128::packed(last.saturating_sub(bit)));
        write_unsigned(&mut self.out, pattern.into());
        let mut end = self.out.len();
        self.out.resize(end + width * references[0].1.max(references[1].1) + size_of::<u64>(), 0);
        let out = self.out.as_mut_slice();
        for &shift in bit_order(width) {
            let (bytes, len) = references[(word >> shift & 1) as usize];
            out[end..end + size_of::<u64>()].copy_from_slice(&bytes.to_le_bytes());
            end += len;
        }
        self.out.truncate(end);
        self.keys.push(APART);
        last + 1
    }

    pub(in crate::kpv2) fn clear(&mut self) {
        self.out.clear();
        self.keys.clear();
        self.narrow.clear();
        self.wide.clear();
        self.wide_children.clear();
    }

    pub(in crate::kpv2) fn capacity_bytes(&self) -> usize {
        self.out.capacity()
            + size_of::<Key>() * self.keys.capacity()
            + size_of::<Slot>() * (self.narrow.capacity() + self.wide.capacity())
            + size_of::<u32>() * self.wide_children.capacity()
    }
}
