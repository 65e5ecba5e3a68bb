//! serde's calls, turned into a package.
//!
//! A value's bytes depend on its pattern, and the pattern on the whole value. So the calls go onto a
//! tape while the positions note what they meet; `infer` then builds the pattern, and `emit` walks
//! the tape in wire order.

mod emit;
mod infer;
mod known;
mod labels;
mod memo;
mod plan;
mod positions;
mod products;
mod scalar_patterns;
mod scalars;
mod tape;

use std::cell::Cell;
use std::thread::LocalKey;

use known::Known;
use labels::{Fixed, Labels};
use plan::Plan;
use positions::{Positions, ROOT, Role, case};
use products::{Detour, Product};
use scalars::Caches;
use serde::Serialize;
use tape::{Item, ItemKind, Tape};

use super::Profile;
use super::conventions::variant_needs_escape;
use super::wire;
use super::wire::write::{Dag, Graph, NONE};
use crate::data::Integer;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::primitives::scratch::{Reusable, Scratch};
use crate::ser::{self, Null, SeqKind, Writer};

#[derive(Default)]
struct Buffers {
    labels: Labels,
    positions: Positions,
    detours: Vec<Detour>,
    tape: Tape,
    /// What [`known::describe`] makes of the positions.
    shape: Vec<u8>,
    graph: Graph,
    plan: Plan,
    caches: Caches,
    dag: Dag,
}

impl Buffers {
    /// Writes the package for the tape.
    fn write(&mut self, profile: Profile) -> Result<()> {
        // A compact pattern depends on the strings and numbers too.
        let is_described = profile == Profile::K
            && known::describe(&self.positions, &self.labels, &mut self.shape);
        if is_described && let Some(known) = known::recall(&self.shape) {
            self.dag.bytes().extend_from_slice(&known.bytes);
            return emit::values(self, Some(&known), &known.shared, profile);
        }
        let (root, shared) = infer::pattern(self, profile);
        self.graph.write(root, &self.labels.names, self.dag.bytes())?;
        self.plan.resolve(&self.positions, &self.graph);
        let pattern_len = self.dag.bytes().len();
        emit::values(self, None, &shared, profile)?;
        if is_described {
            let (shape, bytes) = (self.shape[..].into(), self.dag.bytes()[..pattern_len].into());
            let (graph, plan) = (self.graph.clone(), self.plan.clone());
            known::remember(Known { shape, bytes, graph, plan, shared });
        }
        Ok(())
    }
}

impl Reusable for Buffers {
    fn clear(&mut self) {
        self.labels.clear();
        self.positions.clear();
        self.detours.clear();
        self.tape.clear();
        self.shape.clear();
        self.graph.clear();
        self.plan.clear();
        self.dag.clear();
    }

    /// The plan and the caches are no larger than what they are made from.
    fn capacity_bytes(&self) -> usize {
        self.labels.names.capacity_bytes()
            + self.positions.capacity_bytes()
            + self.tape.capacity_bytes()
            + self.graph.capacity_bytes()
            + self.dag.capacity_bytes()
    }

    fn spare() -> &'static LocalKey<Cell<Option<Self>>> {
        thread_local!(static SPARE: Cell<Option<Buffers>> = const { Cell::new(None) });
        &SPARE
    }
}

/// Records a value, and writes it when it has ended.
pub struct Encoder {
    buffers: Scratch<Buffers>,
    profile: Profile,
    limits: Limits,
    /// The position of the next value.
    at: u32,
    detours: u32,
    /// What a reader will count against its expansion limit.
    expansion: u64,
}

/// An open sequence.
pub enum Sequence {
    List { position: u32, element: u32, first_item: usize },
    Tuple(Product),
}

impl Encoder {
    pub(super) fn new(profile: Profile, limits: Limits) -> Self {
        Encoder { buffers: Scratch::default(), profile, limits, at: ROOT, detours: 0, expansion: 0 }
    }

    #[inline(always)]
    fn record(&mut self, case: u8, item: Item) {
        let buffers = &mut *self.buffers;
        buffers.positions[self.at].cases |= case;
        buffers.tape.open.push(item);
    }

