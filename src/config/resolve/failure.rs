//! A failed reading: what to try next, and who is to blame if nothing helps.

use std::ops::Range;

use super::hints::{FieldName, Hints};
use super::trace::{Guess, Trace, Usage, within};
use crate::config::layer::Layers;
use crate::config::names;
use crate::config::tree::{Kind, Node};
use crate::error::{Error, clip, describe, nearest};

/// Other hints to read with.
pub(super) struct Remedy {
    pub(super) hints: Hints,
    /// Whether the error pointed to it, so that a different error after it is progress.
    pub(super) is_indicated: bool,
}

pub(super) struct Failure<'f, 'a> {
    error: Error,
    /// Behind serde's buffer, an error's words are all that tells which value it is about.
    message: String,
    trace: &'f Trace<'a>,
    /// The visit that failed, and those inside it.
    scope: Range<usize>,
    at_key: bool,
}

impl<'f, 'a> Failure<'f, 'a> {
    pub(super) fn new(error: Error, trace: &'f Trace<'a>) -> Self {
        let (visit, at_key) = trace.visit_at(error.offset());
        Failure { message: error.message(), error, trace, scope: trace.scope(visit), at_key }
    }

    /// What the type wanted and where, whatever it was given.
    pub(super) fn complaint(&self) -> String {
        let expected = self.message.rsplit(", expected ").next().unwrap_or_default();
        format!("{expected} at {}", self.error.path())
    }

    pub(super) fn remedies(&self, hints: &Hints) -> Vec<Remedy> {
        if !self.error.is_data() {
            return Vec::new();
        }
        let indicated = if let Some(field) = self.error.missing_field_name() {
            self.supply_field(field, hints)
        } else if let Some(field) = self.message.strip_prefix("duplicate field `") {
            self.join_aliases(field.trim_end_matches('`'), hints).into_iter().collect()
        } else if self.message.ends_with("expected map with a single key") {
            self.separate_variants(hints).collect()
        } else {
            return self.reread_values(hints);
        };
        indicated.into_iter().map(|hints| Remedy { hints, is_indicated: true }).collect()
    }

    fn supply_field(&self, field: &'static str, hints: &Hints) -> Vec<Hints> {
        let new_keys = self.trace.untyped_members(self.scope.clone());
        let respelled = new_keys
            .filter_map(|visit| self.trace.visits[visit].new_key())
            .filter(|(_, name)| *name != field && names::fits(name, field))
            .map(|(key, _)| {
                hints.with(|hints| drop(hints.spellings.insert(key, field.to_owned())))
            });
        let null = self.trace.hidden_nulls.iter().find(|(visit, (fields, name))| {
            let is_own = if fields.is_some() {
                *visit == self.scope.start
            } else {
                self.scope.contains(visit)
            };
            is_own && *name == field
        });
        let shown = null.map(|(_, (fields, _))| {
            hints.with(|hints| hints.needed_nulls.extend([FieldName::new(*fields, field)]))
        });
        respelled.chain(shown).collect()
    }

    /// Two layers may call one field by different aliases. serde lists aliases among the fields
    /// without saying whose they are, but it stops at the second and names the field.
    fn join_aliases(&self, field: &str, hints: &Hints) -> Option<Hints> {
        let mut members = self.scope.clone().skip(1);
        let last = members.rfind(|&visit| self.trace.visits[visit].parent == self.scope.start)?;
        let fields = self.trace.sibling_fields(last)?;
        let field = *fields.iter().find(|known| **known == field)?;
        let second = self.trace.visits[last].key()?.as_str()?;
        let name = FieldName::new(Some(fields), second);
        Some(hints.with(|hints| {
            if second == field {
                hints.first.insert(name);
            } else {
                hints.aliases.insert(name, field);
            }
        }))
    }

    fn separate_variants(&self, hints: &Hints) -> impl Iterator<Item = Hints> {
        within(&self.trace.maybe_variants, &self.scope)
            .map(|node| hints.with(|hints| hints.replacing.extend([*node])))
    }

    fn reread_values(&self, hints: &Hints) -> Vec<Remedy> {
        let advance = |guesses: &[&Guess<'_>]| {
            hints.with(|hints| {
                for guess in guesses.iter().filter(|guess| !guess.is_last) {
                    *hints.failed_guesses.entry(guess.node).or_default() += 1;
                }
            })
        };
        let visits = &self.trace.visits[self.scope.clone()];
        let null =
            visits.iter().find(|visit| visit.node.is_unset() && visit.usage != Usage::Skipped);
        let without_nulls = null.map(|_| hints.with(|hints| hints.hides_nulls = true));
        let guesses: Vec<_> = within(&self.trace.guesses, &self.scope).collect();
        let named: Vec<_> =
            guesses.iter().copied().filter(|guess| self.names(guess.reading)).collect();
        let names_null = null.is_some_and(|visit| self.names(visit.node));

        let is_indicated = names_null || !named.is_empty();
        let mut remedies = Vec::new();
        if is_indicated {
            remedies.extend(without_nulls.filter(|_| names_null));
            remedies.push(advance(&named));
            remedies.extend(named.chunks(1).map(advance));
        } else {
            // An untagged enum only says that no variant fits.
            remedies.extend(without_nulls);
            remedies.extend(guesses.chunks(1).map(advance));
            if self.message.contains("untagged enum") {
                remedies.extend(self.separate_variants(hints));
            }
        }
        remedies.into_iter().map(|hints| Remedy { hints, is_indicated }).collect()
    }

    /// Whether the message says that it found this value.
    fn names(&self, node: &Node) -> bool {
        let found = match &node.kind {
            Kind::Scalar(scalar) => describe(scalar.unexpected()),
            Kind::Unset => "null".to_owned(),
            Kind::Seq(_) | Kind::Set(_) => "sequence".to_owned(),
            Kind::Map(_) => "map".to_owned(),
            Kind::Invalid(error) => return error.message() == self.message,
            _ => return false,
        };
        let as_variant = |name| self.message.starts_with(&format!("unknown variant `{name}`"));
        self.message.contains(&format!(": {found}, expected "))
            || node.as_str().is_some_and(as_variant)
    }

    /// The one value inside serde's buffer that the message can be about.
    fn buffered_culprit(&self) -> Option<usize> {
        let mut named = self.scope.clone().skip(1).filter(|&position| {
            let visit = &self.trace.visits[position];
            visit.usage == Usage::Hidden && self.names(visit.node)
        });
        let is_buffered =
            matches!(self.trace.visits[self.scope.start].usage, Usage::Flattened | Usage::Hidden);
        named.next().filter(|_| is_buffered && named.next().is_none())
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
    pub(super) fn into_error(self, layers: &Layers) -> Error {
        let visits = &self.trace.visits;
        let key_or_value =
            |visit: usize| visits[visit].key().map_or(visits[visit].node, |key| key.node);
        if let Some((visit, name, field)) = self.misspelling() {
            let help =
                format!("help: `{}` is not a known key; did you mean `{field}`?", clip(name));
            return layers.place(self.error, key_or_value(visit).spot).with_note(help);
        }
        if let Some(visit) = self.buffered_culprit() {
            return layers
                .place(self.error.with_path(self.trace.path(visit)), visits[visit].node.spot);
        }
        let visit = self.scope.start;
        let node = if self.at_key { key_or_value(visit) } else { visits[visit].node };
        layers.place(self.error, node.spot)
    }
}
