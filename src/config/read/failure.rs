//! A failed reading, and what to try next.

use std::ops::Range;

use super::attempt::{Attempts, MOST_GUESSES};
use crate::config::merge::{Decoy, FieldName, Guess, Hints, Trace, Usage, within};
use crate::config::names;
use crate::config::tree::{Kind, Node, NodeId};
use crate::error::{Cause, Error, Found, clip};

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
    pub(super) trace: &'f Trace<'a>,
    pub(super) hints: &'f Hints,
    pub(super) attempts: &'f Attempts<'f>,
    /// The visit that failed, and those inside it.
    pub(super) scope: Range<usize>,
    pub(super) at_key: bool,
    /// The guess that the type refused, where that can be told.
    pub(super) refused: Option<&'f Guess<'a>>,
}

/// What an error is about. Only the first error about anything is worth reporting.
pub(super) enum Complaint {
    /// One override's text, however it was read.
    Text(NodeId),
    /// What the type wanted and where, whatever it was given.
    Wanted(Error),
}

impl PartialEq for Complaint {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Complaint::Text(a), Complaint::Text(b)) => a == b,
            (Complaint::Wanted(a), Complaint::Wanted(b)) => {
                a.path() == b.path() && want_the_same(a, b)
            }
            _ => false,
        }
    }
}

impl<'f, 'a> Failure<'f, 'a> {
    pub(super) fn new(
        error: Error,
        trace: &'f Trace<'a>,
        hints: &'f Hints,
        attempts: &'f Attempts<'f>,
    ) -> Self {
        let (visit, at_key) = trace.visit_at(error.offset());
        Failure { error, trace, hints, attempts, scope: trace.scope(visit), at_key, refused: None }
    }

    /// Finds the guess that was refused, of those that gave the value that the type found.
    pub(super) fn find_refused(&mut self) {
        let decoys = match self.error.reason() {
            Cause::UnknownVariant { .. } => &[Decoy::Name][..],
            // Hardly a type takes both.
            _ => &[Decoy::Float, Decoy::Bool],
        };
        let is_refused =
            |guess: &&Guess<'a>| decoys.iter().any(|&decoy| self.refuses(decoy, guess));
        self.refused = match self.named_guesses()[..] {
            [only] => Some(only),
            ref several => several.iter().copied().take(MOST_GUESSES).find(is_refused),
        };
    }

    /// Whether `decoy` in place of `guess` draws the complaint to itself.
    fn refuses(&self, decoy: Decoy, guess: &Guess<'a>) -> bool {
        let hints = self.hints.with(|hints| hints.decoy = Some((guess.node, decoy)));
        let error = self.attempts.refusal(&hints);
        error.is_some_and(|it| !it.has_reason_of(&self.error) && want_the_same(&it, &self.error))
    }

    fn named_guesses(&self) -> Vec<&'f Guess<'a>> {
        let guesses = self.trace.guesses.iter().filter(|(visit, _)| self.scope.contains(visit));
        guesses.map(|(_, guess)| guess).filter(|guess| self.names(guess.reading)).collect()
    }

    fn suspects(&self) -> Vec<&'f Guess<'a>> {
        self.refused.map_or_else(|| self.named_guesses(), |guess| vec![guess])
    }

    pub(super) fn into_complaint(self) -> Complaint {
        match self.refused.filter(|guess| !matches!(guess.reading.kind, Kind::Invalid(_))) {
            Some(guess) => Complaint::Text(guess.node),
            None => Complaint::Wanted(self.error),
        }
    }

    pub(super) fn remedies(&self) -> Vec<Remedy> {
        let indicated = match self.error.reason() {
            _ if !self.error.is_data() => Vec::new(),
            Cause::MissingField(field) => self.supply_field(field),
            Cause::DuplicateField(field) => self.join_aliases(field).into_iter().collect(),
            // What serde says of an enum that has several keys.
            Cause::WrongValue { found: Found::Map, .. }
                if self.separate_variants().next().is_some() =>
            {
                self.separate_variants().collect()
            }
            Cause::UnknownField { name, known } | Cause::UnknownVariant { name, known }
                if let Some(respelled) = self.respell(name, known) =>
            {
                respelled
            }
            _ => return self.reread_values().into_iter().chain(self.read_durations()).collect(),
        };
        indicated.into_iter().map(Remedy::indicated).collect()
    }

    /// Whether the type refused in its own words, as an untagged enum does. They point to nothing.
    pub(super) fn is_opaque(&self) -> bool {
        matches!(self.error.reason(), Cause::Other(_))
    }

