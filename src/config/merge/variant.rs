//! Merging enums: layers that name the same variant merge, and another variant starts afresh.

use super::stack::{Key, Member, Merged, Stack};
use crate::config::names;
use crate::config::tree::{Kind, Layers, Map, Node, NodeId, Role};
use crate::pkl::Options;

/// A variant as the layers so far have it.
struct Choice<'a> {
    name: &'a str,
    /// The key that named it, if it is a map of one entry.
    key: Option<&'a Node>,
    payload: Option<Stack<'a>>,
}

/// The variant that `nodes` come to, unless the last of them is none.
pub(crate) fn choose<'a>(
    nodes: &[&'a Node],
    variants: &'static [&'static str],
) -> Option<Merged<'a>> {
    let chosen = nodes.iter().fold(None, |current, node| apply(current, node, variants))?;
    Some(match (chosen.payload, chosen.key) {
        (None, _) => Merged::Name(chosen.name),
        (Some(payload), None) => Merged::Variant(chosen.name, payload),
        (Some(values), Some(node)) => {
            Merged::Map(vec![Member { key: Key { node, respelled: Some(chosen.name) }, values }])
        }
    })
}

fn apply<'a>(
    current: Option<Choice<'a>>,
    node: &'a Node,
    variants: &'static [&'static str],
) -> Option<Choice<'a>> {
    let Some((name, key, payload)) = named_by(node, current.as_ref(), variants) else {
        // Fields of the current variant, with its name left out as Pkl leaves it out.
        let current = current?;
        let is_fields =
            node.as_patch().is_some() || node.as_map().is_some() && current.key.is_none();
        return is_fields
            .then(|| Choice { payload: Some(Stack::pushed(current.payload, node)), ..current });
    };
    let kept = current.filter(|current| current.name == name);
    Some(match payload {
        Some(payload) => {
            let payload = Stack::pushed(kept.and_then(|kept| kept.payload), payload);
            Choice { name, key, payload: Some(payload) }
        }
        None => kept.unwrap_or(Choice { name, key, payload: None }),
    })
}

/// Among the values of an enum's tag, the last in a document that names another variant than the one
/// before it.
pub(crate) fn new_tag(values: &Stack<'_>, layers: &Layers) -> Option<NodeId> {
    let is_document = |node: &Node| matches!(layers.role(node.spot), Role::Document | Role::Pkl);
    let differs = |(lower, upper): &(&Node, &Node)| match (lower.spelling(), upper.spelling()) {
        (Some(old), Some(new)) if is_document(upper) => {
            old != new && (is_document(lower) || !names::fits(old.trim(), new))
        }
        _ => false,
    };
    values.iter().zip(values.iter().skip(1)).filter(differs).last().map(|(_, upper)| upper.id())
}

/// The variant that `node` names by itself, with its key and payload.
fn named_by<'a>(
    node: &'a Node,
    current: Option<&Choice<'a>>,
    variants: &'static [&'static str],
) -> Option<(&'a str, Option<&'a Node>, Option<&'a Node>)> {
    let loosely =
        |name: &'a str| Some((names::best_fit(name.trim(), variants).unwrap_or(name), None, None));
    let is_field = |name: &str| {
        let payload = current
            .filter(|current| current.key.is_none())
            .and_then(|current| current.payload.as_ref());
        let mut keys = payload.into_iter().flat_map(Stack::iter).flat_map(Node::keys);
        keys.any(|key| key.as_str().is_some_and(|key| names::fits(name, key)))
    };
    match &node.kind {
        Kind::Text(text) => loosely(text.as_str()),
        Kind::NewKey(name) => loosely(name),
        Kind::Patch(patch) if !is_field(&patch.name) => {
            Some((names::best_fit(&patch.name, variants)?, Some(&patch.key), Some(&patch.value)))
        }
        Kind::Map(map) if let Some(name) = variant_before_key(map, variants) => {
            Some((name, None, Some(node)))
        }
        Kind::Map(map) => {
            // A class's only property names the variant even if it holds null.
            let only = match &map.entries[..] {
                [entry] if map.class.is_some() && !map.is_dynamic => Some(entry),
                _ => map.sole_entry(),
            };
            let by_key = only.and_then(|(key, value)| {
                let name =
                    key.as_str().filter(|name| variants.contains(name) && !is_field(name))?;
                Some((name, Some(key), Some(value)))
            });
            by_key.or_else(|| Some((variant_for_class(map, variants)?, None, Some(node))))
        }
        _ => Some((node.as_str()?, None, None)),
    }
}

/// The variant that an object is the payload of. Its own name if none fits, for the error.
fn variant_for_class<'a>(map: &'a Map, variants: &'static [&'static str]) -> Option<&'a str> {
    let (class, has_sole_key) = (&map.class.as_ref()?.name, map.sole_entry().is_some());
    Options::new().variant_for_class(class, map.is_dynamic, has_sole_key, variants)
}

/// The same, if the class wins over a sole key that names a variant.
fn variant_before_key(map: &Map, variants: &'static [&'static str]) -> Option<&'static str> {
    Options::new().variant_before_key(&map.class.as_ref()?.name, variants)
}
