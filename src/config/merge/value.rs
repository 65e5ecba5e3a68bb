//! The merge of one value, whatever its kind.

use std::collections::BTreeMap;

use super::members::Merge;
use super::stack::{Fault, Merged, Stack};
use super::trace::Guess;
use super::variant;
use crate::config::tree::{Kind, Node, Reading};
use crate::data::Data;
use crate::de::Want;
use crate::error::{Error, clip};
use crate::pkl::model::Value;

impl<'a> Merge<'a, '_> {
    pub(crate) fn run(&mut self, stack: &Stack<'a>) -> Result<Merged<'a>, Fault<'a>> {
        if stack.iter().any(|node| self.hints.emptied.contains(&node.id())) {
            return Ok(Merged::Seq(Vec::new()));
        }
        if let Some(hinted) = self.hinted(stack.top) {
            return Ok(hinted);
        }
        if let Kind::Scalar(_) | Kind::Pkl(_) | Kind::Unset = stack.top.kind
            && !matches!(self.want, Want::Enum(_))
        {
            return Ok(Merged::Leaf(stack.top));
        }
        let mut nodes = self.choose_readings(stack);
        if let Some(fresh) = nodes.iter().rfind(|node| self.starts_afresh(node)) {
            let layer = fresh.spot.layer;
            nodes.drain(..nodes.iter().position(|node| node.spot.layer == layer).unwrap_or(0));
        }
        if let Want::Enum(variants) = self.want {
            if let Some(merged) = variant::choose(&nodes, variants) {
                return Ok(merged);
            }
            nodes.drain(..nodes.len() - 1);
        }
        let (replaced, joined) = nodes.split_at(self.start_of_joined(&nodes));
        if let Some(document) = joined.iter().rfind(|node| node.as_patch().is_none()) {
            self.trace.visits[self.visit].node = document;
        }
        let base = joined[0];
        Ok(match &base.kind {
            Kind::Seq(_) => Merged::Seq(elements(joined, replaced.last().copied())?),
            Kind::Set(_) => Merged::Set(elements(joined, replaced.last().copied())?),
            Kind::Patch(_) if self.builds_list(joined) => {
                if replaced.last().is_some_and(|node| is_packed_list(node)) {
                    let message = "bytes and integer ranges can only be replaced whole";
                    return Err(Fault(Error::data(message), base));
                }
                Merged::Seq(elements(joined, None)?)
            }
            Kind::Map(_) | Kind::Patch(_) => Merged::Map(self.members(joined)?),
            _ => Merged::Leaf(base),
        })
    }

    /// Whether `node` is a map that earlier layers have no part in.
    fn starts_afresh(&self, node: &Node) -> bool {
        let tags = &self.hints.new_tags;
        node.replaces && node.as_map().is_some()
            || !tags.is_empty() && node.members().any(|(_, value)| tags.contains(&value.id()))
    }

    /// What an earlier reading has shown that the type wants in place of this text.
    fn hinted(&self, node: &Node) -> Option<Merged<'a>> {
        match node.kind {
            Kind::Text(_) => self.hints.spellings.get(&node.id()).map(|name| Merged::Name(name)),
            _ if self.hints.durations.contains(&node.id()) => {
                node.to_duration().map(Merged::Duration)
            }
            _ => None,
        }
    }

    /// The stack, with each node that has several readings replaced by the one that applies.
    fn choose_readings(&mut self, stack: &Stack<'a>) -> Vec<&'a Node> {
        let mut nodes: Vec<&'a Node> = Vec::new();
        for node in stack.iter() {
            let replaced = nodes.last().copied();
            let is_list = matches!(self.want, Want::Seq | Want::Tuple(_) | Want::Bytes)
                || self.want.is_open() && replaced.and_then(Node::as_items).is_some();
            nodes.push(match (&node.kind, self.want) {
                (Kind::Map(map), _) if is_list => map.as_seq.as_ref().unwrap_or(node),
                (Kind::Map(map), Want::Any) if let Some(list) = &map.as_seq => {
                    self.guess(node, &[node, list])
                }
                (Kind::Text(text), Want::Enum(_)) => text.get(Reading::Map).unwrap_or(node),
                (Kind::Text(text), Want::Any | Want::Data) => {
                    self.guess(node, &text.guesses(replaced))
                }
                // An internal tag, whose variants are not named either.
                (Kind::Text(text), Want::Identifier) => {
                    self.guess(node, &[text.read_for(self.want, replaced)])
                }
                (Kind::Text(text), want) => text.read_for(want, replaced),
                _ => node,
            });
        }
        nodes
    }

    /// The first of `readings` that the type has not refused.
    fn guess(&mut self, node: &Node, readings: &[&'a Node]) -> &'a Node {
        if let Some((_, decoy)) = self.hints.decoy.filter(|(id, _)| *id == node.id()) {
            return decoy.node();
        }
        let tried = self.hints.guess(node.id()).min(readings.len() - 1);
        let (reading, untried) = (readings[tried], readings[tried + 1..].to_vec());
        self.trace.guesses.push((self.visit, Guess { node: node.id(), reading, untried }));
        reading
    }

    /// Where the nodes begin that make up the value. All before it are replaced.
    fn start_of_joined(&mut self, nodes: &[&'a Node]) -> usize {
        let mut upper_map = None;
        for position in (1..nodes.len()).rev() {
            let (lower, node) = (nodes[position - 1], nodes[position]);
            match node.kind {
                Kind::Map(_) => upper_map = Some(node),
                Kind::Patch(_) => {}
                _ => return position,
            }
            let joins = match lower.kind {
                Kind::Map(_) => !self.is_other_variant(lower, upper_map.unwrap_or(node)),
                Kind::Patch(_) => true,
                Kind::Seq(_) | Kind::Set(_) => upper_map.is_none(),
                _ => false,
            };
            if !joins {
                return position;
            }
        }
        0
    }

    /// Whether `upper` is another kind of thing than `lower`, where no type is there to say.
    fn is_other_variant(&mut self, lower: &'a Node, upper: &'a Node) -> bool {
        if !self.want.is_open() {
            return false;
        }
        // A module's class has no `#`, and two modules do merge.
        let class = |node: &'a Node| Some(node.as_map()?.class.as_ref()?.name.rsplit_once('#')?.1);
        if !self.trace.is_root(self.visit)
            && let (Some(lower), Some(upper)) = (class(lower), class(upper))
        {
            return lower != upper;
        }
        if lower.keys().count() == 1 && upper.keys().count() <= 1 {
            self.trace.maybe_variants.push((self.visit, upper.id()));
        }
        self.hints.replacing.contains(&upper.id())
    }

    /// Whether these are all patches, and the elements of a list that no document has.
    fn builds_list(&self, nodes: &[&Node]) -> bool {
        let mut indices = nodes.iter().map(|node| node.as_patch()?.name.parse::<usize>().ok());
        match self.want {
            Want::Seq | Want::Tuple(_) => nodes.iter().all(|node| node.as_patch().is_some()),
            Want::Any | Want::Data => {
                indices.clone().all(|index| index.is_some())
                    && indices.any(|index| index == Some(0))
            }
            _ => false,
        }
    }
}

/// Whether `node` reads as a list, and has no node for each element.
fn is_packed_list(node: &Node) -> bool {
    match &node.kind {
        Kind::Scalar(Data::Bytes(_)) => true,
        Kind::Pkl(leaf) => matches!(leaf.value, Value::IntSeq(_)),
        _ => false,
    }
}

/// A list, if `nodes` begin with one, with the patches on it. `replaced` is the value before it.
fn elements<'a>(
    nodes: &[&'a Node],
    replaced: Option<&'a Node>,
) -> Result<Vec<Stack<'a>>, Fault<'a>> {
    // Text split at commas takes its type from the elements that it replaces.
    let example = replaced.and_then(Node::as_items).and_then(<[Node]>::first);
    let stack = |item: &'a Node| {
        Stack::pushed(example.filter(|_| matches!(item.kind, Kind::Text(_))).map(Stack::new), item)
    };
    let mut items: Vec<_> = nodes[0].as_items().unwrap_or_default().iter().map(stack).collect();
    for (index, values) in patches_by_position(nodes, items.len())? {
        for value in values {
            match items.get_mut(index) {
                Some(item) => item.push(value),
                None => items.push(Stack::new(value)),
            }
        }
    }
    Ok(items)
}

/// The values of the patches among `nodes`, for a list that has `len` elements before them.
pub(crate) fn patches_by_position<'a>(
    nodes: &[&'a Node],
    len: usize,
) -> Result<BTreeMap<usize, Vec<&'a Node>>, Fault<'a>> {
    let mut found = BTreeMap::<usize, Vec<&'a Node>>::new();
    for patch in nodes.iter().filter_map(|node| node.as_patch()) {
        let index = patch.name.parse().map_err(|_| {
            let message = format!("expected a position in a list, found `{}`", clip(&patch.name));
            Fault(Error::data(message), &patch.key)
        })?;
        found.entry(index).or_default().push(&patch.value);
    }
    match found.range(len..).zip(len..).find(|((index, _), next)| *index != next) {
        Some(((index, values), len)) => Err(Fault(
            Error::data(format_args!("position {index} leaves a gap in a list of length {len}")),
            values[0],
        )),
        None => Ok(found),
    }
}
