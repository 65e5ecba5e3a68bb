//! What earlier readings have shown about the type, where serde does not say.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use crate::config::tree::{Node, NodeId, Spot};
use crate::data::Data;

pub(in crate::config) type Fields = &'static [&'static str];

/// A name among the fields of one struct, or of any struct whose fields serde hides.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::config) struct FieldName(Option<Fields>, String);

impl FieldName {
    pub(in crate::config) fn new(fields: Option<Fields>, name: &str) -> Self {
        FieldName(fields, name.to_owned())
    }
}

/// A value to show in place of a guess. Hardly a type takes both.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::config) enum Decoy {
    Float,
    Bool,
}

impl Decoy {
    pub(in crate::config) fn node(self) -> &'static Node {
        static NODES: LazyLock<[Node; 2]> = LazyLock::new(|| {
            [Data::Float(0.5), Data::Bool(false)].map(|data| Node::from_data(data, Spot::NOWHERE))
        });
        &NODES[self as usize]
    }
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::config) struct Hints {
    /// For a node with several readings, how many of them have failed.
    pub(super) failed_guesses: BTreeMap<NodeId, usize>,
    /// The field or variant that an override's new key or text has turned out to be.
    pub(in crate::config) spellings: BTreeMap<NodeId, String>,
    /// The new key whose value is made unreadable, to see whether the type has such a field.
    pub(in crate::config) probed: Option<NodeId>,
    /// The node whose reading is replaced, to see whether an error is about it.
    pub(in crate::config) decoy: Option<(NodeId, Decoy)>,
    /// A document's strings that the type wants as durations.
    pub(in crate::config) durations: BTreeSet<NodeId>,
    /// Keys that are left out, to see whether an error goes with them.
    pub(in crate::config) omitted: BTreeSet<NodeId>,
    pub(super) aliases: BTreeMap<FieldName, &'static str>,
    /// Fields to show before all others, so that an alias of theirs is reported as the duplicate.
    pub(in crate::config) first: BTreeSet<FieldName>,
    /// Maps and patches that are an enum's variant, and so replace the map below them.
    pub(in crate::config) replacing: BTreeSet<NodeId>,
    /// Null properties of objects that are read as a struct with a flattened field.
    pub(in crate::config) flattened_nulls: BTreeSet<NodeId>,
    /// Whether null properties are absent also where no type is known.
    pub(in crate::config) hides_nulls: bool,
    /// Fields with no default, which must be shown their null.
    pub(in crate::config) needed_nulls: BTreeSet<FieldName>,
}

impl Hints {
    #[cfg(any(feature = "figment", feature = "config-rs"))]
    pub(in crate::config) fn hiding_nulls() -> Self {
        Hints { hides_nulls: true, ..Hints::default() }
    }

    /// Which of a node's readings to try.
    pub(in crate::config) fn guess(&self, node: NodeId) -> usize {
        self.failed_guesses.get(&node).copied().unwrap_or(0)
    }

    pub(in crate::config) fn field_for_alias(
        &self,
        fields: Option<Fields>,
        name: Option<&str>,
    ) -> Option<&'static str> {
        if self.aliases.is_empty() {
            return None;
        }
        self.aliases.get(&FieldName::new(fields, name?)).copied()
    }

    pub(super) fn with_spelling(&self, node: NodeId, spelling: &str) -> Hints {
        self.with(|hints| drop(hints.spellings.insert(node, spelling.to_owned())))
    }

    pub(super) fn with(&self, change: impl FnOnce(&mut Hints)) -> Hints {
        let mut changed = self.clone();
        change(&mut changed);
        changed
    }
}
