//! Writing a package in its canonical form: sorted symbols, patterns numbered depth first, and each
//! distinct value once. Both the serializer and the model write through these.

mod dag;
mod graph;
mod names;
mod output;

pub(crate) use dag::{CONS, Dag, NIL};
pub(crate) use graph::Graph;
pub(crate) use names::Names;

/// Stands for no node, name or position.
pub(crate) const NONE: u32 = u32::MAX;
