//! The nodes of numbers, strings and bytes, with caches for those that come again.

use foldhash::HashMap;

use super::labels::Fixed;
use super::memo::Memo;
use super::scalar_patterns::Shared;
use super::tape::Tape;
use crate::kpv2::conventions::{
    CHAR_CLASSES, CharPart, CharPayload, EXPONENT_BITS, FRACTION_BITS, class_of,
};
use crate::kpv2::wire::words::to_wire_order;
use crate::kpv2::wire::write::{CONS, Dag, Graph, NIL, NONE, Names};

/// The ordinal of `_` in bits, after `0` and `1`.
const END_OF_BITS: u32 = 2;

/// The most low bits that a table looks up at once.
const MAX_TABLE_BITS: u32 = 16;

#[derive(Default)]
pub(super) struct Caches {
    /// For each name, its string's first cell, or in the compact profile its tag on `{}`.
    texts: Vec<u32>,
    /// For each name, its ordinal in the compact union of strings.
    text_ordinals: Vec<u32>,
    characters: HashMap<char, u32>,
    /// The bits of each short run, at the index that has them below a marker bit.
    low_bits: Vec<u32>,
    heads: Vec<u32>,
    /// Whole values, by their pattern node and item.
    pub(super) leaves: Memo,
    /// What floats of similar size share: the exponent's word, or the chain of the highest bytes.
    float_tops: Memo,
}

pub(super) struct Scalars<'b> {
    pub(super) dag: &'b mut Dag,
    pub(super) caches: &'b mut Caches,
    graph: &'b Graph,
    names: &'b Names,
    shared: &'b Shared,
    unit: u32,
    bit_nodes: [u32; 2],
    signs: [u32; 2],
    ascii: [u32; 128],
    table_bits: u32,
    /// The `_` of all chains, and the ordinal of each byte in them.
    chain_end: u32,
    byte_ordinals: [u32; 256],
}

impl<'b> Scalars<'b> {
    pub(super) fn new(
        dag: &'b mut Dag,
        caches: &'b mut Caches,
        graph: &'b Graph,
        names: &'b Names,
        shared: &'b Shared,
        tape: &Tape,
    ) -> Self {
        let refill = |cache: &mut Vec<u32>, needed: u32, len: usize| {
            cache.clear();
            cache.resize(if needed == NONE { 0 } else { len }, NONE);
        };
        let values = tape.items.len() - tape.floats.min(tape.items.len());
        caches.leaves.reset(values / 4);
        caches.float_tops.reset(tape.floats / 4);
        let table_bits = (values + 2).ilog2().min(MAX_TABLE_BITS);
        refill(&mut caches.low_bits, shared.bits, 2 << table_bits);
        refill(&mut caches.texts, shared.string.min(shared.texts), names.len());
        refill(&mut caches.text_ordinals, shared.texts, names.len());
        caches.characters.clear();
        if shared.texts != NONE {
            for (ordinal, edge) in (0..).zip(graph.edges(shared.texts)) {
                caches.text_ordinals[edge.name as usize] = ordinal;
            }
        }
        Scalars {
            dag,
            caches,
            graph,
            names,
            shared,
            unit: NONE,
            bit_nodes: [NONE; 2],
            signs: [NONE; 2],
            ascii: [NONE; 128],
            table_bits,
            chain_end: NONE,
            byte_ordinals: [NONE; 256],
        }
    }

    #[inline]
    pub(super) fn unit(&mut self) -> u32 {
        if self.unit == NONE {
            self.unit = self.dag.product(self.graph.number(self.shared.unit), &[]);
        }
        self.unit
    }

    fn on_unit(&mut self, node: u32, ordinal: u32) -> u32 {
        let unit = self.unit();
        self.dag.variant(self.graph.number(node), ordinal, unit)
    }

    #[inline]
    fn target(&self, node: u32, ordinal: usize) -> u32 {
        self.graph.edges(node)[ordinal].target
    }

    #[inline]
    pub(super) fn bits(&mut self, magnitude: u64) -> u32 {
        self.bits_of_len(magnitude, (magnitude | 1).ilog2() + 1)
    }

