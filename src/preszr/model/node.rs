//! What a cell holds.

use std::sync::Arc;

use super::{Date, ErrorKind, JsString, NodeId, RawJson, UnsupportedKind, Value, ViewKind};
use crate::preszr::ClassKey;
use crate::preszr::wire::Kind;

/// One string, object or symbol. Make one from a [`Content`] with `From`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// What it is.
    pub content: Content,
    /// What the header says of it: a [`Content::Symbol`]'s description, or whatever a class's own
    /// encoder set.
    pub metadata: Option<RawJson>,
}

impl From<Content> for Node {
    fn from(content: Content) -> Self {
        Node { content, metadata: None }
    }
}

/// The type and payload of a [`Node`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Content {
    /// A string.
    String(JsString),
    /// An array with no holes.
    Array(Vec<Value>),
    /// An array with holes or named properties. Its indexes are among the names.
    SparseArray(Properties),
    /// A plain object.
    Object(Properties),
    /// An object with no prototype, in which `__proto__` is an ordinary name.
    NullPrototype(Properties),
    /// A `Map`, in order.
    Map(Vec<(Value, Value)>),
    /// A `Set`, in order.
    Set(Vec<Value>),
    /// A `RegExp`.
    RegExp {
        /// The pattern, which is not checked.
        source: JsString,
        /// As [`Regex::flags`](crate::data::Regex::flags).
        flags: Option<String>,
    },
    /// A `Date`.
    Date(Date),
    /// A `Boolean` or `Number` object. The reference library writes null for a number that is
    /// not finite.
    Boxed(Value),
    /// A `String` object.
    BoxedString(JsString),
    /// An `ArrayBuffer`.
    Buffer(Vec<u8>),
    /// A `SharedArrayBuffer`.
    SharedBuffer(Vec<u8>),
    /// A typed array or a `DataView`.
    View(View),
    /// An error, with its `stack`, `name` and `message` among its properties.
    Error(ErrorKind, Properties),
    /// A function, a promise or the like.
    Unsupported(UnsupportedKind),
    /// A symbol that is not registered with preszr. Its description is the node's metadata.
    Symbol,
    /// A symbol that is registered under this name.
    RegisteredSymbol(Arc<str>),
    /// An instance of a registered class, written as its properties.
    Instance(ClassKey, Properties),
    /// An instance whose class has an encoder of its own. Nothing says which of the strings in its
    /// payload are references.
    Custom(ClassKey, RawJson),
    /// A built-in whose encoding the JavaScript program replaced with one of its own.
    Overridden {
        /// The built-in's number in the key map, such as 11 for `Date`.
        index: u32,
        /// As for [`Custom`](Self::Custom).
        payload: RawJson,
    },
}

macro_rules! properties_of {
    ($content:expr) => {
        match $content {
            Content::SparseArray(properties)
            | Content::Object(properties)
            | Content::NullPrototype(properties)
            | Content::Error(_, properties)
            | Content::Instance(_, properties) => Some(properties),
            _ => None,
        }
    };
}

impl Content {
    /// The properties, if it is of a type that has them.
    pub fn properties(&self) -> Option<&Properties> {
        properties_of!(self)
    }

    /// As [`properties`](Self::properties), for changing them.
    pub fn properties_mut(&mut self) -> Option<&mut Properties> {
        properties_of!(self)
    }

    /// The nodes that it refers to, symbol keys included, and those in a custom payload not.
    pub fn references(&self) -> impl Iterator<Item = NodeId> {
        let (items, pairs, buffer): (&[_], &[_], _) = match self {
            Content::Array(items) | Content::Set(items) => (items, &[], None),
            Content::Map(pairs) => (&[], pairs, None),
            Content::View(view) => (&[], &[], Some(view.buffer)),
            _ => (&[], &[], None),
        };
        let named = self.properties().into_iter().flat_map(|all| &all.by_name);
        let by_symbol = self.properties().into_iter().flat_map(|all| &all.by_symbol);
        (items.iter().chain(pairs.iter().flat_map(|(key, value)| [key, value])))
            .chain(named.map(|(_, value)| value))
            .filter_map(Value::as_node)
            .chain(by_symbol.flat_map(|(key, value)| [*key].into_iter().chain(value.as_node())))
            .chain(buffer)
    }

    pub(super) fn kind(&self) -> Kind {
        match self {
            Content::Object(properties) if !properties.by_symbol.is_empty() => Kind::Object,
            Content::String(_) | Content::Array(_) | Content::Object(_) => Kind::Plain,
            Content::SparseArray(_) => Kind::SparseArray,
            Content::NullPrototype(_) => Kind::NullPrototype,
            Content::Map(_) => Kind::Map,
            Content::Set(_) => Kind::Set,
            Content::RegExp { .. } => Kind::RegExp,
            Content::Date(_) => Kind::Date,
            Content::Boxed(Value::Bool(_)) => Kind::BoxedBoolean,
            Content::Boxed(_) => Kind::BoxedNumber,
            Content::BoxedString(_) => Kind::BoxedString,
            Content::Buffer(_) => Kind::Buffer,
            Content::SharedBuffer(_) => Kind::SharedBuffer,
            Content::View(view) => Kind::View(view.kind),
            Content::Error(kind, _) => Kind::Error(*kind),
            Content::Unsupported(kind) => Kind::Unsupported(*kind),
            Content::Symbol => Kind::UnknownSymbol,
            Content::RegisteredSymbol(_) => Kind::Symbol,
            Content::Instance(..) | Content::Custom(..) => Kind::Instance,
            Content::Overridden { index, .. } => Kind::from_index(*index).unwrap_or(Kind::Instance),
        }
    }
}

/// A window on a buffer, whose elements are little-endian.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct View {
    /// The type of array.
    pub kind: ViewKind,
    /// A buffer that was added before the view.
    pub buffer: NodeId,
    /// Where it starts, in bytes: a multiple of the element size.
    pub offset: usize,
    /// Its length, in elements.
    pub len: usize,
}

/// An object's own properties, in order. Collect one from names and values.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Properties {
    /// Those whose key is a string.
    pub by_name: Vec<(JsString, Value)>,
    /// Those whose key is a symbol's node.
    pub by_symbol: Vec<(NodeId, Value)>,
}

impl Properties {
    fn position(&self, name: &str) -> Option<usize> {
        // Of two with one name, JavaScript keeps the last.
        self.by_name.iter().rposition(|(key, _)| key.as_str() == Some(name))
    }

    /// The value of a property, by a linear search.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.position(name).map(|position| &self.by_name[position].1)
    }

    /// Replaces a property's value, or adds the property at the end.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        match self.position(name) {
            Some(position) => self.by_name[position].1 = value.into(),
            None => self.by_name.push((name.into(), value.into())),
        }
    }
}

impl<N: Into<JsString>, V: Into<Value>> FromIterator<(N, V)> for Properties {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(entries: I) -> Self {
        let by_name = entries.into_iter().map(|(name, value)| (name.into(), value.into()));
        Properties { by_name: by_name.collect(), by_symbol: Vec::new() }
    }
}
