//! The walk over the tape that writes the value section.
//!
//! It recurses only where serde did, never along a list.

use super::Buffers;
use super::labels::Fixed;
use super::plan::{Plan, Target};
use super::positions::{Positions, ROOT};
use super::scalar_patterns::{Shared, byte_len};
use super::scalars::{CONS, NIL, Scalars};
use super::tape::{Item, Tape};
use crate::error::Result;
use crate::kpv2::Profile;
use crate::kpv2::canonical::NONE;

pub(super) fn values(buffers: &mut Buffers, shared: &Shared, profile: Profile) -> Result<()> {
    /// Roughly how many nodes a value takes.
    const NODES_PER_ITEM: usize = 4;
    let Buffers { labels, positions, tape, graph, plan, caches, dag } = buffers;
    dag.begin(NODES_PER_ITEM * tape.items.len());
    let mut emitter = Emitter {
        children: std::mem::take(&mut tape.open_fields),
        scalars: Scalars::new(dag, caches, graph, &labels.names, shared, tape.items.len()),
        tape,
        positions,
        plan,
        compact: profile == Profile::Compact,
    };
    if let Some(&root) = tape.open.first() {
        emitter.value(root, ROOT);
    }
    tape.open_fields = emitter.children;
    dag.end()
}

struct Emitter<'b> {
    scalars: Scalars<'b>,
    tape: &'b Tape,
    positions: &'b Positions,
    plan: &'b mut Plan,
    /// The nodes written for the containers that are open.
    children: Vec<u32>,
    compact: bool,
}

impl Emitter<'_> {
    #[inline(always)]
    fn target(&self, position: u32) -> &Target {
        &self.plan.targets[self.plan.places[position as usize].node as usize]
    }

    /// Writes a value, and returns its node.
    fn value(&mut self, item: Item, position: u32) -> u32 {
        let (tag, content) = match item {
            Item::BareTag(tag) => return self.bare_tag(tag, position),
            Item::Tag { position: tag, payload } => {
                let payload = self.value(self.tape.items[payload as usize], tag);
                return self.tagged(position, self.plan.places[tag as usize].ordinal, payload);
            }
            Item::Product { start, layout } => {
                return self.product(start as usize, layout, position);
            }
            Item::List { start, len } => {
                (Fixed::ListWrapper, self.list(start as usize, len as usize, position))
            }
            Item::Unit => (Fixed::Null, self.scalars.unit()),
            Item::Bool(value) => {
                (if value { Fixed::True } else { Fixed::False }, self.scalars.unit())
            }
            _ if self.compact => self.compact_scalar(item),
            _ => self.k_scalar(item),
        };
        let target = self.target(position);
        if matches!(tag, Fixed::Null | Fixed::ListWrapper | Fixed::FloatWrapper) && !target.is_mixed
        {
            return content;
        }
        self.tagged(position, target.ordinals[tag as usize], content)
    }

    /// A scalar's outermost tag and what is under it.
    #[inline]
    fn k_scalar(&mut self, item: Item) -> (Fixed, u32) {
        let sign = |negative| if negative { Fixed::Minus } else { Fixed::Plus };
        match item {
            Item::Integer { negative, magnitude } => (sign(negative), self.scalars.bits(magnitude)),
            Item::BigInteger { negative, blob } => {
                (sign(negative), self.scalars.long_bits(self.tape.blob(blob)))
            }
            Item::Float(bits) => (Fixed::FloatWrapper, self.scalars.float(bits)),
            Item::Bytes { blob } => (Fixed::Bytes, self.scalars.byte_list(self.tape.blob(blob))),
            Item::Text(name) if let Some(cell) = self.scalars.first_cell(name) => {
                (Fixed::Cons, cell)
            }
            _ => (Fixed::Nil, self.scalars.unit()),
        }
    }

    #[inline]
    fn compact_scalar(&mut self, item: Item) -> (Fixed, u32) {
        let sign =
            |negative| if negative { Fixed::CompactNegative } else { Fixed::CompactUnsigned };
        match item {
            Item::Integer { negative, magnitude } => (
                sign(negative),
                self.scalars.chain(&magnitude.to_le_bytes()[..byte_len(magnitude)]),
            ),
            Item::BigInteger { negative, blob } => {
                (sign(negative), self.scalars.chain(self.tape.blob(blob)))
            }
            Item::Float(bits) => (Fixed::CompactFloat, self.scalars.chain(&bits.to_le_bytes())),
            Item::Bytes { blob } => (Fixed::CompactBytes, self.scalars.chain(self.tape.blob(blob))),
            Item::Text(name) => (Fixed::CompactText, self.scalars.symbol(name)),
            _ => (Fixed::Null, self.scalars.unit()),
        }
    }

    #[inline(always)]
    fn tagged(&mut self, position: u32, ordinal: u32, content: u32) -> u32 {
        self.scalars.dag.variant(self.target(position).number, ordinal, content)
    }

    #[inline]
    fn bare_tag(&mut self, tag: u32, position: u32) -> u32 {
        let place = self.plan.places[tag as usize];
        if place.bare != NONE {
            return place.bare;
        }
        let empty =
            self.positions.sets(tag).find(|&(_, set)| self.positions.fields(set).is_empty());
        let payload = self.product(0, empty.map_or(NONE, |(_, set)| set), tag);
        self.plan.places[tag as usize].bare = self.tagged(position, place.ordinal, payload);
        self.plan.places[tag as usize].bare
    }

    fn product(&mut self, start: usize, layout: u32, position: u32) -> u32 {
        let first = self.children.len();
        for step in self.positions.layouts[layout as usize].fields.clone() {
            let step = self.plan.steps[step];
            let child = self.value(self.tape.items[start + step.index as usize], step.position);
            self.children.push(child);
        }
        let plan = self.plan.layouts[layout as usize];
        let pattern = self.plan.targets[plan.node as usize].number;
        let product = self.scalars.dag.product(pattern, &self.children[first..]);
        self.children.truncate(first);
        if plan.wrapper == NONE { product } else { self.tagged(position, plan.wrapper, product) }
    }

    /// Every head comes before the `nil`, and then the cells from the last to the first.
    fn list(&mut self, start: usize, len: usize, position: u32) -> u32 {
        let (first, element) = (self.children.len(), self.positions[position].element);
        for &item in &self.tape.items[start..start + len] {
            let head = self.value(item, element);
            self.children.push(head);
        }
        let target = &self.plan.targets[self.plan.places[position as usize].list as usize];
        let unit = self.scalars.unit();
        let dag = &mut *self.scalars.dag;
        let nil = dag.variant(target.number, NIL, unit);
        self.children.drain(first..).rfold(nil, |tail, head| {
            let cell = dag.pair(target.cell, head, tail);
            dag.variant(target.number, CONS, cell)
        })
    }
}
