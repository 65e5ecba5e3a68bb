//! A pattern while it is built, and then as the first sections of a package.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::{NONE, Names};
use crate::error::Result;
use crate::kpv2::wire::{self, HEADER, Kind, MAX_PATTERN_NODES};
use crate::primitives::leb128::write_unsigned;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct GraphEdge {
    pub(crate) name: u32,
    pub(crate) target: u32,
}

#[derive(Clone)]
struct GraphNode {
    kind: Kind,
    edges: Range<usize>,
    /// Its number on the wire.
    number: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Graph {
    nodes: Vec<GraphNode>,
    /// Those after the last node's belong to the node that is being described.
    edges: Vec<GraphEdge>,
    described: usize,
    merged: HashTable<(u32, u64)>,
    hasher: RandomState,
    /// For each name, its symbol.
    symbols: Vec<u32>,
    /// The names in use, each with its first bytes as a key to sort by.
    sorted: Vec<((u64, u64), u32)>,
    /// Nodes in wire order.
    order: Vec<u32>,
    unvisited: Vec<u32>,
}

impl Graph {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Adds an edge to the next node to be defined or merged.
    #[inline]
    pub(crate) fn edge(&mut self, name: u32, target: u32) {
        self.edges.push(GraphEdge { name, target });
    }

    /// A node that is equal to no other, and has no edges until it is defined.
    pub(crate) fn declare(&mut self, kind: Kind) -> u32 {
        self.nodes.push(GraphNode { kind, edges: 0..0, number: NONE });
        self.nodes.len() as u32 - 1
    }

    pub(crate) fn define(&mut self, node: u32) {
        self.nodes[node as usize].edges = self.described..self.edges.len();
        self.described = self.edges.len();
    }

    /// The node with this kind and the edges just added.
    pub(crate) fn merge(&mut self, kind: Kind) -> u32 {
        self.edges[self.described..].sort_unstable_by_key(|edge| edge.name);
        let edges = &self.edges[self.described..];
        let hash = self.hasher.hash_one((kind, edges));
        let is_same =
            |&(node, _): &(u32, u64)| self.kind(node) == kind && self.edges(node) == edges;
        if let Some(&(node, _)) = self.merged.find(hash, is_same) {
            self.edges.truncate(self.described);
            return node;
        }
        let node = self.declare(kind);
        self.define(node);
        self.merged.insert_unique(hash, (node, hash), |&(_, hash)| hash);
        node
    }

    #[inline]
    pub(crate) fn kind(&self, node: u32) -> Kind {
        self.nodes[node as usize].kind
    }

    /// Once the graph is written, these are in wire order.
    #[inline]
    pub(crate) fn edges(&self, node: u32) -> &[GraphEdge] {
        &self.edges[self.nodes[node as usize].edges.clone()]
    }

    /// A node's number in the written graph.
    #[inline]
    pub(crate) fn number(&self, node: u32) -> u32 {
        self.nodes.get(node as usize).map_or(NONE, |node| node.number)
    }

    /// A name's number in the written symbol table.
    #[inline]
    pub(crate) fn symbol(&self, name: u32) -> u32 {
        self.symbols[name as usize]
    }

    /// The place of an edge in the written graph.
    pub(crate) fn ordinal(&self, node: u32, name: u32) -> Option<u32> {
        let found = self
            .edges(node)
            .binary_search_by_key(&self.symbol(name), |edge| self.symbol(edge.name));
        found.ok().map(|ordinal| ordinal as u32)
    }

    /// Writes the header, the symbols and the pattern, as far as they can be reached from `root`.
    pub(crate) fn write(&mut self, root: u32, names: &Names, out: &mut Vec<u8>) -> Result<()> {
        if self.nodes.len() > MAX_PATTERN_NODES {
            return Err(wire::too_large());
        }
        self.sort_symbols(root, names);
        out.extend_from_slice(&HEADER);
        write_unsigned(out, self.sorted.len() as u64);
        for &(_, name) in &self.sorted {
            write_unsigned(out, names.bytes(name).len() as u64);
            out.extend_from_slice(names.bytes(name));
        }
        self.number_nodes(root);
        write_unsigned(out, self.order.len() as u64);
        for &node in &self.order {
            out.push(self.kind(node) as u8);
            write_unsigned(out, self.edges(node).len() as u64);
            for edge in self.edges(node) {
                write_unsigned(out, self.symbol(edge.name).into());
                write_unsigned(out, self.number(edge.target).into());
            }
        }
        Ok(())
    }

    fn sort_symbols(&mut self, root: u32, names: &Names) {
        const REACHED: u32 = NONE - 1;
        self.symbols.resize(names.len(), NONE);
        self.unvisited.push(root);
        self.nodes[root as usize].number = REACHED;
        while let Some(node) = self.unvisited.pop() {
            for edge in &self.edges[self.nodes[node as usize].edges.clone()] {
                if std::mem::replace(&mut self.symbols[edge.name as usize], REACHED) == NONE {
                    self.sorted.push((sort_key(names.bytes(edge.name)), edge.name));
                }
                if std::mem::replace(&mut self.nodes[edge.target as usize].number, REACHED) == NONE
                {
                    self.unvisited.push(edge.target);
                }
            }
        }
        self.sorted
            .sort_by(|a, b| a.0.cmp(&b.0).then_with(|| names.bytes(a.1).cmp(names.bytes(b.1))));
        for (symbol, &(_, name)) in (0..).zip(&self.sorted) {
            self.symbols[name as usize] = symbol;
        }
    }

    fn number_nodes(&mut self, root: u32) {
        self.nodes.iter_mut().for_each(|node| node.number = NONE);
        self.unvisited.push(root);
        while let Some(id) = self.unvisited.pop() {
            let node = &mut self.nodes[id as usize];
            if node.number == NONE {
                node.number = self.order.len() as u32;
                self.order.push(id);
                let edges = &mut self.edges[node.edges.clone()];
                edges.sort_unstable_by_key(|edge| self.symbols[edge.name as usize]);
                let targets = edges.iter().rev().map(|edge| edge.target);
                self.unvisited.extend(targets.filter(|&id| self.nodes[id as usize].number == NONE));
            }
        }
    }

    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.edges.clear();
        self.described = 0;
        self.merged.clear();
        self.symbols.clear();
        self.sorted.clear();
        self.order.clear();
    }

    pub(crate) fn capacity_bytes(&self) -> usize {
        48 * self.nodes.capacity() + 8 * self.edges.capacity() + 24 * self.sorted.capacity()
    }
}

#[inline]
fn sort_key(text: &[u8]) -> (u64, u64) {
    let half = |text: &[u8]| match text.first_chunk() {
        Some(start) => u64::from_be_bytes(*start),
        None => (0..).zip(text).fold(0, |key, (at, &byte)| key | u64::from(byte) << (56 - 8 * at)),
    };
    (half(text), half(text.get(size_of::<u64>()..).unwrap_or_default()))
}
