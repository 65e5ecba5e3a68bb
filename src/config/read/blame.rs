//! Who is to blame for a failed reading, when no remedy helps.

use super::attempt::MOST_GUESSES;
use super::failure::Failure;
use crate::config::merge::Usage;
use crate::config::tree::NodeId;
use crate::error::{Error, clip, nearest};

/// Each suspect takes a whole reading, so a large configuration can afford fewer.
const MOST_VISITS: usize = 1 << 20;

impl<'a> Failure<'_, 'a> {
    /// The one value inside serde's buffer that the error can be about.
    fn buffered_culprit(&self) -> Option<usize> {
        let mut named = self.scope.clone().skip(1).filter(|&position| {
            let visit = &self.trace.visits[position];
            visit.usage == Usage::Hidden && self.names(visit.node)
        });
        named.next().filter(|_| self.is_buffered(self.scope.start) && named.next().is_none())
    }

    /// The error, if any, of reading without the members that have these keys.
    fn read_without(&self, keys: &[NodeId]) -> Option<Error> {
        self.attempts.refusal(&self.hints.with(|hints| hints.omitted.extend(keys)))
    }

    fn is_buffered(&self, visit: usize) -> bool {
        matches!(self.trace.visits[visit].usage, Usage::Flattened | Usage::Hidden)
    }

    /// The innermost member in serde's buffer that the error goes away with.
    fn culprit_by_omission(&self) -> Option<usize> {
        // Leaving out any required member would change such an error.
        if self.error.missing_field_name().is_some() || !self.error.is_data() {
            return None;
        }
        let inward = |&visit: &usize| self.member_at_fault(visit);
        std::iter::successors(Some(self.scope.start), inward).skip(1).last()
    }

    fn member_at_fault(&self, parent: usize) -> Option<usize> {
        let members = self
            .trace
            .untyped_members(self.trace.scope(parent))
            .skip_while(|&visit| visit == parent);
        let mut suspects: Vec<_> = members
            .filter(|&visit| self.trace.visits[visit].parent == parent)
            .filter_map(|visit| Some((visit, self.trace.visits[visit].key()?)))
            .take(MOST_GUESSES.min(MOST_VISITS / self.trace.visits.len()))
            .filter(|(_, key)| {
                self.read_without(&[key.node.id()])
                    .is_none_or(|error| !error.has_reason_of(&self.error))
            })
            .collect();
        // A tag, or a field of a struct that was read earlier, is missed before the culprit is.
        while suspects.len() > 1 {
            let keys: Vec<_> = suspects.iter().map(|(_, key)| key.node.id()).collect();
            let missed = self.read_without(&keys)?.missing_field_name()?;
            suspects.remove(suspects.iter().position(|(_, key)| key.as_str() == Some(missed))?);
        }
        suspects.pop().map(|(visit, _)| visit)
    }

    /// A key that nothing took, and that is nearly the field that is missing.
    fn misspelling(&self) -> Option<(usize, &'a str, &'static str)> {
        let field = self.error.missing_field_name()?;
        let skipped = self.scope.clone().skip(1).filter(|&visit| {
            let visit = &self.trace.visits[visit];
            visit.parent == self.scope.start && visit.usage == Usage::Skipped
        });
        let is_buffered = !matches!(self.trace.visits[self.scope.start].usage, Usage::Struct(_));
        let buffered = self.trace.untyped_members(self.scope.clone()).filter(|&visit| {
            is_buffered
                && visit != self.scope.start
                && self.trace.visits[visit].usage == Usage::Hidden
        });
        skipped.chain(buffered).find_map(|visit| {
            let name = self.trace.visits[visit].key()?.as_str().filter(|name| *name != field)?;
            Some((visit, name, nearest(name, [field])?))
        })
    }

    /// The error, placed in the layer that it comes from.
    pub(super) fn into_error(self) -> Error {
        let (layers, visits) = (self.attempts.layers, &self.trace.visits);
        let key_or_value =
            |visit: usize| visits[visit].key().map_or(visits[visit].node, |key| key.node);
        if let Some((visit, name, field)) = self.misspelling() {
            let help =
                format!("help: `{}` is not a known key; did you mean `{field}`?", clip(name));
            return layers.place(self.error, key_or_value(visit).spot).with_note(help);
        }
        if let Some(visit) = self.buffered_culprit().or_else(|| self.culprit_by_omission()) {
            return layers
                .place(self.error.with_path(self.trace.path(visit)), visits[visit].node.spot);
        }
        let visit = self.scope.start;
        let node = if self.at_key { key_or_value(visit) } else { visits[visit].node };
        layers.place(self.error, node.spot)
    }
}
