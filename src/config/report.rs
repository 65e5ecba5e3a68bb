//! Where each value came from, and which keys nothing used.

use std::collections::BTreeSet;
use std::fmt::{self, Debug, Display};

use super::layer::{Layer, Layers, Origin};
use super::names;
use super::resolve::Trace;
use super::tree::{Node, NodeId, Spot};
use crate::error::{Path, Segment, nearest};

/// What [`Loader::load_with_report`](super::Loader::load_with_report) found out.
///
/// ```
/// # #[derive(serde::Deserialize)]
/// # struct App { port: u16, workers: Option<u8> }
/// let (app, report) = polywire::config::Loader::new()
///     .document("app.json", r#"{ "port": 80, "wokers": 4 }"#)
///     .env_from("APP", [("APP_PORT", "8080")])
///     .load_with_report::<App>()?;
///
/// assert_eq!(report.origin("port").unwrap().to_string(), "APP_PORT");
/// assert_eq!(
///     report.unused()[0].to_string(),
///     "app.json:1:15: unused key `wokers` (did you mean `workers`?)"
/// );
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone)]
pub struct Report {
    layers: Vec<Layer>,
    /// The root first, and each value before those inside it.
    values: Vec<Value>,
    unused: Vec<UnusedKey>,
}

#[derive(Clone)]
struct Value {
    parent: usize,
    step: Option<Segment>,
    spot: Spot,
}

/// A key that a layer has and the type does not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnusedKey {
    /// The key, and those that lead to it.
    pub path: Path,
    /// The layer that has it.
    pub origin: Origin,
    /// The field that it is likely a misspelling of.
    pub nearest: Option<String>,
}

impl Report {
    /// `ignored` are overrides' keys that the type was shown and did not read.
    pub(super) fn new(layers: &Layers, trace: &Trace<'_>, ignored: &BTreeSet<NodeId>) -> Report {
        let values = trace.visits[trace.root..].iter().map(|visit| Value {
            parent: visit.parent - trace.root,
            step: visit.step.segment(),
            spot: visit.node.spot,
        });
        let mut report =
            Report { layers: layers.without_trees(), values: values.collect(), unused: Vec::new() };

        let key = |visit: usize| trace.visits[visit].key().map(|key| key.node);
        let is_ignored = |visit| key(visit).is_some_and(|key| ignored.contains(&key.id()));
        let outermost_ignored = (trace.root..trace.visits.len())
            .filter(|&visit| is_ignored(visit) && !is_ignored(trace.visits[visit].parent))
            .map(|visit| (visit, trace.visits[visit].node));
        let skipped = trace
            .skipped
            .iter()
            .copied()
            .filter(|&(visit, _)| visit > trace.root && !is_ignored(visit));
        let mut unused: Vec<(usize, &Node)> = skipped.chain(outermost_ignored).collect();
        unused.sort_by_key(|(visit, _)| *visit);
        for (visit, value) in unused {
            let own_key = key(visit).filter(|key| key.spot.layer == value.spot.layer);
            let name = key(visit).and_then(Node::as_str);
            let fields = trace.sibling_fields(visit).unwrap_or_default().iter().copied();
            let nearest =
                name.and_then(|name| nearest(name, fields).filter(|field| *field != name));
            if let Some(origin) = report.origin_of(own_key.unwrap_or(value).spot) {
                let nearest = nearest.map(str::to_owned);
                report.unused.push(UnusedKey { path: trace.path(visit), origin, nearest });
            }
        }
        report
    }

    /// The layer that gave the value at `path`, which is written as in errors: `routes[2].port`.
    ///
    /// For a map or list that several layers have a part in, it is the last that is not an
    /// override. It is `None` where no layer has a value, as for a field left at its serde default.
    pub fn origin(&self, path: &str) -> Option<Origin> {
        let mut found = 0;
        for step in names::parse_path(path).ok()? {
            let is_step = |segment: &Segment| match segment {
                Segment::Index(index) => step.parse() == Ok(*index),
                Segment::Name(name) | Segment::Key(name) => *name == step,
            };
            let mut later = self.values.iter().enumerate().skip(found + 1);
            (found, _) = later.find(|(_, value)| {
                value.parent == found && value.step.as_ref().is_some_and(is_step)
            })?;
        }
        self.origin_of(self.values[found].spot)
    }

    /// The keys that the type passed over, once for each layer that has them.
    ///
    /// Under `flatten`, `tag` and `untagged` serde takes every key, so only unused overrides show.
    pub fn unused(&self) -> &[UnusedKey] {
        &self.unused
    }

    fn origin_of(&self, spot: Spot) -> Option<Origin> {
        Some(self.layers.get(spot.layer)?.origin_at(spot.offset))
    }
}

/// Shows no value, since it may be a secret.
impl Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report").field("unused", &self.unused).finish_non_exhaustive()
    }
}

/// A line for a log.
impl Display for UnusedKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: unused key `{}`", self.origin, self.path)?;
        self.nearest.iter().try_for_each(|field| write!(f, " (did you mean `{field}`?)"))
    }
}
