//! serde's calls, turned into a package.
//!
//! A value's bytes depend on its pattern, and the pattern on the whole value. So the calls go onto a
//! tape while the positions note what they meet; `infer` then builds the pattern, and `emit` walks
//! the tape in wire order.

mod emit;
mod infer;
mod labels;
mod plan;
mod positions;
mod scalar_patterns;
mod scalars;
mod tape;

use std::cell::Cell;
use std::thread::LocalKey;

use labels::{Fixed, Labels};
use plan::Plan;
use positions::{Positions, ROOT, Role, case};
use scalars::Caches;
use serde::Serialize;
use tape::{Item, Tape};

use super::Profile;
use super::canonical::{Dag, Graph, NONE};
use super::conventions::{field_needs_escape, variant_needs_escape};
use super::wire;
use crate::data::Integer;
use crate::error::Result;
use crate::limits::{Budget, Limit, Limits};
use crate::scratch::{Reusable, Scratch};
use crate::ser::{Encoder, Null, SeqKind, Writer};

#[derive(Default)]
struct Buffers {
    labels: Labels,
    positions: Positions,
    tape: Tape,
    graph: Graph,
    plan: Plan,
    caches: Caches,
    dag: Dag,
}

impl Reusable for Buffers {
    fn clear(&mut self) {
        self.labels.clear();
        self.positions.clear();
        self.tape.clear();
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
pub struct TapeEncoder {
    buffers: Scratch<Buffers>,
    profile: Profile,
    limits: Limits,
    /// The position of the next value.
    at: u32,
    products: u32,
    /// What a reader will count against its expansion limit.
    expansion: u64,
}

/// An open product.
pub struct Product {
    position: u32,
    /// Its number among all the products, from 1.
    serial: u32,
    first_item: usize,
    first_field: usize,
    previous: u32,
    /// The field that came next last time.
    guess: u32,
}

/// An open sequence.
pub enum Sequence {
    List { position: u32, element: u32, first_item: usize },
    Tuple(Product),
}

/// An open struct or map.
pub struct Record {
    product: Product,
    first_pair: usize,
    /// The position of the pair that is being written, if the entry goes into `#entries`.
    pair: u32,
}

impl TapeEncoder {
    pub(super) fn new(profile: Profile, limits: Limits) -> Self {
        TapeEncoder {
            buffers: Scratch::default(),
            profile,
            limits,
            at: ROOT,
            products: 0,
            expansion: 0,
        }
    }

    #[inline(always)]
    fn scalar(&mut self, case: u8, item: Item) -> Result<()> {
        let buffers = &mut *self.buffers;
        buffers.positions[self.at].cases |= case;
        buffers.tape.open.push(item);
        Ok(())
    }

    #[inline]
    fn option_tag(&mut self, tag: Fixed, index: usize) -> u32 {
        let positions = &mut self.buffers.positions;
        if positions[self.at].option[index] == ROOT {
            positions[self.at].option[index] = positions.add(self.at, Role::Option, tag.name());
        }
        positions[self.at].option[index]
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
        buffers.positions.layout(tag, &[]);
        buffers.tape.open.push(Item::BareTag(tag));
        Ok(())
    }

    /// Puts the tag that leads to `position` on the latest value.
    #[inline]
    fn end_tag(&mut self, position: u32) -> Result<()> {
        let Buffers { positions, tape, .. } = &mut *self.buffers;
        if let Some(latest) = tape.open.last_mut() {
            let tag = Item::Tag { position, payload: tape.items.len() as u32 };
            tape.items.push(std::mem::replace(latest, tag));
        }
        self.at = positions[position].parent;
        Ok(())
    }

    #[inline]
    fn begin_product(&mut self) -> Product {
        let Buffers { positions, tape, .. } = &*self.buffers;
        self.products = self.products.wrapping_add(1);
        Product {
            position: self.at,
            serial: self.products,
            first_item: tape.open.len(),
            first_field: tape.open_fields.len(),
            previous: ROOT,
            guess: positions[self.at].first_field,
        }
    }

    /// The position of a field that was not the guess, and will be next time.
    fn find_field(&mut self, product: &Product, name: u32) -> u32 {
        let positions = &mut self.buffers.positions;
        let field = positions.child(product.position, Role::Field, name);
        match product.previous {
            ROOT => positions[product.position].first_field = field,
            previous => positions[previous].next = field,
        }
        field
    }

    fn find_named_field(&mut self, product: &Product, name: &str) -> u32 {
        let label = self.buffers.labels.escaped(name, field_needs_escape(name));
        self.find_field(product, label)
    }

    /// Moves to a field, unless the product has it already.
    #[inline(always)]
    fn enter_field(&mut self, product: &mut Product, field: u32) -> bool {
        let buffers = &mut *self.buffers;
        let position = &mut buffers.positions[field];
        if std::mem::replace(&mut position.owner, product.serial) == product.serial {
            return false;
        }
        (product.previous, product.guess, self.at) = (field, position.next, field);
        buffers.tape.open_fields.push(field);
        true
    }

    #[inline(always)]
    fn enter_named_field(&mut self, record: &mut Record, field: u32, name: &str) -> Result<()> {
        if self.enter_field(&mut record.product, field) {
            self.expansion += name.len() as u64;
            return Ok(());
        }
        self.repeat_key(record, name)
    }

    #[cold]
    fn repeat_key(&mut self, record: &mut Record, name: &str) -> Result<()> {
        self.begin_pair(record);
        self.str(name)?;
        self.enter_half(record.pair, 1);
        Ok(())
    }

    #[inline]
    fn end_product(&mut self, position: u32, first_item: usize, first_field: usize) {
        let Buffers { positions, tape, .. } = &mut *self.buffers;
        let layout = positions.layout(position, &tape.open_fields[first_field..]);
        self.expansion += Budget::VALUE * (tape.open_fields.len() - first_field) as u64;
        tape.open_fields.truncate(first_field);
        let start = tape.close(first_item);
        tape.open.push(Item::Product { start, layout });
        self.at = position;
    }

    fn entries_field(&mut self, record: &Record) -> u32 {
        self.buffers.positions.child(record.product.position, Role::Field, Fixed::Entries.name())
    }

    fn begin_pair(&mut self, record: &mut Record) {
        let entries = self.entries_field(record);
        record.pair = self.buffers.positions.element(entries);
        self.enter_half(record.pair, 0);
    }

    /// Moves to the key or the value of a pair.
    fn enter_half(&mut self, pair: u32, index: usize) {
        let Buffers { labels, positions, tape, .. } = &mut *self.buffers;
        // A pair's position has no option, so that slot is free to remember its two fields.
        if positions[pair].option[index] == ROOT {
            positions[pair].option[index] = positions.add(pair, Role::Field, labels.index(index));
        }
        self.at = positions[pair].option[index];
        tape.open_fields.push(self.at);
    }

    fn end_pair(&mut self, pair: u32) {
        let tape = &self.buffers.tape;
        self.end_product(pair, tape.open.len() - 2, tape.open_fields.len() - 2);
        let tape = &mut self.buffers.tape;
        tape.open_pairs.extend(tape.open.pop());
    }

    fn add_entries(&mut self, record: &Record) -> Result<()> {
        self.at = self.entries_field(record);
        let tape = &mut self.buffers.tape;
        let (start, len) = (tape.items.len(), tape.open_pairs.len() - record.first_pair);
        tape.items.extend(tape.open_pairs.drain(record.first_pair..));
        tape.open_fields.push(self.at);
        self.scalar(case::LIST, Item::List { start: start as u32, len: len as u32 })
    }
}

#[inline(always)]
fn is_literal(known: Option<&'static str>, name: &'static str) -> bool {
    known.is_some_and(|known| std::ptr::eq(known, name))
}

impl Encoder for TapeEncoder {
    type Seq = Sequence;
    type Map = Record;
    type Variant = u32;

    fn begin_document(&mut self) -> Result<()> {
        self.buffers.clear();
        self.buffers.labels.begin();
        self.buffers.positions.add(ROOT, Role::Element, NONE);
        (self.at, self.products, self.expansion) = (ROOT, 0, 0);
        Ok(())
    }

    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        if self.expansion > self.limits.expansion() {
            return Err(self.limits.exceeded(Limit::Expansion));
        }
        let buffers = &mut *self.buffers;
        if buffers.tape.items.len() >= NONE as usize {
            return Err(wire::too_large());
        }
        let (root, shared) = infer::pattern(buffers, self.profile);
        buffers.graph.write(root, &buffers.labels.names, &mut buffers.dag.out)?;
        buffers.plan.resolve(&buffers.positions, &buffers.graph);
        emit::values(buffers, &shared, self.profile)?;
        Ok(&mut buffers.dag.out)
    }

    #[inline]
    fn null(&mut self, which: Null) -> Result<()> {
        match which {
            Null::Unit => self.scalar(case::UNIT, Item::Unit),
            Null::None => {
                let tag = self.option_tag(Fixed::None, 0);
                self.bare_tag(tag)
            }
        }
    }

    #[inline]
    fn bool(&mut self, value: bool) -> Result<()> {
        self.scalar(case::BOOL, Item::Bool(value))
    }

    #[inline]
    fn u64(&mut self, magnitude: u64) -> Result<()> {
        self.scalar(case::INTEGER, Item::Integer { negative: false, magnitude })
    }

    #[inline]
    fn i64(&mut self, value: i64) -> Result<()> {
        self.scalar(
            case::INTEGER,
            Item::Integer { negative: value < 0, magnitude: value.unsigned_abs() },
        )
    }

    fn big_integer(&mut self, value: &Integer) -> Result<()> {
        let blob = self.buffers.tape.add_blob(&value.magnitude_le());
        self.expansion += value.bits();
        self.scalar(case::INTEGER, Item::BigInteger { negative: value.is_negative(), blob })
    }

    #[inline]
    fn f64(&mut self, value: f64) -> Result<()> {
        self.scalar(case::FLOAT, Item::Float(value.to_bits()))
    }

    fn str(&mut self, value: &str) -> Result<()> {
        let name = self.buffers.labels.names.intern(value);
        self.buffers.tape.add_text(name);
        self.expansion += value.len() as u64;
        self.scalar(case::TEXT, Item::Text(name))
    }

    fn bytes(&mut self, value: &[u8]) -> Result<()> {
        let blob = self.buffers.tape.add_blob(value);
        self.expansion += value.len() as u64;
        self.scalar(case::BYTES, Item::Bytes { blob })
    }

    #[inline]
    fn begin_some(&mut self) -> Result<()> {
        self.at = self.option_tag(Fixed::Some, 1);
        Ok(())
    }

    /// Every value leaves `at` where it found it.
    #[inline]
    fn end_some(&mut self) -> Result<()> {
        self.end_tag(self.at)
    }

    #[inline]
    fn unit_variant(&mut self, name: &'static str) -> Result<()> {
        let tag = self.variant_tag(name);
        self.bare_tag(tag)
    }

    #[inline]
    fn begin_variant(&mut self, name: &'static str) -> Result<u32> {
        self.expansion += Budget::VALUE;
        self.at = self.variant_tag(name);
        Ok(self.at)
    }

    #[inline]
    fn end_variant(&mut self, tag: u32) -> Result<()> {
        self.end_tag(tag)
    }

    #[inline]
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
            Sequence::Tuple(product) => {
                let name = self.buffers.labels.index(index);
                let guessed = self.buffers.positions[product.guess].name == name;
                let field = if guessed { product.guess } else { self.find_field(product, name) };
                self.enter_field(product, field);
            }
        }
        Ok(())
    }

    #[inline]
    fn end_seq(&mut self, sequence: Sequence, len: usize) -> Result<()> {
        match sequence {
            Sequence::List { position, first_item, .. } => {
                self.at = position;
                self.expansion += Budget::VALUE * len as u64;
                let start = self.buffers.tape.close(first_item);
                self.scalar(case::LIST, Item::List { start, len: len as u32 })
            }
            Sequence::Tuple(tuple) => {
                self.end_product(tuple.position, tuple.first_item, tuple.first_field);
                Ok(())
            }
        }
    }

    #[inline]
    fn begin_map(&mut self, _: Option<usize>) -> Result<Record> {
        let first_pair = self.buffers.tape.open_pairs.len();
        Ok(Record { product: self.begin_product(), first_pair, pair: ROOT })
    }

    fn str_key(&mut self, record: &mut Record, _: usize, key: &str) -> Result<()> {
        let (Buffers { labels, positions, .. }, guess) = (&*self.buffers, record.product.guess);
        let guessed = guess != ROOT
            && !field_needs_escape(key)
            && crate::bytes::same(labels.names.bytes(positions[guess].name), key.as_bytes());
        let field = if guessed { guess } else { self.find_named_field(&record.product, key) };
        self.enter_named_field(record, field, key)
    }

    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        record: &mut Record,
        _: usize,
        key: &K,
    ) -> Result<()> {
        writer.encoder.begin_pair(record);
        writer.value(key)?;
        writer.encoder.enter_half(record.pair, 1);
        Ok(())
    }

    #[inline]
    fn field(&mut self, record: &mut Record, _: usize, name: &'static str) -> Result<()> {
        let mut field = record.product.guess;
        if !is_literal(self.buffers.positions[field].literal, name) {
            field = self.find_named_field(&record.product, name);
            self.buffers.positions[field].literal = Some(name);
        }
        self.enter_named_field(record, field, name)
    }

    #[inline]
    fn end_value(&mut self, record: &mut Record) -> Result<()> {
        if record.pair != ROOT {
            self.end_pair(std::mem::replace(&mut record.pair, ROOT));
        }
        Ok(())
    }

    #[inline]
    fn end_map(&mut self, record: Record, len: usize) -> Result<()> {
        if len == 0 || self.buffers.tape.open_pairs.len() > record.first_pair {
            self.add_entries(&record)?;
        }
        let Product { position, first_item, first_field, .. } = record.product;
        self.end_product(position, first_item, first_field);
        Ok(())
    }
}
