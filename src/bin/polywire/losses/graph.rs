//! Finding the nodes of a preszr graph that a conversion reaches, with the paths to them.

use std::collections::hash_map::{Entry, HashMap};
use std::collections::{HashSet, VecDeque};

use polywire::error::Segment;
use polywire::preszr::model::{Content, Document, Node, NodeId, Value};

use super::Loss;
use super::payload::Payloads;
use crate::pointer::{self, Pointer};
use crate::search;

#[derive(Default)]
pub struct Found {
    /// Each kind of loss once, at its place nearest the start.
    pub losses: Vec<Loss>,
    /// Every node that has one.
    pub nodes: Vec<NodeId>,
}

/// Asks `loss` about each node in the part that `at` names.
pub fn search(
    graph: &Document,
    payloads: &Payloads,
    at: Option<&Pointer>,
    loss: impl Fn(&Node) -> Option<Loss>,
) -> Found {
    let mut found = Found::default();
    if graph.nodes().all(|(_, node)| loss(node).is_none()) {
        return found;
    }
    let mut steps = at.into_iter().flat_map(Pointer::steps);
    let start = steps.try_fold(graph.root(), |value, step| member(graph, value, step));
    let mut waiting = VecDeque::from_iter(start.and_then(Value::as_node));
    let mut parents: HashMap<_, _> = waiting.iter().map(|&root| (root, None)).collect();
    let mut said = HashSet::new();
    while let Some(id) = waiting.pop_front() {
        let Some(node) = graph.get(id) else { continue };
        if let Some(loss) = loss(node) {
            found.nodes.push(id);
            if said.insert(loss.message.clone()) {
                let upward = std::iter::successors(Some(id), |id| parents[id]);
                let steps = upward.filter_map(|id| step(&graph.get(parents[&id]?)?.content, id));
                let message = search::placed(&loss.message, steps.collect());
                found.losses.push(Loss { message, ..loss });
            }
        }
        let children: Vec<_> = match node.content.properties() {
            // Those under a symbol have been left out.
            Some(all) => all.by_name.iter().filter_map(|(_, value)| value.as_node()).collect(),
            None => payloads
                .references(&node.content)
                .unwrap_or_else(|| node.content.references().collect()),
        };
        for child in children {
            if let Entry::Vacant(unseen) = parents.entry(child) {
                unseen.insert(Some(id));
                waiting.push_back(child);
            }
        }
    }
    found
}

fn member<'g>(graph: &'g Document, parent: &Value, step: &str) -> Option<&'g Value> {
    match &graph.get(parent.as_node()?)?.content {
        Content::Array(items) | Content::Set(items) => items.get(step.parse::<usize>().ok()?),
        Content::Map(entries) => {
            let is_named =
                |key| graph.deserialize_value(key).is_ok_and(|key| pointer::names(step, &key));
            entries.iter().rfind(|(key, _)| is_named(key)).map(|(_, value)| value)
        }
        other => other.properties()?.get(step),
    }
}

/// The step from `parent` to `child`. An entry of a `Map` goes by its position.
fn step(parent: &Content, child: NodeId) -> Option<Segment> {
    let is_child = |value: &Value| value.as_node() == Some(child);
    match parent {
        Content::Array(items) | Content::Set(items) => {
            items.iter().position(is_child).map(Segment::Index)
        }
        Content::Map(entries) => entries
            .iter()
            .position(|(key, value)| is_child(key) || is_child(value))
            .map(Segment::Index),
        _ => {
            let (name, _) =
                parent.properties()?.by_name.iter().find(|(_, value)| is_child(value))?;
            Some(Segment::Name(name.as_str()?.to_owned()))
        }
    }
}
