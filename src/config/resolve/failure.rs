//! A failed reading, and what to try next.

use std::ops::Range;

use super::MOST_READINGS;
use super::hints::{Decoy, FieldName, Hints};
use super::trace::{Guess, Trace, Usage, within};
use crate::config::names;
use crate::config::tree::{Kind, Node, NodeId};
use crate::error::{Error, Found};

/// Other hints to read with.
pub(super) struct Remedy {
    pub(super) hints: Hints,
    /// Whether the error pointed to it, so that a different error after it is progress.
    pub(super) is_indicated: bool,
}

impl Remedy {
    pub(super) fn indicated(hints: Hints) -> Remedy {
        Remedy { hints, is_indicated: true }
    }
}

pub(super) struct Failure<'f, 'a> {
    pub(super) error: Error,
    /// Behind serde's buffer, an error's words are all that tells which value it is about.
    pub(super) message: String,
    pub(super) trace: &'f Trace<'a>,
    /// The visit that failed, and those inside it.
    pub(super) scope: Range<usize>,
    pub(super) at_key: bool,
    /// The guess that the type refused, where that can be told.
    refused: Option<&'f Guess<'a>>,
}

/// What an error is about. Only the first error about anything is worth reporting.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Complaint {
    /// One override's text, however it was read.
    Text(NodeId),
    /// What the type wanted and where, whatever it was given.
    Wanted(String),
}

impl<'f, 'a> Failure<'f, 'a> {
    pub(super) fn new(error: Error, trace: &'f Trace<'a>) -> Self {
        let (visit, at_key) = trace.visit_at(error.offset());
        let (message, scope) = (error.message(), trace.scope(visit));
        Failure { message, error, trace, scope, at_key, refused: None }
    }

    /// Finds the guess that was refused. Several may have given the value that the message quotes;
    /// a decoy in place of the right one gets the same complaint.
    pub(super) fn find_refused(&mut self, hints: &Hints, read: impl Fn(&Hints) -> Option<Error>) {
        let wanted_here = match self.unknown_name() {
            Some(_) => "string or map",
            None => wanted(&self.message),
        };
        let is_refused = |guess: &&Guess<'a>| {
            [Decoy::Float, Decoy::Bool].into_iter().any(|decoy| {
                let error = read(&Hints { decoy: Some((guess.node, decoy)), ..hints.clone() });
                let message = error.map(|error| error.message());
                message.is_some_and(|it| it != self.message && wanted(&it) == wanted_here)
            })
        };
        self.refused = match self.named_guesses()[..] {
            [only] => Some(only),
            ref several => several.iter().copied().take(MOST_READINGS).find(is_refused),
        };
    }

    fn named_guesses(&self) -> Vec<&'f Guess<'a>> {
        let guesses = self.trace.guesses.iter().filter(|(visit, _)| self.scope.contains(visit));
        guesses.map(|(_, guess)| guess).filter(|guess| self.names(guess.reading)).collect()
    }

    fn suspects(&self) -> Vec<&'f Guess<'a>> {
        self.refused.map_or_else(|| self.named_guesses(), |guess| vec![guess])
    }

    pub(super) fn complaint(&self) -> Complaint {
        match self.refused.filter(|guess| !matches!(guess.reading.kind, Kind::Invalid(_))) {
            Some(guess) => Complaint::Text(guess.node),
            None => {
                Complaint::Wanted(format!("{} at {}", wanted(&self.message), self.error.path()))
            }
        }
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
        } else if let Some(respelled) = self.respell(hints).filter(|found| !found.is_empty()) {
            respelled
        } else {
            let mut remedies = self.reread_values(hints);
            remedies.extend(self.read_durations(hints));
            return remedies;
        };
        indicated.into_iter().map(Remedy::indicated).collect()
    }

    /// The variant or field that the type does not know, and the words that list those it does.
    fn unknown_name(&self) -> Option<(&str, &str)> {
        let starts = ["unknown variant `", "unknown field `"];
        starts.iter().find_map(|start| self.message.strip_prefix(start))?.split_once("`, expected ")
    }

    /// Spells an override's text or new key as the known name that it stands for.
    fn respell(&self, hints: &Hints) -> Option<Vec<Hints>> {
        let (found, known) = self.unknown_name()?;
        let known = known.split('`').skip(1).step_by(2);
        let name = *names::best_fits(found.trim(), known, |name| *name).first()?;
        let texts = self
            .suspects()
            .into_iter()
            .filter_map(|guess| Some((guess.node, guess.reading.as_str()?)));
        let keys = self.trace.untyped_members(self.scope.clone());
        let keys = keys.filter_map(|visit| self.trace.visits[visit].new_key());
        let written = texts.chain(keys).filter(|(_, written)| *written == found);
        Some(written.map(|(node, _)| hints.with_spelling(node, name)).collect())
    }

    /// Outside serde's buffer a `Duration` reads from a string, so it must inside as well.
    fn read_durations(&self, hints: &Hints) -> Vec<Remedy> {
        let is_indicated = self.message.ends_with("expected struct Duration");
        let may_be_meant = |node| {
            if is_indicated { self.names(node) } else { self.message.contains("untagged enum") }
        };
        let strings: Vec<_> = self.trace.visits[self.scope.clone()]
            .iter()
            .filter(|visit| visit.usage == Usage::Hidden && may_be_meant(visit.node))
            .filter_map(|visit| visit.node.to_duration().map(|_| visit.node.id()))
            .collect();
        let remedy = |nodes: &[NodeId]| Remedy {
            hints: hints.with(|hints| hints.durations.extend(nodes)),
            is_indicated,
        };
        let all = (strings.len() > 1).then_some(&strings[..]);
        all.into_iter().chain(strings.chunks(1).take(MOST_READINGS)).map(remedy).collect()
    }

    fn supply_field(&self, field: &'static str, hints: &Hints) -> Vec<Hints> {
        let new_keys = self.trace.untyped_members(self.scope.clone());
        let respelled = new_keys
            .filter_map(|visit| self.trace.visits[visit].new_key())
            .filter(|(_, name)| *name != field && names::fits(name, field))
            .map(|(key, _)| hints.with_spelling(key, field));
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
        // serde would fill a struct's fields from a list in order, which no one means by `a,b`.
        let wants_struct = self.message.contains(", expected struct ");
        let advance = |guesses: &[&Guess<'_>]| {
            hints.with(|hints| {
                for guess in guesses {
                    let is_useful = |node: &&Node| !wants_struct || node.as_items().is_none();
                    if let Some(skipped) = guess.untried.iter().position(is_useful) {
                        *hints.failed_guesses.entry(guess.node).or_default() += skipped + 1;
                    }
                }
            })
        };
        let visits = &self.trace.visits[self.scope.clone()];
        let null =
            visits.iter().find(|visit| visit.node.is_unset() && visit.usage != Usage::Skipped);
        let without_nulls = null.map(|_| hints.with(|hints| hints.hides_nulls = true));
        let guesses: Vec<_> = within(&self.trace.guesses, &self.scope).collect();
        let named = self.suspects();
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
    pub(super) fn names(&self, node: &Node) -> bool {
        let found = match &node.kind {
            Kind::Scalar(scalar) => Found::from(scalar.unexpected()).to_string(),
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
}

/// What a message says that the type expected, or else all of it.
fn wanted(message: &str) -> &str {
    message.rsplit(", expected ").next().unwrap_or(message)
}
