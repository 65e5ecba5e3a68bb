//! What only one format has, so that a conversion leaves it out or puts something in its place.

use std::collections::hash_map::{Entry, HashMap};
use std::collections::{HashSet, VecDeque};

use polywire::error::Segment;
use polywire::preszr::Options;
use polywire::preszr::model::{Content, Date, Document, NodeId, Value};
use polywire::{Data, Result};

use crate::pointer::{self, Pointer};
use crate::search;

/// A difference between a document and its conversion.
pub struct Loss {
    pub message: String,
    /// Whether something is gone without a trace, which is an error without `--lossy`.
    pub needs_consent: bool,
}

impl Loss {
    /// A value gives way to another that says as much as the input did.
    pub fn stand_in(message: impl Into<String>) -> Loss {
        Loss { message: message.into(), needs_consent: false }
    }

    fn dropped(message: &str) -> Loss {
        Loss { message: message.to_owned(), needs_consent: true }
    }
}

pub fn of_pkl(data: &Data) -> Option<Loss> {
    let is_function = |value: &Data| value.as_str() == Some("<Function>");
    search::find(data, &|value| is_function(value).then(|| format!("a function becomes {value}")))
        .map(Loss::stand_in)
}

/// Each kind of loss once, at its place nearest the start of the part that `at` names.
pub fn of_preszr(bytes: &[u8], options: &Options, at: Option<&Pointer>) -> Result<Vec<Loss>> {
    let graph = Document::from_slice_with(bytes, options)?;
    if graph.nodes().all(|(_, node)| loss(&node.content).is_none()) {
        return Ok(Vec::new());
    }
    let mut steps = at.into_iter().flat_map(Pointer::steps);
    let start = steps.try_fold(graph.root(), |value, step| member(&graph, value, step));
    let mut waiting = VecDeque::from_iter(start.and_then(Value::as_node));
    let mut parents: HashMap<_, _> = waiting.iter().map(|&root| (root, None)).collect();
    let (mut said, mut losses) = (HashSet::new(), Vec::new());
    while let Some(id) = waiting.pop_front() {
        let Some(node) = graph.get(id) else { continue };
        if let Some(loss) = loss(&node.content).filter(|loss| said.insert(loss.message.clone())) {
            let upward = std::iter::successors(Some(id), |id| parents[id]);
            let steps = upward.filter_map(|id| step(&graph.get(parents[&id]?)?.content, id));
            losses.push(Loss { message: search::placed(&loss.message, steps.collect()), ..loss });
        }
        let children: Vec<_> = match node.content.properties() {
            // Those under a symbol have been left out.
            Some(all) => all.by_name.iter().filter_map(|(_, value)| value.as_node()).collect(),
            None => node.content.references().collect(),
        };
        for child in children {
            if let Entry::Vacant(unseen) = parents.entry(child) {
                unseen.insert(Some(id));
                waiting.push_back(child);
            }
        }
    }
    Ok(losses)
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

fn loss(content: &Content) -> Option<Loss> {
    let is_element = |name: &str| {
        name == "length" || name.parse::<u32>().is_ok_and(|index| index.to_string() == name)
    };
    match content {
        Content::Unsupported(_) => Some(Loss::dropped("a function or the like becomes null")),
        Content::Symbol | Content::RegisteredSymbol(_) => {
            Some(Loss::stand_in("a symbol becomes its name"))
        }
        // As in `JSON.stringify`, and in the messages of preszr's own library.
        Content::Date(Date::Invalid | Date::Null) => {
            Some(Loss::stand_in("an invalid date becomes null"))
        }
        Content::SparseArray(all)
            if !all.by_name.iter().all(|(name, _)| name.as_str().is_some_and(is_element)) =>
        {
            Some(Loss::dropped("an array's named properties are left out"))
        }
        _ if !content.properties()?.by_symbol.is_empty() => {
            Some(Loss::dropped("properties whose key is a symbol are left out"))
        }
        _ => None,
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
