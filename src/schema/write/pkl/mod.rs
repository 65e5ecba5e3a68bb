//! A Pkl template: a module to amend, and its classes.

mod buffered;
mod defaults;
mod plan;

use self::plan::{Form, Plan, identifier};
use super::comments;
use crate::error::{Error, Result};
use crate::pkl::source::literal;
use crate::schema::graph::{Graph, reading_order};
use crate::schema::model::{Body, Field, Id, Model, Record, Tagging, Type, Variant, refuse};

const WIDEST_LINE: usize = 100;

pub(in crate::schema) fn write(model: &Model) -> Result<String> {
    let model = &buffered::with_structs(model);
    let root = model.root.ok_or_else(|| {
        Error::data("a Pkl module stands for one type; name one of the file's as the root")
    })?;
    let definition = &model.definitions[root];
    let value = Field {
        name: "value".to_owned(),
        doc: String::new(),
        ty: Type::Named(root),
        is_required: true,
        default: None,
    };
    // A module is an object, so any other root is its one property.
    let (properties, is_wrapped) = match &definition.body {
        Body::Struct(record) => (record, false),
        _ => (&Record { fields: vec![value], ..Record::default() }, true),
    };
    if properties.fields.iter().any(|field| field.name == "output") {
        let why = "every Pkl module has an `output` of its own; rename the field";
        return Err(refuse(&format!("{}.output", definition.name), why));
    }
    let plan = Plan::new(model, properties)?;

    let mut parts = members(&plan, &definition.name, properties, "")?;
    parts.extend(is_wrapped.then(|| "output {\n  value = module.value\n}\n".to_owned()));
    let graph = Graph::of(model);
    let (used, _) = graph.walk(graph.0[root].iter().copied().chain(is_wrapped.then_some(root)));
    for id in reading_order(model).into_iter().filter(|id| used.contains(id)) {
        parts.extend(declarations(&plan, id)?);
    }
    let mut head =
        format!("\n{}module {}\n\n", comments::doc(&definition.doc, ""), plan.names[root]);
    if plan.base.1.get() {
        head += &format!("import \"pkl:base\" as {}\n\n", plan.base.0);
    }
    Ok(head + &parts.join("\n"))
}

fn declarations(plan: &Plan<'_>, id: Id) -> Result<Vec<String>> {
    let (definition, name) = (&plan.model.definitions[id], &plan.names[id]);
    let doc = comments::doc(&definition.doc, "");
    Ok(match &definition.body {
        Body::Struct(record) => {
            vec![doc + &class(name, members(plan, &definition.name, record, "  ")?)]
        }
        Body::Alias(ty) => vec![format!("{doc}typealias {name} = {}\n", plan.spell(ty))],
        Body::Enum(tagging, variants) => union(plan, id, tagging, variants)?,
    })
}

/// An enum's alias, and then the classes of its variants.
fn union(plan: &Plan<'_>, id: Id, tagging: &Tagging, variants: &[Variant]) -> Result<Vec<String>> {
    let (definition, name) = (&plan.model.definitions[id], &plan.names[id]);
    let (mut doc, choices, mut classes) = (definition.doc.clone(), plan.choices(id), Vec::new());
    for ((variant, form), choice) in variants.iter().zip(&plan.forms[&id]).zip(&choices) {
        let line = |name: &str, ty: String| {
            property(name, &definition.name).map(|name| format!("  {name}: {ty}\n"))
        };
        let mut lines = Vec::new();
        match form {
            Form::Literal(_) | Form::Bare(_) => {
                // A member of a union has no comment of its own.
                if !variant.doc.is_empty() {
                    doc += &format!("\n\n`{choice}`: {}", variant.doc);
                }
                continue;
            }
            Form::Class(_, record) => {
                if let Tagging::Internal(tag) = tagging {
                    lines.push(line(tag, literal::string(&variant.name))?);
                }
                let place = format!("{}.{}", definition.name, variant.name);
                lines.extend(members(plan, &place, record.unwrap_or(&Record::default()), "  ")?);
            }
            Form::Wrapper(_, ty) => lines.push(line(&variant.name, plan.spell(ty))?),
        }
        classes.push(comments::doc(&variant.doc, "") + &class(choice, lines));
    }
    let mut alias = format!("typealias {name} = {}\n", choices.join(" | "));
    if alias.len() > WIDEST_LINE {
        alias = format!("typealias {name} =\n  {}\n", choices.join("\n    | "));
    }
    Ok([comments::doc(&doc, "") + &alias].into_iter().chain(classes).collect())
}

fn class(name: &str, properties: Vec<String>) -> String {
    match properties.join("\n") {
        none if none.is_empty() => format!("class {name}\n"),
        body => format!("class {name} {{\n{body}}}\n"),
    }
}

fn property(name: &str, owner: &str) -> Result<String> {
    let why = "no Pkl property can have this name";
    identifier(name).ok_or_else(|| refuse(&format!("{owner}.{name}"), why))
}

fn members(plan: &Plan<'_>, owner: &str, record: &Record, indent: &str) -> Result<Vec<String>> {
    if record.rest.is_some() {
        let why = "a Pkl class has no room for a flattened map; make the map a field";
        return Err(refuse(owner, why));
    }
    let members = record.fields.iter().map(|field| {
        let text = format!("{}: {}", property(&field.name, owner)?, type_and_default(plan, field));
        let text = text.replace('\n', &format!("\n{indent}"));
        Ok(format!("{}{indent}{text}\n", comments::doc(&field.doc, indent)))
    });
    members.collect()
}

/// A null property loads as absent, which leaves the field to its default in Rust.
fn type_and_default(plan: &Plan<'_>, field: &Field) -> String {
    let default = field.default.as_ref().filter(|default| !default.is_null());
    match default.and_then(|default| plan.value(default, &field.ty)) {
        // Null would not give `None` here, so it is refused.
        Some(value) if let Type::Optional(ty) = plan.model.resolve(&field.ty) => {
            format!("{} = {value}", plan.spell(ty))
        }
        Some(value) => format!("{} = {value}", plan.spell(&field.ty)),
        None if field.is_required => plan.spell(&field.ty),
        None => plan.spell(&plan.model.optional(field.ty.clone())),
    }
}
