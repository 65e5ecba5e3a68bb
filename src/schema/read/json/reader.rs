//! From schemas to types, and from `oneOf` and `anyOf` back to serde's enum representations.

use foldhash::{HashMap, HashSet};

use super::document::{Document, Place};
use super::keywords::{self, checked, doc, entries, list, literals};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::schema::model::{
    Body, Content, Field, Id, Model, Rank, Record, Scalar, Tagging, Type, Variant, refuse,
};

pub(in crate::schema) fn read(root: &Data) -> Result<Model> {
    let shapes = ["$schema", "$ref", "type", "oneOf", "anyOf", "allOf", "enum", "properties"];
    if !shapes.iter().any(|keyword| root.get(*keyword).is_some()) {
        return Err(Error::data("this is no JSON Schema: it has neither `$schema` nor `type`"));
    }
    let mut reader = Reader {
        document: Document::new(root),
        model: Model::default(),
        ids: HashMap::default(),
        pending: Vec::new(),
    };
    let name = root["title"].as_str().unwrap_or("Root");
    reader.model.root = Some(reader.named(String::new(), name, Rank::Root, root));
    while let Some((schema, id)) = reader.pending.pop() {
        let place = Place::of(&reader.model.definitions[id].name);
        reader.model.definitions[id].body = match keywords::is_nullable(schema) {
            true => Body::Alias(reader.convert(&[schema], &place.part("value"))?),
            false => reader.body(schema, &place)?,
        };
    }
    Ok(reader.model)
}

struct Reader<'s> {
    document: Document<'s>,
    model: Model,
    /// By JSON Pointer.
    ids: HashMap<String, Id>,
    pending: Vec<(&'s Data, Id)>,
}

impl<'s> Reader<'s> {
    fn named(&mut self, pointer: String, name: &str, rank: Rank, schema: &'s Data) -> Id {
        *self.ids.entry(pointer).or_insert_with(|| {
            let id = self.model.define(name, "", rank, Body::Struct(Record::default()));
            self.model.definitions[id].doc = doc(schema);
            self.pending.push((schema, id));
            id
        })
    }

