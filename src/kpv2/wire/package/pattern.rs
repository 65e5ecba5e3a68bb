//! Reading the symbol table and the pattern section.

use super::Package;
use crate::error::{Error, Result, clip};
use crate::kpv2::conventions::{FLOAT_FIELDS, Tag, parse_index};
use crate::kpv2::wire::{self, Cursor, Kind, MAX_PATTERN_NODES};

/// What a pattern node's labels make of its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Any,
    Union,
    Unit,
    Cell,
    /// Labelled from 0.
    Tuple,
    /// The same, with one target for all the edges.
    Array,
    /// Labelled as a float is.
    Float,
    Record,
}

#[derive(Clone, Copy)]
pub(crate) struct PatternNode {
    pub(crate) kind: Kind,
    pub(super) form: Form,
    /// Whether one of its labels is `#entries`.
    pub(crate) has_entries: bool,
    pub(crate) first_edge: u32,
    pub(crate) edge_count: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) symbol: u32,
    pub(crate) target: u32,
    pub(crate) tag: Tag,
}

impl<'a> Package<'a> {
    pub(super) fn read_symbols(&mut self, cursor: &mut Cursor<'a>) -> Result<()> {
        let count = cursor.count("symbols", 1)?;
        self.symbols.reserve_exact(count);
        self.tables.tags.reserve_exact(count);
        for _ in 0..count {
            let (offset, symbol) = (cursor.offset(), cursor.symbol()?);
            if let Some(&previous) = self.symbols.last()
                && previous >= symbol
            {
                let (previous, symbol) = (clip(previous), clip(symbol));
                let fault = format_args!(
                    "symbols must ascend by their UTF-8 bytes, but {symbol:?} follows {previous:?}"
                );
                return Err(Error::syntax(fault, offset));
            }
            self.symbols.push(symbol);
            self.tables.tags.push(Tag::of(symbol));
        }
        Ok(())
    }

    pub(super) fn read_patterns(&mut self, cursor: &mut Cursor<'a>) -> Result<()> {
        let (offset, count) = (cursor.offset(), cursor.count("pattern nodes", 2)?);
        if count == 0 {
            return Err(Error::syntax("the pattern has no root node", offset));
        }
        if count > MAX_PATTERN_NODES {
            return Err(wire::too_large().at_offset(offset));
        }
        self.tables.patterns.reserve_exact(count);
        for id in 0..count {
            let (offset, kind) = (cursor.offset(), cursor.kind()?);
            let edge_count = cursor.count("edges", 2)?;
            if kind == Kind::Any && edge_count > 0 {
                let fault = format_args!("pattern node {id} is `(...)` but has edges");
                return Err(Error::syntax(fault, offset));
            }
            let first_edge = self.tables.edges.len();
            self.read_edges(cursor, id, edge_count, count)?;
            let edges = &self.tables.edges[first_edge..];
            let node = PatternNode {
                kind,
                form: self.form(kind, edges),
                has_entries: kind.is_product() && edges.iter().any(|edge| edge.tag == Tag::Entries),
                first_edge: first_edge as u32,
                edge_count: edge_count as u32,
            };
            self.tables.patterns.push(node);
        }
        Ok(())
    }

    fn read_edges(
        &mut self,
        cursor: &mut Cursor<'a>,
        id: usize,
        count: usize,
        pattern_count: usize,
    ) -> Result<()> {
        let tables = &mut *self.tables;
        tables.edges.reserve(count);
        let mut least_symbol = 0;
        for _ in 0..count {
            let (offset, symbol, target) = (cursor.offset(), cursor.index()?, cursor.index()?);
            let fault = match tables.tags.get(symbol) {
                None => format!("has symbol {symbol}, but there are {}", tables.tags.len()),
                _ if symbol < least_symbol => format!(
                    "has symbol {symbol} after symbol {}, but they must ascend",
                    least_symbol - 1
                ),
                _ if target >= pattern_count => {
                    format!("leads to node {target}, but there are {pattern_count}")
                }
                Some(&tag) => {
                    tables.edges.push(Edge { symbol: symbol as u32, target: target as u32, tag });
                    least_symbol = symbol + 1;
                    continue;
                }
            };
            return Err(Error::syntax(
                format_args!("an edge of pattern node {id} {fault}"),
                offset,
            ));
        }
        Ok(())
    }

    fn form(&self, kind: Kind, edges: &[Edge]) -> Form {
        let labels = || edges.iter().map(|edge| self.symbol(edge.symbol));
        if !kind.is_product() {
            if kind == Kind::Any { Form::Any } else { Form::Union }
        } else if edges.is_empty() {
            Form::Unit
        } else if labels().all(|label| parse_index(label).is_some_and(|index| index < edges.len()))
        {
            let uniform = edges.iter().all(|edge| edge.target == edges[0].target);
            if uniform { Form::Array } else { Form::Tuple }
        } else if labels().eq(["car", "cdr"]) {
            Form::Cell
        } else if labels().eq(FLOAT_FIELDS) {
            Form::Float
        } else {
            Form::Record
        }
    }
}
