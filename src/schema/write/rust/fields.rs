//! The fields of a struct or of a variant.

use heck::ToLowerCamelCase;

use super::docs;
use super::types::Types;
use crate::schema::model::{Id, Record, Scalar, Type};
use crate::schema::names::{Scope, words};

/// Of every edition.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// A field, with its doc comment and attributes in `above`.
pub(super) struct Line {
    pub above: String,
    pub text: String,
}

fn identifiers(record: &Record) -> (Vec<String>, Scope) {
    let mut scope = Scope::default();
    let wanted = record.fields.iter().map(|field| match words(&field.name).join("_") {
        // These cannot be raw identifiers.
        name if ["self", "super", "crate"].contains(&&*name) => name + "_",
        name => name,
    });
    let mut names: Vec<_> = wanted.collect();
    let mut order: Vec<_> = (0..names.len()).collect();
    order.sort_by_key(|&at| names[at] != record.fields[at].name);
    for at in order {
        names[at] = scope.claim(&names[at]);
    }
    (names, scope)
}

/// Whether `rename_all = "camelCase"` saves more than one `rename`.
pub(super) fn is_camel_case(record: &Record) -> bool {
    let names = identifiers(record).0;
    let renames = |is_camel| {
        let fields = record.fields.iter().zip(&names);
        fields.filter(|(field, name)| serde_name(name, is_camel) != field.name).count()
    };
    renames(true) + 1 < renames(false)
}

fn serde_name(identifier: &str, is_camel: bool) -> String {
    if is_camel { identifier.to_lower_camel_case() } else { identifier.to_owned() }
}

pub(super) fn lines(
    types: &Types<'_>,
    holder: Id,
    record: &Record,
    is_camel: bool,
    indent: &str,
) -> Vec<Line> {
    let (names, mut scope) = identifiers(record);
    let attribute = |argument: &str| format!("{indent}#[serde({argument})]\n");
    let mut lines = Vec::new();
    for (field, name) in record.fields.iter().zip(names) {
        let mut above = docs::comment(&field.doc, indent);
        if serde_name(&name, is_camel) != field.name {
            above += &attribute(&format!("rename = {:?}", field.name));
        }
        let mut ty = types.spell(&field.ty, Some(holder));
        match types.model.resolve(&field.ty) {
            Type::Optional(_) => {}
            // The loader passes over a Pkl property that is null.
            Type::Scalar(Scalar::PklAny | Scalar::Null) => above += &attribute("default"),
            _ if field.is_required => {}
            _ => {
                ty = types.option(&ty);
                above += &attribute("skip_serializing_if = \"std::option::Option::is_none\"");
            }
        }
        let raw = if KEYWORDS.split(' ').any(|keyword| keyword == name) { "r#" } else { "" };
        lines.push(Line { above, text: format!("{raw}{name}: {ty}") });
    }
    if let Some(rest) = &record.rest {
        let map = Type::Map(Box::new(Type::Scalar(Scalar::String)), Box::new(rest.clone()));
        let text = format!("{}: {}", scope.claim("rest"), types.spell(&map, None));
        lines.push(Line { above: attribute("flatten"), text });
    }
    lines
}
