//! The pattern graph.

use std::collections::BTreeMap;

use super::labels::{Labels, Link};
use crate::error::{Error, Result};
use crate::kpv2::wire::Kind;
use crate::kpv2::wire::package::Package;
use crate::kpv2::wire::write::{Graph, Names};

/// A node of one [`Pattern`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PatternId(pub(super) u32);

/// A graph of products and unions, which may have cycles.
///
/// Two patterns are equal if they are written as the same bytes.
///
/// ```
/// use polywire::kpv2::model::{Kind, Pattern};
///
/// let mut natural = Pattern::new(Kind::Union);
/// let (root, unit) = (natural.root(), natural.add(Kind::Product));
/// natural.set_edge(root, "zero", unit)?;
/// natural.set_edge(root, "succ", root)?;
/// assert_eq!(natural, "?<{} zero, N succ>=N".parse()?);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(super) labels: Labels,
    pub(super) nodes: Vec<PatternNode>,
    pub(super) root: u32,
}

#[derive(Clone, Debug)]
pub(super) struct PatternNode {
    pub(super) kind: Kind,
    /// From a label's number to a node's.
    pub(super) edges: BTreeMap<u32, u32>,
}

impl PatternNode {
    pub(super) fn links(&self) -> impl Iterator<Item = Link> {
        self.edges.iter().map(|(&label, &target)| (label, target))
    }
}

impl Pattern {
    /// A pattern of one node, with no edges yet.
    pub fn new(root: Kind) -> Self {
        let nodes = vec![PatternNode { kind: root, edges: BTreeMap::new() }];
        Pattern { labels: Labels::default(), nodes, root: 0 }
    }

    pub(super) fn of_package(package: &Package<'_>) -> Self {
        let nodes = package.patterns().iter().map(|&node| PatternNode {
            kind: node.kind,
            edges: package.edges(node).iter().map(|edge| (edge.symbol, edge.target)).collect(),
        });
        Pattern { labels: Labels::of_symbols(package.symbols()), nodes: nodes.collect(), root: 0 }
    }

    pub(super) fn package_size(&self) -> usize {
        self.labels.package_size(self.nodes.iter().map(|node| 1 + node.edges.len()).sum())
    }

    /// The node that the whole value stands at.
    pub fn root(&self) -> PatternId {
        PatternId(self.root)
    }

    /// A node's kind; `None` if the pattern has no such node.
    pub fn kind(&self, node: PatternId) -> Option<Kind> {
        Some(self.nodes.get(node.0 as usize)?.kind)
    }

    /// Where a node's field or tag leads.
    pub fn edge(&self, node: PatternId, label: &str) -> Option<PatternId> {
        let edges = &self.nodes.get(node.0 as usize)?.edges;
        edges.get(&self.labels.find(label)?).copied().map(PatternId)
    }

    /// A node's fields or tags, in wire order.
    pub fn edges(&self, node: PatternId) -> impl Iterator<Item = (&str, PatternId)> {
        let links = self.nodes.get(node.0 as usize).into_iter().flat_map(PatternNode::links);
        self.labels.sorted(links).into_iter().map(|(label, target)| (label, PatternId(target)))
    }

    /// Adds a node with no edges. It is written only if the root leads to it.
    pub fn add(&mut self, kind: Kind) -> PatternId {
        self.nodes.push(PatternNode { kind, edges: BTreeMap::new() });
        PatternId(self.nodes.len() as u32 - 1)
    }

    /// Adds or redirects an edge. It fails if `from` is `(...)`, or a node is not in this pattern.
    pub fn set_edge(&mut self, from: PatternId, label: &str, to: PatternId) -> Result<()> {
        match (self.kind(from), self.kind(to)) {
            (None, _) | (_, None) => Err(Error::data("the node is not in this pattern")),
            (Some(Kind::Any), _) => Err(Error::data("the pattern `(...)` cannot have edges")),
            _ => {
                self.nodes[from.0 as usize].edges.insert(self.labels.add(label), to.0);
                Ok(())
            }
        }
    }

    /// Removes an edge, and returns where it led.
    pub fn remove_edge(&mut self, from: PatternId, label: &str) -> Option<PatternId> {
        let label = self.labels.find(label)?;
        self.nodes.get_mut(from.0 as usize)?.edges.remove(&label).map(PatternId)
    }

    /// Writes the sections before the values. The graph has this pattern's numbers for nodes and labels.
    pub(super) fn write(&self, out: &mut Vec<u8>) -> Result<Graph> {
        let (mut graph, mut names) = (Graph::default(), Names::default());
        for label in self.labels.iter() {
            names.intern(label);
        }
        for node in &self.nodes {
            let id = graph.declare(node.kind);
            node.links().for_each(|(label, target)| graph.edge(label, target));
            graph.define(id);
        }
        graph.write(self.root, &names, out)?;
        Ok(graph)
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        let written = |pattern: &Pattern| {
            let mut bytes = Vec::new();
            pattern.write(&mut bytes).ok().map(|_| bytes)
        };
        written(self) == written(other)
    }
}

impl Eq for Pattern {}
