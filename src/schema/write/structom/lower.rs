//! From the model to structom's structs and enums, not yet numbered.

use super::items::{Item, Shape, is_name};
use crate::error::Result;
use crate::schema::graph::Graph;
use crate::schema::model::{
    Body, Content, Field, Id, Model, Record, Scalar, Tagging, Type, Variant, refuse,
};
use crate::schema::names::{Scope, camel};
use crate::structom::declarations::DEEPEST_TYPE;

/// Each type comes after those that it uses, as the structom crate needs it.
pub(super) fn types(model: &Model) -> Result<Vec<Item>> {
    let mut scope = Scope::default();
    let names = scope.claim_types(model);
    let aliases = Graph::of_aliases(model);
    let mut lower = Lower { model, names, scope, aliases, items: Vec::new() };
    for id in Graph::of(model).walk(model.root.into_iter().chain(0..model.definitions.len())).1 {
        let (definition, name) = (&model.definitions[id], lower.names[id].clone());
        match lower.shape(&definition.body, &name)? {
            Some(shape) => {
                lower.items.push(Item { doc: definition.doc.clone(), ..item(&name, shape) });
            }
            None if model.root == Some(id) => {
                let why = "a declared document is a struct or a tagged enum; wrap it in one";
                return Err(refuse(&definition.name, why));
            }
            None => {}
        }
    }
    Ok(lower.items)
}

struct Lower<'m> {
    model: &'m Model,
    names: Vec<String>,
    scope: Scope,
    aliases: Graph,
    items: Vec<Item>,
}

fn item(name: &str, shape: Shape) -> Item {
    Item { name: name.to_owned(), shape, ..Item::default() }
}

fn field(name: &str, ty: &str, is_optional: bool) -> Item {
    item(name, Shape::Field { ty: ty.to_owned(), is_optional })
}

