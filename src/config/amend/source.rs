//! The Pkl expression that amends a module with the layers after it.
//!
//! Only the module's own property names are written into it. Keys and values are read as data.

use std::collections::BTreeSet;

use super::members;
use super::place::{Place, Written};
use super::shape::{Container, Shape};
use super::values::{Values, is_scalar};
use crate::config::merge::{Fault, patches_by_position};
use crate::config::tree::{Node, NodeId, Spot};
use crate::error::{Error, Segment, clip};

/// A value that the amendment sets.
pub(super) struct Setting {
    pub(super) path: Vec<Segment>,
    /// What follows the amended module to read it: ``.`db`.`port` ``.
    pub(super) access: String,
    pub(super) spot: Spot,
}

pub(super) struct Amendment {
    pub(super) values: Values,
    /// Each comes before those inside it.
    pub(super) settings: Vec<Setting>,
    /// The layers' values that the module has a place for.
    pub(super) taken: BTreeSet<NodeId>,
}

impl Amendment {
    /// The expression is `None` if `trees` have nothing for the module. Its data follows `data`.
    pub(super) fn new<'a>(
        shape: &Shape,
        trees: &[&'a Node],
        data: Vec<String>,
    ) -> Result<(Self, Option<String>), Fault<'a>> {
        let mut amendment =
            Amendment { values: Values(data), settings: Vec::new(), taken: BTreeSet::new() };
        let source =
            if trees.is_empty() { None } else { amendment.value(Place::root(shape), trees)? };
        Ok((amendment, source))
    }

    /// The expression for what `stack` makes of the value at `place`.
    fn value<'a>(&mut self, mut place: Place<'_>, stack: &[&'a Node]) -> Written<'a> {
        let shape = place.shape;
        let nodes: Vec<_> = stack.iter().map(|node| shape.reading_of(node)).collect();
        let merges = |node: &Node| {
            node.as_patch().is_some()
                || node.as_map().is_some() && !node.replaces && !is_scalar(node, shape)
        };
        let replacing = nodes.iter().rposition(|node| !merges(node));
        // A map that follows a list, or anything that follows a scalar, replaces it in turn.
        let start = replacing.map_or(0, |at| {
            let follower = nodes[at + 1..].iter().position(|node| {
                is_scalar(nodes[at], shape)
                    || nodes[at].as_items().is_some() && node.as_map().is_some()
            });
            follower.map_or(at, |distance| at + 1 + distance)
        });
        let (first, joined) = (nodes[start], &nodes[start..]);
        if joined.iter().any(|node| is_other_class(node, &place)) {
            return place.leave("an object of another class cannot amend this one", first);
        }
        // What is replaced goes, as does what replaces it. A text cannot stay in its layer in part.
        let is_whole = |at: &usize| {
            *at < start || Some(*at) == replacing || nodes[*at].id() != stack[*at].id()
        };
        let whole: Vec<_> = (0..stack.len()).filter(is_whole).collect();
        self.taken.extend(whole.iter().map(|&at| stack[at].id()));
        place.is_in_whole |= !whole.is_empty();
        if replacing.is_some() {
            self.settings.push(Setting {
                path: place.path.clone(),
                access: place.access.clone(),
                spot: first.spot,
            });
        }
        if is_scalar(first, shape) {
            return self
                .values
                .scalar(first, shape)
                .map(Some)
                .map_err(|error| place.fault(error, first));
        }
        let is_index = |node: &&Node| {
            node.as_patch().is_some_and(|patch| {
                shape.is_list() || shape.container.is_none() && patch.name.parse::<usize>().is_ok()
            })
        };
        if first.as_items().is_some() || joined.iter().all(is_index) {
            self.list(&place, joined, replacing.is_some())
        } else {
            self.map(&place, joined, replacing.is_some())
        }
    }

    fn list<'a>(&mut self, place: &Place<'_>, nodes: &[&'a Node], is_new: bool) -> Written<'a> {
        let shape = place.shape;
        let is_new = is_new || !shape.is_own || !shape.is_list();
        let len = if is_new { Some(0) } else { shape.length }.ok_or_else(|| {
            let message =
                "the module's own list cannot be evaluated, so it can only be replaced whole";
            place.fault(Error::data(message), nodes[0])
        })?;
        let mut body = Vec::new();
        let given = nodes[0].as_items().unwrap_or_default();
        let mut items = patches_by_position(nodes, len + given.len())
            .map_err(|Fault(error, node)| place.fault(error, node))?;
        given
            .iter()
            .enumerate()
            .for_each(|(index, item)| items.entry(index).or_default().insert(0, item));
        for (index, values) in items {
            let (key, step) = (index.to_string(), Segment::Index(index));
            let known =
                shape.members.iter().position(|member| member.name == key).filter(|_| index < len);
            let mut inner = place.member(known, &key, step);
            // No position may stay empty, and a Set has none to read.
            inner.is_in_whole |= known.is_none();
            inner.access += &if shape.container == Some(Container::Set) {
                format!(".toList()[{key}]")
            } else {
                format!("[{key}]")
            };
            let written = self.value(inner, &values)?;
            body.extend(
                written.map(|value| if index < len { format!("[{key}] = {value}") } else { value }),
            );
        }
        let (open, close) = match shape.container {
            Some(Container::List) => (".toListing()", ".toList()"),
            Some(Container::Set) => (".toListing()", ".toSet()"),
            _ => ("", ""),
        };
        let blank =
            if shape.container == Some(Container::Dynamic) { "new Dynamic" } else { "new Listing" };
        Ok(place.amended(is_new.then_some(blank), open, &body, close))
    }

    fn map<'a>(&mut self, place: &Place<'_>, nodes: &[&'a Node], is_new: bool) -> Written<'a> {
        let shape = place.shape;
        let is_typed = shape.container == Some(Container::Typed);
        let is_new = is_new || !shape.is_own || shape.container.is_none() || shape.is_list();
        let mut body = Vec::new();
        for (name, values) in
            members::by_name(nodes, shape).map_err(|Fault(error, node)| place.fault(error, node))?
        {
            let known = shape
                .members
                .iter()
                .position(|member| member.name == name)
                .filter(|_| is_typed || !is_new);
            let step = Segment::Name(name.clone());
            let (target, inner) = match known {
                Some(at) if shape.members[at].is_property => {
                    // A Dynamic that was made of data may have any name, and Pkl has no escape for these.
                    if name.contains(['`', '\n', '\r']) {
                        let message = format!(
                            "the property {:?} cannot be amended, since Pkl cannot spell its name",
                            clip(&name)
                        );
                        return Err(place.fault(Error::data(message), values[0]));
                    }
                    let (target, inner) = (format!("`{name}`"), place.member(known, "", step));
                    let (current, access) =
                        (format!("super.{target}"), format!("{}.{target}", place.access));
                    (target, Place { current, access, ..inner })
                }
                None if is_typed => {
                    place.leave(
                        &format!("the Pkl class has no property `{}`", clip(&name)),
                        values[0],
                    )?;
                    continue;
                }
                _ => {
                    let key = match known {
                        Some(at) => format!("{}.members[{at}].key", place.shape_source),
                        None => self.values.key(&name, &shape.key_types),
                    };
                    let inner = place.member(known, &key, step);
                    (
                        format!("[{key}]"),
                        Place { access: format!("{}[{key}]", place.access), ..inner },
                    )
                }
            };
            body.extend(self.value(inner, &values)?.map(|value| format!("{target} = {value}")));
        }
        let (open, close) = if shape.container == Some(Container::Map) {
            (".toMapping()", ".toMap()")
        } else {
            ("", "")
        };
        let own_class = shape.type_source.as_ref().map(|name| format!("new {name}"));
        let blank = match shape.container {
            Some(Container::Typed) if let Some(blank) = &own_class => blank,
            Some(Container::Typed) if is_new && (place.is_in_whole || !body.is_empty()) => {
                let class = shape.class_name.as_deref().unwrap_or_default();
                let message = format!(
                    "a new `{class}` cannot be made here; import its module in the one that is loaded"
                );
                return Err(place.fault(Error::data(message), nodes[0]));
            }
            Some(Container::Mapping | Container::Map) => "new Mapping",
            _ if shape.types.iter().any(|name| name == "Mapping") => "new Mapping",
            _ => "new Dynamic",
        };
        Ok(place.amended(is_new.then_some(blank), open, &body, close))
    }
}

/// Whether `node` is a Pkl object whose class is not the one at `place`. A module's has no `#`.
fn is_other_class(node: &Node, place: &Place<'_>) -> bool {
    let class = node.as_map().and_then(|map| map.class.as_ref()?.name.rsplit_once('#'));
    class.is_some_and(|(_, name)| {
        !place.path.is_empty() && place.shape.class_name.as_deref() != Some(name)
    })
}
