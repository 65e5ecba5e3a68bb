//! A value, with what stands before it.

use std::sync::Arc;

use super::Value;
use super::preamble::Preamble;
use crate::structom::Declared;

/// One document.
///
/// Writing it gives the bytes that were read, except that varints and bints take their shortest
/// form, fields their usual length code, and all bints one id.
///
/// Two documents are equal if their values, their headers and the ids of their bints are.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// The document's value.
    pub root: Value,
    /// The type of a declared document, which then decides the wire types outside `any`.
    pub declared: Option<Declared>,
    /// Whether bints have the id `0x1e`, as [`published_bint_id`](crate::structom::Options::published_bint_id)
    /// would give them.
    pub published_bint_id: bool,
    /// The imports and declarations of a document that was read from notation.
    pub(in crate::structom) preamble: Option<Arc<Preamble>>,
}

impl Document {
    /// A schemaless document.
    pub fn new(root: Value) -> Self {
        Document { root, declared: None, published_bint_id: false, preamble: None }
    }
}

impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|document| {
            let root = document.declared.as_ref().map(|declared| &declared.root);
            (root.map(|root| (root.has_header, root.header())), document.published_bint_id)
        });
        ours == theirs && self.root == other.root
    }
}
