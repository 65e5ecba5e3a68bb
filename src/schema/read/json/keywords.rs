//! What the keywords of one JSON Schema say, without following a reference.

use crate::data::Data;
use crate::schema::model::{Check, Scalar, Type};

/// Keywords that shape a value in ways that no Rust type does.
const UNSUPPORTED: [&str; 5] =
    ["if", "dependentSchemas", "$dynamicRef", "$recursiveRef", "unevaluatedItems"];

pub(super) fn unsupported(schema: &Data) -> Option<&'static str> {
    UNSUPPORTED.into_iter().find(|keyword| schema.get(*keyword).is_some())
}

pub(super) fn list<'s>(schema: &'s Data, keyword: &str) -> &'s [Data] {
    schema[keyword].as_seq().unwrap_or_default()
}

pub(super) fn entries<'s>(schema: &'s Data, keyword: &str) -> Vec<(&'s str, &'s Data)> {
    let entries = schema[keyword].as_map().into_iter().flat_map(|map| map.iter());
    entries.filter_map(|(key, value)| Some((key.as_str()?, value))).collect()
}

pub(super) fn doc(schema: &Data) -> String {
    schema["description"].as_str().unwrap_or_default().to_owned()
}

/// The `type`s other than null.
pub(super) fn kinds(schema: &Data) -> Vec<&str> {
    let kinds = list(schema, "type").iter().chain([&schema["type"]]);
    kinds.filter_map(Data::as_str).filter(|kind| *kind != "null").collect()
}

/// The only values other than null that it allows, if it lists them.
pub(super) fn constants(schema: &Data) -> Vec<&Data> {
    let constants = list(schema, "enum").iter().chain(schema.get("const"));
    constants.filter(|constant| !constant.is_null()).collect()
}

/// The same, if there are any and all are strings.
pub(super) fn literals(schema: &Data) -> Option<Vec<&str>> {
    let literals: Option<Vec<_>> = constants(schema).into_iter().map(Data::as_str).collect();
    literals.filter(|literals| !literals.is_empty())
}

pub(super) fn is_null(schema: &Data) -> bool {
    schema["type"].as_str() == Some("null")
        || schema.get("const").is_some_and(Data::is_null)
        || matches!(list(schema, "enum"), [Data::Null])
}

/// Whether it allows null beside something else.
pub(super) fn is_nullable(schema: &Data) -> bool {
    schema["nullable"].as_bool() == Some(true)
        || list(schema, "type").iter().any(|kind| kind.as_str() == Some("null"))
        || list(schema, "enum").contains(&Data::Null)
        || ["anyOf", "oneOf"].iter().any(|keyword| list(schema, keyword).iter().any(is_null))
}

/// The schema of the values under keys that it does not list.
pub(super) fn rest(schema: &Data) -> Option<&Data> {
    let patterns = entries(schema, "patternProperties");
    let rest = ["additionalProperties", "unevaluatedProperties"].map(|word| schema.get(word));
    let mut rest = rest.into_iter().flatten().chain(patterns.into_iter().map(|(_, rest)| rest));
    rest.find(|rest| rest.as_bool() != Some(false))
}

/// schemars marks integer keys by these patterns.
pub(super) fn key(schema: &Data) -> Scalar {
    match entries(schema, "patternProperties")[..] {
        _ if schema["additionalProperties"].as_bool() != Some(false) => Scalar::String,
        [(r"^\d+$", _)] => Scalar::U64,
        [(r"^-?\d+$", _)] => Scalar::I64,
        _ => Scalar::String,
    }
}

/// Whether it is what schemars writes for `std::time::Duration`.
pub(super) fn is_duration(schema: &Data) -> bool {
    let format = |field: &str| schema["properties"][field]["format"].as_str();
    entries(schema, "properties").len() == 2
        && list(schema, "required") == ["secs", "nanos"].map(Data::from)
        && (format("secs"), format("nanos")) == (Some("uint64"), Some("uint32"))
}

pub(super) fn scalar(schema: &Data, kind: &str) -> Option<Scalar> {
    let is_one = |keyword: &str| schema[keyword].as_u64() == Some(1);
    Some(match (kind, schema["format"].as_str().unwrap_or_default()) {
        ("boolean", _) => Scalar::Bool,
        ("integer", "int8") => Scalar::I8,
        ("integer", "int16") => Scalar::I16,
        ("integer", "int32") => Scalar::I32,
        ("integer", "int128") => Scalar::I128,
        ("integer", "uint8") => Scalar::U8,
        ("integer", "uint16") => Scalar::U16,
        ("integer", "uint32") => Scalar::U32,
        ("integer", "uint64" | "uint") => Scalar::U64,
        ("integer", "uint128") => Scalar::U128,
        ("integer", "polywire-integer") => Scalar::BigInt,
        ("integer", _) => Scalar::I64,
        ("number", "float") => Scalar::F32,
        ("number", _) => Scalar::F64,
        ("string", "uuid") => Scalar::Uuid,
        ("string", "pkl-duration") => Scalar::PklDuration,
        ("string", "pkl-data-size") => Scalar::DataSize,
        ("string", "polywire-duration") => Scalar::SignedDuration,
        ("string", "polywire-time") => Scalar::Time,
        ("string", _) if is_one("minLength") && is_one("maxLength") => Scalar::Char,
        ("string", _) => Scalar::String,
        _ => return None,
    })
}

/// `ty` with the schema's conditions, but for those that the type implies.
pub(super) fn checked(ty: Type, schema: &Data) -> Type {
    let (least, greatest) = match ty {
        Type::Scalar(Scalar::Char) | Type::Tuple(_) => return ty,
        Type::Scalar(Scalar::I8) => (Some(i8::MIN.into()), Some(i8::MAX.into())),
        Type::Scalar(Scalar::I16) => (Some(i16::MIN.into()), Some(i16::MAX.into())),
        Type::Scalar(Scalar::U8) => (Some(0), Some(u8::MAX.into())),
        Type::Scalar(Scalar::U16) => (Some(0), Some(u16::MAX.into())),
        Type::Scalar(Scalar::U32 | Scalar::U64 | Scalar::U128) => (Some(0), None),
        _ => (None, None),
    };
    let bounds = [
        (">=", &schema["minimum"], least),
        ("<=", &schema["maximum"], greatest),
        (">", &schema["exclusiveMinimum"], None),
        ("<", &schema["exclusiveMaximum"], None),
        ("!=", &schema["not"]["const"], None),
    ];
    let mut checks = Vec::new();
    for (operator, bound, implied) in bounds {
        if bound.as_f64().is_some() && (implied.is_none() || bound.as_i64() != implied) {
            checks.push(Check::Value(operator, bound.clone()));
        }
    }
    for (operator, side) in [(">=", "min"), ("<=", "max")] {
        let lengths = ["Length", "Items", "Properties"].map(|of| &schema[&*format!("{side}{of}")]);
        let lengths = lengths.into_iter().filter_map(Data::as_u64);
        checks.extend(lengths.map(|length| Check::Length(operator, length)));
    }
    checks.extend(schema["pattern"].as_str().map(|pattern| Check::Pattern(pattern.to_owned())));
    checks.extend((schema["uniqueItems"].as_bool() == Some(true)).then_some(Check::Distinct));
    let constants: Vec<Data> = constants(schema).into_iter().cloned().collect();
    checks.extend((!constants.is_empty()).then_some(Check::OneOf(constants)));
    if checks.is_empty() { ty } else { Type::Checked(Box::new(ty), checks) }
}
