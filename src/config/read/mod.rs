//! Reading a type from the layers, more than once where serde hides what the type wants.
//!
//! Under `flatten`, `tag` and `untagged`, serde buffers values before it knows their types. There
//! the merge has to guess, and the type's verdict on one reading gives [`Hints`] for the next.

mod attempt;
mod blame;
mod cursor;
mod failure;
mod pkl_values;
mod tags;

use std::collections::{BTreeSet, VecDeque};

pub(crate) use self::attempt::Target;
use self::attempt::{Attempts, MOST_GUESSES};
use self::failure::{Failure, Remedy};
use super::merge::{Hints, Trace, Usage};
use super::names;
use super::tree::{Layers, NodeId, Role, Spot};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Is given the trace of a reading that succeeded, and the keys that probing found unused.
type Describe<'d> = &'d mut dyn FnMut(&Trace<'_>, &BTreeSet<NodeId>);

/// Fills `target`. The last call of `describe` is for the reading that counts.
pub(super) fn read(
    layers: &Layers,
    target: &dyn Target,
    limits: Limits,
    ignores_unknown_variables: bool,
    mut hints: Hints,
    describe: Describe<'_>,
) -> Result<()> {
    let attempts = Attempts::new(layers, target, limits);
    let (mut probed, mut ignored) = (BTreeSet::new(), BTreeSet::new());
    let mut has_sought_tags = false;
    loop {
        let mut doubts = Doubts::default();
        let found = search(&attempts, hints, &mut |trace| {
            doubts = Doubts::new(trace);
            describe(trace, &ignored);
        });
        hints = match found {
            Outcome::Read(working) => working,
            Outcome::NewTags(better) => {
                hints = better;
                continue;
            }
            Outcome::Refused(furthest) => {
                hints = recover(&attempts, &furthest, ignores_unknown_variables)?;
                continue;
            }
        };
        if !has_sought_tags {
            let (found, known) =
                (tags::find(&attempts, &hints, &doubts.tags), hints.new_tags.len());
            hints.new_tags.extend(found);
            has_sought_tags = hints.new_tags.len() == known;
            if !has_sought_tags {
                continue;
            }
        }
        let mut is_settled = doubts.flattened_nulls.is_subset(&hints.flattened_nulls);
        hints.flattened_nulls.extend(doubts.flattened_nulls);
        for (key, name) in doubts.new_keys {
            // A key's fate depends on those around it, so each change is read before the next probe.
            if is_settled && probed.insert(key) {
                match probe(&attempts, key, &name, &hints) {
                    Some(spelling) if spelling == name => continue,
                    Some(spelling) => drop(hints.spellings.insert(key, spelling)),
                    None => drop(ignored.insert(key)),
                }
                is_settled = false;
            }
        }
        if is_settled {
            return attempts.check_cap();
        }
    }
}

/// What a reading may have got wrong although it succeeded.
#[derive(Default)]
struct Doubts {
    /// Null properties that were shown to a struct, in place of its defaults.
    flattened_nulls: BTreeSet<NodeId>,
    /// Overrides' keys that a struct may have passed over for their spelling.
    new_keys: Vec<(NodeId, String)>,
    /// Strings that may be tags, of enums whose variants were merged.
    tags: Vec<tags::Suspect>,
}

impl Doubts {
    fn new(trace: &Trace<'_>) -> Self {
        let mut doubts = Doubts { tags: tags::suspects(trace), ..Doubts::default() };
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

/// How a search ended.
enum Outcome {
    Read(Hints),
    /// Layers were merged that hold different variants. These hints keep them apart.
    NewTags(Hints),
    /// With the hints that got furthest.
    Refused(Hints),
}

/// Tries remedies, fewest changes first.
fn search(attempts: &Attempts<'_>, start: Hints, examine: &mut dyn FnMut(&Trace<'_>)) -> Outcome {
    let mut tried = BTreeSet::from([start.clone()]);
    let mut waiting = VecDeque::from([Remedy::indicated(start.clone())]);
    let mut complaints = Vec::new();
    // A step with only one thing to try is no guess.
    let (mut furthest, mut forced) = (start, 0);
    while let Some(Remedy { hints, is_indicated }) = waiting.pop_front()
        && attempts.check_cap().is_ok()
    {
        let (result, trace) = attempts.read(&hints);
        if trace.new_tags.iter().any(|tag| !hints.new_tags.contains(tag)) {
            return Outcome::NewTags(furthest.with(|hints| hints.new_tags.extend(&trace.new_tags)));
        }
        let Err(error) = result else {
            examine(&trace);
            return Outcome::Read(hints.clone());
        };
        let mut failure = Failure::new(error, &trace, &hints, attempts);
        failure.find_refused();
        let was_last = waiting.is_empty();
        for mut remedy in failure.remedies() {
            if tried.len() < MOST_GUESSES + forced && tried.insert(remedy.hints.clone()) {
                remedy.is_indicated &= is_indicated;
                waiting.push_back(remedy);
            }
        }
        forced += usize::from(was_last && waiting.len() == 1);
        let complaint = failure.into_complaint();
        if is_indicated && !complaints.contains(&complaint) {
            complaints.push(complaint);
            furthest = hints.clone();
        }
    }
    Outcome::Refused(furthest)
}

/// Hints that leave out what the type has no use for, or else the error of reading with `hints`.
fn recover(attempts: &Attempts<'_>, hints: &Hints, ignores_unknown: bool) -> Result<Hints> {
    let (result, trace) = attempts.read(hints);
    attempts.check_cap()?;
    let Err(error) = result else {
        return Err(Error::data("the type refused the configuration once, and then accepted it"));
    };
    let found = tags::find(attempts, hints, &tags::suspects(&trace));
    if found.iter().any(|tag| !hints.new_tags.contains(tag)) {
        return Ok(hints.with(|hints| hints.new_tags.extend(found)));
    }
    let needless = Failure::new(error, &trace, hints, attempts).conclude(ignores_unknown);
    needless.map(|layer| hints.with(|hints| hints.dropped.extend([layer]))).map_err(|error| {
        let dropped =
            hints.dropped.iter().filter_map(|&layer| attempts.layers.get(Spot::start_of(layer)));
        let empty = dropped.filter(|layer| layer.role == Role::EmptyVariable);
        let is_missing = error.missing_field_name().is_some();
        empty.filter(|_| is_missing).fold(error, |error, layer| {
            error.with_note(format_args!("{} is empty, and so counts as not set.", layer.start()))
        })
    })
}

/// The spelling under which the type reads this key, if it reads it at all.
fn probe(attempts: &Attempts<'_>, key: NodeId, name: &str, hints: &Hints) -> Option<String> {
    names::spellings(name).into_iter().find(|spelling| {
        let probing = Hints { probed: Some(key), ..hints.with_spelling(key, spelling) };
        attempts.refusal(&probing).is_some()
    })
}
