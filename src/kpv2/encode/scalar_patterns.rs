//! The pattern nodes of the conventions, each built when it is first needed.

use super::labels::{Fixed, Labels};
use super::tape::{ItemKind, Tape};
use crate::kpv2::conventions::{
    ByteRange, CHAR_CLASSES, CharPart, CharPayload, EXPONENT_BITS, FLOAT_FIELDS, FRACTION_BITS,
};
use crate::kpv2::wire::Kind;
use crate::kpv2::wire::write::{Graph, NONE};

/// The nodes that all scalars of a kind share. Those that no value needs are `NONE`.
pub(super) struct Shared {
    pub(super) unit: u32,
    pub(super) bit: u32,
    pub(super) bits: u32,
    pub(super) float: u32,
    pub(super) string: u32,
    pub(super) byte_list: u32,
    /// The compact profile's union of all bytes.
    pub(super) chain: u32,
    /// The name of each byte in that union.
    pub(super) byte_names: [u32; 256],
    /// The compact profile's union of all strings.
    pub(super) texts: u32,
}

pub(super) struct Builder<'b> {
    pub(super) graph: &'b mut Graph,
    pub(super) labels: &'b mut Labels,
    pub(super) tape: &'b Tape,
    /// For each node, the list of it.
    pub(super) lists: &'b mut Vec<u32>,
    pub(super) shared: Shared,
    words: [u32; FRACTION_BITS + 1],
}

impl<'b> Builder<'b> {
    pub(super) fn new(
        graph: &'b mut Graph,
        labels: &'b mut Labels,
        tape: &'b Tape,
        lists: &'b mut Vec<u32>,
    ) -> Self {
        let shared = Shared {
            unit: graph.merge(Kind::Product),
            bit: NONE,
            bits: NONE,
            float: NONE,
            string: NONE,
            byte_list: NONE,
            chain: NONE,
            byte_names: [NONE; 256],
            texts: NONE,
        };
        Builder { graph, labels, tape, lists, shared, words: [NONE; FRACTION_BITS + 1] }
    }

    pub(super) fn node(&mut self, kind: Kind, edges: &[(Fixed, u32)]) -> u32 {
        for &(label, target) in edges {
            self.graph.edge(label.name(), target);
        }
        self.graph.merge(kind)
    }

