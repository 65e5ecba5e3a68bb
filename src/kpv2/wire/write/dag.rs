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
use super::output::{NUMBER_BYTES, Output};
use crate::error::Result;
use crate::kpv2::wire::words::{BitReferences, to_wire_order};
use crate::kpv2::wire::{self, MAX_PACKAGE_LEN};
use crate::primitives::leb128::{self, write_unsigned};

// The ordinals in a closed list.
pub(crate) const CONS: u32 = 0;
pub(crate) const NIL: u32 = 1;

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

#[inline(always)]
fn hash(hasher: &RandomState, key: Key, anchor: u32) -> u64 {
    hasher
        .hash_one(u128::from(key.pattern) << 64 | u128::from(key.detail) << 32 | u128::from(anchor))
}

#[derive(Default)]
pub(crate) struct Dag {
    out: Output,
    /// Where the node count goes.
    count_span: std::ops::Range<usize>,
    keys: Vec<Key>,
    narrow: HashTable<Slot>,
    wide: HashTable<Slot>,
    wide_children: Vec<u32>,
    hasher: RandomState,
}

impl Dag {
    /// The package, before the section has begun or after it has ended.
    pub(crate) fn bytes(&mut self) -> &mut Vec<u8> {
        &mut self.out.bytes
    }

    /// Starts the section, with guesses at its nodes, its bytes and the entries of its table.
    pub(crate) fn begin(&mut self, nodes: usize, bytes: usize, entries: usize) {
        let start = self.out.bytes.len();
        // If the true count is as long as this one, the nodes need not be moved for it.
        write_unsigned(&mut self.out.bytes, nodes as u64);
        self.out.end = self.out.bytes.len();
        self.count_span = start..self.out.end;
        self.out.bytes.reserve(bytes);
        self.keys.reserve(nodes);
        self.narrow.reserve(entries, |slot| hash(&self.hasher, slot.key, slot.anchor));
    }

    pub(crate) fn end(&mut self) -> Result<()> {
        let ((count, len), bytes) = (leb128::packed(self.next_id()), &mut self.out.bytes);
        bytes.truncate(self.out.end);
        bytes.splice(self.count_span.clone(), count.to_le_bytes().into_iter().take(len));
        // A value that shares much leaves most of the guessed room unused.
        bytes.shrink_to(2 * bytes.len() + 4096);
        if bytes.len() > MAX_PACKAGE_LEN { Err(wire::too_large()) } else { Ok(()) }
    }

    #[inline(always)]
    pub(crate) fn next_id(&self) -> u32 {
        self.keys.len() as u32
    }

    /// Whether no node can have `id` as a child yet.
    #[inline(always)]
    fn is_newest(&self, id: u32) -> bool {
        id + 1 == self.next_id()
    }

    #[inline(always)]
    fn add(&mut self, key: Key, [pattern, second, third]: [u32; 3]) -> u32 {
        let id = self.next_id();
        self.keys.push(key);
        let mut room = self.out.room(3 * NUMBER_BYTES);
        room.number(pattern);
        room.number(second);
        room.number(third);
        id
    }

    /// The node with this key and anchor in the table. If there is none, the next is entered as it.
    #[inline]
    fn find_or_enter(&mut self, key: Key, anchor: u32) -> Option<u32> {
        let hash = |key, anchor| hash(&self.hasher, key, anchor);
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
        let key = match self.keys.get(anchor as usize + 1) {
            None => key,
            Some(&after) if after == key => return anchor + 1,
            Some(_) => match self.find_or_enter(key, anchor) {
                Some(found) => return found,
                None => APART,
            },
        };
        self.add(key, record(self.next_id() - 1))
    }

    #[inline]
    pub(crate) fn variant(&mut self, pattern: u32, ordinal: u32, child: u32) -> u32 {
        let key = Key { pattern, detail: ordinal };
        self.narrow_node(key, child, |last| [pattern, ordinal, last - child])
    }

    /// Puts one tag after another of a self-referring union on `node`.
    #[inline]
    pub(crate) fn variants(
        &mut self,
        pattern: u32,
        mut ordinals: impl ExactSizeIterator<Item = u32> + Clone,
        mut node: u32,
    ) -> u32 {
        while !self.is_newest(node) {
            let Some(ordinal) = ordinals.next() else { return node };
            node = self.variant(pattern, ordinal, node);
        }
        self.keys.extend(ordinals.clone().map(|detail| Key { pattern, detail }));
        let start = leb128::packed(pattern);
        let mut room = self.out.room(ordinals.len() * (start.1 + NUMBER_BYTES + 1));
        for (ordinal, len) in ordinals.map(leb128::packed) {
            room.packed(start);
            // The zero after it is the reference.
            room.packed((ordinal, len + 1));
        }
        self.keys.len() as u32 - 1
    }

