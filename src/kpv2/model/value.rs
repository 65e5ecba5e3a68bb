//! The value graph.

use std::ops::Range;

use foldhash::HashMap;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::labels::{Labels, Link};
use super::notation::{self, Step};
use super::pattern::{Pattern, PatternNode};
use super::{Document, write};
use crate::error::{Error, Result, clip};
use crate::kpv2::Options;
use crate::kpv2::wire::Kind;
use crate::kpv2::wire::package::Package;

/// A node of one [`Value`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ValueId(pub(super) u32);

/// A tree of products and variants, in which one node may stand in many places.
///
/// A node never changes, and its children are older than it is; a change adds nodes and moves the
/// root. Two values are equal if they are the same tree, however they share.
///
/// ```
/// use polywire::kpv2::model::Value;
///
/// let mut value = Value::unit();
/// let on = value.add_variant("on", value.root())?;
/// let both = value.add_product([("left", on), ("right", on)])?;
/// value.set_root(both)?;
///
/// value.set(".right", &"{}|off".parse()?)?;
/// assert_eq!(value.to_notation()?, "{{}|on left, {}|off right}");
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Value {
    pub(super) labels: Labels,
    nodes: Vec<ValueNode>,
    /// Each node's in one run, by label number.
    links: Vec<Link>,
    root: u32,
}

#[derive(Clone, Debug)]
struct ValueNode {
    is_variant: bool,
    links: Range<usize>,
}

impl Value {
    /// The value `{}`.
    pub fn unit() -> Self {
        let nodes = vec![ValueNode { is_variant: false, links: 0..0 }];
        Value { labels: Labels::default(), nodes, links: Vec::new(), root: 0 }
    }

    /// The value that [`to_vec`](crate::kpv2::to_vec) writes for `value`.
    pub fn from_serialize<T: Serialize + ?Sized>(value: &T) -> Result<Self> {
        Value::from_serialize_with(value, &Options::new())
    }

    /// [`from_serialize`](Self::from_serialize) with these limits and this profile.
    pub fn from_serialize_with<T: Serialize + ?Sized>(
        value: &T,
        options: &Options,
    ) -> Result<Self> {
        Ok(Document::from_serialize_with(value, options)?.value)
    }

    /// Its nodes have the package's numbers.
    pub(super) fn of_package(package: &Package<'_>) -> Self {
        let (labels, root) = (Labels::of_symbols(package.symbols()), package.root_id());
        let mut value = Value { labels, nodes: Vec::new(), links: Vec::new(), root };
        for id in 0..=root {
            if package.pattern_of(package.node(id)).kind.is_union() {
                let (edge, payload) = package.variant(id);
                value.push(true, [(package.edge(edge).symbol, payload)]);
            } else {
                value.push(false, package.fields(id).map(|(edge, child)| (edge.symbol, child)));
            }
        }
        value
    }

    /// The node that stands for the whole value.
    pub fn root(&self) -> ValueId {
        ValueId(self.root)
    }

    /// Makes `node` the whole value. Like all that takes a node, it fails if that is not in this value.
    pub fn set_root(&mut self, node: ValueId) -> Result<()> {
        self.root = self.check(node)?;
        Ok(())
    }

    /// The tag and the payload, if `node` is a variant.
    pub fn variant(&self, node: ValueId) -> Option<(&str, ValueId)> {
        let id = self.check(node).ok().filter(|&id| self.is_variant(id))?;
        let (tag, payload) = self.links(id)[0];
        Some((self.labels.get(tag), ValueId(payload)))
    }

    /// A field, if `node` is a product that has it.
    pub fn field(&self, node: ValueId, label: &str) -> Option<ValueId> {
        let id = self.check(node).ok().filter(|&id| !self.is_variant(id))?;
        self.child(id, self.labels.find(label)?).map(ValueId)
    }

    /// The fields of a product in wire order; nothing for a variant.
    pub fn fields(&self, node: ValueId) -> impl Iterator<Item = (&str, ValueId)> {
        let id = self.check(node).ok().filter(|&id| !self.is_variant(id));
        let links = id.map_or(&[][..], |id| self.links(id)).iter().copied();
        self.labels.sorted(links).into_iter().map(|(label, child)| (label, ValueId(child)))
    }

    /// Adds the node `payload|tag`.
    pub fn add_variant(&mut self, tag: &str, payload: ValueId) -> Result<ValueId> {
        let link = (self.labels.add(tag), self.check(payload)?);
        Ok(ValueId(self.push(true, [link])))
    }

