//! The walk over the tape that writes the value section.
//!
//! It recurses only where serde did, never along a list.

use super::Buffers;
use super::known::Known;
use super::labels::Fixed;
use super::plan::Plan;
use super::positions::{Positions, ROOT};
use super::scalar_patterns::{Shared, byte_len};
use super::scalars::Scalars;
use super::tape::{Item, ItemKind, Tape};
use crate::error::Result;
use crate::kpv2::Profile;
use crate::kpv2::wire::write::{CONS, NIL, NONE};

/// The pattern is the one in `buffers`, unless another is `known`.
pub(super) fn values(
    buffers: &mut Buffers,
    known: Option<&Known>,
    shared: &Shared,
    profile: Profile,
) -> Result<()> {
    let Buffers { labels, positions, tape, graph, plan, caches, dag, .. } = buffers;
    let (graph, plan) = known.map_or((&*graph, &*plan), |known| (&known.graph, &known.plan));
    let (compact, values) = (profile == Profile::Compact, tape.items.len());
    // Rough figures, to spare the buffers most of their growing.
    let (float_nodes, float_bytes) = if compact { (5, 24) } else { (2, 160) };
    let spelled = if compact { 0 } else { labels.names.text_len() };
    let nodes = 2 * values + float_nodes * tape.floats + spelled;
    dag.begin(nodes, 4 * nodes + float_bytes * tape.floats, tape.floats + values / 8);
    let mut emitter = Emitter {
        children: std::mem::take(&mut tape.open_fields),
        scalars: Scalars::new(dag, caches, graph, &labels.names, shared, tape),
        items: &tape.items,
        tape,
        positions,
        plan,
        compact,
    };
    if let Some(&root) = tape.open.first() {
        emitter.value(root, ROOT);
    }
    tape.open_fields = emitter.children;
    dag.end()
}

struct Emitter<'b> {
    scalars: Scalars<'b>,
    items: &'b [Item],
    tape: &'b Tape,
    positions: &'b Positions,
    plan: &'b Plan,
    /// The nodes written for the containers that are open.
    children: Vec<u32>,
    compact: bool,
}

