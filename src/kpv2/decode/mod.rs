//! A validated package as the input of a `Deserialize` type.

mod expansion;
mod scalars;
mod token;

use std::sync::Arc;

use expansion::Expansion;

use super::conventions::{Tag, unescape, wire_place};
use super::wire::Kind;
use super::wire::package::{Meaning, Node, Package};
use crate::de::{self, Piece, Token, Want, describe_key};
use crate::error::{Error, Result, Segment};
use crate::limits::Budget;

/// A cursor in the value graph of a package.
pub struct Decoder<'a> {
    package: Arc<Package<'a>>,
    id: u32,
    /// The node `id`, or the name of one of its fields.
    node: Node,
    expansion: Expansion,
}

/// The rest of a list, or a tuple and how much of it is left.
pub struct Elements {
    id: u32,
    tuple_len: u32,
    tuple_left: u32,
}

/// A product's fields and then the pairs in its `#entries`, or a variant as one entry.
pub struct Entries {
    id: u32,
    first_edge: u32,
    len: u32,
    next: u32,
    /// 1 to take two fields in reverse.
    swap: u32,
    /// Where a plain record's children are listed.
    listed: Option<u32>,
    /// The rest of `#entries`, once that field has been passed.
    pairs: Option<u32>,
    key: Key,
    value: u32,
}

#[derive(Clone, Copy)]
enum Key {
    Label(u32),
    Node(u32),
}

impl Entries {
    fn new(id: u32, first_edge: u32, len: u32, listed: Option<u32>) -> Self {
        let key = Key::Node(id);
        Entries { id, first_edge, len, next: 0, swap: 0, listed, pairs: None, key, value: id }
    }

    fn of_variant(id: u32, edge: u32) -> Self {
        Entries::new(id, edge, 1, None)
    }
}

impl<'a> Decoder<'a> {
    pub(super) fn new(package: Arc<Package<'a>>, id: u32) -> Self {
        let (node, expansion) = (package.node(id), Expansion::new(&package, id));
        Decoder { package, id, node, expansion }
    }

    #[inline(always)]
    fn package(&self) -> &Package<'a> {
        &self.package
    }

    #[inline(always)]
    fn move_to(&mut self, id: u32) {
        (self.id, self.node) = (id, self.package().node(id));
    }

    #[inline(always)]
    fn charge(&mut self, bytes: u64) -> Result<()> {
        self.expansion.charge(&self.package, bytes)
    }

    #[inline]
    fn elements(&self) -> Elements {
        let tuple_len =
            if self.node.is_list() { 0 } else { self.package().pattern_of(self.node).edge_count };
        Elements { id: self.id, tuple_len, tuple_left: tuple_len }
    }

    #[inline]
    fn fields(&self) -> Entries {
        let pattern = self.package().pattern_of(self.node);
        let is_plain = self.node.is(Meaning::Record) && !pattern.has_entries;
        let listed = is_plain.then_some(self.node.first());
        Entries::new(self.id, pattern.first_edge, pattern.edge_count, listed)
    }

    /// Opens the value at the cursor if it is a record.
    #[inline(always)]
    fn record(&mut self) -> Option<Entries> {
        if self.node.is(Meaning::Wrapper) {
            self.move_to(self.node.second());
        }
        self.node.is(Meaning::Record).then(|| self.fields())
    }

    #[inline(always)]
    fn move_to_label(&mut self, entries: &mut Entries, symbol: u32, value: u32) -> Result<bool> {
        self.move_to_key(entries, symbol, value, self.package().key_size(symbol))
    }

    #[inline(always)]
    fn move_to_key(
        &mut self,
        entries: &mut Entries,
        symbol: u32,
        value: u32,
        cost: u64,
    ) -> Result<bool> {
        (entries.key, entries.value) = (Key::Label(symbol), value);
        self.node =
            Node::new(self.package().node(value).offset() as u32, 0, Meaning::Name, symbol.into());
        self.charge(cost)?;
        Ok(true)
    }

    /// Moves to the next key of anything but a plain record.
    #[inline(never)]
    fn next_other_key(&mut self, entries: &mut Entries) -> Result<bool> {
        let package = &*self.package;
        while entries.next < entries.len {
            let (ordinal, edge) = (entries.next, package.edge(entries.first_edge + entries.next));
            entries.next += 1;
            if package.pattern_of(package.node(entries.id)).kind.is_union() {
                return self.move_to_label(entries, edge.symbol, package.variant(entries.id).1);
            }
            let value = package.field(entries.id, ordinal);
            if package.node(entries.id).is_tuple() {
                // A tuple costs the same when it is read as a map.
                return self.move_to_key(entries, edge.symbol, value, Budget::VALUE);
            }
            if edge.tag != Tag::Entries || !package.node(package.unwrapped(value)).is_list() {
                return self.move_to_label(entries, edge.symbol, value);
            }
            entries.pairs = Some(package.unwrapped(value));
        }
        let Some((pair_id, rest)) = entries.pairs.and_then(|pairs| package.split_list(pairs))
        else {
            return Ok(false);
        };
        let pair_id = package.unwrapped(pair_id);
        let pair = package.node(pair_id);
        if !pair.is_tuple() || package.pattern_of(pair).edge_count != 2 {
            let fault = Error::data("an element of `#entries` is not a pair of a key and a value");
            return Err(fault.at_offset(pair.offset()));
        }
        let key = package.field(pair_id, 0);
        (entries.pairs, entries.key) = (Some(rest), Key::Node(key));
        entries.value = package.field(pair_id, 1);
        self.move_to(key);
        self.charge(2 * Budget::VALUE)?;
        Ok(true)
    }

    #[inline(never)]
    fn read_text(&mut self) -> Option<String> {
        let package = &*self.package;
        let len = scalars::text_len(package, self.node);
        self.expansion.try_charge(len as u64)?;
        scalars::text(package, self.node, len).ok()
    }
}