    /// Adds a product. It fails if a label comes twice.
    pub fn add_product<L: AsRef<str>>(
        &mut self,
        fields: impl IntoIterator<Item = (L, ValueId)>,
    ) -> Result<ValueId> {
        let mut links = Vec::new();
        for (label, child) in fields {
            links.push((self.labels.add(label.as_ref()), self.check(child)?));
        }
        links.sort_unstable();
        if let Some(pair) = links.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let label = clip(self.labels.get(pair[0].0));
            return Err(Error::data(format_args!("the label {label:?} comes twice")));
        }
        Ok(ValueId(self.push(false, links)))
    }

    /// Adds the nodes of `other`, and returns its root among them.
    pub fn add_value(&mut self, other: &Value) -> ValueId {
        let labels: Vec<u32> = other.labels.iter().map(|label| self.labels.add(label)).collect();
        let first = self.nodes.len() as u32;
        for id in 0..=other.root {
            let moved = |&(label, child): &Link| (labels[label as usize], first + child);
            self.push(other.is_variant(id), other.links(id).iter().map(moved));
        }
        ValueId(first + other.root)
    }

    /// Replaces the part at `path`, and only there, though other places share it.
    ///
    /// A path is a run of `.label`, `/tag` and, in a list, `[index]`, with every label as it is on
    /// the wire. It fails if the path leads nowhere.
    pub fn set(&mut self, path: &str, replacement: &Value) -> Result<()> {
        let (mut trail, mut at) = (Vec::new(), self.root);
        notation::each_step(path, |step| {
            let mut follow = |is_variant: bool, label: &str| {
                let label =
                    self.labels.find(label).filter(|_| self.is_variant(at) == is_variant)?;
                trail.push((at, label));
                at = self.child(at, label)?;
                Some(())
            };
            let followed = match &step {
                Step::Field(label) => follow(false, label),
                Step::Tag(tag) => follow(true, tag),
                &Step::Index(index) => (0..=index).try_for_each(|passed| {
                    follow(true, "cons")?;
                    follow(false, if passed == index { "car" } else { "cdr" })
                }),
            };
            followed.ok_or_else(|| Error::data(format_args!("the value has no {step}")))
        })?;
        self.root = self.add_value(replacement).0;
        for (parent, label) in trail.into_iter().rev() {
            let replace = |&link: &Link| if link.0 == label { (label, self.root) } else { link };
            let links: Vec<Link> = self.links(parent).iter().map(replace).collect();
            self.root = self.push(self.is_variant(parent), links);
        }
        Ok(())
    }

    /// A closed pattern that fits exactly this value, for a value that has none.
    pub fn pattern(&self) -> Pattern {
        let nodes = (0..self.nodes.len() as u32).map(|id| PatternNode {
            kind: if self.is_variant(id) { Kind::Union } else { Kind::Product },
            edges: self.links(id).iter().copied().collect(),
        });
        Pattern { labels: self.labels.clone(), nodes: nodes.collect(), root: self.root }
    }

    /// Converts a node to a `T`, as [`Document::deserialize_into`] does. With no pattern to tell,
    /// an empty string is an empty list unless `T` asks for a string.
    pub fn deserialize_node<T: DeserializeOwned>(&self, node: ValueId) -> Result<T> {
        self.deserialize_node_with(node, &Options::new())
    }

    /// [`deserialize_node`](Self::deserialize_node) with these limits.
    pub fn deserialize_node_with<T: DeserializeOwned>(
        &self,
        node: ValueId,
        options: &Options,
    ) -> Result<T> {
        let pattern = Pattern { root: self.check(node)?, ..self.pattern() };
        let bytes = write::package(&pattern, self, node, &options.limits)?;
        options.from_slice(&bytes).map_err(Error::without_offset)
    }

    pub(super) fn package_size(&self) -> usize {
        self.labels.package_size(self.nodes.len() + self.links.len())
    }

    fn check(&self, node: ValueId) -> Result<u32> {
        let is_known = (node.0 as usize) < self.nodes.len();
        is_known.then_some(node.0).ok_or_else(|| Error::data("the node is not in this value"))
    }

    fn push(&mut self, is_variant: bool, links: impl IntoIterator<Item = Link>) -> u32 {
        let start = self.links.len();
        self.links.extend(links);
        self.links[start..].sort_unstable();
        self.nodes.push(ValueNode { is_variant, links: start..self.links.len() });
        self.nodes.len() as u32 - 1
    }

    pub(super) fn is_variant(&self, id: u32) -> bool {
        self.nodes[id as usize].is_variant
    }

    pub(super) fn links(&self, id: u32) -> &[Link] {
        &self.links[self.nodes[id as usize].links.clone()]
    }

    pub(super) fn child(&self, id: u32, label: u32) -> Option<u32> {
        let links = self.links(id);
        Some(links[links.binary_search_by_key(&label, |link| link.0).ok()?].1)
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        // Equal trees get the same number.
        let (mut labels, mut trees) = (Labels::default(), HashMap::default());
        let [ours, theirs] = [self, other].map(|value| {
            let labels: Vec<u32> = value.labels.iter().map(|label| labels.add(label)).collect();
            let mut numbers: Vec<u32> = Vec::new();
            for id in 0..=value.root {
                let number =
                    |&(label, child): &Link| (labels[label as usize], numbers[child as usize]);
                let mut links: Vec<Link> = value.links(id).iter().map(number).collect();
                links.sort_unstable();
                let next = trees.len() as u32;
                numbers.push(*trees.entry((value.is_variant(id), links)).or_insert(next));
            }
            numbers.pop()
        });
        ours == theirs
    }
}

impl Eq for Value {}
