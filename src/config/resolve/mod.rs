//! Reading a type from the layers, more than once where serde hides what the type wants.
//!
//! Under `flatten`, `tag` and `untagged`, serde buffers values before it knows their types. There
//! the merge has to guess, and the type's verdict on one reading gives [`Hints`] for the next.

mod blame;
mod failure;
mod hints;
mod trace;

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};

use serde::de::DeserializeOwned;

use self::failure::{Failure, Remedy};
pub(super) use self::hints::{FieldName, Hints};
pub(super) use self::trace::{Guess, Step, Trace, Usage};
use super::cursor::Cursor;
use super::layer::Layers;
use super::merge::Stack;
use super::names;
use super::pkl_tree::RangeAllowance;
use super::tree::{Kind, NodeId, Spot};
use crate::de::{Copied, read_root};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Bounds the search when no guess can help.
const MOST_READINGS: usize = 256;
/// How many more are allowed where an error leaves only one thing to try.
const MOST_FORCED_READINGS: usize = 1024;

/// Reads a `T`. `describe` is given the trace of the reading, and the keys that probing found unused.
pub(super) fn read<T: DeserializeOwned, R>(
    layers: &Layers,
    limits: Limits,
    mut hints: Hints,
    describe: impl Fn(&Trace<'_>, &BTreeSet<NodeId>) -> R,
) -> Result<(T, R)> {
    let nothing = Spot::NOWHERE.node(Kind::map(Vec::new()));
    let root = layers.trees().fold(None, |stack, tree| Some(Stack::pushed(stack, tree)));
    let ranges = RangeAllowance::new(layers.trees(), limits);
    let resolver = Resolver { root: root.unwrap_or(Stack::new(&nothing)), layers, limits, ranges };
    let (mut probed, mut ignored) = (BTreeSet::new(), BTreeSet::new());
    loop {
        let examine = |trace: &Trace<'_>| (Doubts::new(trace), describe(trace, &ignored));
        let (value, (doubts, description), working) = resolver.search::<T, _>(hints, examine)?;
        hints = working;
        let mut is_settled = doubts.flattened_nulls.is_subset(&hints.flattened_nulls);
        hints.flattened_nulls.extend(doubts.flattened_nulls);
        for (key, name) in doubts.new_keys {
            // A key's fate depends on those around it, so each change is read before the next probe.
            if is_settled && probed.insert(key) {
                match resolver.probe::<T>(key, &name, &hints) {
                    Some(spelling) if spelling == name => continue,
                    Some(spelling) => drop(hints.spellings.insert(key, spelling)),
                    None => drop(ignored.insert(key)),
                }
                is_settled = false;
            }
        }
        if is_settled {
            return Ok((value, description));
        }
    }
}

/// What a reading may have got wrong although it succeeded.
struct Doubts {
    /// Null properties that were shown to a struct, in place of its defaults.
    flattened_nulls: BTreeSet<NodeId>,
    /// Overrides' keys that a struct may have passed over for their spelling.
    new_keys: Vec<(NodeId, String)>,
}

impl Doubts {
    fn new(trace: &Trace<'_>) -> Self {
        let mut doubts = Doubts { flattened_nulls: BTreeSet::new(), new_keys: Vec::new() };
        for position in trace.untyped_members(trace.root..trace.visits.len()) {
            let visit = &trace.visits[position];
            if visit.node.is_unset() && trace.visits[visit.parent].usage == Usage::Flattened {
                doubts.flattened_nulls.insert(visit.node.id());
            }
            if let Some((key, name)) = visit.new_key()
                && matches!(visit.usage, Usage::Hidden | Usage::Skipped)
            {
                doubts.new_keys.push((key, name.to_owned()));
            }
        }
        doubts
    }
}

struct Resolver<'l> {
    root: Stack<'l>,
    layers: &'l Layers,
    limits: Limits,
    ranges: RangeAllowance,
}

impl<'l> Resolver<'l> {
    fn attempt<'a, T: DeserializeOwned>(&self, hints: &'a Hints) -> (Result<T>, Trace<'a>)
    where
        'l: 'a,
    {
        let trace = RefCell::default();
        let open = || Ok(Cursor::new(self.root.clone(), hints, &trace, self.ranges));
        let result = read_root(open, Copied, self.limits).map(|(value, _)| value);
        (result, trace.into_inner())
    }

    /// Tries remedies, fewest changes first, until a reading succeeds.
    fn search<T: DeserializeOwned, R>(
        &self,
        start: Hints,
        examine: impl Fn(&Trace<'_>) -> R,
    ) -> Result<(T, R, Hints)> {
        let mut tried = BTreeSet::from([start.clone()]);
        let mut waiting = VecDeque::from([Remedy::indicated(start.clone())]);
        let mut complaints = BTreeSet::new();
        let (mut furthest, mut forced) = (start, 0);
        while let Some(Remedy { hints, is_indicated }) = waiting.pop_front() {
            let (result, trace) = self.attempt::<T>(&hints);
            let mut failure = match result {
                Ok(value) => return Ok((value, examine(&trace), hints.clone())),
                Err(error) => Failure::new(error, &trace),
            };
            failure.find_refused(&hints, |hints| self.attempt::<T>(hints).0.err());
            let was_last = waiting.is_empty();
            for mut remedy in failure.remedies(&hints) {
                if tried.len() < MOST_READINGS + forced && tried.insert(remedy.hints.clone()) {
                    remedy.is_indicated &= is_indicated;
                    waiting.push_back(remedy);
                }
            }
            if was_last && waiting.len() == 1 {
                forced = MOST_FORCED_READINGS.min(forced + 1);
            }
            if is_indicated && complaints.insert(failure.complaint()) {
                furthest = hints.clone();
            }
        }
        Err(self.explain::<T>(&furthest))
    }

    /// The error of reading with `hints`, placed in the layer that it comes from.
    fn explain<T: DeserializeOwned>(&self, hints: &Hints) -> Error {
        let (Err(error), trace) = self.attempt::<T>(hints) else {
            return Error::data("the type refused the configuration once, and then accepted it");
        };
        Failure::new(error, &trace).into_error(self.layers, &|keys| {
            self.attempt::<T>(&hints.with(|hints| hints.omitted.extend(keys))).0.err()
        })
    }

    /// The spelling under which the type reads this key, if it reads it at all.
    fn probe<T: DeserializeOwned>(&self, key: NodeId, name: &str, hints: &Hints) -> Option<String> {
        names::spellings(name).into_iter().find(|spelling| {
            let probing = Hints { probed: Some(key), ..hints.with_spelling(key, spelling) };
            self.attempt::<T>(&probing).0.is_err()
        })
    }
}