impl<'a> de::Decoder<'a> for Decoder<'a> {
    type Seq = Elements;
    type Map = Entries;

    #[inline]
    fn offset(&self) -> usize {
        self.node.offset()
    }

    fn token<'s>(&'s mut self, want: Want) -> Result<Token<'a, 's, Elements, Entries>> {
        self.read_token(want)
    }

    #[inline(always)]
    fn option(&mut self) -> Result<bool> {
        if self.node.is(Meaning::Wrapper) {
            self.move_to(self.node.second());
        }
        if self.node.is(Meaning::Some) {
            self.move_to(self.node.second());
            return Ok(true);
        }
        Ok(!self.node.is_null())
    }

    #[inline]
    fn skip(&mut self) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn next_element(&mut self, elements: &mut Elements) -> Result<bool> {
        let element = if elements.tuple_left > 0 {
            let index = elements.tuple_len - elements.tuple_left;
            elements.tuple_left -= 1;
            let ordinal = wire_place(index as usize, elements.tuple_len as usize);
            self.package().field(elements.id, ordinal as u32)
        } else if let Some((head, tail)) = self.package().split_list(elements.id) {
            elements.id = tail;
            head
        } else {
            return Ok(false);
        };
        self.move_to(element);
        self.charge(Budget::VALUE)?;
        Ok(true)
    }

    #[inline]
    fn next_key(&mut self, entries: &mut Entries) -> Result<bool> {
        let Some(listed) = entries.listed else {
            return self.next_other_key(entries);
        };
        if entries.next == entries.len {
            return Ok(false);
        }
        let (package, ordinal) = (self.package(), entries.next ^ entries.swap);
        entries.next += 1;
        let symbol = package.edge(entries.first_edge + ordinal).symbol;
        self.move_to_label(entries, symbol, package.listed_child(listed + ordinal))
    }

    #[inline(always)]
    fn next_value(&mut self, entries: &mut Entries) -> Result<()> {
        self.move_to(entries.value);
        Ok(())
    }

    fn key_segment(&self, entries: &Entries) -> Segment {
        match entries.key {
            Key::Label(symbol) => Segment::Name(unescape(self.package().symbol(symbol)).to_owned()),
            Key::Node(id) => describe_key(Decoder::new(Arc::clone(&self.package), id)),
        }
    }

    #[inline]
    fn finish(&mut self) -> Result<usize> {
        Ok(self.package().len())
    }

    #[inline]
    fn seq_len(&self, elements: &Elements) -> Option<usize> {
        (elements.tuple_len > 0).then_some(elements.tuple_left as usize)
    }

    #[inline]
    fn map_len(&self, entries: &Entries) -> Option<usize> {
        entries.listed.map(|_| (entries.len - entries.next) as usize)
    }

    fn abandon_seq(&mut self, _: &mut Elements) -> Result<()> {
        Ok(())
    }

    fn abandon_map(&mut self, _: &mut Entries) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn quick_bool(&mut self) -> Option<bool> {
        self.node.is(Meaning::Bool).then_some(self.node.payload != 0)
    }

    #[inline]
    fn quick_u64(&mut self) -> Option<u64> {
        self.node.is(Meaning::Unsigned).then_some(self.node.payload)
    }

    #[inline]
    fn quick_i64(&mut self) -> Option<i64> {
        if self.node.is(Meaning::Negative) {
            return 0_i64.checked_sub_unsigned(self.node.payload);
        }
        self.quick_u64()?.try_into().ok()
    }

    #[inline]
    fn quick_f64(&mut self) -> Option<f64> {
        self.node.is(Meaning::Float).then_some(f64::from_bits(self.node.payload))
    }

    #[inline]
    fn quick_str(&mut self) -> Option<Piece<'a, '_, str>> {
        let package = self.package();
        let text = if self.node.is(Meaning::Name) {
            return Some(Piece::Input(unescape(package.symbol(self.node.first()))));
        } else if self.node.is(Meaning::Text) {
            return self.read_text().map(Piece::Owned);
        } else if self.node.is(Meaning::Symbol) {
            package.symbol(self.node.first())
        } else if self.node.is(Meaning::UnitVariant)
            && package.pattern_of(self.node).kind == Kind::OpenUnion
        {
            unescape(package.symbol(package.edge(self.node.first()).symbol))
        } else {
            return None;
        };
        self.expansion.try_charge(text.len() as u64)?;
        Some(Piece::Input(text))
    }

    #[inline]
    fn quick_seq(&mut self) -> Option<Elements> {
        let node = self.node;
        (node.is(Meaning::List) | node.is(Meaning::Nil) | node.is(Meaning::Tuple))
            .then(|| self.elements())
    }

    fn quick_map(&mut self) -> Option<Entries> {
        self.record()
    }

    /// An adjacently tagged enum asks for a struct of two fields. If the content came before the
    /// tag, serde would buffer it, and its buffer holds no 128-bit integer.
    #[inline]
    fn quick_struct(&mut self, fields: &'static [&'static str]) -> Option<Entries> {
        let mut entries = self.record()?;
        self.expansion.expect_fields(self.id, fields);
        if let [first, second] = fields {
            entries.swap = u32::from(entries.len == 2 && first > second);
        }
        Some(entries)
    }
}