    /// The type of a value that fits any of `schemas`.
    fn convert(&mut self, schemas: &[&'s Data], place: &Place) -> Result<Type> {
        let body = match schemas {
            [only] => self.body(only, place)?,
            _ => self.choice(schemas, false, place)?,
        };
        let ty = self.type_of(body, place);
        let takes_null = |it: &&Data| keywords::is_nullable(it) || keywords::is_null(it);
        Ok(if schemas.iter().any(takes_null) { self.model.optional(ty) } else { ty })
    }

    fn type_of(&mut self, body: Body, place: &Place) -> Type {
        match body {
            Body::Alias(ty) => ty,
            body => Type::Named(self.model.define(&place.name, "", Rank::Invented, body)),
        }
    }

    /// What `schema` allows, apart from null.
    fn body(&mut self, schema: &'s Data, place: &Place) -> Result<Body> {
        self.document.enter(schema, place)?;
        let kinds = keywords::kinds(schema);
        let choices = ["oneOf", "anyOf"].map(|keyword| list(schema, keyword));
        let has_fields = schema.get("properties").is_some() || list(schema, "allOf").len() > 1;
        let ty = match &kinds[..] {
            _ if keywords::is_null(schema) => Type::Scalar(Scalar::Null),
            _ if literals(schema).is_some() => return self.choice(&[schema], true, place),
            [] | ["object"] if has_fields => return self.of_kind(schema, "object", place),
            _ if let Some((pointer, target)) = self.document.target(schema, place)? => {
                let name = pointer.rsplit('/').next().unwrap_or_default();
                let name = name.replace("~1", "/").replace("~0", "~");
                match name == "Duration" && keywords::is_duration(target) {
                    true => Type::Scalar(Scalar::StdDuration),
                    false => Type::Named(self.named(pointer, &name, Rank::Own, target)),
                }
            }
            _ if let [only] = list(schema, "allOf") => self.convert(&[only], &place.deeper())?,
            [] if let Some(found) = choices.iter().position(|choices| !choices.is_empty()) => {
                let choices: Vec<_> = choices[found].iter().collect();
                match self.choice(&choices, found == 0, place)? {
                    Body::Alias(ty) => ty,
                    body => return Ok(body),
                }
            }
            [] => Type::Scalar(Scalar::Any),
            [kind] => return self.of_kind(schema, kind, place),
            _ => {
                let variants = kinds.iter().map(|kind| {
                    let body = self.of_kind(schema, kind, &place.part(kind))?;
                    Ok(Variant::new(kind, Content::Value(self.type_of(body, &place.part(kind)))))
                });
                return Ok(Body::Enum(Tagging::Untagged, variants.collect::<Result<_>>()?));
            }
        };
        Ok(Body::Alias(checked(ty, schema)))
    }

    fn of_kind(&mut self, schema: &'s Data, kind: &str, place: &Place) -> Result<Body> {
        let positions = [list(schema, "prefixItems"), list(schema, "items")];
        let ty = match kind {
            "object" => match self.record(schema, None, place)? {
                Record { fields, rest: Some(values), .. } if fields.is_empty() => {
                    Type::Map(Box::new(Type::Scalar(keywords::key(schema))), Box::new(values))
                }
                record => return Ok(Body::Struct(record)),
            },
            "array" if let Some(items) = positions.iter().find(|items| !items.is_empty()) => {
                let items = items.iter().enumerate();
                let items = items.map(|(at, it)| self.convert(&[it], &place.part(&at.to_string())));
                Type::Tuple(items.collect::<Result<_>>()?)
            }
            "array" => Type::List(Box::new(match schema.get("items") {
                Some(items) => self.convert(&[items], &place.part("item"))?,
                None => Type::Scalar(Scalar::Any),
            })),
            _ => Type::Scalar(keywords::scalar(schema, kind).ok_or_else(|| {
                refuse(&place.name, format_args!("JSON Schema has no type {kind:?}"))
            })?),
        };
        Ok(Body::Alias(checked(ty, schema)))
    }

    /// The object's fields, but for the `tag`.
    fn record(&mut self, schema: &'s Data, tag: Option<&str>, place: &Place) -> Result<Record> {
        let object = self.document.object(schema, place)?;
        let mut fields = Vec::new();
        for (&name, property) in object.properties.iter().filter(|(name, _)| Some(**name) != tag) {
            fields.push(Field {
                name: name.to_owned(),
                doc: doc(property.schemas[0]),
                ty: self.convert(&property.schemas, &place.part(name))?,
                is_required: property.is_required,
                default: property.default.cloned(),
            });
        }
        let rest = object.rest.map(|rest| self.convert(&[rest], &place.part("value")));
        let is_closed = rest.is_none() && schema["additionalProperties"].as_bool() == Some(false);
        Ok(Record { fields, rest: rest.transpose()?, is_closed })
    }

    /// schemars writes a tagged enum as `oneOf`, whose choices exclude each other.
    fn choice(&mut self, choices: &[&'s Data], is_exclusive: bool, place: &Place) -> Result<Body> {
        let choices: Vec<_> = choices.iter().copied().filter(|it| !keywords::is_null(it)).collect();
        let is_external =
            |it: &&Data| literals(it).is_some() || (is_exclusive && sole_entry(it).is_some());
        let (tagging, variants) = match &choices[..] {
            [] => return Ok(Body::Alias(Type::Scalar(Scalar::Null))),
            _ if is_exclusive && let Some(tag) = common_tag(&choices) => {
                (Tagging::Internal(tag.to_owned()), self.internal(&choices, tag, place)?)
            }
            _ if choices.iter().all(is_external) => {
                (Tagging::External, self.external(&choices, place)?)
            }
            [only] => return self.body(only, &place.deeper()),
            _ => return Ok(Body::Enum(Tagging::Untagged, self.untagged(&choices, place)?)),
        };
        let mut seen = HashSet::default();
        let mut unique = Vec::new();
        for variant in variants {
            if seen.insert(variant.name.clone()) {
                unique.push(variant);
            } else if !variant.is_unit() {
                return Err(refuse(&place.part(&variant.name).name, "two variants have that name"));
            }
        }
        Ok(Body::Enum(tagging, unique))
    }

    fn internal(&mut self, choices: &[&'s Data], tag: &str, place: &Place) -> Result<Vec<Variant>> {
        let variants = choices.iter().map(|&schema| {
            let name = tag_value(schema, tag).unwrap_or_default();
            let content = match self.record(schema, Some(tag), &place.part(name))? {
                Record { fields, rest: None, .. } if fields.is_empty() => Content::Unit,
                record => Content::Fields(record),
            };
            Ok(Variant { doc: doc(schema), ..Variant::new(name, content) })
        });
        variants.collect()
    }

    fn external(&mut self, choices: &[&'s Data], place: &Place) -> Result<Vec<Variant>> {
        let mut variants = Vec::new();
        for &schema in choices {
            // The description beside a list of names is not about any one of them.
            let doc = if schema.get("enum").is_some() { String::new() } else { doc(schema) };
            let mut add = |name, content| {
                variants.push(Variant { doc: doc.clone(), ..Variant::new(name, content) });
            };
            match sole_entry(schema) {
                Some((name, payload)) => add(name, self.content(payload, &place.part(name))?),
                None => literals(schema).iter().flatten().for_each(|name| add(name, Content::Unit)),
            }
        }
        Ok(variants)
    }

    fn untagged(&mut self, choices: &[&'s Data], place: &Place) -> Result<Vec<Variant>> {
        let variants = choices.iter().zip(1..).map(|(&schema, number)| {
            let title = schema["title"].as_str().or(sole_entry(schema).map(|(name, _)| name));
            let name = title.map_or_else(|| format!("Variant{number}"), str::to_owned);
            let content = self.content(schema, &place.part(&name))?;
            let is_named = title.is_some() || matches!(content, Content::Fields(_));
            Ok(Variant { label: is_named.then(|| name.clone()), name, doc: doc(schema), content })
        });
        variants.collect()
    }

    fn content(&mut self, schema: &'s Data, place: &Place) -> Result<Content> {
        if keywords::is_nullable(schema) {
            return self.convert(&[schema], place).map(Content::Value);
        }
        Ok(match self.body(schema, place)? {
            Body::Struct(record) => Content::Fields(record),
            body => Content::Value(self.type_of(body, place)),
        })
    }
}

/// The name and the payload of an externally tagged variant.
fn sole_entry(schema: &Data) -> Option<(&str, &Data)> {
    let is_closed = schema["additionalProperties"].as_bool() == Some(false);
    match entries(schema, "properties")[..] {
        [(name, payload)] if is_closed && list(schema, "required") == [Data::from(name)] => {
            Some((name, payload))
        }
        _ => None,
    }
}

fn tag_value<'s>(schema: &'s Data, tag: &str) -> Option<&'s str> {
    let is_required = list(schema, "required").contains(&tag.into());
    match literals(&schema["properties"][tag])?[..] {
        [name] if is_required => Some(name),
        _ => None,
    }
}

/// A property that each choice requires, with one possible value.
fn common_tag<'s>(choices: &[&'s Data]) -> Option<&'s str> {
    let mut candidates = list(choices.first()?, "required").iter().filter_map(Data::as_str);
    candidates.find(|tag| choices.iter().all(|schema| tag_value(schema, tag).is_some()))
}
