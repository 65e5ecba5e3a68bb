//! Who is to blame for a failed reading, when no remedy helps.

use super::attempt::MOST_GUESSES;
use super::failure::Failure;
use crate::config::merge::Usage;
use crate::config::tree::{Kind, Node, NodeId, Role, without_values};
use crate::error::{Cause, Error, clip, nearest};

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

    /// The visit that the error is about, and the node there that is at fault.
    fn culprit(&self) -> (usize, &'a Node) {
        let refused = || {
            self.trace
                .guesses
                .iter()
                .find(|(_, guess)| self.refused.is_some_and(|it| it.node == guess.node))
        };
        let inside = self.buffered_culprit().or_else(|| self.culprit_by_omission());
        match inside.or_else(|| {
            refused().map(|(visit, _)| *visit).filter(|visit| *visit != self.scope.start)
        }) {
            Some(visit) => (visit, self.trace.visits[visit].node),
            None if self.at_key => (self.scope.start, self.key_or_value(self.scope.start)),
            None => (self.scope.start, self.trace.visits[self.scope.start].node),
        }
    }

    fn key_or_value(&self, visit: usize) -> &'a Node {
        let visit = &self.trace.visits[visit];
        visit.key().map_or(visit.node, |key| key.node)
    }

    /// The layer of a variable that should change nothing, since the type refuses it.
    fn needless_variable(&self, culprit: &Node, ignores_unknown: bool) -> Option<usize> {
        let role = |node: &Node| self.attempts.layers.role(node.spot);
        let is_empty = |node: &&Node| {
            role(node) == Role::EmptyVariable && !matches!(node.kind, Kind::Patch(_))
        };
        let needless = match self.error.reason() {
            Cause::UnknownField { .. } => Some(culprit).filter(|node| {
                role(node) == Role::EmptyVariable || ignores_unknown && role(node).is_variable()
            }),
            Cause::MissingField(_) => None,
            _ if is_empty(&culprit) => Some(culprit),
            // An untagged enum does not say what it refused.
            Cause::Other(_) if self.is_buffered(self.scope.start) => {
                let mut empty = self.trace.visits[self.scope.clone()]
                    .iter()
                    .map(|visit| visit.node)
                    .filter(is_empty);
                empty.next().filter(|_| empty.next().is_none())
            }
            _ => None,
        };
        needless.map(|node| node.spot.layer).filter(|layer| !self.hints.dropped.contains(layer))
    }

    /// Whether the error may quote a secret. A type's own words may quote all that it was given.
    fn touches_secret(&self, culprit: usize) -> bool {
        let is_named = !self.is_opaque() && self.names(self.trace.visits[culprit].node);
        let scope = if is_named { self.trace.scope(culprit) } else { self.scope.clone() };
        let layer = |visit: usize| self.attempts.layers.get(self.trace.visits[visit].node.spot);
        !self.trace.has_fault && scope.filter_map(layer).any(|layer| layer.is_secret)
            || self.names_secret_variant()
    }

    /// A variant's name may come from a layer under the one that is visited.
    fn names_secret_variant(&self) -> bool {
        let Cause::UnknownVariant { name, .. } = self.error.reason() else { return false };
        let secrets = self.attempts.layers.iter().filter(|(layer, _)| layer.is_secret);
        let mut texts = secrets.flat_map(|(_, tree)| tree.descendants()).filter_map(Node::spelling);
        texts.any(|text| clip(text) == *name)
    }

    /// The layer to read without, or else the error, placed in the layer that it comes from.
    pub(super) fn conclude(mut self, ignores_unknown: bool) -> Result<usize, Error> {
        self.find_refused();
        let layers = self.attempts.layers;
        if let Some((visit, name, field)) = self.misspelling() {
            let help =
                format!("help: `{}` is not a known key; did you mean `{field}`?", clip(name));
            let spot = self.key_or_value(visit).spot;
            return Err(layers.place(self.error, spot).with_note(help));
        }
        let (visit, node) = self.culprit();
        if let Some(layer) = self.needless_variable(node, ignores_unknown) {
            return Ok(layer);
        }
        let mut error =
            if self.touches_secret(visit) { without_values(self.error) } else { self.error };
        if visit != self.scope.start {
            error = error.with_path(self.trace.path(visit));
        }
        Err(layers.place(error, node.spot))
    }
}
