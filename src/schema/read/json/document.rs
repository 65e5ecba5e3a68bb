//! Following references, and gathering the properties of objects that `flatten` has put together.

use std::cell::Cell;

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use percent_encoding::percent_decode_str;

use super::keywords::{self, entries, list};
use crate::data::Data;
use crate::error::Result;
use crate::schema::model::refuse;

const DEEPEST: usize = 64;
/// Objects that include each other can stand for more than any file holds.
const MOST_STEPS: usize = 1 << 20;

pub(super) struct Document<'s> {
    root: &'s Data,
    steps: Cell<usize>,
}

/// Where a schema stands: a path for messages and for the names of inline types.
pub(super) struct Place {
    pub name: String,
    depth: usize,
}

impl Place {
    pub fn of(name: &str) -> Self {
        Place { name: name.to_owned(), depth: 0 }
    }

    pub fn part(&self, name: &str) -> Self {
        Place { name: format!("{}.{name}", self.name), depth: self.depth + 1 }
    }

    pub fn deeper(&self) -> Self {
        Place { name: self.name.clone(), depth: self.depth + 1 }
    }
}

#[derive(Default)]
pub(super) struct Object<'s> {
    pub properties: IndexMap<&'s str, Property<'s>, RandomState>,
    pub rest: Option<&'s Data>,
}

#[derive(Default)]
pub(super) struct Property<'s> {
    /// More than one if the variants of a flattened enum differ on it.
    pub schemas: Vec<&'s Data>,
    pub is_required: bool,
    pub default: Option<&'s Data>,
}

impl<'s> Document<'s> {
    pub fn new(root: &'s Data) -> Self {
        Document { root, steps: Cell::new(0) }
    }

    /// Refuses what is no schema, and a walk that would not end.
    pub fn enter(&self, schema: &Data, place: &Place) -> Result<()> {
        self.steps.set(self.steps.get() + 1);
        let why = match schema {
            _ if place.depth > DEEPEST => "the schema includes itself, or nests too deeply".into(),
            _ if self.steps.get() > MOST_STEPS => "the schema is too large".into(),
            _ if let Some(word) = keywords::unsupported(schema) => {
                format!("the keyword `{word}` is not supported")
            }
            Data::Map(_) | Data::Bool(true) => return Ok(()),
            Data::Bool(false) => "the schema allows no value".into(),
            _ => "a schema must be an object or a boolean".into(),
        };
        Err(refuse(&place.name, why))
    }

    /// The JSON Pointer in a schema's `$ref`, and what it points to.
    pub fn target(&self, schema: &Data, place: &Place) -> Result<Option<(String, &'s Data)>> {
        let Some(reference) = schema.get("$ref") else { return Ok(None) };
        let pointer = reference.as_str().and_then(|text| text.strip_prefix('#'));
        let pointer = pointer.map(|text| percent_decode_str(text).decode_utf8_lossy());
        let target = pointer.and_then(|at| Some((at.to_string(), self.root.pointer(&at)?)));
        let why = || format!("the reference {reference} leads to nothing in this file");
        target.map(Some).ok_or_else(|| refuse(&place.name, why()))
    }

    /// The required properties come first, in their order, and then the others by name. That order
    /// does not depend on whether serde_json was built to keep the order of keys.
    pub fn object(&self, schema: &'s Data, place: &Place) -> Result<Object<'s>> {
        self.enter(schema, place)?;
        let mut object = Object { rest: keywords::rest(schema), ..Object::default() };
        let required = list(schema, "required");
        let position = |name: &str| required.iter().position(|it| it.as_str() == Some(name));
        let mut own = entries(schema, "properties");
        own.sort_by_cached_key(|&(name, _)| (position(name).unwrap_or(usize::MAX), name));
        for (name, schema) in own {
            let (is_required, default) = (position(name).is_some(), schema.get("default"));
            object
                .properties
                .insert(name, Property { schemas: vec![schema], is_required, default });
        }
        let target = self.target(schema, place)?.map(|(_, target)| target);
        for part in list(schema, "allOf").iter().chain(target) {
            object.add(self.object(part, &place.deeper())?);
        }
        for keyword in ["oneOf", "anyOf"] {
            let choices = list(schema, keyword).iter().map(|it| self.object(it, &place.deeper()));
            object.add(either(choices.collect::<Result<_>>()?));
        }
        Ok(object)
    }
}

impl<'s> Object<'s> {
    fn add(&mut self, other: Object<'s>) {
        self.rest = self.rest.or(other.rest);
        for (name, property) in other.properties {
            let known = self.properties.entry(name).or_default();
            known.is_required |= property.is_required;
            known.default = known.default.or(property.default);
            for schema in property.schemas {
                if !known.schemas.contains(&schema) {
                    known.schemas.push(schema);
                }
            }
        }
    }
}

/// The properties of all `choices`. One is required if each requires it.
fn either(choices: Vec<Object<'_>>) -> Object<'_> {
    let requires = |choice: &Object<'_>, name: &str| {
        choice.properties.get(name).is_some_and(|property| property.is_required)
    };
    let first = choices.iter().take(1).flat_map(|first| first.properties.keys().copied());
    let common: Vec<_> = first.filter(|name| choices.iter().all(|it| requires(it, name))).collect();
    let mut all = Object::default();
    choices.into_iter().for_each(|choice| all.add(choice));
    for (name, property) in &mut all.properties {
        // A default would make one choice's property present in all the others.
        (property.is_required, property.default) = (common.contains(name), None);
    }
    all
}
