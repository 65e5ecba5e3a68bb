//! One layer's values, each with the place it came from.

use std::borrow::Cow;
use std::sync::Arc;

use super::leaf::PklLeaf;
use crate::data::{Data, SignedDuration};
use crate::error::{Error, Segment};
use crate::limits::Budget;
use crate::pkl::model::TypeName;

/// The keys that serde gives a `Duration`.
pub(crate) const DURATION_FIELDS: [Option<&str>; 2] = [Some("secs"), Some("nanos")];

/// Where a node came from.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    /// The position in the list of layers.
    pub(crate) layer: usize,
    pub(crate) offset: usize,
}

impl Spot {
    /// For a node that no layer holds.
    pub(crate) const NOWHERE: Spot = Spot::start_of(usize::MAX);

    pub(crate) const fn start_of(layer: usize) -> Spot {
        Spot { layer, offset: 0 }
    }

    pub(crate) fn node(self, kind: Kind) -> Node {
        Node { kind, spot: self, form: Form::Plain, clash: Clash::Never, replaces: false }
    }
}

pub(crate) struct Node {
    pub(crate) kind: Kind,
    pub(crate) spot: Spot,
    pub(crate) form: Form,
    pub(crate) clash: Clash,
    /// Whether earlier layers have no part in this value, even if it is a map.
    pub(crate) replaces: bool,
}

pub(crate) enum Kind {
    /// Never a container.
    Scalar(Data),
    /// A Pkl property that is null, which is how Pkl says that it was not set.
    Unset,
    /// A Pkl value that reads in more than one way.
    Pkl(Box<PklLeaf>),
    Seq(Vec<Node>),
    Set(Vec<Node>),
    Map(Box<Map>),
    /// One step of an override's path.
    Patch(Box<Patch>),
    /// The key that a patch adds if it matches none.
    NewKey(String),
    /// An override's value, whose type is not known yet, or a YAML number that may fill a string.
    Text(Box<Text>),
    /// A reading of an override that fails if it is chosen.
    Invalid(Error),
}

#[derive(Default)]
pub(crate) struct Map {
    /// In their order, repeated keys included.
    pub(crate) entries: Vec<(Node, Node)>,
    /// A Pkl object's.
    pub(crate) class: Option<Arc<TypeName>>,
    pub(crate) is_dynamic: bool,
    /// An empty Pkl `Dynamic` is an empty sequence as well.
    pub(crate) as_seq: Option<Node>,
}

pub(crate) struct Patch {
    /// The step as it was written.
    pub(crate) name: String,
    /// Whether it reaches a map's key in another letter case, as a variable's name must.
    pub(crate) is_loose: bool,
    pub(crate) key: Node,
    pub(crate) value: Node,
}

/// A way to read text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    String,
    Null,
    Integer,
    Float,
    Bool,
    Duration,
    DataSize,
    List,
    Map,
}

/// An override's text, as each value that it can stand for.
pub(crate) struct Text {
    pub(super) string: Node,
    /// The readings besides the string that this text has.
    pub(super) others: Vec<(Reading, Node)>,
    /// What it looks like, if reading it so loses nothing: `80` is an integer, and `007` is not.
    pub(super) looks: Option<Reading>,
    /// Whether its format says that it is what it looks like, as YAML does.
    pub(super) is_typed: bool,
}

/// What a node was in Pkl, where its kind does not say.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Form {
    /// Also a Listing, a Mapping and an entry's key.
    #[default]
    Plain,
    /// A List or a Map.
    Eager,
    Pair,
    /// A Dynamic that has only elements.
    Elements,
    Reference,
    PropertyName,
    ElementIndex,
}

/// When a key reads the same as another that Pkl tells apart from it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Clash {
    #[default]
    Never,
    /// As `1` and `"1"` do.
    AsText,
    /// An entry's key that a property or an element has too.
    Shadowed,
}

/// Tells nodes apart for as long as their tree lives.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NodeId(usize);

impl Node {
    pub(crate) fn from_data(data: Data, spot: Spot) -> Node {
        let node = |data| Node::from_data(data, spot);
        spot.node(match data {
            Data::Seq(items) => Kind::Seq(items.into_iter().map(node).collect()),
            Data::Set(items) => Kind::Set(items.into_iter().map(node).collect()),
            Data::Map(map) => {
                Kind::map(map.into_iter().map(|(key, value)| (node(key), node(value))).collect())
            }
            scalar => Kind::Scalar(scalar),
        })
    }

    pub(crate) fn id(&self) -> NodeId {
        NodeId(std::ptr::from_ref(self).addr())
    }

