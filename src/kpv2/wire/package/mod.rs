//! A validated package, with an index to its nodes.

mod known;
mod meaning;
mod node;
mod pattern;
mod runs;
mod sizes;
mod values;

use std::cell::Cell;
use std::fmt::{self, Debug};
use std::sync::OnceLock;
use std::thread::LocalKey;

pub(crate) use node::{Meaning, Node};
pub(crate) use pattern::{Edge, PatternNode};

use super::{Cursor, MAX_PACKAGE_LEN, too_large};
use crate::error::Result;
use crate::kpv2::conventions::Tag;
use crate::limits::Limits;
use crate::primitives::scratch::{Reusable, Scratch};

/// A package that has been checked and indexed.
pub struct Package<'a> {
    /// Cut to the package's own length once that is known.
    bytes: &'a [u8],
    symbols: Vec<&'a str>,
    tables: Scratch<Tables>,
    /// For each node, once a reading has asked.
    expanded_sizes: OnceLock<Vec<u64>>,
    limits: Limits,
}

#[derive(Default)]
struct Tables {
    /// For each symbol, while the pattern is read.
    tags: Vec<Tag>,
    patterns: Vec<PatternNode>,
    edges: Vec<Edge>,
    nodes: Vec<Node>,
    /// The children of tuples and records, in wire order.
    children: Vec<u32>,
}

impl Reusable for Tables {
    fn clear(&mut self) {
        self.tags.clear();
        self.patterns.clear();
        self.edges.clear();
        self.nodes.clear();
        self.children.clear();
    }

    fn capacity_bytes(&self) -> usize {
        self.tags.capacity() * size_of::<Tag>()
            + self.patterns.capacity() * size_of::<PatternNode>()
            + self.edges.capacity() * size_of::<Edge>()
            + self.nodes.capacity() * size_of::<Node>()
            + self.children.capacity() * size_of::<u32>()
    }

    fn spare() -> &'static LocalKey<Cell<Option<Self>>> {
        thread_local!(static SPARE: Cell<Option<Tables>> = const { Cell::new(None) });
        &SPARE
    }
}

impl<'a> Package<'a> {
    /// Validates the package that `bytes` begin with.
    pub(crate) fn read(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        let mut package = Package {
            bytes: &bytes[..bytes.len().min(MAX_PACKAGE_LEN)],
            symbols: Vec::new(),
            tables: Scratch::default(),
            expanded_sizes: OnceLock::new(),
            limits,
        };
        match package.read_sections() {
            Ok(len) => package.bytes = &bytes[..len],
            Err(error) if error.is_eof() && bytes.len() > MAX_PACKAGE_LEN => {
                return Err(too_large().at_offset(MAX_PACKAGE_LEN));
            }
            Err(error) => return Err(error),
        }
        Ok(package)
    }

    fn read_sections(&mut self) -> Result<usize> {
        if let Some(len) = self.recall_pattern() {
            return self.read_values(Cursor::new(self.bytes, len));
        }
        let mut cursor = Cursor::new(self.bytes, 0);
        cursor.header()?;
        self.read_symbols(&mut cursor)?;
        self.read_patterns(&mut cursor)?;
        self.remember_pattern(cursor.offset());
        self.read_values(cursor)
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub(crate) fn node_count(&self) -> usize {
        self.tables.nodes.len()
    }

    #[inline]
    pub(crate) fn limits(&self) -> Limits {
        self.limits
    }

    #[inline]
    pub(crate) fn root_id(&self) -> u32 {
        self.tables.nodes.len() as u32 - 1
    }

    #[inline]
    pub(crate) fn symbols(&self) -> &[&'a str] {
        &self.symbols
    }

    #[inline]
    pub(crate) fn symbol(&self, symbol: u32) -> &'a str {
        self.symbols[symbol as usize]
    }

    #[inline]
    pub(crate) fn patterns(&self) -> &[PatternNode] {
        &self.tables.patterns
    }

    #[inline]
    pub(crate) fn pattern_of(&self, node: Node) -> PatternNode {
        self.tables.patterns[node.pattern() as usize]
    }

