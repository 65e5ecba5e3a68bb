//! Recording structs, maps and tuples.
//!
//! A product most often has the same fields in the same order as the last one at its position, and
//! while it does, a field costs one comparison. From the first that differs, each is looked up.

use super::labels::Fixed;
use super::positions::{ROOT, Role, case};
use super::tape::{Item, ItemKind};
use super::{Buffers, Encoder, is_literal};
use crate::error::Result;
use crate::kpv2::conventions::{ENTRIES, field_needs_escape};
use crate::limits::Budget;
use crate::ser::Encoder as _;

/// An open struct, map or tuple.
pub struct Product {
    position: u32,
    first_item: u32,
    /// The fields of the expected layout that are still to come.
    next: u32,
    /// Zero if there is no such layout, or the product has left it.
    end: u32,
}

/// What is kept of an open product that has left the expected layout.
#[derive(Clone, Copy)]
pub(super) struct Detour {
    position: u32,
    /// The product's number among those with a detour, from 1.
    serial: u32,
    first_field: usize,
    first_pair: usize,
    previous: u32,
    /// The position of the pair that is being written, if the entry goes into `#entries`.
    pair: u32,
}

impl Encoder {
    #[inline(always)]
    pub(super) fn begin_product(&mut self) -> Product {
        let Buffers { positions, tape, .. } = &*self.buffers;
        let expected = &positions[self.at].latest_fields;
        let (next, end) = (expected.start, expected.end);
        Product { position: self.at, first_item: tape.open.len() as u32, next, end }
    }

    /// Moves to the next field of the expected layout, if `matches` says that it is the one.
    #[inline(always)]
    fn follow_layout(
        &mut self,
        product: &mut Product,
        matches: impl FnOnce(&mut Buffers, u32) -> bool,
    ) -> bool {
        let is_expected = product.next < product.end && {
            self.at = self.buffers.positions.layout_fields[product.next as usize];
            matches(&mut self.buffers, self.at)
        };
        product.next += u32::from(is_expected);
        is_expected
    }

    #[inline(always)]
    pub(super) fn struct_field(&mut self, product: &mut Product, name: &'static str) -> Result<()> {
        self.expansion += name.len() as u64;
        if self.follow_layout(product, |buffers, field| {
            is_literal(buffers.positions[field].literal, name)
        }) {
            return Ok(());
        }
        self.other_struct_field(product, name)
    }

    #[inline(never)]
    fn other_struct_field(&mut self, product: &mut Product, name: &'static str) -> Result<()> {
        let mut field = self.successor(product);
        if !is_literal(self.buffers.positions[field].literal, name) {
            let label = self.buffers.labels.escaped(name, field_needs_escape(name));
            field = self.find_field(product, label);
            self.buffers.positions[field].literal = Some(name);
        }
        if self.enter_field(product, field) { Ok(()) } else { self.repeat_key(product, name) }
    }

    pub(super) fn map_field(&mut self, product: &mut Product, key: &str) -> Result<()> {
        self.expansion += key.len() as u64;
        let needs_escape = field_needs_escape(key);
        let matches = |Buffers { labels, positions, .. }: &mut Buffers, field: u32| {
            !needs_escape
                && crate::primitives::bytes::same(
                    labels.names.bytes(positions[field].name),
                    key.as_bytes(),
                )
        };
        if self.follow_layout(product, matches) {
            return Ok(());
        }
        let label = self.buffers.labels.escaped(key, needs_escape);
        let field = self.find_field(product, label);
        if self.enter_field(product, field) { Ok(()) } else { self.repeat_key(product, key) }
    }

    pub(super) fn tuple_field(&mut self, product: &mut Product, index: usize) {
        let name = self.buffers.labels.index(index);
        if !self.follow_layout(product, |buffers, field| buffers.positions[field].name == name) {
            let field = self.find_field(product, name);
            self.enter_field(product, field);
        }
    }

    /// Leaves the expected layout, noting the fields that came so far.
    #[inline]
    fn detour(&mut self, product: &mut Product) -> &mut Detour {
        if self.buffers.detours.last().is_none_or(|detour| detour.position != product.position) {
            let detour = self.begin_detour(product.position, product.next);
            self.buffers.detours.push(detour);
            product.end = 0;
        }
        let innermost = self.buffers.detours.len() - 1;
        &mut self.buffers.detours[innermost]
    }

    fn begin_detour(&mut self, position: u32, next: u32) -> Detour {
        let Buffers { positions, tape, .. } = &mut *self.buffers;
        self.detours = self.detours.wrapping_add(1);
        let (first_field, mut previous) = (tape.open_fields.len(), ROOT);
        for index in positions[position].latest_fields.start..next {
            previous = positions.layout_fields[index as usize];
            positions[previous].owner = self.detours;
            tape.open_fields.push(previous);
        }
        Detour {
            position,
            serial: self.detours,
            first_field,
            first_pair: tape.open_pairs.len(),
            previous,
            pair: ROOT,
        }
    }

