//! One file of derived types.

mod docs;
mod fields;
mod layout;
mod types;

use std::collections::BTreeMap;

use self::fields::Line;
use self::types::{LONGEST_TUPLE, Types};
use crate::error::Result;
use crate::schema::graph::{Graph, reading_order};
use crate::schema::model::{
    Body, Content, Definition, Id, Model, Record, Scalar, Tagging, Type, Variant, refuse,
};
use crate::schema::names::{Scope, camel, type_name};

/// `dynamic` is the dynamic value for a map whose keys have no order.
pub(in crate::schema) fn write(model: &Model, dynamic: Scalar) -> Result<String> {
    let types = Types::new(model, dynamic);
    let aliases = Graph::of_aliases(model);
    let mut items = String::new();
    for id in reading_order(model) {
        let item = Item { types: &types, id, allowed: Vec::new(), serde: Vec::new() };
        items = items + "\n" + &item.write(&aliases)?;
    }
    Ok(imports(&types) + &items)
}

/// The standard library's first, and one line a module.
fn imports(types: &Types<'_>) -> String {
    let mut modules = BTreeMap::<_, Vec<_>>::new();
    for (module, name) in types.imports.borrow().iter().filter_map(|path| path.rsplit_once("::")) {
        modules.entry(module).or_default().push(name);
    }
    let lines = modules.iter().map(|(module, names)| match &names[..] {
        [only] => format!("use {module}::{only};\n"),
        _ => format!("use {module}::{{{}}};\n", names.join(", ")),
    });
    let (standard, mut others): (Vec<_>, _) = lines.partition(|line| line.starts_with("use std"));
    others.sort();
    let groups = [standard, others].into_iter().filter(|group| !group.is_empty());
    groups.map(|group| format!("\n{}", group.concat())).collect()
}

/// One definition, and the attributes that it turns out to need.
struct Item<'t> {
    types: &'t Types<'t>,
    id: Id,
    allowed: Vec<&'static str>,
    serde: Vec<String>,
}

