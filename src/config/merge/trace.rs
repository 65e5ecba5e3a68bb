//! The record of one reading: which values the type visited, and how.

use std::ops::Range;

use super::hints::Fields;
use super::stack::{Key, Stack};
use crate::config::tree::{Kind, Node, NodeId};
use crate::error::{Path, Segment};
use crate::limits::Budget;

#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    Root,
    Index(usize),
    Key(Key<'a>),
}

impl Step<'_> {
    pub(crate) fn segment(self) -> Option<Segment> {
        match self {
            Step::Root => None,
            Step::Index(index) => Some(Segment::Index(index)),
            Step::Key(key) => Some(key.segment()),
        }
    }
}

/// How the type took a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Usage {
    Typed,
    Struct(Fields),
    /// As a struct with a flattened field, which does not name its fields.
    Flattened,
    /// As any value. It may be in serde's buffer, on its way to a type that we are not told.
    Hidden,
    Skipped,
}

pub(crate) struct Visit<'a> {
    /// The root is its own parent.
    pub(crate) parent: usize,
    pub(crate) step: Step<'a>,
    /// The node that won; for a container, the last document's.
    pub(crate) node: &'a Node,
    pub(crate) usage: Usage,
}

impl<'a> Visit<'a> {
    pub(crate) fn key(&self) -> Option<Key<'a>> {
        if let Step::Key(key) = self.step { Some(key) } else { None }
    }

    /// The key, if an override made it up for want of a match.
    pub(crate) fn new_key(&self) -> Option<(NodeId, &'a str)> {
        let key = self.key().filter(|key| key.respelled.is_none())?.node;
        if let Kind::NewKey(name) = &key.kind { Some((key.id(), name)) } else { None }
    }
}

/// The reading that an override's text or an empty Dynamic was given, with no type to go by.
pub(crate) struct Guess<'a> {
    pub(crate) node: NodeId,
    pub(crate) reading: &'a Node,
    pub(crate) untried: Vec<&'a Node>,
}

/// Things noted on the way, each with the visit that it belongs to.
type Notes<T> = Vec<(usize, T)>;

#[derive(Default)]
pub(crate) struct Trace<'a> {
    /// Each visit is followed by those inside it.
    pub(crate) visits: Vec<Visit<'a>>,
    /// The core may start over from the root; this is the latest start.
    pub(crate) root: usize,
    pub(crate) guesses: Notes<Guess<'a>>,
    /// Null properties that were left out, with the fields of their struct.
    pub(crate) hidden_nulls: Notes<(Option<Fields>, &'a str)>,
    /// Nodes that were merged into a map of one entry, which may be an enum.
    pub(crate) maybe_variants: Notes<NodeId>,
    /// The values of tags that name another variant than the layers below them.
    pub(crate) new_tags: Vec<NodeId>,
    /// The same for strings that no type has been seen for, and that may be tags.
    pub(crate) changed_strings: Notes<NodeId>,
    /// Whether the layers would not merge, so that the error is not the type's.
    pub(crate) has_fault: bool,
    /// Each layer's node for a value that was skipped.
    pub(crate) skipped: Notes<&'a Node>,
}

impl<'a> Trace<'a> {
    /// A visit as the offset that the core puts in an error.
    pub(crate) fn offset(visit: usize, at_key: bool) -> usize {
        visit * 2 + usize::from(at_key)
    }

    /// The inverse of [`offset`](Self::offset).
    pub(crate) fn visit_at(&self, offset: Option<usize>) -> (usize, bool) {
        let offset = offset.filter(|offset| offset / 2 < self.visits.len());
        offset.map_or((self.root, false), |offset| (offset / 2, offset % 2 == 1))
    }

    pub(crate) fn begin(&mut self, node: &'a Node) -> usize {
        self.root = self.visits.len();
        self.enter(self.root, Step::Root, node)
    }

    pub(crate) fn enter(&mut self, parent: usize, step: Step<'a>, node: &'a Node) -> usize {
        self.visits.push(Visit { parent, step, node, usage: Usage::Typed });
        self.visits.len() - 1
    }

    /// Notes that the key of this visit was read as a field's name.
    pub(crate) fn note_field_key(&mut self, visit: usize) {
        let parent = self.visits[visit].parent;
        if self.visits[parent].usage == Usage::Typed {
            self.visits[parent].usage = Usage::Flattened;
        }
    }

    pub(crate) fn skip(&mut self, visit: usize, values: &Stack<'a>) {
        self.visits[visit].usage = Usage::Skipped;
        self.skipped
            .extend(values.iter().filter(|node| !node.is_unset()).map(|node| (visit, node)));
    }

    pub(crate) fn skip_members(&mut self, parent: usize, values: &Stack<'a>) {
        self.visits[parent].usage = Usage::Struct(&[]);
        for (key, value) in values.iter().flat_map(Node::members) {
            let visit = self.enter(parent, Step::Key(key.into()), value);
            self.skip(visit, &Stack::new(value));
        }
    }

    pub(crate) fn is_root(&self, visit: usize) -> bool {
        self.visits[visit].parent == visit
    }

    /// A visit and all that are inside it.
    pub(crate) fn scope(&self, visit: usize) -> Range<usize> {
        let is_outside = |&later: &usize| self.is_root(later) || self.visits[later].parent < visit;
        visit..(visit + 1..self.visits.len()).find(is_outside).unwrap_or(self.visits.len())
    }

    /// The visits in `scope` whose key the type may have taken for a field without our knowing.
    pub(crate) fn untyped_members(&self, scope: Range<usize>) -> impl Iterator<Item = usize> {
        scope.filter(|&visit| {
            let Visit { parent, step, .. } = self.visits[visit];
            matches!(step, Step::Key(_))
                && matches!(self.visits[parent].usage, Usage::Flattened | Usage::Hidden)
        })
    }

    /// The fields of the struct that a visit is a member of.
    pub(crate) fn sibling_fields(&self, visit: usize) -> Option<Fields> {
        match self.visits[self.visits[visit].parent].usage {
            Usage::Struct(fields) => Some(fields),
            _ => None,
        }
    }

    /// What the [`path`](Self::path) of each visit counts as against the expansion limit.
    pub(crate) fn path_sizes(&self) -> Vec<u64> {
        let mut sizes = Vec::new();
        for visit in &self.visits {
            let own = Budget::VALUE + visit.key().map_or(0, |key| key.name().len() as u64);
            sizes.push(sizes.get(visit.parent).map_or(0, |outer| outer + own));
        }
        sizes
    }

    pub(crate) fn path(&self, visit: usize) -> Path {
        let outward = std::iter::successors(Some(visit), |&visit| {
            (!self.is_root(visit)).then(|| self.visits[visit].parent)
        });
        let segments: Vec<_> =
            outward.filter_map(|visit| self.visits[visit].step.segment()).collect();
        segments.into_iter().rev().collect()
    }
}

/// The notes that belong to the visits in `scope`.
pub(crate) fn within<'n, T>(
    notes: &'n Notes<T>,
    scope: &Range<usize>,
) -> impl Iterator<Item = &'n T> {
    notes.iter().filter(|(visit, _)| scope.contains(visit)).map(|(_, note)| note)
}
