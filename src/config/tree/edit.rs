//! Changing a tree once it is built.

use std::collections::BTreeSet;

use super::node::{Kind, Node, NodeId};
use crate::config::names;
use crate::data::Data;

impl Node {
    /// Calls `change` on what this tree has at `path`.
    pub(crate) fn edit_at(&mut self, path: &[String], change: &mut dyn FnMut(&mut Node)) {
        if let Kind::Text(text) = &mut self.kind {
            text.others.iter_mut().for_each(|(_, reading)| reading.edit_at(path, change));
        }
        let Some((step, rest)) = path.split_first() else { return change(self) };
        match &mut self.kind {
            Kind::Map(map) => {
                let entries = map.entries.iter_mut().filter(|(key, _)| key.key_name() == *step);
                entries.for_each(|(_, value)| value.edit_at(rest, change));
            }
            Kind::Seq(items) | Kind::Set(items) => {
                let item = step.parse().ok().and_then(|index: usize| items.get_mut(index));
                item.into_iter().for_each(|item| item.edit_at(rest, change));
            }
            Kind::Patch(patch) if names::fits(&patch.name, step) => {
                patch.value.edit_at(rest, change)
            }
            _ => {}
        }
    }

    /// Keeps the value at `path` from merging with earlier layers. A patch only passes through it.
    pub(crate) fn mark_replacing(&mut self, path: &[String]) {
        self.edit_at(path, &mut |node| node.replaces = node.as_patch().is_none());
    }

    /// Turns a null that means "not set" into one that does set.
    pub(crate) fn set_null(&mut self) {
        if self.is_unset() {
            self.kind = Kind::Scalar(Data::Null);
        }
    }

    /// Removes the `taken` values, and the maps that this empties. Returns whether anything is left.
    pub(crate) fn prune(&mut self, taken: &BTreeSet<NodeId>) -> bool {
        if taken.contains(&self.id()) {
            return false;
        }
        match &mut self.kind {
            Kind::Patch(patch) => patch.value.prune(taken),
            Kind::Map(map) if !map.entries.is_empty() => {
                // An id is an address, so nothing may move before all are looked at.
                let kept: Vec<_> =
                    map.entries.iter_mut().map(|(_, value)| value.prune(taken)).collect();
                let mut kept = kept.into_iter();
                map.entries.retain(|_| kept.next() == Some(true));
                !map.entries.is_empty()
            }
            _ => true,
        }
    }
}
