//! A message as the graph that it is, with all that serde cannot say: identity, cycles, classes,
//! symbols, metadata and custom payloads.
//!
//! A [`Document`] owns a flat table of [`Node`]s, one for each cell, and a [`Value`] refers to a
//! node by its [`NodeId`]. So nothing here recurses, however deep the graph.
//!
//! ```
//! use polywire::preszr::model::{Content, Document, Properties, Value};
//!
//! let mut document = Document::new();
//! let name = document.add(Content::String("loop".into()));
//! let object = document.add(Content::Object(Properties::from_iter([("name", name)])));
//! document[object].content.properties_mut().unwrap().set("self", object);
//! document.set_root(object);
//!
//! let bytes = document.to_vec()?;
//! assert_eq!(bytes, br#"[["2",[],{},{},2],"loop",{"name":"1","self":"2"}]"#);
//!
//! let read = Document::from_slice(&bytes)?;
//! let root = read.root().as_node().unwrap();
//! assert_eq!(read[root].content.properties().unwrap().get("self"), Some(&Value::Node(root)));
//! # Ok::<(), polywire::Error>(())
//! ```

mod decode;
mod dot;
mod node;
mod read;
mod text;
mod value;
mod write;

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

pub use self::node::{Content, Node, Properties, View};
pub use self::text::{JsString, RawJson};
pub use self::value::{NodeId, Value};
use super::Options;
use super::wire::{self, Key};
pub use super::wire::{Date, ErrorKind, UnsupportedKind, ViewKind};
use crate::error::Result;
use crate::limits::Limit;
use crate::text::encoding;

/// One document: a root, and the nodes that it and they refer to.
///
/// Nodes keep their order and their numbers, reachable or not, so a message in the current dialect
/// with no white space comes back byte for byte. An older one is written in the current dialect.
/// Two documents are equal when their roots and their tables of nodes are.
#[derive(Clone, Debug, Default)]
pub struct Document {
    root: Value,
    nodes: Vec<Node>,
    /// The key list that was read. Its order cannot be told from the nodes.
    key_order: Vec<Key>,
}

impl Document {
    /// A document with no nodes, whose root is null.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a document of any dialect. It fails, with the position, on a fault in any cell.
    pub fn from_slice(bytes: &[u8]) -> Result<Self> {
        Self::from_slice_with(bytes, &Options::new())
    }

    /// [`from_slice`](Self::from_slice) with options. Only the document size limit applies, since
    /// the graph is neither nested nor expanded.
    pub fn from_slice_with(bytes: &[u8], options: &Options) -> Result<Self> {
        if bytes.len() as u64 > options.limits.document_size() {
            return Err(options.limits.exceeded(Limit::DocumentSize).at_offset(0));
        }
        encoding::with_text(bytes, read::document)
    }

    /// The graph that [`to_vec`](super::to_vec) writes for `value`, or its error.
    pub fn from_serialize<T: Serialize + ?Sized>(value: &T) -> Result<Self> {
        Self::from_serialize_with(value, &Options::new())
    }

    /// [`from_serialize`](Self::from_serialize) with these limits and classes.
    pub fn from_serialize_with<T: Serialize + ?Sized>(
        value: &T,
        options: &Options,
    ) -> Result<Self> {
        read::document(&options.to_string(value)?)
    }

    /// Writes the document. A root that is no node is written bare, without the nodes.
    ///
    /// It fails, naming the node, where JavaScript could not read the result: for the id of a node
    /// that is not here, a view that does not fit its buffer or comes before it, a symbol key that
    /// is no symbol, or a date, integer, class version or RegExp flag out of range.
    pub fn to_vec(&self) -> Result<Vec<u8>> {
        write::message(self, &self.root, None)
    }

    /// [`to_vec`](Self::to_vec) with options, of which only `pretty` applies.
    pub fn to_vec_with(&self, options: &Options) -> Result<Vec<u8>> {
        let compact = self.to_vec()?;
        if options.pretty { wire::indent(&compact) } else { Ok(compact) }
    }

    /// Converts the root to a `T`, as [`from_slice`](super::from_slice) would. It fails, with
    /// the path, where the value does not fit.
    pub fn deserialize_into<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        self.deserialize_value(&self.root)
    }

    /// [`deserialize_into`](Self::deserialize_into) with these limits and classes.
    pub fn deserialize_into_with<'a, T: Deserialize<'a>>(&'a self, options: &Options) -> Result<T> {
        self.deserialize_value_with(&self.root, options)
    }

    /// Converts any value of this document to a `T`. The work is in proportion to what the value
    /// can reach, or to the whole document if that includes a custom payload.
    ///
    /// ```
    /// use polywire::preszr::model::Document;
    ///
    /// let document = Document::from_slice(br#"[["2",[],{},{},1],{"self":"1","tags":"2"},["3"],"new"]"#)?;
    /// let root = &document[document.root().as_node().unwrap()];
    /// let tags = root.content.properties().and_then(|root| root.get("tags")).unwrap();
    /// assert_eq!(document.deserialize_value::<Vec<&str>>(tags)?, ["new"]);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn deserialize_value<'a, T: Deserialize<'a>>(&'a self, value: &Value) -> Result<T> {
        self.deserialize_value_with(value, &Options::new())
    }

    /// [`deserialize_value`](Self::deserialize_value) with these limits and classes. For the
    /// expansion ratio, the document is what `value` can reach.
    pub fn deserialize_value_with<'a, T: Deserialize<'a>>(
        &'a self,
        value: &Value,
        options: &Options,
    ) -> Result<T> {
        decode::value(self, value, options)
    }

    /// The graph in Graphviz's DOT language. Scalars and strings stand inside their owner's box,
    /// and long ones are shortened.
    ///
    /// ```
    /// let document = polywire::preszr::model::Document::from_serialize(&[[1], [2]])?;
    /// assert!(document.to_dot().contains(r#"n1 -> n3 [label="1"];"#));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn to_dot(&self) -> String {
        dot::Graph(self).to_string()
    }

    /// The value that the document stands for.
    pub fn root(&self) -> &Value {
        &self.root
    }

    /// Replaces the root.
    pub fn set_root(&mut self, root: impl Into<Value>) {
        self.root = root.into();
    }

    /// Adds a node after all the others.
    pub fn add(&mut self, node: impl Into<Node>) -> NodeId {
        self.nodes.push(node.into());
        NodeId::at(self.nodes.len() - 1)
    }

    /// A node, unless `id` is from a larger document. Indexing panics in that case.
    pub fn get(&self, id: NodeId) -> Option<&Node> {
        self.nodes.get(id.position())
    }

    /// As [`get`](Self::get), for changing the node.
    pub fn get_mut(&mut self, id: NodeId) -> Option<&mut Node> {
        self.nodes.get_mut(id.position())
    }

    /// Every node, in order.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = (NodeId, &Node)> {
        self.nodes.iter().enumerate().map(|(position, node)| (NodeId::at(position), node))
    }
}

impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        self.root == other.root && self.nodes == other.nodes
    }
}

impl Index<NodeId> for Document {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.position()]
    }
}

impl IndexMut<NodeId> for Document {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.position()]
    }
}