    /// The field that last came after the product's latest.
    #[inline]
    fn successor(&mut self, product: &mut Product) -> u32 {
        match self.detour(product).previous {
            ROOT => ROOT,
            previous => self.buffers.positions[previous].next,
        }
    }

    fn find_field(&mut self, product: &mut Product, name: u32) -> u32 {
        let (previous, positions) = (self.detour(product).previous, &mut self.buffers.positions);
        let field = positions.child(product.position, Role::Field, name);
        if previous != ROOT {
            positions[previous].next = field;
        }
        field
    }

    /// Moves to a field, unless the product has it already.
    #[inline]
    fn enter_field(&mut self, product: &mut Product, field: u32) -> bool {
        let serial = self.detour(product).serial;
        if std::mem::replace(&mut self.buffers.positions[field].owner, serial) == serial {
            return false;
        }
        self.detour(product).previous = field;
        self.buffers.tape.open_fields.push(field);
        self.at = field;
        true
    }

    #[cold]
    fn repeat_key(&mut self, product: &mut Product, name: &str) -> Result<()> {
        self.begin_pair(product);
        self.str(name)?;
        self.enter_half(product, 1);
        Ok(())
    }

    fn entries_field(&mut self, product: &Product) -> u32 {
        self.buffers.positions.child(product.position, Role::Field, Fixed::Entries.name())
    }

    /// Starts an entry of `#entries`, and moves to its key.
    pub(super) fn begin_pair(&mut self, product: &mut Product) {
        let entries = self.entries_field(product);
        self.detour(product).pair = self.buffers.positions.element(entries);
        self.enter_half(product, 0);
    }

    /// Moves to the key or the value of a pair.
    pub(super) fn enter_half(&mut self, product: &mut Product, index: usize) {
        let pair = self.detour(product).pair;
        let Buffers { labels, positions, tape, .. } = &mut *self.buffers;
        if positions[pair].twins[index] == ROOT {
            positions[pair].twins[index] = positions.add(pair, Role::Field, labels.index(index));
        }
        self.at = positions[pair].twins[index];
        tape.open_fields.push(self.at);
    }

    #[inline(always)]
    pub(super) fn end_entry(&mut self, product: &mut Product) {
        if product.end == 0 {
            self.end_pair(product);
        }
    }

    #[inline(never)]
    fn end_pair(&mut self, product: &mut Product) {
        let pair = std::mem::replace(&mut self.detour(product).pair, ROOT);
        if pair == ROOT {
            return;
        }
        let tape = &self.buffers.tape;
        self.end_detour(pair, tape.open.len() - 2, tape.open_fields.len() - 2);
        let tape = &mut self.buffers.tape;
        tape.open_pairs.extend(tape.open.pop());
    }

    #[inline(always)]
    pub(super) fn end_product(&mut self, product: &mut Product, len: usize) {
        self.expansion += Budget::VALUE * len as u64;
        if product.end != 0 && product.next == product.end {
            self.close_product(product.position, product.first_item as usize);
        } else {
            self.end_other_product(product, len);
        }
    }

    /// Ends a tuple that claimed items and had none. It is a list, since an empty product is a map.
    #[cold]
    pub(super) fn end_empty_tuple(&mut self, tuple: &Product) {
        self.buffers.positions.element(tuple.position);
        self.end_list(tuple.position, tuple.first_item as usize, 0);
    }

    #[inline(never)]
    fn end_other_product(&mut self, product: &mut Product, len: usize) {
        let Detour { first_field, first_pair, .. } = *self.detour(product);
        self.buffers.detours.pop();
        let pairs = self.buffers.tape.open_pairs.len() - first_pair;
        if len == 0 || pairs > 0 {
            self.at = self.entries_field(product);
            // The package's size counts this as a field like any other, with a list of tuples.
            self.expansion += Budget::VALUE * (1 + 2 * pairs as u64) + ENTRIES.len() as u64;
            let tape = &mut self.buffers.tape;
            let list = Item::list(tape.items.len() as u32, pairs);
            tape.items.extend(tape.open_pairs.drain(first_pair..));
            tape.open_fields.push(self.at);
            self.record(case::LIST, list);
        }
        self.end_detour(product.position, product.first_item as usize, first_field);
    }

    fn end_detour(&mut self, position: u32, first_item: usize, first_field: usize) {
        let Buffers { positions, tape, .. } = &mut *self.buffers;
        positions.note_layout(position, &tape.open_fields[first_field..]);
        tape.open_fields.truncate(first_field);
        self.close_product(position, first_item);
    }

    /// Ends a product that has its position's latest layout.
    #[inline]
    fn close_product(&mut self, position: u32, first_item: usize) {
        let Buffers { positions, tape, .. } = &mut *self.buffers;
        let layout = positions[position].latest_layout;
        tape.close(first_item, |start| Item::pair(ItemKind::Product, start, layout));
        self.at = position;
    }
}
