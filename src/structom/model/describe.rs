//! The words for a value in an outline.

use std::borrow::Cow;
use std::io::Write;

use super::{Field, Type, Value};
use crate::data::Data;
use crate::error::clip;
use crate::structom::wire::{self, Cursor};

/// The wire type of the value at `cursor`, which stands where `ty` is expected.
pub(super) fn kind_at(mut cursor: Cursor<'_>, ty: &Type) -> Cow<'static, str> {
    let own =
        (*ty == Type::Any).then(|| cursor.redundant_anys().and_then(|_| cursor.typeid()).ok());
    let own = own.flatten().map(Type::from_typeid);
    match own.as_ref().unwrap_or(ty) {
        ty @ (Type::Arr(_) | Type::Map(..) | Type::Named(_)) => {
            // Each of many values may have a long type, so printing stops where this is full.
            let mut shown = [0; 96];
            let _ = write!(&mut shown[..], "{ty}");
            clip(String::from_utf8_lossy(&shown).trim_end_matches('\0')).into_owned().into()
        }
        simple => wire::type_name(simple.id()).into(),
    }
}

/// A value in a few words.
pub(super) fn summary(value: &Value) -> String {
    let count =
        |len: usize, one: &str, many: &str| format!("{len} {}", if len == 1 { one } else { many });
    match value {
        Value::Any(inner) => summary(inner),
        Value::Str(text) => format!("{:?}", clip(text)),
        Value::F32(number) => format!("{number:?}"),
        Value::Bint(number) if number.bits() > 256 => format!("{} bits", number.bits()),
        Value::Inst(time) | Value::InstN(time) => time.to_string(),
        Value::Dur(duration) => duration.to_string(),
        Value::Uuid(uuid) => uuid.to_string(),
        Value::Null { somes: 0 } => "null".to_owned(),
        Value::Null { somes } => format!("null in {}", count(*somes, "Some", "Somes")),
        Value::Bytes(bytes) => count(bytes.len(), "byte", "bytes"),
        Value::Arr(array) => count(array.items.len(), "item", "items"),
        Value::Map(map) => count(map.entries.len(), "entry", "entries"),
        Value::Struct(record) => {
            let present = record.fields.iter().filter(|field| !matches!(field, Field::Absent(_)));
            count(present.count(), "field", "fields")
        }
        Value::Variant(variant) => clip(&variant.name).into_owned(),
        scalar => {
            scalar.deserialize_into::<Data>().map(|data| data.to_string()).unwrap_or_default()
        }
    }
}
