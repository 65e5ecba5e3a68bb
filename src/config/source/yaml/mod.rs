//! A tree from YAML 1.2.
//!
//! Aliases stay shared until the whole document is known to fit the limits.

mod graph;
mod scalar;

use foldhash::HashSet;

use self::graph::{Content, Item};
use super::decoded::Builder;
use crate::config::tree::{Kind, Node, Spot};
use crate::error::{Error, Result, clip};

/// `None` if the text has no value in it.
pub(super) fn tree(text: &str, builder: &mut Builder) -> Result<Option<Node>> {
    let Some(root) = graph::parse(text, builder.nesting.limits())? else { return Ok(None) };
    builder.budget.charge(root.size)?;
    node(&root, builder.layer).map(Some)
}

fn node(item: &Item<'_>, layer: usize) -> Result<Node> {
    let spot = Spot { layer, offset: item.offset };
    Ok(match &item.content {
        Content::Scalar(text, typed) => scalar::value(text, typed.as_ref(), spot),
        Content::Seq(items) => {
            spot.node(Kind::Seq(items.iter().map(|item| node(item, layer)).collect::<Result<_>>()?))
        }
        Content::Map(_) => spot.node(Kind::map(entries(item, layer)?)),
        Content::MergeKey => spot.node(Kind::Scalar("<<".into())),
    })
}

/// A map's own entries, and then those of the maps under `<<` that it does not have.
fn entries(map: &Item<'_>, layer: usize) -> Result<Vec<(Node, Node)>> {
    let Content::Map(items) = &map.content else {
        return Err(Error::syntax("`<<` takes a map or a list of maps", map.offset));
    };
    let (mut found, mut names, mut inherited) = (Vec::new(), HashSet::default(), Vec::new());
    for [key, value] in items.as_chunks().0 {
        let key = match (&key.content, &value.content) {
            (Content::MergeKey, Content::Seq(maps)) => {
                inherited.extend(maps);
                continue;
            }
            (Content::MergeKey, _) => {
                inherited.push(value);
                continue;
            }
            (Content::Scalar(text, typed), _) => {
                scalar::key(text, typed.as_ref(), Spot { layer, offset: key.offset })
            }
            _ => node(key, layer)?,
        };
        if !names.insert(key.key_name().into_owned()) {
            let message = format!("duplicate key `{}`", clip(&key.key_name()).escape_debug());
            return Err(Error::syntax(message, key.spot.offset));
        }
        found.push((key, node(value, layer)?));
    }
    for map in inherited {
        let entries = entries(map, layer)?.into_iter();
        found.extend(entries.filter(|(key, _)| names.insert(key.key_name().into_owned())));
    }
    Ok(found)
}
