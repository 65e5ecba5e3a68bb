//! Writing a package in its canonical form: sorted symbols, patterns numbered depth first, and each
//! distinct value once. Both the serializer and the model write through these.

mod dag;
mod graph;
mod names;
mod output;

pub(super) use dag::{CONS, Dag, NIL};
pub(super) use graph::Graph;
pub(super) use names::Names;

/// Stands for no node, name or position.
pub(super) const NONE: u32 = u32::MAX;
