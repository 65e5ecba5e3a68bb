//! What earlier readings have shown about the type, where serde does not say.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use crate::config::tree::{Node, NodeId, Spot};
use crate::data::{Data, DataMap};

pub(crate) type Fields = &'static [&'static str];

/// A name among the fields of one struct, or of any struct whose fields serde hides.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FieldName(Option<Fields>, String);

impl FieldName {
    pub(crate) fn new(fields: Option<Fields>, name: &str) -> Self {
        FieldName(fields, name.to_owned())
    }
}

/// A value to show in place of another, to see what the type makes of it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Decoy {
    Float,
    Bool,
    /// A string that is no variant's name.
    Name,
    EmptyMap,
    /// A map whose key is a list. Almost no type reads it, so a read that succeeds has ignored it.
    Unreadable,
}

impl Decoy {
    pub(crate) fn node(self) -> &'static Node {
        static NODES: LazyLock<[Node; 5]> = LazyLock::new(|| {
            let unreadable = Data::from_iter([(Data::Seq(Vec::new()), Data::Null)]);
            [0.5.into(), false.into(), "\0".into(), Data::Map(DataMap::new()), unreadable]
                .map(|data| Node::from_data(data, Spot::NOWHERE))
        });
        &NODES[self as usize]
    }
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Hints {
    /// For a node with several readings, how many of them have failed.
    pub(crate) failed_guesses: BTreeMap<NodeId, usize>,
    /// The field or variant that an override's new key or text has turned out to be.
    pub(crate) spellings: BTreeMap<NodeId, String>,
    /// The new key whose value is made unreadable, to see whether the type has such a field.
    pub(crate) probed: Option<NodeId>,
    /// The node whose reading is replaced, to see whether an error is about it.
    pub(crate) decoy: Option<(NodeId, Decoy)>,
    /// A document's strings that the type wants as durations.
    pub(crate) durations: BTreeSet<NodeId>,
    /// Keys that are left out, to see whether an error goes with them.
    pub(crate) omitted: BTreeSet<NodeId>,
    pub(crate) aliases: BTreeMap<FieldName, &'static str>,
    /// Fields to show before all others, so that an alias of theirs is reported as the duplicate.
    pub(crate) first: BTreeSet<FieldName>,
    /// Maps and patches that are an enum's variant, and so replace the map below them.
    pub(crate) replacing: BTreeSet<NodeId>,
    /// The values of tags that name another variant than the layers below them.
    pub(crate) new_tags: BTreeSet<NodeId>,
    /// Maps that are shown as empty lists, to see whether they are tagged enums.
    pub(crate) emptied: BTreeSet<NodeId>,
    /// The layers of variables that the type has no use for.
    pub(crate) dropped: BTreeSet<usize>,
    /// Null properties of objects that are read as a struct with a flattened field.
    pub(crate) flattened_nulls: BTreeSet<NodeId>,
    /// Whether null properties are absent also where no type is known.
    pub(crate) hides_nulls: bool,
    /// Fields with no default, which must be shown their null.
    pub(crate) needed_nulls: BTreeSet<FieldName>,
}

impl Hints {
    /// Which of a node's readings to try.
    pub(crate) fn guess(&self, node: NodeId) -> usize {
        self.failed_guesses.get(&node).copied().unwrap_or(0)
    }

    pub(crate) fn field_for_alias(
        &self,
        fields: Option<Fields>,
        name: Option<&str>,
    ) -> Option<&'static str> {
        if self.aliases.is_empty() {
            return None;
        }
        self.aliases.get(&FieldName::new(fields, name?)).copied()
    }

    pub(crate) fn with_spelling(&self, node: NodeId, spelling: &str) -> Hints {
        self.with(|hints| drop(hints.spellings.insert(node, spelling.to_owned())))
    }

    pub(crate) fn with(&self, change: impl FnOnce(&mut Hints)) -> Hints {
        let mut changed = self.clone();
        change(&mut changed);
        changed
    }
}