    #[inline]
    pub(crate) fn edge(&self, edge: u32) -> Edge {
        self.tables.edges[edge as usize]
    }

    #[inline]
    pub(crate) fn edges(&self, pattern: PatternNode) -> &[Edge] {
        &self.tables.edges[pattern.first_edge as usize..][..pattern.edge_count as usize]
    }

    /// The ordinal of the edge whose label is the first item of `label` and then the second.
    pub(crate) fn find_edge(&self, pattern: PatternNode, label: [&str; 2]) -> Option<u32> {
        let sought = || label[0].bytes().chain(label[1].bytes());
        let found = self
            .edges(pattern)
            .binary_search_by(|edge| self.symbol(edge.symbol).bytes().cmp(sought()));
        found.ok().map(|ordinal| ordinal as u32)
    }

    #[inline]
    pub(crate) fn node(&self, id: u32) -> Node {
        self.tables.nodes[id as usize]
    }

    /// The node inside any wrapper tags.
    #[inline]
    pub(crate) fn unwrapped(&self, id: u32) -> u32 {
        let node = self.node(id);
        if node.is(Meaning::Wrapper) { node.second() } else { id }
    }

    /// The node inside any wrapper tags and `some`s.
    #[inline]
    pub(crate) fn content(&self, id: u32) -> u32 {
        let id = self.unwrapped(id);
        let node = self.node(id);
        if node.is(Meaning::Some) { node.first() } else { id }
    }

    /// An entry in the list of the children of tuples and records.
    #[inline]
    pub(crate) fn listed_child(&self, index: u32) -> u32 {
        self.tables.children[index as usize]
    }

    /// A product's child, by its place on the wire.
    #[inline(always)]
    pub(crate) fn field(&self, id: u32, ordinal: u32) -> u32 {
        let node = self.node(id);
        if node.is(Meaning::Tuple) | node.is(Meaning::Record) {
            self.listed_child(node.first() + ordinal)
        } else {
            id - 1 - self.reread(id, ordinal)
        }
    }

    /// A union's edge and payload.
    #[inline]
    pub(crate) fn variant(&self, id: u32) -> (u32, u32) {
        let node = self.node(id);
        if node.is(Meaning::Variant) || node.is(Meaning::UnitVariant) {
            return (node.first(), node.second());
        }
        (self.pattern_of(node).first_edge + self.reread(id, 0), id - 1 - self.reread(id, 1))
    }

    /// The head and tail of a list, unless it is empty.
    #[inline(always)]
    pub(crate) fn split_list(&self, id: u32) -> Option<(u32, u32)> {
        let node = self.node(id);
        if node.is(Meaning::List) | node.is(Meaning::ByteList) {
            Some((node.first(), node.second()))
        } else if node.is(Meaning::Text) {
            Some((self.node(id - 1 - self.reread(id, 1)).first(), node.second()))
        } else {
            None
        }
    }

    /// A product's edges and children, in wire order.
    pub(crate) fn fields(&self, id: u32) -> impl Iterator<Item = (Edge, u32)> {
        let node = self.node(id);
        let children = self.body(node).map(move |distance| id - 1 - distance);
        self.edges(self.pattern_of(node)).iter().copied().zip(children)
    }

    /// The numbers from the start of a node's body on. Its own are known to be valid.
    fn body(&self, node: Node) -> impl Iterator<Item = u32> {
        let mut cursor = Cursor::new(self.bytes, node.offset());
        std::iter::from_fn(move || Some(cursor.uvarint().ok()? as u32)).skip(1)
    }

    #[inline(never)]
    fn reread(&self, id: u32, index: u32) -> u32 {
        self.body(self.node(id)).nth(index as usize).unwrap_or_default()
    }
}

impl Debug for Package<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Package")
            .field("bytes", &self.len())
            .field("symbols", &self.symbols.len())
            .field("pattern_nodes", &self.tables.patterns.len())
            .field("value_nodes", &self.tables.nodes.len())
            .finish()
    }
}
