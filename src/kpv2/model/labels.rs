//! The labels of a pattern or a value. A long one may be used by any number of nodes, so nodes hold
//! its number.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

#[derive(Clone, Debug, Default)]
pub(super) struct Labels(IndexSet<Box<str>, RandomState>);

/// A label's number and a node's.
pub(super) type Link = (u32, u32);

impl Labels {
    pub(super) fn of_symbols(symbols: &[&str]) -> Self {
        Labels(symbols.iter().map(|&symbol| symbol.into()).collect())
    }

    pub(super) fn add(&mut self, label: &str) -> u32 {
        self.find(label).unwrap_or_else(|| self.0.insert_full(label.into()).0 as u32)
    }

    pub(super) fn find(&self, label: &str) -> Option<u32> {
        self.0.get_index_of(label).map(|number| number as u32)
    }

    pub(super) fn get(&self, number: u32) -> &str {
        &self.0[number as usize]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|label| &**label)
    }

    /// About the size of a package with these labels and so many nodes and links. A model has no
    /// bytes of its own for the expansion ratio to go by.
    pub(super) fn package_size(&self, nodes_and_links: usize) -> usize {
        self.iter().map(str::len).sum::<usize>() + 2 * nodes_and_links
    }

    /// The links with their labels' text, in wire order.
    pub(super) fn sorted(&self, links: impl IntoIterator<Item = Link>) -> Vec<(&str, u32)> {
        let mut named: Vec<_> =
            links.into_iter().map(|(label, node)| (self.get(label), node)).collect();
        named.sort_unstable();
        named
    }
}
