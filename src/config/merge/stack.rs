//! What goes into a merge, and what comes out.

use std::borrow::Cow;
use std::iter;

use crate::config::tree::Node;
use crate::data::SignedDuration;
use crate::error::{Error, Segment};

/// What the layers have at one place, earliest first. It is never empty.
#[derive(Clone)]
pub(crate) struct Stack<'a> {
    below: Vec<&'a Node>,
    pub(crate) top: &'a Node,
}

impl<'a> Stack<'a> {
    pub(crate) fn new(node: &'a Node) -> Self {
        Stack { below: Vec::new(), top: node }
    }

    pub(crate) fn push(&mut self, node: &'a Node) {
        if !node.is_unset() {
            self.below.push(std::mem::replace(&mut self.top, node));
        }
    }

    /// `node` on top of `stack`, if there is one.
    pub(crate) fn pushed(stack: Option<Self>, node: &'a Node) -> Self {
        let Some(mut stack) = stack else { return Stack::new(node) };
        stack.push(node);
        stack
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &'a Node> {
        self.below.iter().copied().chain(iter::once(self.top))
    }
}

/// The value at one place, with its parts still to be merged.
pub(crate) enum Merged<'a> {
    Leaf(&'a Node),
    /// A variant with no payload.
    Name(&'a str),
    /// The duration that a string spells.
    Duration(SignedDuration),
    Seq(Vec<Stack<'a>>),
    Set(Vec<Stack<'a>>),
    Map(Vec<Member<'a>>),
    /// A variant that no key names, and its payload.
    Variant(&'a str, Stack<'a>),
}

/// An error, and the node that is to blame.
pub(crate) struct Fault<'a>(pub(crate) Error, pub(crate) &'a Node);

/// A key, as the type is shown it.
#[derive(Clone, Copy)]
pub(crate) struct Key<'a> {
    pub(crate) node: &'a Node,
    /// The name that stands in for the node's own.
    pub(crate) respelled: Option<&'a str>,
}

impl<'a> Key<'a> {
    pub(crate) fn as_str(self) -> Option<&'a str> {
        self.respelled.or_else(|| self.node.as_str())
    }

    pub(crate) fn segment(self) -> Segment {
        self.respelled
            .map_or_else(|| self.node.key_segment(), |name| Segment::Name(name.to_owned()))
    }

    pub(crate) fn name(self) -> Cow<'a, str> {
        self.respelled.map_or_else(|| self.node.key_name(), Cow::Borrowed)
    }
}

impl<'a> From<&'a Node> for Key<'a> {
    fn from(node: &'a Node) -> Self {
        Key { node, respelled: None }
    }
}

pub(crate) struct Member<'a> {
    pub(crate) key: Key<'a>,
    pub(crate) values: Stack<'a>,
}