    #[inline(always)]
    fn scalar(&mut self, case: u8, kind: ItemKind, payload: u64) -> Result<()> {
        self.record(case, Item { kind, payload });
        Ok(())
    }

    #[inline]
    fn option_tag(&mut self, tag: Fixed, index: usize) -> u32 {
        let positions = &mut self.buffers.positions;
        if positions[self.at].twins[index] == ROOT {
            positions[self.at].twins[index] = positions.add(self.at, Role::Option, tag.name());
        }
        positions[self.at].twins[index]
    }

    #[inline]
    fn variant_tag(&mut self, name: &'static str) -> u32 {
        self.expansion += name.len() as u64;
        let positions = &self.buffers.positions;
        let latest = positions[self.at].latest_variant;
        if is_literal(positions[latest].literal, name) {
            latest
        } else {
            self.other_variant_tag(name)
        }
    }

    fn other_variant_tag(&mut self, name: &'static str) -> u32 {
        let Buffers { labels, positions, .. } = &mut *self.buffers;
        let label = labels.escaped(name, variant_needs_escape(name));
        let tag = positions.child(self.at, Role::Variant, label);
        (positions[tag].literal, positions[self.at].latest_variant) = (Some(name), tag);
        tag
    }

    #[inline]
    fn bare_tag(&mut self, tag: u32) -> Result<()> {
        let buffers = &mut *self.buffers;
        if buffers.positions[tag].bare_layout.is_none() {
            buffers.positions[tag].bare_layout = Some(buffers.positions.layout(tag, &[]));
        }
        buffers.tape.open.push(Item { kind: ItemKind::BareTag, payload: tag.into() });
        Ok(())
    }

    #[inline]
    fn end_list(&mut self, position: u32, first_item: usize, len: usize) {
        self.at = position;
        self.expansion += Budget::VALUE * len as u64;
        self.buffers.positions[position].cases |= case::LIST;
        self.buffers.tape.close(first_item, |start| Item::list(start, len));
    }

    /// Puts the tag that leads to `position` on the latest value.
    #[inline]
    fn end_tag(&mut self, position: u32) -> Result<()> {
        let Buffers { positions, tape, .. } = &mut *self.buffers;
        tape.close(tape.open.len().saturating_sub(1), |payload| {
            Item::pair(ItemKind::Tag, payload, position)
        });
        self.at = positions[position].parent;
        Ok(())
    }
}

#[inline(always)]
fn is_literal(known: Option<&'static str>, name: &'static str) -> bool {
    known.is_some_and(|known| std::ptr::eq(known, name))
}

impl ser::Encoder for Encoder {
    type Seq = Sequence;
    type Map = Product;
    type Variant = u32;