    /// The first cell of the closed list of `heads`, unless there are none. Each later cell gets its `cons`.
    #[inline]
    pub(crate) fn cells(&mut self, list: u32, cell: u32, heads: &[u32], nil: u32) -> Option<u32> {
        let (&last, mut heads) = heads.split_last()?;
        let mut node = self.pair(cell, last, nil);
        while let [earlier @ .., head] = heads {
            if self.is_newest(node) {
                return Some(self.new_cells(list, cell, heads));
            }
            let tail = self.variant(list, CONS, node);
            (node, heads) = (self.pair(cell, *head, tail), earlier);
        }
        Some(node)
    }

    fn new_cells(&mut self, list: u32, cell: u32, heads: &[u32]) -> u32 {
        let (mut tail, cons) = (self.next_id(), Key { pattern: list, detail: CONS });
        let keys = heads.iter().rev().flat_map(|&head| [cons, Key { pattern: cell, detail: head }]);
        self.keys.extend(keys);
        // A `cons` has two zeros after its pattern, and a cell one after its head.
        let ((list, list_len), cell) = (leb128::packed(list), leb128::packed(cell));
        let mut room = self.out.room(heads.len() * (list_len + cell.1 + NUMBER_BYTES + 3));
        for &head in heads.iter().rev() {
            let (reference, len) = leb128::packed(tail - head);
            room.packed((list, list_len + 2));
            room.packed(cell);
            room.packed((reference, len + 1));
            tail += 2;
        }
        tail - 1
    }

    /// A variant for a caller that keeps track of these nodes itself, and knows this one to be new.
    #[inline]
    pub(crate) fn new_variant(&mut self, pattern: u32, ordinal: u32, child: u32) -> u32 {
        self.add(APART, [pattern, ordinal, self.next_id() - 1 - child])
    }

    #[inline]
    pub(crate) fn pair(&mut self, pattern: u32, first: u32, second: u32) -> u32 {
        let order = if first > second { REVERSED } else { 0 };
        let key = Key { pattern: pattern | order, detail: first.min(second) };
        self.narrow_node(key, first.max(second), |last| [pattern, last - first, last - second])
    }

    pub(crate) fn product(&mut self, pattern: u32, children: &[u32]) -> u32 {
        if let &[first, second] = children {
            return self.pair(pattern, first, second);
        }
        let id = self.next_id();
        let after_latest = children.iter().copied().max().map_or(0, |latest| latest + 1);
        let mut key = Key { pattern, detail: self.wide_children.len() as u32 };
        let is_same = |other: Key| {
            other.pattern == pattern
                && self.wide_children[other.detail as usize..]
                    .iter()
                    .zip(children)
                    .all(|(a, b)| a == b)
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
        self.write_product(pattern, children.iter().map(|child| id - 1 - child));
        id
    }

    #[inline]
    fn write_product(&mut self, pattern: u32, distances: impl ExactSizeIterator<Item = u32>) {
        let mut room = self.out.room((1 + distances.len()) * NUMBER_BYTES);
        room.number(pattern);
        for distance in distances {
            room.number(distance);
        }
    }

    /// A product of `width` bits, each one of the nodes `bits`. The words of one pattern must all
    /// be written through this.
    pub(crate) fn word(&mut self, pattern: u32, width: usize, word: u64, bits: [u32; 2]) -> u32 {
        if let Some(id) =
            self.find_or_enter(Key { pattern, detail: word as u32 }, (word >> 32) as u32)
        {
            return id;
        }
        let (last, fields) = (self.next_id() - 1, to_wire_order(word, width));
        // A bit that has no node yet is not in this word.
        let distances = bits.map(|bit| last.saturating_sub(bit));
        match BitReferences::new(distances) {
            Some(references) => {
                let mut room = self.out.room(NUMBER_BYTES + references.len(width));
                room.number(pattern);
                references.write(fields, width, &mut room.bytes[room.len..]);
                room.len += references.len(width);
            }
            None => {
                let distance = |field| distances[(fields >> field & 1) as usize];
                self.write_product(pattern, (0..width).map(distance));
            }
        }
        self.keys.push(APART);
        last + 1
    }

    pub(crate) fn clear(&mut self) {
        self.out.bytes.clear();
        self.keys.clear();
        self.narrow.clear();
        self.wide.clear();
        self.wide_children.clear();
    }

    pub(crate) fn capacity_bytes(&self) -> usize {
        self.out.bytes.capacity()
            + size_of::<Key>() * self.keys.capacity()
            + size_of::<Slot>() * (self.narrow.capacity() + self.wide.capacity())
            + size_of::<u32>() * self.wide_children.capacity()
    }
}