    pub(crate) fn is_unset(&self) -> bool {
        matches!(self.kind, Kind::Unset)
    }

    pub(crate) fn as_str(&self) -> Option<&str> {
        match &self.kind {
            Kind::Scalar(Data::String(text)) | Kind::NewKey(text) => Some(text),
            _ => None,
        }
    }

    /// A string, or a text as it was written.
    pub(crate) fn spelling(&self) -> Option<&str> {
        if let Kind::Text(text) = &self.kind { text.string.as_str() } else { self.as_str() }
    }

    /// The duration that a string spells.
    pub(crate) fn to_duration(&self) -> Option<SignedDuration> {
        self.as_str()?.parse().ok()
    }

    pub(crate) fn as_items(&self) -> Option<&[Node]> {
        match &self.kind {
            Kind::Seq(items) | Kind::Set(items) => Some(items),
            _ => None,
        }
    }

    pub(crate) fn as_map(&self) -> Option<&Map> {
        if let Kind::Map(map) = &self.kind { Some(map) } else { None }
    }

    pub(crate) fn as_patch(&self) -> Option<&Patch> {
        if let Kind::Patch(patch) = &self.kind { Some(patch) } else { None }
    }

    /// The keys and values of a map, or the one step of a patch.
    pub(crate) fn members(&self) -> impl Iterator<Item = (&Node, &Node)> {
        let entries = self.as_map().into_iter().flat_map(|map| &map.entries);
        let patch = self.as_patch().map(|patch| (&patch.key, &patch.value));
        entries.map(|(key, value)| (key, value)).chain(patch)
    }

    /// This node and all inside it, but for the readings of a text.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let node = waiting.pop()?;
            waiting.extend(node.as_items().unwrap_or_default());
            waiting.extend(node.members().flat_map(|(key, value)| [key, value]));
            Some(node)
        })
    }

    /// What it counts as against the expansion limit, without the values inside it.
    pub(crate) fn own_size(&self) -> u64 {
        let len = match &self.kind {
            Kind::Scalar(Data::String(text)) => text.len(),
            Kind::Scalar(Data::Bytes(bytes)) => bytes.len(),
            _ => 0,
        };
        Budget::VALUE + len as u64
    }

    /// The same with them.
    pub(crate) fn size(&self) -> u64 {
        match self.kind {
            Kind::Scalar(_) => self.own_size(),
            _ => self.descendants().map(Node::own_size).sum(),
        }
    }

    /// The keys of a map; none for anything else.
    pub(crate) fn keys(&self) -> impl Iterator<Item = &Node> {
        self.as_map().into_iter().flat_map(|map| &map.entries).map(|(key, _)| key)
    }

    /// This key as text, by which layers match: JSON's `"80"` is Pkl's `80`.
    pub(crate) fn key_name(&self) -> Cow<'_, str> {
        if let Some(name) = self.as_str() {
            return name.into();
        }
        Cow::Owned(match self.to_data() {
            Data::Uuid(uuid) => uuid.to_string(),
            Data::Time(time) => time.to_string(),
            Data::Duration(duration) => duration.to_string(),
            key => key.to_string(),
        })
    }

    pub(crate) fn key_segment(&self) -> Segment {
        match self.as_str() {
            Some(name) => Segment::Name(name.to_owned()),
            None => Segment::Key(self.key_name().into_owned()),
        }
    }

    pub(crate) fn to_data(&self) -> Data {
        match &self.kind {
            Kind::Scalar(scalar) => scalar.clone(),
            Kind::Pkl(leaf) => leaf.to_key(),
            Kind::Seq(items) | Kind::Set(items) => {
                Data::Seq(items.iter().map(Node::to_data).collect())
            }
            Kind::Map(map) => {
                map.entries.iter().map(|(key, value)| (key.to_data(), value.to_data())).collect()
            }
            Kind::Text(text) if text.is_typed => text.others[0].1.to_data(),
            Kind::Unset | Kind::Patch(_) | Kind::NewKey(_) | Kind::Text(_) | Kind::Invalid(_) => {
                Data::Null
            }
        }
    }
}

impl Map {
    /// The only entry that is set.
    pub(crate) fn sole_entry(&self) -> Option<&(Node, Node)> {
        let mut set = self.entries.iter().filter(|(_, value)| !value.is_unset());
        set.next().filter(|_| set.next().is_none())
    }
}

impl Kind {
    pub(crate) fn map(entries: Vec<(Node, Node)>) -> Kind {
        Kind::Map(Box::new(Map { entries, ..Map::default() }))
    }
}
