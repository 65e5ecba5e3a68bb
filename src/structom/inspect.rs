//! The outline of a binary document.

use std::borrow::Cow;
use std::io::Write;

use super::Options;
use super::model::{self, Field, Type, Value};
use super::wire::{self, Cursor, Part};
use crate::data::Data;
use crate::error::clip;
use crate::inspect::{Outline, Outliner};

/// The structure of a document, as far as it can be read.
///
/// The entry of a field or of a map's value includes its header or key.
///
/// ```
/// use polywire::structom::{self, Options};
///
/// let outline = structom::inspect(&structom::to_vec(&[7_u16, 8])?, &Options::new());
/// let kinds: Vec<_> = outline.entries.iter().map(|entry| &*entry.kind).collect();
/// assert_eq!(kinds, ["header", "arr<u16>", "u16", "u16"]);
/// assert_eq!((outline.entries[3].offset, &*outline.entries[3].detail), (6, "8"));
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn inspect(bytes: &[u8], options: &Options) -> Outline {
    let mut outliner = Outliner::default();
    if options.has_header() {
        outline_header(&mut outliner, bytes);
    }
    let error = model::read::document(bytes, options, Some(&mut outliner)).err();
    outliner.finish(error)
}

fn outline_header(outliner: &mut Outliner, bytes: &[u8]) -> Option<()> {
    let (entry, mut cursor) = (outliner.open(0, "header"), Cursor::new(bytes, 0));
    entry.detail = match cursor.counted(Part::Header).ok()? {
        [] => "schemaless".to_owned(),
        file => {
            let id = cursor.vuint(Part::Header).ok()?;
            format!("type {id} of {}", clip(&String::from_utf8_lossy(file)))
        }
    };
    outliner.close(cursor.offset()).map(drop)
}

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
