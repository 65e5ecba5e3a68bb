//! Where each value came from, and which keys nothing used.

use std::collections::BTreeSet;
use std::fmt::{self, Debug, Display};

use super::merge::Trace;
use super::names;
use super::rules::Rules;
use super::tree::{Layer, Layers, Node, NodeId, Origin, Spot};
use super::warning::{self, Warning};
use crate::error::{Error, Path, Position, Result, Segment, nearest};
use crate::limits::{Budget, Limits};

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
    warnings: Vec<Warning>,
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
    pub(super) fn new(
        layers: &Layers,
        trace: &Trace<'_>,
        ignored: &BTreeSet<NodeId>,
        limits: &Limits,
        rules: &Rules,
    ) -> Result<Report> {
        let values = trace.visits[trace.root..].iter().map(|visit| Value {
            parent: visit.parent - trace.root,
            step: visit.step.segment(),
            spot: visit.node.spot,
        });
        let mut unused = unused_keys(&layers.without_trees(), trace, ignored, limits)?;
        unused.retain(|(spot, _)| {
            !(rules.ignores_unknown_variables && layers.role(*spot).is_variable())
        });
        if let [(spot, first), others @ ..] = &unused[..]
            && rules.denies_unused
        {
            let error = Error::data(format_args!("unused key{}", first.suggestion()))
                .with_path(first.path.clone());
            return Err(others
                .iter()
                .fold(layers.place(error, *spot), |error, (_, key)| error.with_note(key)));
        }
        Ok(Report {
            layers: layers.without_trees(),
            values: values.collect(),
            unused: unused.into_iter().map(|(_, key)| key).collect(),
            warnings: warning::find(layers),
        })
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
        let (Spot { layer, offset }, mut position) = (self.values[found].spot, Position::START);
        Some(self.layers.get(layer)?.origin_at(offset, &mut position))
    }

    /// The keys that the type passed over, once for each layer that has them.
    ///
    /// Under `flatten`, `tag` and `untagged` serde takes every key, so only unused overrides show.
    pub fn unused(&self) -> &[UnusedKey] {
        &self.unused
    }

    /// What loaded, but likely not as it was meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// In the order of reading, and then of the layers.
fn unused_keys(
    layers: &[Layer],
    trace: &Trace<'_>,
    ignored: &BTreeSet<NodeId>,
    limits: &Limits,
) -> Result<Vec<(Spot, UnusedKey)>> {
    let key = |visit: usize| trace.visits[visit].key().map(|key| key.node);
    let is_ignored = |visit| key(visit).is_some_and(|key| ignored.contains(&key.id()));
    let outermost_ignored = (trace.root..trace.visits.len())
        .filter(|&visit| is_ignored(visit) && !is_ignored(trace.visits[visit].parent))
        .map(|visit| (visit, trace.visits[visit].node));
    let skipped = trace.skipped.iter().copied();
    let skipped = skipped.filter(|&(visit, _)| visit > trace.root && !is_ignored(visit));
    let own_spot = |(visit, value): (usize, &Node)| {
        (visit, key(visit).filter(|key| key.spot.layer == value.spot.layer).unwrap_or(value).spot)
    };
    let mut spots: Vec<_> = skipped.chain(outermost_ignored).map(own_spot).collect();
    spots.sort_by_key(|(_, spot)| (spot.layer, spot.offset));
    // Each path repeats the keys that lead to it.
    let (sizes, mut budget) = (trace.path_sizes(), Budget::new(limits));
    spots.iter().try_for_each(|&(visit, _)| budget.charge(sizes[visit]))?;

    let mut positions = vec![Position::START; layers.len()];
    let describe = |(visit, spot @ Spot { layer, offset }): (usize, Spot)| {
        let origin = layers.get(layer)?.origin_at(offset, &mut positions[layer]);
        let fields = trace.sibling_fields(visit).unwrap_or_default().iter().copied();
        let name = key(visit).and_then(Node::as_str);
        let nearest = name.and_then(|name| nearest(name, fields).filter(|field| *field != name));
        let nearest = nearest.map(str::to_owned);
        Some((visit, (spot, UnusedKey { path: trace.path(visit), origin, nearest })))
    };
    let mut unused: Vec<_> = spots.into_iter().filter_map(describe).collect();
    unused.sort_by_key(|(visit, _)| *visit);
    Ok(unused.into_iter().map(|(_, key)| key).collect())
}

/// Shows no value, since it may be a secret.
impl Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("unused", &self.unused)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}

/// A line for a log.
impl Display for UnusedKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: unused key `{}`{}", self.origin, self.path, self.suggestion())
    }
}

impl UnusedKey {
    fn suggestion(&self) -> String {
        self.nearest.as_ref().map(|field| format!(" (did you mean `{field}`?)")).unwrap_or_default()
    }
}