    fn named_node(
        &mut self,
        kind: Kind,
        edges: impl IntoIterator<Item = (&'static str, u32)>,
    ) -> u32 {
        for (label, target) in edges {
            self.graph.edge(self.labels.names.intern(label), target);
        }
        self.graph.merge(kind)
    }

    pub(super) fn list(&mut self, element: u32) -> u32 {
        self.lists.resize(self.lists.len().max(element as usize + 1), NONE);
        if self.lists[element as usize] == NONE {
            let list = self.graph.declare(Kind::Union);
            let cell = self.node(Kind::Product, &[(Fixed::Car, element), (Fixed::Cdr, list)]);
            self.graph.edge(Fixed::Cons.name(), cell);
            self.graph.edge(Fixed::Nil.name(), self.shared.unit);
            self.graph.define(list);
            self.lists[element as usize] = list;
        }
        self.lists[element as usize]
    }

    fn bit_edges(&mut self, target: u32) {
        self.graph.edge(self.labels.index(0), target);
        self.graph.edge(self.labels.index(1), target);
    }

    pub(super) fn bits(&mut self) -> u32 {
        if self.shared.bits == NONE {
            self.shared.bits = self.graph.declare(Kind::Union);
            self.bit_edges(self.shared.bits);
            self.graph.edge(Fixed::End.name(), self.shared.unit);
            self.graph.define(self.shared.bits);
        }
        self.shared.bits
    }

    fn new_word(&mut self, width: usize) -> u32 {
        if self.shared.bit == NONE {
            self.bit_edges(self.shared.unit);
            self.shared.bit = self.graph.merge(Kind::Union);
        }
        let word = self.graph.declare(Kind::Product);
        for index in 0..width {
            self.graph.edge(self.labels.index(index), self.shared.bit);
        }
        self.graph.define(word);
        word
    }

    fn word(&mut self, width: usize) -> u32 {
        if self.words[width] == NONE {
            self.words[width] = if width == 0 { self.shared.unit } else { self.new_word(width) };
        }
        self.words[width]
    }

    pub(super) fn float(&mut self) -> u32 {
        if self.shared.float == NONE {
            let unit = self.shared.unit;
            let sign = self.node(Kind::Union, &[(Fixed::Plus, unit), (Fixed::Minus, unit)]);
            let targets = [self.word(EXPONENT_BITS), self.word(FRACTION_BITS), sign];
            self.shared.float =
                self.named_node(Kind::Product, FLOAT_FIELDS.into_iter().zip(targets));
        }
        self.shared.float
    }

    pub(super) fn byte_list(&mut self) -> u32 {
        let byte = self.word(8);
        self.shared.byte_list = self.list(byte);
        self.shared.byte_list
    }

    pub(super) fn string(&mut self) -> u32 {
        if self.shared.string == NONE {
            let classes = CHAR_CLASSES.map(|class| match class.payload {
                // k's own pattern keeps this node apart from the other word of 7 bits.
                CharPayload::Word(7) => (class.tag, self.new_word(7)),
                CharPayload::Word(width) => (class.tag, self.word(width)),
                CharPayload::Parts(parts, _) => (class.tag, self.char_parts(parts)),
            });
            let character = self.named_node(Kind::Union, classes);
            self.shared.string = self.list(character);
        }
        self.shared.string
    }

    fn char_parts(&mut self, parts: &[CharPart]) -> u32 {
        let mut targets = [NONE; 3];
        for (target, part) in targets.iter_mut().zip(parts) {
            *target = if part.ranges.is_empty() { self.word(8) } else { self.ranges(part.ranges) };
        }
        self.named_node(Kind::Product, parts.iter().map(|part| part.label).zip(targets))
    }

    fn ranges(&mut self, ranges: &[ByteRange]) -> u32 {
        let mut targets = [NONE; 8];
        for (target, &(_, _, width)) in targets.iter_mut().zip(ranges) {
            *target = self.word(width);
        }
        self.named_node(Kind::Union, ranges.iter().map(|range| range.0).zip(targets))
    }

    pub(super) fn texts(&mut self) -> u32 {
        if self.shared.texts == NONE {
            for &name in &self.tape.texts {
                self.graph.edge(name, self.shared.unit);
            }
            self.shared.texts = self.graph.merge(Kind::OpenUnion);
        }
        self.shared.texts
    }

    pub(super) fn chain(&mut self) -> u32 {
        if self.shared.chain != NONE {
            return self.shared.chain;
        }
        let used = self.used_bytes();
        self.graph.edge(Fixed::End.name(), self.shared.unit);
        if !used.contains(&true) {
            self.shared.chain = self.graph.merge(Kind::OpenUnion);
            return self.shared.chain;
        }
        self.shared.chain = self.graph.declare(Kind::OpenUnion);
        for byte in (0..used.len()).filter(|&byte| used[byte]) {
            let digits = [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[digit]);
            let name = self.labels.names.intern(str::from_utf8(&digits).unwrap_or_default());
            self.shared.byte_names[byte] = name;
            self.graph.edge(name, self.shared.chain);
        }
        self.graph.define(self.shared.chain);
        self.shared.chain
    }

    fn used_bytes(&self) -> [bool; 256] {
        let mut used = [false; 256];
        let note = |used: &mut [bool; 256], bytes: &[u8]| {
            bytes.iter().for_each(|&byte| used[usize::from(byte)] = true);
        };
        note(&mut used, &self.tape.blob_bytes);
        // A byte costs a store to note, and many numbers have soon used them all.
        for items in self.tape.items.chunks(1024).chain([&self.tape.open[..]]) {
            for item in items {
                match item.kind {
                    ItemKind::Unsigned | ItemKind::Negative => {
                        note(&mut used, &item.payload.to_le_bytes()[..byte_len(item.payload)]);
                    }
                    ItemKind::Float => note(&mut used, &item.payload.to_le_bytes()),
                    _ => {}
                }
            }
            if !used.contains(&false) {
                break;
            }
        }
        used
    }
}

/// How many bytes a magnitude needs; none for zero.
#[inline]
pub(super) fn byte_len(magnitude: u64) -> usize {
    (u64::BITS - magnitude.leading_zeros()).div_ceil(8) as usize
}
