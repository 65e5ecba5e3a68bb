//! One layer's values, each with the place it came from.

use std::borrow::Cow;
use std::sync::Arc;

use super::pkl_tree::{Clash, Form, PklLeaf};
use super::text::Text;
use crate::data::{Data, SignedDuration};
use crate::error::{Error, Segment};
use crate::pkl::model::TypeName;

/// Where a node came from.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    /// The position in the list of layers.
    pub(super) layer: usize,
    pub(super) offset: usize,
}

impl Spot {
    /// For a node that no layer holds.
    pub(super) const NOWHERE: Spot = Spot::start_of(usize::MAX);

    pub(super) const fn start_of(layer: usize) -> Spot {
        Spot { layer, offset: 0 }
    }

    pub(super) fn node(self, kind: Kind) -> Node {
        Node { kind, spot: self, form: Form::Plain, clash: Clash::Never }
    }
}

pub(super) struct Node {
    pub(super) kind: Kind,
    pub(super) spot: Spot,
    pub(super) form: Form,
    pub(super) clash: Clash,
}

pub(super) enum Kind {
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
    /// An override's value, whose type is not known yet.
    Text(Box<Text>),
    /// A reading of an override that fails if it is chosen.
    Invalid(Error),
}

#[derive(Default)]
pub(super) struct Map {
    /// In their order, repeated keys included.
    pub(super) entries: Vec<(Node, Node)>,
    /// A Pkl object's.
    pub(super) class: Option<Arc<TypeName>>,
    pub(super) is_dynamic: bool,
    /// An empty Pkl `Dynamic` is an empty sequence as well.
    pub(super) as_seq: Option<Node>,
}

pub(super) struct Patch {
    /// The step as it was written.
    pub(super) name: String,
    /// Whether it reaches a map's key in another letter case, as a variable's name must.
    pub(super) is_loose: bool,
    pub(super) key: Node,
    pub(super) value: Node,
}

/// Tells nodes apart for as long as their tree lives.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NodeId(usize);

impl Node {
    pub(super) fn from_data(data: Data, spot: Spot) -> Node {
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

    pub(super) fn id(&self) -> NodeId {
        NodeId(std::ptr::from_ref(self).addr())
    }

    pub(super) fn is_unset(&self) -> bool {
        matches!(self.kind, Kind::Unset)
    }

    pub(super) fn as_str(&self) -> Option<&str> {
        match &self.kind {
            Kind::Scalar(Data::String(text)) | Kind::NewKey(text) => Some(text),
            _ => None,
        }
    }

    /// The duration that a string spells.
    pub(super) fn to_duration(&self) -> Option<SignedDuration> {
        self.as_str()?.parse().ok()
    }

    pub(super) fn as_items(&self) -> Option<&[Node]> {
        match &self.kind {
            Kind::Seq(items) | Kind::Set(items) => Some(items),
            _ => None,
        }
    }

    pub(super) fn as_map(&self) -> Option<&Map> {
        if let Kind::Map(map) = &self.kind { Some(map) } else { None }
    }

    pub(super) fn as_patch(&self) -> Option<&Patch> {
        if let Kind::Patch(patch) = &self.kind { Some(patch) } else { None }
    }

    /// The keys of a map; none for anything else.
    pub(super) fn keys(&self) -> impl Iterator<Item = &Node> {
        self.as_map().into_iter().flat_map(|map| &map.entries).map(|(key, _)| key)
    }

    /// This key as text, by which layers match: JSON's `"80"` is Pkl's `80`.
    pub(super) fn key_name(&self) -> Cow<'_, str> {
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

    pub(super) fn key_segment(&self) -> Segment {
        match self.as_str() {
            Some(name) => Segment::Name(name.to_owned()),
            None => Segment::Key(self.key_name().into_owned()),
        }
    }

    fn to_data(&self) -> Data {
        match &self.kind {
            Kind::Scalar(scalar) => scalar.clone(),
            Kind::Pkl(leaf) => leaf.to_key(),
            Kind::Seq(items) | Kind::Set(items) => {
                Data::Seq(items.iter().map(Node::to_data).collect())
            }
            Kind::Map(map) => {
                map.entries.iter().map(|(key, value)| (key.to_data(), value.to_data())).collect()
            }
            Kind::Unset | Kind::Patch(_) | Kind::NewKey(_) | Kind::Text(_) | Kind::Invalid(_) => {
                Data::Null
            }
        }
    }
}

impl Map {
    /// The only entry that is set.
    pub(super) fn sole_entry(&self) -> Option<&(Node, Node)> {
        let mut set = self.entries.iter().filter(|(_, value)| !value.is_unset());
        set.next().filter(|_| set.next().is_none())
    }
}

impl Kind {
    pub(super) fn map(entries: Vec<(Node, Node)>) -> Kind {
        Kind::Map(Box::new(Map { entries, ..Map::default() }))
    }
}