impl Item<'_> {
    fn write(mut self, aliases: &Graph) -> Result<String> {
        let (types, id) = (self.types, self.id);
        let (definition, name) = (&types.model.definitions[id], &types.names[id]);
        check_tuples(definition)?;
        self.allow("type_complexity", definition.body.types().into_iter().any(layout::is_complex));
        self.allow("upper_case_acronyms", layout::is_acronym(name));
        let mut derives = match types.keys.contains(&id) {
            true => "Clone, Debug, PartialEq, Eq, PartialOrd, Ord",
            false => "Clone, Debug, PartialEq",
        };
        let code = match &definition.body {
            Body::Struct(record) => format!("pub struct {name} {}\n", self.fields(record)),
            Body::Enum(_, variants) if variants.is_empty() => format!("pub enum {name} {{}}\n"),
            Body::Enum(tagging, variants) => {
                if variants.iter().all(Variant::is_unit) {
                    derives = "Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash";
                }
                format!("pub enum {name} {{\n{}}}\n", self.variants(tagging, variants))
            }
            Body::Alias(Type::Tuple(items)) if items.len() > 1 => {
                format!("pub struct {name}(pub {});\n", types.each(items, Some(id)).join(", pub "))
            }
            // A `type` cannot mention itself.
            Body::Alias(ty) if aliases.is_on_cycle(id) => {
                format!("pub struct {name}(pub {});\n", types.spell(ty, Some(id)))
            }
            Body::Alias(ty) => {
                derives = "";
                format!("pub type {name} = {};\n", types.spell(ty, Some(id)))
            }
        };
        let mut item = String::new();
        if !derives.is_empty() {
            let serde = ["serde::Serialize", "serde::Deserialize"].map(|path| types.item(path));
            item += &format!("#[derive({derives}, {})]\n", serde.join(", "));
        }
        item.extend(self.serde.iter().map(|argument| format!("#[serde({argument})]\n")));
        item.extend(self.allowed.iter().map(|lint| format!("#[allow(clippy::{lint})]\n")));
        item += &code;
        let skip = if layout::is_too_wide(&item) { "#[rustfmt::skip]\n" } else { "" };
        Ok(docs::comment(&definition.doc, "") + skip + &item)
    }

    fn allow(&mut self, lint: &'static str, may_fire: bool) {
        self.allowed.extend(may_fire.then_some(lint));
    }

    fn fields(&mut self, record: &Record) -> String {
        let is_camel = fields::is_camel_case(record);
        let rename_all = is_camel.then_some("rename_all = \"camelCase\"");
        let deny = record.is_closed.then_some("deny_unknown_fields");
        let arguments: Vec<_> = rename_all.into_iter().chain(deny).collect();
        self.serde.extend((!arguments.is_empty()).then(|| arguments.join(", ")));
        braces(&fields::lines(self.types, self.id, record, is_camel, "    "), "", "pub ")
    }

    fn variants(&mut self, tagging: &Tagging, variants: &[Variant]) -> String {
        self.serde.extend(match tagging {
            Tagging::External => None,
            Tagging::Internal(tag) => Some(format!("tag = {tag:?}")),
            Tagging::Untagged => Some("untagged".to_owned()),
        });
        // serde has this for all of an enum's variants, or for none.
        let records = variants.iter().filter_map(|variant| match &variant.content {
            Content::Fields(record) => Some(record.is_closed),
            _ => None,
        });
        if records.reduce(|all, is_closed| all && is_closed) == Some(true) {
            self.serde.push("deny_unknown_fields".to_owned());
        }
        let mut scope = Scope::default();
        let names: Vec<_> = variants.iter().map(|it| scope.claim(&self.label(it))).collect();
        let name = &self.types.names[self.id];
        self.allow("enum_variant_names", layout::repeats_words(name, &names));
        let is_acronym = names.iter().any(|it| layout::is_acronym(it)) && !layout::is_acronym(name);
        self.allow("upper_case_acronyms", is_acronym);
        self.allow("large_enum_variant", variants.iter().any(|it| self.may_be_large(it)));

        // rustfmt spreads all variants over lines once some are and some are not.
        let write = |(variant, name): (&Variant, &String), is_spread| {
            let mut text = docs::comment(&variant.doc, "    ");
            if *tagging != Tagging::Untagged && *name != variant.name {
                text += &format!("    #[serde(rename = {:?})]\n", variant.name);
            }
            text + &format!("    {name}{},\n", self.content(&variant.content, is_spread))
        };
        let each = || variants.iter().zip(&names);
        let long = each().filter(|&it| write(it, false).lines().count() > 1).count();
        each().map(|it| write(it, 0 < long && long < variants.len())).collect()
    }

    fn label(&self, variant: &Variant) -> String {
        let name = match (&variant.label, &variant.content) {
            (None, Content::Value(ty)) => match ty.unchecked() {
                Type::Named(id) => return self.types.names[*id].clone(),
                Type::Scalar(scalar) => format!("{scalar:?}"),
                Type::List(_) => "List".to_owned(),
                Type::Map(..) => "Map".to_owned(),
                _ => variant.name.clone(),
            },
            (label, _) => label.as_ref().unwrap_or(&variant.name).clone(),
        };
        // `GET` is a constant's spelling, and `IPv4` a variant's.
        let is_mixed = name.contains(|c: char| c.is_ascii_lowercase());
        type_name(&if is_mixed { name } else { camel(&name) })
    }

    fn may_be_large(&self, variant: &Variant) -> bool {
        let is_small = |ty: &Type| match self.types.model.resolve(ty) {
            Type::Named(id) => self.types.model.definitions[*id].body.types().is_empty(),
            ty => matches!(ty, Type::Scalar(_) | Type::List(_) | Type::Map(..)),
        };
        match &variant.content {
            Content::Unit => false,
            Content::Value(ty) => !is_small(ty),
            Content::Fields(Record { fields, .. }) => {
                fields.len() > 2 || !fields.iter().all(|field| is_small(&field.ty))
            }
        }
    }

    fn content(&self, content: &Content, is_spread: bool) -> String {
        let (types, holder) = (self.types, Some(self.id));
        match content {
            Content::Unit => String::new(),
            Content::Value(Type::Tuple(items)) if items.len() > 1 => {
                format!("({})", types.each(items, holder).join(", "))
            }
            Content::Value(ty) => format!("({})", types.spell(ty, holder)),
            Content::Fields(record) => {
                let lines = fields::lines(types, self.id, record, false, "        ");
                let short = lines.iter().map(|line| &*line.text).collect::<Vec<_>>().join(", ");
                let is_short = (1..=layout::WIDEST_VARIANT).contains(&short.len())
                    && lines.iter().all(|line| line.above.is_empty());
                match is_short && !is_spread {
                    true => format!(" {{ {short} }}"),
                    false => format!(" {}", braces(&lines, "    ", "")),
                }
            }
        }
    }
}

/// A tuple struct or a tuple variant may have any length, but a plain tuple may not.
fn check_tuples(Definition { name, body, .. }: &Definition) -> Result<()> {
    let of_record = |owner: &str, record: &Record| {
        let fields = record.fields.iter().map(|field| (&*field.name, &field.ty));
        let mut fields = fields.chain(record.rest.iter().map(|rest| ("rest", rest)));
        fields.try_for_each(|(name, ty)| check(&format!("{owner}.{name}"), &ty.all_parts()))
    };
    fn check(place: &str, types: &[&Type]) -> Result<()> {
        let is_long = |ty: &&Type| matches!(ty, Type::Tuple(items) if items.len() > LONGEST_TUPLE);
        let why = format_args!("Rust's tuples have at most {LONGEST_TUPLE} items");
        if types.iter().any(is_long) { Err(refuse(place, why)) } else { Ok(()) }
    }
    match body {
        Body::Struct(record) => of_record(name, record),
        Body::Alias(ty) => check(name, &ty.all_parts()[1..]),
        Body::Enum(_, variants) => variants.iter().try_for_each(|variant| {
            let place = format!("{name}.{}", variant.name);
            match &variant.content {
                Content::Unit => Ok(()),
                Content::Value(ty) => check(&place, &ty.all_parts()[1..]),
                Content::Fields(record) => of_record(&place, record),
            }
        }),
    }
}

fn braces(lines: &[Line], indent: &str, visibility: &str) -> String {
    let line = |Line { above, text }: &Line| format!("{above}{indent}    {visibility}{text},\n");
    match lines {
        [] => "{}".to_owned(),
        _ => format!("{{\n{}{indent}}}", lines.iter().map(line).collect::<String>()),
    }
}
