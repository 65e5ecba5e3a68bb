//! Finding the tags of enums that are inside serde's buffer.
//!
//! An internally tagged enum also reads from a list, tag first. So shown an empty list in place of
//! its map, it alone says that its tag is missing.

use std::collections::{BTreeMap, BTreeSet};

use super::attempt::{Attempts, MOST_GUESSES};
use crate::config::merge::{Hints, Trace};
use crate::config::tree::NodeId;

/// A string that one document has changed from another's.
pub(super) struct Suspect {
    value: NodeId,
    key: String,
    map: NodeId,
    depth: usize,
}

pub(super) fn suspects(trace: &Trace<'_>) -> Vec<Suspect> {
    let suspect = |&(visit, value): &(usize, NodeId)| {
        let member = &trace.visits[visit];
        let (key, map) = (member.key()?.name().into_owned(), trace.visits[member.parent].node.id());
        Some(Suspect { value, key, map, depth: trace.path(visit).segments().len() })
    };
    trace.changed_strings.iter().filter_map(suspect).collect()
}

/// The values among `suspects` that are tags.
pub(super) fn find(attempts: &Attempts<'_>, hints: &Hints, suspects: &[Suspect]) -> Vec<NodeId> {
    let refusal = |maps: &BTreeSet<NodeId>| {
        attempts.refusal(&hints.with(|hints| hints.emptied = maps.clone()))
    };
    let mut levels = BTreeMap::<usize, BTreeSet<NodeId>>::new();
    for suspect in suspects {
        levels.entry(suspect.depth).or_default().insert(suspect.map);
    }
    // A dynamic value takes any list, so one reading clears all of its maps at one depth.
    let maps = levels.values().filter(|maps| maps.len() == 1 || refusal(maps).is_some()).flatten();
    let tag = |&map: &NodeId| {
        let missing = refusal(&BTreeSet::from([map]))?.missing_field_name()?;
        suspects
            .iter()
            .find(|suspect| suspect.map == map && suspect.key == missing)
            .map(|it| it.value)
    };
    maps.take(MOST_GUESSES).filter_map(tag).collect()
}
