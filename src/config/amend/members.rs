//! Sorting what the layers have in one container by the member that it is for.

use indexmap::IndexMap;

use super::shape::{Container, Shape};
use crate::config::merge::Fault;
use crate::config::names;
use crate::config::tree::Node;

/// Each member's values, earliest first, under the name that the module or else the first layer has for it.
pub(super) fn by_name<'a>(
    nodes: &[&'a Node],
    shape: &Shape,
) -> Result<IndexMap<String, Vec<&'a Node>>, Fault<'a>> {
    let mut found = IndexMap::<String, Vec<&Node>>::new();
    for node in nodes {
        for (key, value) in node.members().filter(|(_, value)| !value.is_unset()) {
            let mut name = key.key_name().into_owned();
            let is_typed = shape.container == Some(Container::Typed);
            if let Some(patch) = node.as_patch().filter(|patch| patch.is_loose || is_typed) {
                let known = shape.members.iter().map(|member| &member.name).chain(found.keys());
                let fitting = names::best_fits(&patch.name, known, |name| *name);
                if let Some(second) = fitting.iter().find(|other| **other != fitting[0]) {
                    return Err(Fault(names::ambiguous(&patch.name, fitting[0], second), key));
                }
                name = fitting.first().map_or(name, |name| (*name).clone());
            }
            found.entry(name).or_default().push(value);
        }
    }
    Ok(found)
}
