//! Runs of value nodes in which each directly follows its child.
//!
//! Numbers, strings and lists are written so, and they make up most of a package. These loops keep
//! the latest node at hand, and stop at the first record of any other form, valid or not.

use super::meaning::{cons, prepend_bit, prepend_byte};
use super::pattern::Form;
use super::{Edge, Meaning, Node, Tables};
use crate::kpv2::conventions::Tag;
use crate::primitives::leb128;

/// The next node's number, and the offset of its record.
pub(super) type Progress = (u32, usize);

/// Up to seven bytes that a record is expected to have.
#[derive(Clone, Copy)]
struct Expected {
    bytes: u64,
    len: usize,
}

impl Expected {
    #[inline(always)]
    fn number(number: u32) -> Self {
        let (bytes, len) = leb128::packed(number);
        Expected { bytes, len }
    }

    #[inline(always)]
    fn then(self, number: u32) -> Option<Self> {
        let next = Expected::number(number);
        let len = Some(self.len + next.len).filter(|&len| len < size_of::<u64>())?;
        Some(Expected { bytes: self.bytes | next.bytes << (8 * self.len), len })
    }

    /// The bytes of the word at `offset` that follow these, if it begins with them.
    #[inline(always)]
    fn strip(self, input: &[u8], offset: usize) -> Option<u64> {
        let word = u64::from_le_bytes(*input.get(offset..)?.first_chunk()?);
        (word & ((1 << (8 * self.len)) - 1) == self.bytes).then_some(word >> (8 * self.len))
    }
}

impl Tables {
    /// Reads further bits or bytes of the number that the latest node is part of.
    #[inline(never)]
    pub(super) fn read_digits(&mut self, input: &[u8], (mut id, mut offset): Progress) -> Progress {
        let nodes = self.nodes.as_mut_slice();
        let mut latest = nodes[id as usize - 1];
        let (pattern, start) = (latest.pattern(), Expected::number(latest.pattern()));
        let union = self.patterns[pattern as usize];
        let edges = &self.edges[union.first_edge as usize..][..union.edge_count as usize];
        while let Some(slot) = nodes.get_mut(id as usize)
            && let Some(rest) = start.strip(input, offset)
        {
            // Whether the ordinal has a second byte cannot be predicted.
            let more = (rest >> 7 & 1) as usize;
            let ordinal = (rest & 0x7f) as usize + more * (rest >> 1 & 0x3f80) as usize;
            let ends_in_zero = rest >> (8 * more) & 0xff80 == 0;
            let reading =
                match edges.get(ordinal).filter(|edge| ends_in_zero & (edge.target == pattern)) {
                    Some(&Edge { tag: Tag::Bit(set), .. }) => prepend_bit(set, id - 1, latest),
                    Some(&Edge { tag: Tag::Byte(byte), .. }) => prepend_byte(byte, id - 1, latest),
                    _ => None,
                };
            let Some((meaning, payload)) = reading else { break };
            latest = Node::new(offset as u32, pattern, meaning, payload);
            *slot = latest;
            (id, offset) = (id + 1, offset + start.len + more + 2);
        }
        (id, offset)
    }

    /// Reads further cells of the list that the latest node is, each with its `cons`.
    #[inline(never)]
    pub(super) fn read_cells(
        &mut self,
        input: &[u8],
        progress: Progress,
        ordinal: u32,
    ) -> Progress {
        let (nodes, (mut id, mut offset)) = (self.nodes.as_mut_slice(), progress);
        let mut tail = nodes[id as usize - 1];
        let list = tail.pattern();
        let cell = self.edges[(self.patterns[list as usize].first_edge + ordinal) as usize].target;
        let product = self.patterns[cell as usize];
        let edges = &self.edges[product.first_edge as usize..];
        // After the reference to the head come that to the tail, and the record of the `cons`.
        let ending =
            Expected::number(0).then(list).and_then(|so_far| so_far.then(ordinal)?.then(0));
        let (Form::Cell, [car, cdr, ..], Some(ending)) = (product.form, edges, ending) else {
            return progress;
        };
        let (start, element) = (Expected::number(cell), car.target);
        let element_fields = self.patterns[element as usize].edge_count;
        while cdr.target == list
            && let Some(rest) = start.strip(input, offset)
            && let Some((distance, len)) = short_number(rest as u32)
            && let end = offset + start.len + len
            && ending.strip(input, end).is_some()
            && let Some(head_id) = (id - 1).checked_sub(distance)
            && let head = nodes[head_id as usize]
            && head.pattern() == element
            && let children = Node::halves(head_id, id - 1)
            && let Some((meaning, payload)) = cons(children, head, element_fields, tail)
            && let Some([cell_slot, cons_slot]) = nodes.get_mut(id as usize..id as usize + 2)
        {
            *cell_slot = Node::new(offset as u32, cell, Meaning::Cell, children);
            tail = Node::new(end as u32 + 1, list, meaning, payload);
            *cons_slot = tail;
            (id, offset) = (id + 2, end + ending.len);
        }
        (id, offset)
    }
}

/// The varint that these bytes begin with, and its length. Along a list that seldom changes, so
/// branches let the processor run ahead.
#[inline(always)]
fn short_number(bytes: u32) -> Option<(u32, usize)> {
    let mut number = 0;
    for len in 1..=size_of::<u32>() {
        let byte = bytes >> (8 * (len - 1));
        number |= (byte & 0x7f) << (7 * (len - 1));
        if byte & 0x80 == 0 {
            return Some((number, len));
        }
    }
    None
}