impl Lower<'_> {
    /// Whether `body` becomes a struct or an enum. If not, it is spelled out where it is used.
    fn is_declared(&self, body: &Body) -> bool {
        let may_be_optional = |variant: &Variant| match &variant.content {
            Content::Fields(Record { fields, rest, .. }) => {
                rest.is_none() && !fields.iter().any(|field| self.must_write_null(field))
            }
            _ => true,
        };
        match body {
            Body::Struct(record) => record.rest.is_none(),
            Body::Enum(Tagging::Internal(_), variants) => variants.iter().all(may_be_optional),
            Body::Enum(tagging, _) => *tagging == Tagging::External,
            Body::Alias(ty) => matches!(ty, Type::Tuple(_)),
        }
    }

    /// Whether a `None` that was left out would read as another value.
    fn must_write_null(&self, field: &Field) -> bool {
        field.default.as_ref().is_some_and(|default| !default.is_null())
            && matches!(self.model.resolve(&field.ty), Type::Optional(_))
    }

    fn shape(&mut self, body: &Body, name: &str) -> Result<Option<Shape>> {
        Ok(Some(match body {
            _ if !self.is_declared(body) => return Ok(None),
            Body::Struct(record) => self.record(record, name)?,
            Body::Alias(ty) => self.positions(ty.parts(), name)?,
            Body::Enum(Tagging::Internal(tag), variants) => self.tagged(tag, variants, name)?,
            Body::Enum(_, variants) => {
                let variants = variants.iter().map(|variant| self.variant(variant, name));
                Shape::Variants(variants.collect::<Result<_>>()?)
            }
        }))
    }

    fn variant(&mut self, variant: &Variant, owner: &str) -> Result<Item> {
        // A Pkl union's variants have names that are meant for Pkl alone.
        let name = match (&variant.label, &variant.content) {
            (None, Content::Value(Type::Named(id))) => &self.names[*id].clone(),
            (label, _) => label.as_ref().unwrap_or(&variant.name),
        };
        let place = format!("{owner}.{name}");
        if !is_name(name) {
            let why = "a declared variant's name has only ASCII letters, digits, `_` and `-`, \
                       and begins with a letter or `_`";
            return Err(refuse(&place, why));
        }
        let shape = match &variant.content {
            Content::Unit => Shape::Unit,
            Content::Value(Type::Tuple(items)) if items.len() > 1 => {
                self.positions(items.iter().collect(), &place)?
            }
            Content::Value(ty) => self.positions(vec![ty], &place)?,
            Content::Fields(Record { rest: Some(_), .. }) => {
                Shape::Fields(vec![field("_0", "map<str, any>", false)])
            }
            Content::Fields(record) => self.record(record, &place)?,
        };
        Ok(Item { doc: variant.doc.clone(), ..item(name, shape) })
    }

    /// One struct with the tag, and each field of any variant as an optional one.
    fn tagged(&mut self, tag: &str, variants: &[Variant], owner: &str) -> Result<Shape> {
        let mut tags = "str".to_owned();
        if variants.iter().all(|variant| is_name(&variant.name)) {
            let units = variants
                .iter()
                .map(|it| Item { doc: it.doc.clone(), ..item(&it.name, Shape::Unit) });
            tags = self.invent(&format!("{owner}.{tag}"), Shape::Variants(units.collect()));
        }
        let mut all = vec![field(tag, &tags, false)];
        for variant in variants {
            let Content::Fields(record) = &variant.content else { continue };
            for own in &record.fields {
                let (ty, _) = self.field_type(own, &format!("{owner}.{}", variant.name))?;
                match all.iter_mut().find(|known| known.name == own.name).map(|it| &mut it.shape) {
                    Some(Shape::Field { ty: known, .. }) if *known != ty => {
                        *known = "any".to_owned()
                    }
                    Some(_) => {}
                    None => all.push(Item { doc: own.doc.clone(), ..field(&own.name, &ty, true) }),
                }
            }
        }
        Ok(Shape::Fields(all))
    }

    fn record(&mut self, record: &Record, owner: &str) -> Result<Shape> {
        let mut fields = Vec::new();
        for own in &record.fields {
            let (ty, is_optional) = self.field_type(own, owner)?;
            fields.push(Item { doc: own.doc.clone(), ..field(&own.name, &ty, is_optional) });
        }
        if fields.is_empty() {
            let doc = "Never written; structom has no struct without fields.".to_owned();
            fields.push(Item { doc, ..field("_", "bool", true) });
        }
        Ok(Shape::Fields(fields))
    }

    /// The type, and whether the field is optional.
    fn field_type(&mut self, field: &Field, owner: &str) -> Result<(String, bool)> {
        let place = format!("{owner}.{}", field.name);
        Ok(match self.model.resolve(&field.ty) {
            _ if self.must_write_null(field) => ("any".to_owned(), false),
            Type::Optional(inner) => (self.spell(inner, &place, 0)?, true),
            _ => (self.spell(&field.ty, &place, 0)?, !field.is_required),
        })
    }

    fn positions(&mut self, types: Vec<&Type>, owner: &str) -> Result<Shape> {
        let fields = types.into_iter().enumerate().map(|(at, ty)| {
            let (ty, is_optional) = match self.model.resolve(ty) {
                Type::Optional(inner) => (&**inner, true),
                _ => (ty, false),
            };
            Ok(field(&format!("_{at}"), &self.spell(ty, &format!("{owner}.{at}"), 0)?, is_optional))
        });
        Ok(Shape::Fields(fields.collect::<Result<_>>()?))
    }

    fn invent(&mut self, place: &str, shape: Shape) -> String {
        let name = self.scope.claim(&camel(place));
        self.items.push(item(&name, shape));
        name
    }

    fn spell(&mut self, ty: &Type, place: &str, depth: usize) -> Result<String> {
        if depth > DEEPEST_TYPE {
            return Err(refuse(place, "its type nests too deeply"));
        }
        Ok(match ty {
            Type::Scalar(scalar) => scalar_name(*scalar).to_owned(),
            // Only `any` holds a null.
            Type::Optional(_) => "any".to_owned(),
            Type::Checked(inner, _) => self.spell(inner, place, depth)?,
            Type::List(item) => format!("arr<{}>", self.spell(item, place, depth + 1)?),
            Type::Map(key, value) => {
                let key = match self.model.resolve(key) {
                    Type::Scalar(scalar) => scalar_name(*scalar),
                    _ => "any",
                };
                format!("map<{key}, {}>", self.spell(value, place, depth + 1)?)
            }
            Type::Tuple(items) => {
                let shape = self.positions(items.iter().collect(), place)?;
                self.invent(place, shape)
            }
            Type::Named(id) => self.named(*id, place, depth)?,
        })
    }

    fn named(&mut self, id: Id, place: &str, depth: usize) -> Result<String> {
        match &self.model.definitions[id].body {
            body if self.is_declared(body) => Ok(self.names[id].clone()),
            Body::Alias(ty) if !self.aliases.is_on_cycle(id) => self.spell(ty, place, depth + 1),
            _ => Ok("any".to_owned()),
        }
    }
}

fn scalar_name(scalar: Scalar) -> &'static str {
    match scalar {
        Scalar::Any | Scalar::PklAny | Scalar::Null | Scalar::IntSeq => "any",
        Scalar::Bool => "bool",
        Scalar::U8 => "u8",
        Scalar::U16 => "u16",
        Scalar::U32 => "u32",
        Scalar::U64 => "vuint",
        Scalar::I8 => "i8",
        Scalar::I16 => "i16",
        Scalar::I32 => "i32",
        Scalar::I64 => "vint",
        Scalar::U128 | Scalar::I128 | Scalar::BigInt => "bint",
        Scalar::F32 => "f32",
        Scalar::F64 => "f64",
        Scalar::Char | Scalar::String | Scalar::Regex => "str",
        // Their text keeps the unit.
        Scalar::PklDuration | Scalar::DataSize => "str",
        Scalar::StdDuration | Scalar::SignedDuration => "dur",
        Scalar::Time => "instN",
        Scalar::Uuid => "uuid",
    }
}
