//! The variant that takes a value by its Pkl type, as `Int(u8)` takes `4`.

use super::stack::Stack;
use crate::config::names;
use crate::config::tree::{Form, Kind, Layers, Node, Reading, Role};
use crate::data::Data;
use crate::de::UnionMember;
use crate::pkl::variants::variant_for_type;

type Variants = &'static [&'static str];

/// That variant, and the part of `stack` that is its payload. `None` if the layers name a variant
/// in another way.
pub(crate) fn union_member<'a>(
    stack: &Stack<'a>,
    variants: Variants,
    layers: &Layers,
    is_key: bool,
) -> Option<(UnionMember<'a>, Stack<'a>)> {
    let by_type = |node: &'a Node| {
        let is_pkl = layers.role(node.spot) == Role::Pkl;
        let readings = match &node.kind {
            Kind::Text(text) => {
                let with_unit = [Reading::Duration, Reading::DataSize]
                    .into_iter()
                    .filter_map(|it| text.get(it));
                with_unit.filter(|_| text.looks().is_none()).chain(text.guesses(None)).collect()
            }
            _ => vec![node],
        };
        // Other formats have one kind of list and of map.
        let names = |node| type_names(node).into_iter().take(if is_pkl { 1 } else { usize::MAX });
        readings.into_iter().flat_map(names).find_map(|name| variant_for_type(name, variants))
    };
    let base = stack.iter().rfind(|node| node.as_patch().is_none())?;
    let variant = by_type(base)?;
    let is_payload = |node: &&'a Node| {
        !names_variant(node, variants)
            && (node.as_patch().is_some() || by_type(node) == Some(variant))
    };
    let payload: Vec<_> = stack.iter().rev().take_while(is_payload).collect();
    payload.iter().find(|node| node.id() == base.id())?;
    // A map from another format gives the fields of the object or the named variant below it.
    let has_fields = |node: &Node| {
        node.as_map().map_or_else(|| names_variant(node, variants), |map| map.class.is_some())
    };
    let below = stack.iter().rev().nth(payload.len());
    if base.as_map().is_some()
        && layers.role(base.spot) != Role::Pkl
        && below.is_some_and(has_fields)
    {
        return None;
    }
    let spelling = match base.as_map().and_then(|map| map.sole_entry()) {
        Some((key, Node { kind: Kind::Scalar(Data::Null), .. })) => Some(key.key_name()),
        _ => base.spelling().map(Into::into).or_else(|| is_key.then(|| base.key_name())),
    };
    let payload =
        payload.into_iter().rev().fold(None, |stack, node| Some(Stack::pushed(stack, node)))?;
    Some((UnionMember { variant, spelling }, payload))
}

fn names_variant(node: &Node, variants: Variants) -> bool {
    let fits = |name: &str| names::best_fit(name.trim(), variants).is_some();
    match &node.kind {
        Kind::Text(text) => text
            .get(Reading::Map)
            .map_or_else(|| fits(text.as_str()), |map| names_variant(map, variants)),
        Kind::Scalar(Data::String(name)) => {
            variants.contains(&&**name) && variant_for_type("String", variants) != Some(name)
        }
        Kind::NewKey(name) => fits(name),
        Kind::Patch(patch) => fits(&patch.name),
        Kind::Map(map) => {
            map.sole_entry().is_some_and(|(key, _)| variants.contains(&&*key.key_name()))
        }
        _ => false,
    }
}

/// The types that `node` may be, the one that it was in Pkl first.
fn type_names(node: &Node) -> Vec<&str> {
    match (&node.kind, node.form) {
        (Kind::Scalar(Data::Null) | Kind::Unset, _) => vec!["Null"],
        (Kind::Scalar(Data::Bool(_)), _) => vec!["Boolean"],
        (Kind::Scalar(Data::Integer(_)), _) => vec!["Int"],
        (Kind::Scalar(Data::Float(_)), _) => vec!["Float"],
        (Kind::Scalar(Data::Bytes(_)), _) => vec!["Bytes"],
        (Kind::Scalar(Data::Duration(_)), _) => vec!["Duration"],
        (Kind::Scalar(Data::Regex(_)), _) => vec!["Regex"],
        (Kind::Scalar(_) | Kind::NewKey(_), _) => vec!["String"],
        (Kind::Pkl(leaf), _) => vec![leaf.value.type_name()],
        (Kind::Set(_), _) => vec!["Set", "Listing", "List"],
        (Kind::Seq(_), Form::Eager) => vec!["List"],
        (Kind::Seq(_), Form::Pair) => vec!["Pair"],
        (Kind::Seq(_), Form::Elements) => vec!["Dynamic"],
        (Kind::Seq(_), _) => vec!["Listing", "List", "Set"],
        (Kind::Map(_), Form::Eager) => vec!["Map"],
        (Kind::Map(_), Form::Reference) => vec!["Reference"],
        (Kind::Map(map), _) if map.class.is_none() => vec!["Mapping", "Map"],
        _ => Vec::new(),
    }
}
