//! Variables, secrets, flags and `set` calls as trees: a chain of patches that ends in one value.

use std::net::Ipv6Addr;

use super::decoded;
use crate::config::names;
use crate::config::tree::{DURATION_FIELDS, Kind, Node, Patch, Reading, Spot, Text};
use crate::data::{Data, DataMap};
use crate::error::{Error, Result};
use crate::format::Format;
use crate::limits::{Limit, Limits};

const STEP_SEPARATOR: &str = "__";

/// One value to set, and where.
pub(super) struct Override {
    /// A variable's whole name.
    pub(super) name: Option<String>,
    pub(super) steps: Vec<String>,
    pub(super) value: Value,
}

pub(super) enum Value {
    Text(String),
    Data(Data),
}

impl Override {
    pub(super) fn at_path(path: &str, text: &str) -> Result<Override> {
        Ok(Override {
            name: None,
            steps: names::parse_path(path)?,
            value: Value::Text(text.to_owned()),
        })
    }

    /// `None` if the name is not under `prefix`.
    pub(super) fn variable(name: &str, prefix: &str, text: &str) -> Option<Override> {
        let steps = strip_prefix(name, prefix)?.split(STEP_SEPARATOR).map(str::to_owned).collect();
        Some(Override { name: Some(name.to_owned()), steps, value: Value::Text(text.to_owned()) })
    }

    /// One for each value in a struct of flags that is not `None`. The maps at the `whole` paths stay whole.
    pub(super) fn from_data(data: Data, whole: &[Vec<String>]) -> Vec<Override> {
        let (mut found, mut waiting) = (Vec::new(), vec![(Vec::<String>::new(), data)]);
        while let Some((steps, data)) = waiting.pop() {
            let is_here = |path: &Vec<String>| {
                path.len() == steps.len() && path.iter().zip(&steps).all(|(a, b)| names::fits(a, b))
            };
            let is_whole = |map: &DataMap| {
                let names = || map.keys().map(Data::as_str);
                names().any(|name| name.is_none())
                    || names().eq(DURATION_FIELDS)
                    || whole.iter().any(is_here)
            };
            match data {
                Data::Null => {}
                Data::Map(map) if !is_whole(&map) => {
                    let members: Vec<_> = map.into_iter().collect();
                    waiting.extend(members.into_iter().rev().map(|(key, value)| {
                        (
                            steps.iter().cloned().chain(key.as_str().map(str::to_owned)).collect(),
                            value,
                        )
                    }));
                }
                value => found.push(Override { name: None, steps, value: Value::Data(value) }),
            }
        }
        found
    }

    pub(super) fn into_tree(self, layer: usize, limits: &Limits) -> Result<Node> {
        if self.steps.len() > limits.depth() {
            return Err(limits.exceeded(Limit::Depth));
        }
        let (spot, is_variable) = (Spot::start_of(layer), self.name.is_some());
        let (value, is_loose) = match self.value {
            Value::Text(text) => {
                (Text::node(&text, read_json(text.trim(), spot, limits), spot), is_variable)
            }
            Value::Data(data) => (Node::from_data(data, spot), true),
        };
        Ok(self.steps.into_iter().rev().fold(value, |value, name| {
            let is_shouted = is_variable && !name.chars().any(char::is_lowercase);
            let key = spot.node(Kind::NewKey(if is_shouted {
                name.to_lowercase()
            } else {
                name.clone()
            }));
            spot.node(Kind::Patch(Box::new(Patch { name, is_loose, key, value })))
        }))
    }
}

fn strip_prefix<'n>(name: &'n str, prefix: &str) -> Option<&'n str> {
    let prefix = prefix.trim_end_matches('_');
    let (start, rest) = name.split_at_checked(prefix.len())?;
    let is_under =
        start.eq_ignore_ascii_case(prefix) && (prefix.is_empty() || rest.starts_with('_'));
    Some(rest.trim_start_matches('_')).filter(|path| is_under && !path.is_empty())
}

/// A list or map written as JSON, which text that begins with a bracket is meant to be.
fn read_json(text: &str, spot: Spot, limits: &Limits) -> Option<(Reading, Node)> {
    let reading = match text.chars().next()? {
        '[' => Reading::List,
        '{' => Reading::Map,
        _ => return None,
    };
    match decoded::tree(Format::Json.options(), text.as_bytes(), spot.layer, limits) {
        Ok(node) => Some((reading, node)),
        Err(_) if reading == Reading::List && starts_with_ipv6_address(text) => None,
        Err(error) => {
            let error = match error.limit() {
                Some(limit) => limits.exceeded(limit),
                None => Error::data(format_args!("invalid JSON ({error})")),
            };
            Some((reading, spot.node(Kind::Invalid(error))))
        }
    }
}

fn starts_with_ipv6_address(text: &str) -> bool {
    let bracketed = text[1..].split([']', '%']).next();
    bracketed.is_some_and(|address| address.parse::<Ipv6Addr>().is_ok())
}