    /// The lowest bit is innermost, so numbers share their low bits.
    fn bits_of_len(&mut self, bits: u64, len: u32) -> u32 {
        let pattern = self.graph.number(self.shared.bits);
        let slot = |len: u32| 1 << len | bits as usize & ((1 << len) - 1);
        let bit = |index: u32| (bits >> index & 1) as u32;
        if self.caches.low_bits[slot(0)] == NONE {
            self.caches.low_bits[slot(0)] = self.on_unit(self.shared.bits, END_OF_BITS);
        }
        let (table, short) = (&mut self.caches.low_bits, len.min(self.table_bits));
        let known = (1..=short).rfind(|&len| table[slot(len)] != NONE).unwrap_or(0);
        let mut node = table[slot(known)];
        for index in known..short {
            node = self.dag.new_variant(pattern, bit(index), node);
            table[slot(index + 1)] = node;
        }
        self.dag.variants(pattern, (short..len).map(bit), node)
    }

    /// The bits of a magnitude given as bytes, lowest first.
    pub(super) fn long_bits(&mut self, magnitude: &[u8]) -> u32 {
        let bit = |index: usize| magnitude[index / 8] >> (index % 8) & 1;
        let len = (0..8 * magnitude.len()).rfind(|&index| bit(index) == 1).map_or(1, |top| top + 1);
        let short = len.min(u64::BITS as usize);
        let low = (0..short).fold(0, |low, index| low | u64::from(bit(index)) << index);
        let (node, pattern) =
            (self.bits_of_len(low, short as u32), self.graph.number(self.shared.bits));
        self.dag.variants(pattern, (short..len).map(|index| bit(index).into()), node)
    }

    fn word(&mut self, node: u32, width: usize, word: u64) -> u32 {
        if width == 0 {
            return self.unit();
        }
        if self.bit_nodes.contains(&NONE) {
            let fields = to_wire_order(word, width);
            for bit in (0..width).map(|field| (fields >> field & 1) as usize) {
                if self.bit_nodes[bit] == NONE {
                    self.bit_nodes[bit] = self.on_unit(self.shared.bit, bit as u32);
                }
            }
        }
        self.dag.word(self.graph.number(node), width, word, self.bit_nodes)
    }

    pub(super) fn float(&mut self, bits: u64) -> u32 {
        let (float, sign) = (self.shared.float, (bits >> 63) as usize);
        let exponent = bits >> FRACTION_BITS & ((1 << EXPONENT_BITS) - 1);
        let exponent = self.caches.float_tops.get(0, exponent).unwrap_or_else(|| {
            let word = self.word(self.target(float, 0), EXPONENT_BITS, exponent);
            self.caches.float_tops.set(0, exponent, word)
        });
        let fraction =
            self.word(self.target(float, 1), FRACTION_BITS, bits & ((1 << FRACTION_BITS) - 1));
        if self.signs[sign] == NONE {
            self.signs[sign] = self.on_unit(self.target(float, 2), sign as u32);
        }
        self.dag.product(self.graph.number(float), &[exponent, fraction, self.signs[sign]])
    }

    /// Writes the `nil` and the cells of a `list` of the heads gathered, but not its first `cons`.
    fn cells(&mut self, list: u32) -> Option<u32> {
        let (cell, nil) = (self.graph.number(self.target(list, 0)), self.on_unit(list, NIL));
        let first = self.dag.cells(self.graph.number(list), cell, &self.caches.heads, nil);
        self.caches.heads.clear();
        first
    }

    pub(super) fn byte_list(&mut self, bytes: &[u8]) -> u32 {
        let list = self.shared.byte_list;
        let word = self.target(self.target(list, 0), 0);
        for &byte in bytes {
            let head = self.word(word, 8, byte.into());
            self.caches.heads.push(head);
        }
        match self.cells(list) {
            Some(cell) => self.dag.variant(self.graph.number(list), CONS, cell),
            None => self.on_unit(list, NIL),
        }
    }

    /// What is under a string's first `cons`, unless it is empty.
    #[inline]
    pub(super) fn first_cell(&mut self, name: u32) -> Option<u32> {
        if self.caches.texts[name as usize] == NONE {
            self.caches.texts[name as usize] = self.spell(self.names.get(name))?;
        }
        Some(self.caches.texts[name as usize])
    }

