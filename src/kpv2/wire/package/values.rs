//! Reading the value section.

use super::meaning::Reading;
use super::pattern::Form;
use super::{Meaning, Node, Package, PatternNode};
use crate::error::{Error, Result};
use crate::kpv2::conventions::Tag;
use crate::kpv2::wire::Cursor;
use crate::kpv2::wire::words::{BitReferences, MAX_WORD_BITS, from_wire_order};

/// The latest nodes for the bits 0 and 1. In a canonical package every word uses these two.
type BitNodes = [Option<u32>; 2];

impl<'a> Package<'a> {
    /// Returns the offset of the package's end.
    pub(super) fn read_values(&mut self, mut cursor: Cursor<'a>) -> Result<usize> {
        let (offset, count) = (cursor.offset(), cursor.count("value nodes", 1)?);
        if count == 0 {
            return Err(Error::syntax("the package has no value node", offset));
        }
        self.tables.nodes.resize(count, Node::new(0, 0, Meaning::Unit, 0));
        let mut bits: BitNodes = [None; 2];
        let mut id = 0;
        while id < count as u32 {
            let (offset, pattern_id) = (cursor.offset(), cursor.index()?);
            let Some(pattern) = self.tables.patterns.get(pattern_id) else {
                let known = self.tables.patterns.len();
                let fault = format_args!("is at pattern node {pattern_id}, but there are {known}");
                return Err(invalid(id, fault, offset));
            };
            let node =
                |(meaning, payload)| Node::new(offset as u32, pattern_id as u32, meaning, payload);
            if pattern.form != Form::Union {
                self.tables.nodes[id as usize] =
                    node(self.read_product(&mut cursor, id, *pattern, &bits, offset)?);
                id += 1;
                continue;
            }
            let ordinal = cursor.index()?;
            if ordinal >= pattern.edge_count as usize {
                return Err(no_such_tag(id, ordinal, pattern.edge_count, offset));
            }
            let edge_id = pattern.first_edge + ordinal as u32;
            let edge = self.edge(edge_id);
            let child_id = read_child(&mut cursor, &self.tables.nodes[..id as usize], edge.target)?;
            let variant = node(self.meaning_of_variant(edge_id, edge.tag, child_id));
            self.tables.nodes[id as usize] = variant;
            let mut next = (id + 1, cursor.offset());
            match (edge.tag, variant.meaning()) {
                (Tag::Bit(set), Meaning::UnitVariant) => bits[usize::from(set)] = Some(id),
                (Tag::Bit(_) | Tag::Byte(_), _) => next = self.tables.read_digits(self.bytes, next),
                (Tag::Cons, _) => next = self.tables.read_cells(self.bytes, next, ordinal as u32),
                _ => {}
            }
            (id, cursor) = (next.0, Cursor::new(self.bytes, next.1));
        }
        let root = self.node(self.root_id());
        if root.pattern() != 0 {
            let fault = format_args!(
                "is the root, so it must be at pattern node 0, not {}",
                root.pattern()
            );
            return Err(invalid(self.root_id(), fault, root.offset()));
        }
        Ok(cursor.offset())
    }