    /// Spells an override's text or new key as the known name that it stands for.
    fn respell(&self, found: &str, known: &[&'static str]) -> Option<Vec<Hints>> {
        let name = names::best_fit(found.trim(), known)?;
        let texts = self.suspects().into_iter();
        let texts = texts.filter_map(|guess| Some((guess.node, guess.reading.as_str()?)));
        let keys = self.trace.untyped_members(self.scope.clone());
        let keys = keys.filter_map(|visit| self.trace.visits[visit].new_key());
        let written = texts.chain(keys).filter(|(_, written)| *written == found);
        let respelled: Vec<_> =
            written.map(|(node, _)| self.hints.with_spelling(node, name)).collect();
        (!respelled.is_empty()).then_some(respelled)
    }

    /// Outside serde's buffer a `Duration` reads from a string, so it must inside as well.
    fn read_durations(&self) -> Vec<Remedy> {
        let is_indicated = matches!(self.error.reason(), Cause::WrongType { .. });
        let may_be_meant = |node| if is_indicated { self.names(node) } else { self.is_opaque() };
        let strings: Vec<_> = self.trace.visits[self.scope.clone()]
            .iter()
            .filter(|visit| visit.usage == Usage::Hidden && may_be_meant(visit.node))
            .filter_map(|visit| visit.node.to_duration().map(|_| visit.node.id()))
            .collect();
        let remedy = |nodes: &[NodeId]| Remedy {
            hints: self.hints.with(|hints| hints.durations.extend(nodes)),
            is_indicated,
        };
        let all = (strings.len() > 1).then_some(&strings[..]);
        all.into_iter().chain(strings.chunks(1).take(MOST_GUESSES)).map(remedy).collect()
    }

    fn supply_field(&self, field: &'static str) -> Vec<Hints> {
        let new_keys = self.trace.untyped_members(self.scope.clone());
        let respelled = new_keys
            .filter_map(|visit| self.trace.visits[visit].new_key())
            .filter(|(_, name)| *name != field && names::fits(name, field))
            .map(|(key, _)| self.hints.with_spelling(key, field));
        let null = self.trace.hidden_nulls.iter().find(|(visit, (fields, name))| {
            let is_own = if fields.is_some() {
                *visit == self.scope.start
            } else {
                self.scope.contains(visit)
            };
            is_own && *name == field
        });
        let shown = null.map(|(_, (fields, _))| {
            self.hints.with(|hints| hints.needed_nulls.extend([FieldName::new(*fields, field)]))
        });
        respelled.chain(shown).collect()
    }

    /// Two layers may call one field by different aliases. serde lists aliases among the fields
    /// without saying whose they are, but it stops at the second and names the field.
    fn join_aliases(&self, field: &str) -> Option<Hints> {
        let mut members = self.scope.clone().skip(1);
        let last = members.rfind(|&visit| self.trace.visits[visit].parent == self.scope.start)?;
        let fields = self.trace.sibling_fields(last)?;
        let field = *fields.iter().find(|known| **known == field)?;
        let second = self.trace.visits[last].key()?.as_str()?;
        let name = FieldName::new(Some(fields), second);
        Some(self.hints.with(|hints| {
            if second == field {
                hints.first.insert(name);
            } else {
                hints.aliases.insert(name, field);
            }
        }))
    }

    fn separate_variants(&self) -> impl Iterator<Item = Hints> {
        within(&self.trace.maybe_variants, &self.scope)
            .map(|node| self.hints.with(|hints| hints.replacing.extend([*node])))
    }

    fn reread_values(&self) -> Vec<Remedy> {
        // serde would fill a struct's fields from a list in order, which no one means by `a,b`.
        // A type that is no struct refuses a map as it did the text.
        let is_list = |node: &&Node| node.as_items().is_some();
        let wants_struct = self.refused.is_some_and(|guess| {
            matches!(self.error.reason(), Cause::WrongType { found, .. } if *found != Found::Map)
                && guess.untried.first().is_some_and(is_list)
                && !self.refuses(Decoy::EmptyMap, guess)
        });
        let advance = |guesses: &[&Guess<'_>]| {
            self.hints.with(|hints| {
                for guess in guesses {
                    let is_useful = |node: &&Node| !wants_struct || !is_list(node);
                    if let Some(skipped) = guess.untried.iter().position(is_useful) {
                        *hints.failed_guesses.entry(guess.node).or_default() += skipped + 1;
                    }
                }
            })
        };
        let visits = &self.trace.visits[self.scope.clone()];
        let null =
            visits.iter().find(|visit| visit.node.is_unset() && visit.usage != Usage::Skipped);
        let without_nulls = null.map(|_| self.hints.with(|hints| hints.hides_nulls = true));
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
            if self.is_opaque() {
                remedies.extend(self.separate_variants());
            }
        }
        remedies.into_iter().map(|hints| Remedy { hints, is_indicated }).collect()
    }

    /// Whether the type says that it found this value.
    pub(super) fn names(&self, node: &Node) -> bool {
        let found = match (self.error.reason(), &node.kind) {
            (_, Kind::Invalid(error)) => return error.has_reason_of(&self.error),
            (Cause::UnknownVariant { name, .. }, _) => {
                return node.as_str().is_some_and(|text| clip(text) == *name);
            }
            (Cause::WrongType { found, .. } | Cause::WrongValue { found, .. }, _) => found,
            _ => return false,
        };
        match &node.kind {
            Kind::Scalar(scalar) => *found == scalar.unexpected().into(),
            Kind::Unset => *found == Found::Null,
            Kind::Seq(_) | Kind::Set(_) => *found == Found::Seq,
            Kind::Map(_) => *found == Found::Map,
            _ => false,
        }
    }
}

/// Whether two errors ask for the same thing, whatever each was given.
fn want_the_same(a: &Error, b: &Error) -> bool {
    use Cause::{UnknownVariant, WrongLength, WrongType, WrongValue};
    match (a.reason(), b.reason()) {
        (
            WrongType { expected: a, .. }
            | WrongValue { expected: a, .. }
            | WrongLength { expected: a, .. },
            WrongType { expected: b, .. }
            | WrongValue { expected: b, .. }
            | WrongLength { expected: b, .. },
        ) => a == b,
        (UnknownVariant { known: a, .. }, UnknownVariant { known: b, .. }) => a == b,
        _ => a.has_reason_of(b),
    }
}