    fn spell(&mut self, text: &str) -> Option<u32> {
        // The `nil` of an empty string belongs to its position's own union.
        if text.is_empty() {
            return None;
        }
        let (Caches { heads, characters, .. }, ascii) = (&mut *self.caches, &self.ascii);
        if text.is_ascii() {
            heads.extend(text.bytes().map(|byte| ascii[usize::from(byte & 0x7f)]));
        } else {
            heads.resize(text.chars().count(), NONE);
            for (head, character) in heads.iter_mut().zip(text.chars()) {
                *head = known_character(ascii, characters, character);
            }
        }
        if heads.contains(&NONE) {
            for (index, character) in text.chars().enumerate() {
                if self.caches.heads[index] == NONE {
                    self.caches.heads[index] =
                        match known_character(&self.ascii, &self.caches.characters, character) {
                            NONE => self.new_character(character),
                            known => known,
                        };
                }
            }
        }
        self.cells(self.shared.string)
    }

    #[inline(never)]
    fn new_character(&mut self, character: char) -> u32 {
        let (class, code_point) = (class_of(character), u32::from(character));
        let union = self.target(self.target(self.shared.string, 0), 0);
        let node = self.target(union, class);
        let payload = match CHAR_CLASSES[class].payload {
            CharPayload::Word(width) => self.word(node, width, code_point.into()),
            CharPayload::Parts(parts, _) => {
                let mut children = [NONE; 3];
                for (ordinal, part) in parts.iter().enumerate() {
                    children[ordinal] =
                        self.char_part(self.target(node, ordinal), part, code_point);
                }
                self.dag.product(self.graph.number(node), &children[..parts.len()])
            }
        };
        let id = self.dag.variant(self.graph.number(union), class as u32, payload);
        match self.ascii.get_mut(character as usize) {
            Some(slot) => *slot = id,
            None => drop(self.caches.characters.insert(character, id)),
        }
        id
    }

    fn char_part(&mut self, node: u32, part: &CharPart, code_point: u32) -> u32 {
        let byte = code_point >> part.shift & 0xff;
        let Some(ordinal) = part.ranges.iter().rposition(|&(_, first, _)| first <= byte) else {
            return self.word(node, 8, byte.into());
        };
        let (_, first, width) = part.ranges[ordinal];
        let offset = self.word(self.target(node, ordinal), width, (byte - first).into());
        self.dag.variant(self.graph.number(node), ordinal as u32, offset)
    }

    /// A compact string without its `#s`.
    #[inline]
    pub(super) fn symbol(&mut self, name: u32) -> u32 {
        let name = name as usize;
        if self.caches.texts[name] == NONE {
            self.caches.texts[name] =
                self.on_unit(self.shared.texts, self.caches.text_ordinals[name]);
        }
        self.caches.texts[name]
    }

    #[inline]
    pub(super) fn chain(&mut self, bytes: &[u8]) -> u32 {
        if self.chain_end == NONE {
            self.begin_chains();
        }
        self.prepend_bytes(bytes, self.chain_end)
    }

    #[inline(always)]
    fn prepend_bytes(&mut self, bytes: &[u8], rest: u32) -> u32 {
        let ordinals = bytes.iter().rev().map(|&byte| self.byte_ordinals[usize::from(byte)]);
        self.dag.variants(self.graph.number(self.shared.chain), ordinals, rest)
    }

    #[inline]
    pub(super) fn float_chain(&mut self, bits: u64) -> u32 {
        const LOW_BYTES: usize = 5;
        let (bytes, high) = (bits.to_le_bytes(), bits >> (8 * LOW_BYTES));
        let top = self.caches.float_tops.get(0, high).unwrap_or_else(|| {
            let top = self.chain(&bytes[LOW_BYTES..]);
            self.caches.float_tops.set(0, high, top)
        });
        self.prepend_bytes(&bytes[..LOW_BYTES], top)
    }

    #[cold]
    fn begin_chains(&mut self) {
        let (graph, chain) = (self.graph, self.shared.chain);
        let ordinal = |name| graph.ordinal(chain, name).unwrap_or(NONE);
        self.byte_ordinals =
            self.shared.byte_names.map(|name| if name == NONE { NONE } else { ordinal(name) });
        self.chain_end = self.on_unit(chain, ordinal(Fixed::End.name()));
    }
}

#[inline(always)]
fn known_character(ascii: &[u32; 128], others: &HashMap<char, u32>, character: char) -> u32 {
    ascii.get(character as usize).or_else(|| others.get(&character)).copied().unwrap_or(NONE)
}
