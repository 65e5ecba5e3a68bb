//! A declaration file as plain lists, and its text.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::schema::model::refuse;
use crate::schema::names::type_name;
use crate::schema::write::comments;
use crate::structom::declarations::{Record, Schema, Type};
use crate::structom::{Declarations, text};

/// Begins the comment that keeps the tag of a removed field from being given out again.
const RETIRED: &str = "// Retired tag: ";

/// A type, a variant or a field.
#[derive(Clone, Default)]
pub(super) struct Item {
    pub name: String,
    pub doc: String,
    /// Its type id or tag.
    pub number: u64,
    pub shape: Shape,
}

#[derive(Clone, Default)]
pub(super) enum Shape {
    /// A variant without fields.
    #[default]
    Unit,
    /// A struct, or a variant with fields.
    Fields(Vec<Item>),
    Variants(Vec<Item>),
    Field {
        ty: String,
        is_optional: bool,
    },
}

#[derive(Default)]
pub(super) struct File {
    pub types: Vec<Item>,
    /// Each with the struct, or the `Enum.Variant`, that had it.
    pub retired: BTreeSet<(String, u64)>,
}

pub(super) fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
}

impl File {
    /// Each type, inline or not, gets the name that generated Rust has for it.
    pub fn parse(source: &str) -> Result<Self> {
        let declarations = Declarations::parse("previous declarations", source)?;
        let reader = Reader { schema: declarations.schema() };
        let file = reader.schema.file(declarations.file_name());
        let ids = (0..=u16::MAX.into()).filter_map(|id| Some((id, file?.type_by_id(id)?)));
        let types: Vec<_> = ids.map(|(id, ty)| reader.item(id, ty)).collect();
        let mut names = BTreeSet::new();
        if let Some(twin) = types.iter().find(|it| !names.insert(&it.name)) {
            let why = "two of the previous types have this name in Rust; rename one there";
            return Err(refuse(&twin.name, why));
        }
        let notes = source.lines().filter_map(|line| line.trim().strip_prefix(RETIRED));
        let retired = notes.map(|note| retired_tag(note, &types)).collect::<Result<_>>()?;
        Ok(File { types, retired })
    }

    pub fn to_text(&self) -> Result<String> {
        let mut text = String::new();
        for Item { name, doc, number, shape } in &self.types {
            let keyword = if let Shape::Variants(_) = shape { "enum" } else { "struct" };
            let (doc, body) = (comments::doc(doc, ""), body(shape, "")?);
            text += &format!("\n{doc}{keyword} {name} [{number}]{body}\n");
        }
        if !self.retired.is_empty() {
            text += "\n// Stored data may have these tags, so they are never used again.\n";
            text.extend(
                self.retired.iter().map(|(owner, tag)| format!("{RETIRED}{tag} of {owner}\n")),
            );
        }
        Ok(text)
    }
}

/// Reads `TAG of OWNER`. To pass over a note that fits no owner would free its tag.
fn retired_tag(note: &str, types: &[Item]) -> Result<(String, u64)> {
    let read = || {
        let (tag, owner) = note.split_once(" of ")?;
        owner.split('.').try_fold(types, |items, name| {
            match &items.iter().find(|item| item.name == name)?.shape {
                Shape::Fields(members) | Shape::Variants(members) => Some(&members[..]),
                _ => None,
            }
        })?;
        Some((owner.to_owned(), tag.parse::<u32>().ok()?.into()))
    };
    let why = "this retired tag is of no previous struct or variant; \
               if that was renamed, rename it in the comment too";
    read().ok_or_else(|| refuse(note, why))
}

/// What follows an item's name.
fn body(shape: &Shape, indent: &str) -> Result<String> {
    let members = match shape {
        Shape::Unit => return Ok(String::new()),
        Shape::Field { ty, is_optional: true } => return Ok(format!("?: {ty}")),
        Shape::Field { ty, is_optional: false } => return Ok(format!(": {ty}")),
        Shape::Fields(members) | Shape::Variants(members) => members,
    };
    let (mut text, inner) = (" {\n".to_owned(), format!("{indent}    "));
    for Item { name, doc, number, shape } in members {
        // The structom crate takes no `-` in a bare field name.
        let is_quoted =
            matches!(shape, Shape::Field { .. }) && (!is_name(name) || name.contains('-'));
        let name = if is_quoted { &text::to_string(name)? } else { name };
        let (doc, body) = (comments::doc(doc, &inner), body(shape, &inner)?);
        text += &format!("{doc}{inner}[{number}] {name}{body},\n");
    }
    Ok(text + indent + "}")
}

struct Reader<'r> {
    schema: &'r Schema,
}

impl Reader<'_> {
    fn item(&self, number: u64, ty: Type) -> Item {
        let shape = match ty {
            Type::Struct(index) => self.fields(&self.schema[index]),
            Type::Enum(index) => {
                let variants = self.schema[index].variants.iter().map(|variant| Item {
                    name: variant.name.to_string(),
                    number: variant.tag.into(),
                    shape: variant.fields.map_or(Shape::Unit, |at| self.fields(&self.schema[at])),
                    ..Item::default()
                });
                Shape::Variants(variants.collect())
            }
            _ => Shape::Unit,
        };
        Item { name: self.spell(ty), number, shape, ..Item::default() }
    }

    fn fields(&self, record: &Record) -> Shape {
        let fields = record.fields.iter().map(|field| Item {
            name: field.name.to_string(),
            number: field.tag.into(),
            shape: Shape::Field { ty: self.spell(field.ty), is_optional: field.optional },
            ..Item::default()
        });
        Shape::Fields(fields.collect())
    }

    fn spell(&self, ty: Type) -> String {
        let inner = |ty: &Type| self.spell(*ty);
        match ty {
            Type::Arr(item) => format!("arr<{}>", inner(&self.schema[item])),
            Type::Map(key, value) => {
                format!("map<{}, {}>", inner(&self.schema[key]), inner(&self.schema[value]))
            }
            Type::Struct(_) | Type::Enum(_) => type_name(&self.schema.spell(ty)),
            _ => self.schema.spell(ty),
        }
    }
}