    fn begin_document(&mut self) -> Result<()> {
        self.buffers.clear();
        self.buffers.labels.begin();
        self.buffers.positions.add(ROOT, Role::Element, NONE);
        (self.at, self.detours, self.expansion) = (ROOT, 0, 0);
        Ok(())
    }

    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        Budget::new(&self.limits).charge(self.expansion)?;
        let buffers = &mut *self.buffers;
        if buffers.tape.items.len() >= NONE as usize {
            return Err(wire::too_large());
        }
        buffers.write(self.profile)?;
        Budget::for_document(&self.limits, buffers.dag.bytes().len()).charge(self.expansion)?;
        Ok(buffers.dag.bytes())
    }

    fn null(&mut self, which: Null) -> Result<()> {
        // A reader is charged for each `some` around a null.
        let mut position = &self.buffers.positions[self.at];
        while position.role == Role::Option {
            self.expansion += Budget::VALUE;
            position = &self.buffers.positions[position.parent];
        }
        match which {
            Null::Unit => self.scalar(case::UNIT, ItemKind::Unit, 0),
            Null::None => {
                let tag = self.option_tag(Fixed::None, 0);
                self.bare_tag(tag)
            }
        }
    }

    fn bool(&mut self, value: bool) -> Result<()> {
        self.scalar(case::BOOL, ItemKind::Bool, value.into())
    }

    fn u64(&mut self, magnitude: u64) -> Result<()> {
        self.scalar(case::INTEGER, ItemKind::Unsigned, magnitude)
    }

    fn i64(&mut self, value: i64) -> Result<()> {
        let kind = if value < 0 { ItemKind::Negative } else { ItemKind::Unsigned };
        self.scalar(case::INTEGER, kind, value.unsigned_abs())
    }

    fn big_integer(&mut self, value: &Integer) -> Result<()> {
        let blob = self.buffers.tape.add_blob(&value.magnitude_le());
        self.expansion += value.bits() + Budget::conversion(value.bits() / 8);
        let kind = if value.is_negative() { ItemKind::BigNegative } else { ItemKind::BigUnsigned };
        self.scalar(case::INTEGER, kind, blob)
    }

    fn f64(&mut self, value: f64) -> Result<()> {
        self.buffers.tape.floats += 1;
        self.scalar(case::FLOAT, ItemKind::Float, value.to_bits())
    }

    fn str(&mut self, value: &str) -> Result<()> {
        let name = self.buffers.labels.names.intern(value);
        self.buffers.tape.add_text(name);
        self.expansion += value.len() as u64;
        self.scalar(case::TEXT, ItemKind::Text, name.into())
    }

    fn bytes(&mut self, value: &[u8]) -> Result<()> {
        let blob = self.buffers.tape.add_blob(value);
        self.expansion += value.len() as u64;
        self.scalar(case::BYTES, ItemKind::Bytes, blob)
    }

    fn begin_some(&mut self) -> Result<()> {
        self.at = self.option_tag(Fixed::Some, 1);
        Ok(())
    }

    /// Every value leaves `at` where it found it.
    fn end_some(&mut self) -> Result<()> {
        self.end_tag(self.at)
    }

    fn unit_variant(&mut self, name: &'static str) -> Result<()> {
        let tag = self.variant_tag(name);
        self.bare_tag(tag)
    }

    fn begin_variant(&mut self, name: &'static str) -> Result<u32> {
        self.expansion += Budget::VALUE;
        self.at = self.variant_tag(name);
        Ok(self.at)
    }

    fn end_variant(&mut self, tag: u32) -> Result<()> {
        self.end_tag(tag)
    }

    fn begin_seq(&mut self, kind: SeqKind, len: Option<usize>) -> Result<Sequence> {
        if kind == SeqKind::Tuple && len != Some(0) {
            return Ok(Sequence::Tuple(self.begin_product()));
        }
        let (position, first_item) = (self.at, self.buffers.tape.open.len());
        Ok(Sequence::List {
            position,
            element: self.buffers.positions.element(position),
            first_item,
        })
    }

    #[inline]
    fn begin_element(&mut self, sequence: &mut Sequence, index: usize) -> Result<()> {
        match sequence {
            Sequence::List { element, .. } => self.at = *element,
            Sequence::Tuple(product) => self.tuple_field(product, index),
        }
        Ok(())
    }

    fn end_seq(&mut self, sequence: Sequence, len: usize) -> Result<()> {
        match sequence {
            Sequence::List { position, first_item, .. } => self.end_list(position, first_item, len),
            Sequence::Tuple(tuple) if len == 0 => self.end_empty_tuple(&tuple),
            Sequence::Tuple(mut tuple) => self.end_product(&mut tuple, len),
        }
        Ok(())
    }

    fn begin_map(&mut self, _: Option<usize>) -> Result<Product> {
        Ok(self.begin_product())
    }

    #[inline]
    fn str_key(&mut self, product: &mut Product, _: usize, key: &str) -> Result<()> {
        self.map_field(product, key)
    }

    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        product: &mut Product,
        _: usize,
        key: &K,
    ) -> Result<()> {
        writer.encoder.begin_pair(product);
        writer.value(key)?;
        writer.encoder.enter_half(product, 1);
        Ok(())
    }

    fn field(&mut self, product: &mut Product, _: usize, name: &'static str) -> Result<()> {
        self.struct_field(product, name)
    }

    #[inline(always)]
    fn end_value(&mut self, product: &mut Product) -> Result<()> {
        self.end_entry(product);
        Ok(())
    }

    fn end_map(&mut self, mut product: Product, len: usize) -> Result<()> {
        self.end_product(&mut product, len);
        Ok(())
    }
}
