//! Reading the value section.

use super::pattern::Form;
use super::{Meaning, Node, Package, PatternNode};
use crate::error::{Error, Result};
use crate::kpv2::conventions::{MAX_WORD_BITS, Tag, bit_order};
use crate::kpv2::wire::Input;
use crate::leb128;

/// The latest nodes for the bits 0 and 1. In a canonical package every word uses these two.
type BitNodes = [Option<u32>; 2];

impl<'a> Package<'a> {
    /// Returns the offset of the package's end.
    pub(super) fn read_values(&mut self, mut input: Input<'a>) -> Result<usize> {
        let (offset, count) = (input.offset(), input.count("value nodes", 1)?);
        if count == 0 {
            return Err(Error::syntax("the package has no value node", offset));
        }
        // Only units take less than two bytes.
        self.tables.nodes.reserve_exact(count.min(input.rest().len() / 2 + 1));
        let mut bits: BitNodes = [None; 2];
        for id in 0..count as u32 {
            let (offset, pattern_id) = (input.offset(), input.index()?);
            let Some(&pattern) = self.tables.patterns.get(pattern_id) else {
                let known = self.tables.patterns.len();
                let fault = format_args!("is at pattern node {pattern_id}, but there are {known}");
                return Err(invalid(id, fault, offset));
            };
            let (meaning, payload) = if pattern.form == Form::Union {
                let ordinal = input.index()?;
                if ordinal >= pattern.edge_count as usize {
                    return Err(no_such_tag(id, ordinal, pattern, offset));
                }
                let edge_id = pattern.first_edge + ordinal as u32;
                let edge = self.edge(edge_id);
                let (child_id, child) = self.read_child(&mut input, edge.target)?;
                if child.is(Meaning::Unit)
                    && let Tag::Bit(set) = edge.tag
                {
                    bits[usize::from(set)] = Some(id);
                }
                self.meaning_of_variant(edge_id, edge, child_id, child)
            } else if pattern.form == Form::Cell {
                let edges = self.edges(pattern);
                let (head, _) = self.read_child(&mut input, edges[0].target)?;
                let (tail, _) = self.read_child(&mut input, edges[1].target)?;
                (Meaning::Cell, Node::halves(head, tail))
            } else {
                let (meaning, payload);
                (meaning, payload, input) = self.read_product(input, pattern, bits, offset)?;
                (meaning, payload)
            };
            self.tables.nodes.push(Node::new(offset as u32, pattern_id as u32, meaning, payload));
        }
        let root = self.node(self.root_id());
        if root.pattern() != 0 {
            let fault = format_args!(
                "is the root, so it must be at pattern node 0, not {}",
                root.pattern()
            );
            return Err(invalid(self.root_id(), fault, root.offset as usize));
        }
        Ok(input.offset())
    }

    #[inline(always)]
    fn read_child(&self, input: &mut Input<'a>, target: u32) -> Result<(u32, Node)> {
        let (nodes, offset, distance) = (&self.tables.nodes, input.offset(), input.index()?);
        let id = nodes.len().wrapping_sub(1).wrapping_sub(distance);
        match nodes.get(id) {
            Some(&child) if child.pattern() == target && distance < nodes.len() => {
                Ok((id as u32, child))
            }
            _ => Err(self.bad_child(distance, target, offset)),
        }
    }

    #[cold]
    fn bad_child(&self, distance: usize, target: u32, offset: usize) -> Error {
        let id = self.tables.nodes.len() as u32;
        match self.tables.nodes.iter().rev().nth(distance).map(|child| child.pattern()) {
            Some(found) => invalid(
                id,
                format_args!("has a child at pattern node {found}, but its edge leads to {target}"),
                offset,
            ),
            None => invalid(id, format_args!("refers to a child before the first node"), offset),
        }
    }

    /// It takes and returns `input` by value so that the caller's loop can keep it in registers.
    #[inline(never)]
    fn read_product(
        &mut self,
        mut input: Input<'a>,
        pattern: PatternNode,
        bits: BitNodes,
        offset: usize,
    ) -> Result<(Meaning, u64, Input<'a>)> {
        match pattern.form {
            Form::Any => {
                let fault = format_args!("is at the pattern `(...)`, which holds no value");
                return Err(invalid(self.tables.nodes.len() as u32, fault, offset));
            }
            Form::Unit => return Ok((Meaning::Unit, 0, input)),
            Form::Array => {
                if let Some((word, len)) = self.match_word(input.rest(), pattern, bits) {
                    input.take(len, "a word")?;
                    return Ok((Meaning::Word, word, input));
                }
            }
            _ => {}
        }
        let start = self.tables.children.len();
        for edge in pattern.first_edge..pattern.first_edge + pattern.edge_count {
            let (child, _) = self.read_child(&mut input, self.edge(edge).target)?;
            self.tables.children.push(child);
        }
        let children = &self.tables.children[start..];
        let (meaning, scalar) = match pattern.form {
            Form::Tuple | Form::Array if children.len() > MAX_WORD_BITS => (Meaning::Tuple, None),
            Form::Tuple | Form::Array => {
                (Meaning::Tuple, self.fold_bits(children).map(|word| (Meaning::Word, word)))
            }
            Form::Float => {
                (Meaning::Record, self.float(children).map(|bits| (Meaning::Float, bits)))
            }
            _ => (Meaning::Record, None),
        };
        if let Some((meaning, payload)) = scalar {
            self.tables.children.truncate(start);
            return Ok((meaning, payload, input));
        }
        Ok((meaning, start as u64, input))
    }

    /// Reads a word whose references are all to `bits`, by comparing their bytes. Returns its value
    /// and its length. Floats are made of little else.
    #[inline]
    fn match_word(
        &self,
        bytes: &[u8],
        pattern: PatternNode,
        bits: BitNodes,
    ) -> Option<(u64, usize)> {
        let (width, target) = (pattern.edge_count as usize, self.edge(pattern.first_edge).target);
        let reference = |bit: Option<u32>| {
            let bit = bit.filter(|&bit| self.node(bit).pattern() == target)?;
            Some(leb128::packed(self.root_id() - bit))
        };
        let ((zero, stride), (one, other_stride)) = (reference(bits[0])?, reference(bits[1])?);
        if stride != other_stride || width > MAX_WORD_BITS {
            return None;
        }
        let mask = (1 << (8 * stride)) - 1;
        let (mut word, mut rest) = (0, bytes);
        for &shift in bit_order(width) {
            let found = u64::from_le_bytes(*rest.first_chunk()?) & mask;
            // One test for both, since which bit it is cannot be predicted.
            if (found ^ zero).min(found ^ one) != 0 {
                return None;
            }
            word |= u64::from(found == one) << shift;
            rest = &rest[stride.min(8)..];
        }
        Some((word, width * stride))
    }
}

#[cold]
fn invalid(id: u32, fault: std::fmt::Arguments<'_>, offset: usize) -> Error {
    Error::syntax(format_args!("value node {id} {fault}"), offset)
}

#[cold]
fn no_such_tag(id: u32, ordinal: usize, pattern: PatternNode, offset: usize) -> Error {
    match pattern.edge_count {
        0 => invalid(id, format_args!("is at a union with no tags, which has no values"), offset),
        tags => {
            invalid(id, format_args!("has tag ordinal {ordinal}, but there are {tags}"), offset)
        }
    }
}