impl Emitter<'_> {
    /// Writes a value, and returns its node.
    #[inline(always)]
    fn value(&mut self, item: Item, position: u32) -> u32 {
        if item.kind >= ItemKind::Float {
            return match item.kind {
                ItemKind::Product => self.product(item.first() as usize, item.second(), position),
                ItemKind::List => self.list(item, position),
                ItemKind::Tag => self.tag(item, position),
                _ => self.float(item.payload, position),
            };
        }
        let class = self.plan.places[position as usize].node << ItemKind::BITS | item.kind as u32;
        self.scalars.caches.leaves.get(class, item.payload).unwrap_or_else(|| {
            let node = self.leaf(item, position);
            self.scalars.caches.leaves.set(class, item.payload, node)
        })
    }

    #[inline(never)]
    fn leaf(&mut self, item: Item, position: u32) -> u32 {
        let (tag, content) = match item.kind {
            ItemKind::BareTag => return self.bare_tag(item.first(), position),
            ItemKind::EmptyList => return self.list(item, position),
            ItemKind::Unit => {
                let unit = self.scalars.unit();
                return self.tagged_if_mixed(position, Fixed::Null, unit);
            }
            ItemKind::Bool if item.payload == 0 => (Fixed::False, self.scalars.unit()),
            ItemKind::Bool => (Fixed::True, self.scalars.unit()),
            _ if self.compact => self.compact_scalar(item),
            _ => self.k_scalar(item),
        };
        self.tagged(position, tag, content)
    }

    /// A scalar's outermost tag and what is under it.
    #[inline]
    fn k_scalar(&mut self, item: Item) -> (Fixed, u32) {
        let sign = if item.is_negative() { Fixed::Minus } else { Fixed::Plus };
        match item.kind {
            ItemKind::Unsigned | ItemKind::Negative => (sign, self.scalars.bits(item.payload)),
            ItemKind::Text => match self.scalars.first_cell(item.first()) {
                Some(cell) => (Fixed::Cons, cell),
                None => (Fixed::Nil, self.scalars.unit()),
            },
            ItemKind::Bytes => (Fixed::Bytes, self.scalars.byte_list(self.tape.blob(item))),
            _ => (sign, self.scalars.long_bits(self.tape.blob(item))),
        }
    }

    #[inline]
    fn compact_scalar(&mut self, item: Item) -> (Fixed, u32) {
        let sign = if item.is_negative() { Fixed::CompactNegative } else { Fixed::CompactUnsigned };
        match item.kind {
            ItemKind::Unsigned | ItemKind::Negative => {
                (sign, self.scalars.chain(&item.payload.to_le_bytes()[..byte_len(item.payload)]))
            }
            ItemKind::Text => (Fixed::CompactText, self.scalars.symbol(item.first())),
            ItemKind::Bytes => (Fixed::CompactBytes, self.scalars.chain(self.tape.blob(item))),
            _ => (sign, self.scalars.chain(self.tape.blob(item))),
        }
    }

    #[inline(never)]
    fn float(&mut self, bits: u64, position: u32) -> u32 {
        if self.compact {
            let chain = self.scalars.float_chain(bits);
            return self.tagged(position, Fixed::CompactFloat, chain);
        }
        let float = self.scalars.float(bits);
        self.tagged_if_mixed(position, Fixed::FloatWrapper, float)
    }

    #[inline(always)]
    fn tagged(&mut self, position: u32, tag: Fixed, content: u32) -> u32 {
        let target = self.plan.target(position);
        self.scalars.dag.variant(target.number, target.ordinals[tag as usize], content)
    }

    #[inline(always)]
    fn tagged_if_mixed(&mut self, position: u32, tag: Fixed, content: u32) -> u32 {
        if self.plan.target(position).is_mixed {
            self.tagged(position, tag, content)
        } else {
            content
        }
    }

    #[inline(always)]
    fn variant(&mut self, position: u32, ordinal: u32, content: u32) -> u32 {
        self.scalars.dag.variant(self.plan.target(position).number, ordinal, content)
    }

    #[inline(never)]
    fn tag(&mut self, item: Item, position: u32) -> u32 {
        let payload = self.value(self.items[item.first() as usize], item.second());
        self.variant(position, self.plan.places[item.second() as usize].ordinal, payload)
    }

    fn bare_tag(&mut self, tag: u32, position: u32) -> u32 {
        let payload = self.product(0, self.positions[tag].bare_layout.unwrap_or(NONE), tag);
        self.variant(position, self.plan.places[tag as usize].ordinal, payload)
    }

    #[inline(never)]
    fn product(&mut self, start: usize, layout: u32, position: u32) -> u32 {
        let (plan, items) = (&self.plan.layouts[layout as usize], &self.items[start..]);
        let product = match &self.plan.steps[plan.steps.clone()] {
            [first, second] => {
                let first = self.value(items[first.index as usize], first.position);
                let second = self.value(items[second.index as usize], second.position);
                self.scalars.dag.pair(plan.node, first, second)
            }
            steps => {
                let first = self.children.len();
                for step in steps {
                    let child = self.value(items[step.index as usize], step.position);
                    self.children.push(child);
                }
                let product = self.scalars.dag.product(plan.node, &self.children[first..]);
                self.children.truncate(first);
                product
            }
        };
        if plan.wrapper == NONE { product } else { self.variant(position, plan.wrapper, product) }
    }

    /// Every head comes before the `nil`, and then the cells from the last to the first.
    #[inline(never)]
    fn list(&mut self, item: Item, position: u32) -> u32 {
        let (first, element) = (self.children.len(), self.positions[position].element);
        for &item in &self.items[item.first() as usize..][..item.second() as usize] {
            let head = self.value(item, element);
            self.children.push(head);
        }
        let target = &self.plan.targets[self.plan.places[position as usize].list as usize];
        let (unit, dag) = (self.scalars.unit(), &mut *self.scalars.dag);
        let nil = dag.variant(target.number, NIL, unit);
        let cell = dag.cells(target.number, target.cell, &self.children[first..], nil);
        let list = cell.map_or(nil, |cell| dag.variant(target.number, CONS, cell));
        self.children.truncate(first);
        self.tagged_if_mixed(position, Fixed::ListWrapper, list)
    }
}
