//! Environment variables and `set` calls as trees: a chain of patches that ends in text.

use std::ffi::{OsStr, OsString};
use std::net::Ipv6Addr;

use super::decoded;
use crate::config::names;
use crate::config::tree::{Kind, Node, Patch, Reading, Spot, Text};
use crate::error::{Error, Result};
use crate::json;
use crate::limits::{Limit, Limits};

const STEP_SEPARATOR: &str = "__";

/// One value to set, and where.
pub(crate) struct Override {
    steps: Vec<String>,
    text: String,
    is_variable: bool,
}

impl Override {
    pub(crate) fn at_path(path: &str, text: &str) -> Result<Override> {
        Ok(Override { steps: names::parse_path(path)?, text: text.to_owned(), is_variable: false })
    }

    /// The variables under `prefix` with their names, each after those that it lies within.
    pub(crate) fn from_variables(
        prefix: &str,
        variables: &[(OsString, OsString)],
    ) -> Result<Vec<(String, Override)>> {
        let mut found = Vec::new();
        for (name, value) in variables {
            let shown = name.to_string_lossy();
            let Some(path) = strip_prefix(&shown, prefix) else { continue };
            let not_text = |part: &str| {
                Error::data(format_args!("the variable's {part} is not valid UTF-8"))
                    .with_origin(&shown)
            };
            name.to_str().ok_or_else(|| not_text("name"))?;
            let text = OsStr::to_str(value).ok_or_else(|| not_text("value"))?.to_owned();
            let steps = path.split(STEP_SEPARATOR).map(str::to_owned).collect();
            found.push((shown.to_string(), Override { steps, text, is_variable: true }));
        }
        // The order of the environment is arbitrary, and the result must not be.
        found.sort_by(|(a, first), (b, second)| {
            (first.steps.len(), a).cmp(&(second.steps.len(), b))
        });
        Ok(found)
    }

    pub(crate) fn into_tree(self, layer: usize, limits: &Limits) -> Result<Node> {
        if self.steps.len() > limits.depth() {
            return Err(limits.exceeded(Limit::Depth));
        }
        let spot = Spot::start_of(layer);
        let text = Text::node(&self.text, read_json(self.text.trim(), spot, limits), spot);
        Ok(self.steps.into_iter().rev().fold(text, |value, name| {
            let is_shouted = self.is_variable && !name.chars().any(char::is_lowercase);
            let key = spot.node(Kind::NewKey(if is_shouted {
                name.to_lowercase()
            } else {
                name.clone()
            }));
            spot.node(Kind::Patch(Box::new(Patch { name, is_loose: self.is_variable, key, value })))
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
    match decoded::tree(&json::Options::new().limits(*limits), text.as_bytes(), spot.layer) {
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
