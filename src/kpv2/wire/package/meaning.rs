//! Recognising the conventions by their labels, whatever the pattern.

use super::node::utf8_len;
use super::{Meaning, Node, Package};
use crate::kpv2::conventions::{
    CHAR_CLASSES, CharPart, CharPayload, EXPONENT_BITS, FRACTION_BITS, Tag,
};

pub(super) type Reading = (Meaning, u64);

impl Package<'_> {
    /// What the tag of an edge makes of a child.
    #[inline(always)]
    pub(super) fn meaning_of_variant(&self, edge_id: u32, tag: Tag, child_id: u32) -> Reading {
        let child = self.node(child_id);
        match tag {
            Tag::Cons if child.is(Meaning::Cell) => {
                let head = self.node(child.first());
                cons(
                    child.payload,
                    head,
                    self.pattern_of(head).edge_count,
                    self.node(child.second()),
                )
            }
            Tag::Bit(set) => prepend_bit(set, child_id, child),
            Tag::Byte(byte) => prepend_byte(byte, child_id, child),
            Tag::CompactFloat if child.is(Meaning::FullChain) => {
                Some((Meaning::Float, child.payload))
            }
            _ => None,
        }
        .unwrap_or_else(|| self.other_variant(edge_id, child_id))
    }

    /// The tag of a variant on `{}` that no convention has claimed.
    #[inline]
    pub(super) fn tag_on_unit(&self, id: u32) -> Option<Tag> {
        let node = self.node(id);
        node.is(Meaning::UnitVariant).then(|| self.edge(node.first()).tag)
    }

    #[inline(never)]
    fn other_variant(&self, edge_id: u32, child_id: u32) -> Reading {
        let (edge, child) = (self.edge(edge_id), self.node(child_id));
        let inner_id = self.unwrapped(child_id);
        let inner = self.node(inner_id);
        let on_unit = inner.is(Meaning::Unit);
        let is_end = child.is(Meaning::Bits) && child.payload == Node::NO_BITS;
        let around = |meaning, first| Some((meaning, Node::halves(first, child_id)));
        let integer = |negative| {
            let magnitude = child.magnitude();
            Some((
                if negative && magnitude > 0 { Meaning::Negative } else { Meaning::Unsigned },
                magnitude,
            ))
        };
        let convention = match (edge.tag, child.meaning()) {
            (Tag::Plain, _) => None,
            (Tag::End, Meaning::Unit) => Some((Meaning::Bits, Node::NO_BITS)),
            (Tag::Null, _) if on_unit => Some((Meaning::Null, 0)),
            (Tag::None, _) if on_unit => Some((Meaning::None, 0)),
            (Tag::Bool(value), _) if on_unit => Some((Meaning::Bool, value.into())),
            (Tag::Nil, _) if on_unit => Some((Meaning::Nil, self.is_text_pattern(edge_id).into())),
            (Tag::Some, _) if inner.is(Meaning::Some) => around(Meaning::Some, inner.first()),
            (Tag::Some, _) => around(Meaning::Some, inner_id),
            (Tag::Wrapper, _) => Some((Meaning::Wrapper, Node::halves(0, inner_id))),
            (Tag::Sign(negative), Meaning::Bits | Meaning::FullBits)
            | (Tag::CompactSign(negative), Meaning::Chain | Meaning::FullChain) => {
                integer(negative)
            }
            (Tag::CompactSign(_), _) if is_end => integer(false),
            (Tag::Sign(negative), Meaning::LongBits)
            | (Tag::CompactSign(negative), Meaning::LongChain) => {
                around(Meaning::BigInteger, negative.into())
            }
            (Tag::Bytes, Meaning::ByteList | Meaning::Nil)
            | (Tag::CompactBytes, Meaning::Chain | Meaning::FullChain | Meaning::LongChain) => {
                around(Meaning::Bytes, 0)
            }
            (Tag::CompactBytes, _) if is_end => around(Meaning::Bytes, 0),
            (Tag::CompactText, _) if self.pattern_of(child).kind.is_union() => {
                let (text, content) = self.variant(child_id);
                let symbol = self.edge(text).symbol.into();
                self.node(content).is(Meaning::Unit).then_some((Meaning::Symbol, symbol))
            }
            (Tag::CharClass(class), _) => self.code_point(class, child_id).map(|code_point| {
                (Meaning::Char, (code_point | utf8_len(code_point) << Node::CODE_POINT_BITS).into())
            }),
            _ => None,
        };
        let plain = if on_unit { Meaning::UnitVariant } else { Meaning::Variant };
        convention.unwrap_or((plain, Node::halves(edge_id, child_id)))
    }

    /// Whether the union that has this `nil` leads by `cons` and `car` to characters alone.
    fn is_text_pattern(&self, nil: u32) -> bool {
        let patterns = self.patterns();
        let follow = |from, label| {
            let edge = self.edges(from)[self.find_edge(from, ["", label])? as usize];
            Some(patterns[edge.target as usize])
        };
        let list = patterns[patterns.partition_point(|pattern| pattern.first_edge <= nil) - 1];
        follow(list, "cons").and_then(|cell| follow(cell, "car")).is_some_and(|element| {
            element.kind.is_union()
                && element.edge_count > 0
                && self.edges(element).iter().all(|edge| matches!(edge.tag, Tag::CharClass(_)))
        })
    }

    /// The value of a word of exactly `width` bits. A word of none is `{}`.
    #[inline]
    fn word(&self, node: Node, width: usize) -> Option<u64> {
        let meaning = if width == 0 { Meaning::Unit } else { Meaning::Word };
        (node.is(meaning) && self.pattern_of(node).edge_count as usize == width)
            .then_some(node.payload)
    }

    /// The bits of the float with these children.
    #[inline]
    pub(super) fn float(&self, [exponent, fraction, sign]: [u32; 3]) -> Option<u64> {
        let Tag::Sign(negative) = self.tag_on_unit(sign)? else { return None };
        let (exponent, fraction) = (self.node(exponent), self.node(fraction));
        let exponent = self.word(exponent, EXPONENT_BITS)? | u64::from(negative) << EXPONENT_BITS;
        Some(exponent << FRACTION_BITS | self.word(fraction, FRACTION_BITS)?)
    }

    fn code_point(&self, class: u8, payload_id: u32) -> Option<u32> {
        let payload = self.node(payload_id);
        let (parts, base) = match CHAR_CLASSES[usize::from(class)].payload {
            CharPayload::Word(width) => return self.word(payload, width).map(|word| word as u32),
            CharPayload::Parts(parts, base) => (parts, base),
        };
        let labels =
            self.edges(self.pattern_of(payload)).iter().map(|edge| self.symbol(edge.symbol));
        if !payload.is(Meaning::Record) || !labels.eq(parts.iter().map(|part| part.label)) {
            return None;
        }
        (0..).zip(parts).try_fold(base, |code_point, (ordinal, part)| {
            Some(code_point | self.char_part(part, self.field(payload_id, ordinal))? << part.shift)
        })
    }

    fn char_part(&self, part: &CharPart, id: u32) -> Option<u32> {
        let node = self.node(id);
        if part.ranges.is_empty() {
            return self.word(node, 8).map(|byte| byte as u32);
        }
        let (edge, offset) = self.pattern_of(node).kind.is_union().then(|| self.variant(id))?;
        let tag = self.symbol(self.edge(edge).symbol);
        let &(_, first, width) = part.ranges.iter().find(|range| range.0 == tag)?;
        Some(first + self.word(self.node(offset), width)? as u32)
    }
}

