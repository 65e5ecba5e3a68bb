//! Merging maps by key.

use std::borrow::Cow;

use foldhash::HashMap;

use super::hints::{Decoy, FieldName, Hints};
use super::stack::{Fault, Key, Member, Stack};
use super::trace::{Trace, Usage};
use crate::config::names;
use crate::config::tree::{Form, Kind, Node, Patch};
use crate::de::Want;
use crate::error::Error;

/// The merge of one visit.
pub(crate) struct Merge<'a, 't> {
    pub(crate) want: Want,
    pub(crate) visit: usize,
    pub(crate) hints: &'a Hints,
    pub(crate) trace: &'t mut Trace<'a>,
}

impl<'a> Merge<'a, '_> {
    /// The members of `nodes`, which are maps and patches, in the order that their keys first came.
    pub(crate) fn members(&mut self, nodes: &[&'a Node]) -> Result<Vec<Member<'a>>, Fault<'a>> {
        let fields = if let Want::Struct(_, fields) = self.want { Some(fields) } else { None };
        let mut members = match nodes {
            [node] if let Some(map) = node.as_map() => {
                let entries = map.entries.iter();
                entries
                    .map(|(key, value)| Member { key: key.into(), values: Stack::new(value) })
                    .collect()
            }
            _ => self.join(nodes, fields)?,
        };
        if !self.want.is_open()
            && let Some(element) =
                members.iter().find(|member| member.key.node.form == Form::ElementIndex)
        {
            let message = "the object mixes elements with other members, and a struct or map has no place for an element";
            return Err(Fault(Error::data(message), element.key.node));
        }
        members.retain(|member| !member.values.top.is_unset() || self.shows_unset(member, fields));
        members.retain(|member| !self.hints.omitted.contains(&member.key.node.id()));
        if let Some(fields) = fields {
            self.trace.visits[self.visit].usage = Usage::Struct(fields);
            if !self.hints.first.is_empty() {
                let name = |member: &Member<'_>| FieldName::new(Some(fields), &member.key.name());
                members.sort_by_cached_key(|member| !self.hints.first.contains(&name(member)));
            }
        }
        if let Some(probed) = self.hints.probed {
            let mut patches = nodes.iter().filter_map(|node| node.as_patch());
            let value =
                patches.find(|patch| patch.key.id() == probed).map(|patch| patch.value.id());
            let holds_value =
                |member: &Member<'_>| member.values.iter().any(|node| Some(node.id()) == value);
            let found = members.iter_mut().filter(|member| holds_value(member));
            found.for_each(|member| member.values = Stack::new(Decoy::Unreadable.node()));
        }
        Ok(members)
    }

    fn join(
        &self,
        nodes: &[&'a Node],
        fields: Option<&'static [&'static str]>,
    ) -> Result<Vec<Member<'a>>, Fault<'a>> {
        let mut members: Vec<Member<'a>> = Vec::new();
        // For each name, its member and the last layer that had it.
        let mut known = HashMap::<Cow<'a, str>, (usize, usize)>::default();
        let keys = keys_by_letters(nodes);
        for (layer, node) in nodes.iter().enumerate() {
            let entries = node.as_map().into_iter().flat_map(|map| &map.entries);
            let patched = match node.as_patch() {
                Some(patch) => Some((self.key_for(patch, &keys, fields)?, &patch.value)),
                None => None,
            };
            for (mut key, value) in entries.map(|(key, value)| (key.into(), value)).chain(patched) {
                key.respelled = self.hints.field_for_alias(fields, key.as_str()).or(key.respelled);
                match known.get_mut(&key.name()) {
                    // A key that one layer has twice stays twice, for the type to judge.
                    Some((position, last_layer)) if *last_layer != layer => {
                        *last_layer = layer;
                        members[*position].values.push(value);
                    }
                    _ => {
                        known.insert(key.name(), (members.len(), layer));
                        members.push(Member { key, values: Stack::new(value) });
                    }
                }
            }
        }
        Ok(members)
    }

    /// The field or existing key that `patch` reaches, or else its own new key.
    fn key_for(
        &self,
        patch: &'a Patch,
        keys: &HashMap<String, Vec<&'a Node>>,
        fields: Option<&'static [&'static str]>,
    ) -> Result<Key<'a>, Fault<'a>> {
        let own = |respelled| Ok(Key { node: &patch.key, respelled });
        if let Some(field) = fields.and_then(|fields| names::best_fit(&patch.name, fields)) {
            return own(Some(field));
        }
        if let Some(spelling) = self.hints.spellings.get(&patch.key.id()) {
            return own(Some(spelling));
        }
        let keys = keys
            .get(&String::from_iter(names::letters(&patch.name)))
            .into_iter()
            .flatten()
            .copied();
        let keys = keys.filter(|key| patch.is_loose || key.key_name() == patch.name);
        let mut fitting = names::best_fits(&patch.name, keys, |key| key.key_name());
        // A document's key has the right type, and an override's is only text.
        fitting.sort_by_key(|key| matches!(key.kind, Kind::NewKey(_)));
        let Some(&first) = fitting.first() else { return own(None) };
        match fitting.iter().find(|key| key.key_name() != first.key_name()) {
            None if matches!(first.kind, Kind::NewKey(_)) => Ok(Key {
                node: first,
                respelled: self.hints.spellings.get(&first.id()).map(|s| &**s),
            }),
            None => Ok(first.into()),
            Some(second) => Err(Fault(
                names::ambiguous(&patch.name, &first.key_name(), &second.key_name()),
                &patch.key,
            )),
        }
    }

    /// A null property is absent from a struct, so that the field's default applies.
    fn shows_unset(
        &mut self,
        member: &Member<'a>,
        fields: Option<&'static [&'static str]>,
    ) -> bool {
        let is_struct = fields.is_some()
            || self.hints.flattened_nulls.contains(&member.values.top.id())
            || self.hints.hides_nulls && self.want != Want::Data;
        let Some(name) = member.key.as_str().filter(|_| is_struct) else { return true };
        let needed = &self.hints.needed_nulls;
        if !needed.is_empty() && needed.contains(&FieldName::new(fields, name)) {
            return true;
        }
        self.trace.hidden_nulls.push((self.visit, (fields, name)));
        false
    }
}

/// For each patch among `nodes`, the keys that it may stand for, under the letters of its name.
fn keys_by_letters<'a>(nodes: &[&'a Node]) -> HashMap<String, Vec<&'a Node>> {
    let patches = || nodes.iter().filter_map(|node| node.as_patch());
    let mut found: HashMap<String, Vec<_>> =
        patches().map(|patch| (names::letters(&patch.name).collect(), Vec::new())).collect();
    if !found.is_empty() {
        let set_keys = patches().filter(|patch| !patch.is_loose).map(|patch| &patch.key);
        for key in nodes.iter().flat_map(|node| node.keys()).chain(set_keys) {
            if let Some(keys) = found.get_mut(&String::from_iter(names::letters(&key.key_name()))) {
                keys.push(key);
            }
        }
    }
    found
}