    #[inline(always)]
    fn read_product(
        &mut self,
        cursor: &mut Cursor<'a>,
        id: u32,
        pattern: PatternNode,
        bits: &BitNodes,
        offset: usize,
    ) -> Result<Reading> {
        let earlier = &self.tables.nodes[..id as usize];
        let edges = self.edges(pattern);
        let mut child = |ordinal: usize| read_child(cursor, earlier, edges[ordinal].target);
        match pattern.form {
            Form::Cell => return Ok((Meaning::Cell, Node::halves(child(0)?, child(1)?))),
            Form::Float => {
                let children = [child(0)?, child(1)?, child(2)?];
                if let Some(bits) = self.float(children) {
                    return Ok((Meaning::Float, bits));
                }
                self.tables.children.extend(children);
                return Ok((Meaning::Record, (self.tables.children.len() - children.len()) as u64));
            }
            Form::Array if pattern.edge_count > 2 => {
                if let Some((word, len)) = self.match_word(cursor.rest(), id, pattern, bits) {
                    cursor.take(len, "a word")?;
                    return Ok((Meaning::Word, word));
                }
            }
            Form::Unit => return Ok((Meaning::Unit, 0)),
            Form::Any => {
                let fault = format_args!("is at the pattern `(...)`, which holds no value");
                return Err(invalid(id, fault, offset));
            }
            _ => {}
        }
        let tables = &mut *self.tables;
        let (earlier, start) = (&tables.nodes[..id as usize], tables.children.len());
        for edge in &tables.edges[pattern.first_edge as usize..][..pattern.edge_count as usize] {
            tables.children.push(read_child(cursor, earlier, edge.target)?);
        }
        if pattern.form == Form::Record {
            return Ok((Meaning::Record, start as u64));
        }
        let Some(word) = self.fold_bits(&self.tables.children[start..]) else {
            return Ok((Meaning::Tuple, start as u64));
        };
        self.tables.children.truncate(start);
        Ok((Meaning::Word, word))
    }

    /// Reads a word whose references are all to `bits`. Returns its value and its length.
    #[inline(never)]
    fn match_word(
        &self,
        bytes: &[u8],
        id: u32,
        pattern: PatternNode,
        bits: &BitNodes,
    ) -> Option<(u64, usize)> {
        let (width, target) = (pattern.edge_count as usize, self.edge(pattern.first_edge).target);
        let distance = |bit: Option<u32>| {
            bit.filter(|&bit| self.node(bit).pattern() == target && width <= MAX_WORD_BITS)
                .map(|bit| id - 1 - bit)
        };
        let references = BitReferences::new([distance(bits[0])?, distance(bits[1])?])?;
        Some((from_wire_order(references.read(bytes, width)?, width), references.len(width)))
    }

    /// The number that `children` spell, if all of them are bits.
    #[inline]
    fn fold_bits(&self, children: &[u32]) -> Option<u64> {
        let fields =
            children.iter().rev().try_fold(0, |fields, &id| match self.tag_on_unit(id)? {
                Tag::Bit(set) if children.len() <= MAX_WORD_BITS => {
                    Some(fields << 1 | u64::from(set))
                }
                _ => None,
            })?;
        Some(from_wire_order(fields, children.len()))
    }
}

/// Reads a reference from the node after `earlier`.
#[inline(always)]
fn read_child(cursor: &mut Cursor<'_>, earlier: &[Node], target: u32) -> Result<u32> {
    let (offset, distance) = (cursor.offset(), cursor.index()?);
    if distance < earlier.len() && earlier[earlier.len() - 1 - distance].pattern() == target {
        return Ok((earlier.len() - 1 - distance) as u32);
    }
    Err(bad_child(earlier, distance, target, offset))
}

#[cold]
fn bad_child(earlier: &[Node], distance: usize, target: u32, offset: usize) -> Error {
    let id = earlier.len() as u32;
    match earlier.iter().rev().nth(distance).map(|child| child.pattern()) {
        Some(found) => invalid(
            id,
            format_args!("has a child at pattern node {found}, but its edge leads to {target}"),
            offset,
        ),
        None => invalid(id, format_args!("refers to a child before the first node"), offset),
    }
}

#[cold]
fn invalid(id: u32, fault: std::fmt::Arguments<'_>, offset: usize) -> Error {
    Error::syntax(format_args!("value node {id} {fault}"), offset)
}

#[cold]
fn no_such_tag(id: u32, ordinal: usize, tags: u32, offset: usize) -> Error {
    match tags {
        0 => invalid(id, format_args!("is at a union with no tags, which has no values"), offset),
        _ => invalid(id, format_args!("has tag ordinal {ordinal}, but there are {tags}"), offset),
    }
}