/// What `cons` makes of a cell with these `children`, whose head's pattern has `head_fields` edges.
#[inline(always)]
pub(super) fn cons(children: u64, head: Node, head_fields: u32, tail: Node) -> Option<Reading> {
    let continues = |meaning| tail.is(meaning) | tail.is(Meaning::Nil);
    if head.is(Meaning::Char) && continues(Meaning::Text) {
        let len = (head.text_len() + tail.text_len()).min(Node::LONG_TEXT);
        let first = head.code_point() | len << Node::CODE_POINT_BITS;
        Some((Meaning::Text, Node::halves(first, (children >> 32) as u32)))
    } else if head.is(Meaning::Word) && head_fields == 8 && continues(Meaning::ByteList) {
        Some((Meaning::ByteList, children))
    } else {
        tail.is_list().then_some((Meaning::List, children))
    }
}

/// The outermost bit is the highest.
#[inline(always)]
pub(super) fn prepend_bit(set: bool, rest_id: u32, rest: Node) -> Option<Reading> {
    if rest.is(Meaning::Bits) {
        // The old marker becomes the new bit.
        let len = (rest.payload | 1).ilog2();
        let bits = rest.payload ^ u64::from(!set) << len;
        Some(if len < 63 { (Meaning::Bits, bits | 2 << len) } else { (Meaning::FullBits, bits) })
    } else {
        (rest.is(Meaning::FullBits) || rest.is(Meaning::LongBits))
            .then_some((Meaning::LongBits, Node::halves(set.into(), rest_id)))
    }
}

/// The outermost byte is the lowest.
#[inline(always)]
pub(super) fn prepend_byte(byte: u8, rest_id: u32, rest: Node) -> Option<Reading> {
    if rest.is(Meaning::Chain) | (rest.is(Meaning::Bits) & (rest.payload == Node::NO_BITS)) {
        // The eighth byte pushes the marker out.
        let meaning = if rest.payload >> 56 == 0 { Meaning::Chain } else { Meaning::FullChain };
        Some((meaning, rest.payload << 8 | u64::from(byte)))
    } else {
        (rest.is(Meaning::FullChain) || rest.is(Meaning::LongChain))
            .then_some((Meaning::LongChain, Node::halves(byte.into(), rest_id)))
    }
}
