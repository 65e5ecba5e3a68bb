//! The outline of a document in notation.

use std::borrow::Cow;

use super::Options;
use super::decode::{Decoder, Head, Role, Walk};
use super::lex::Cursor;
use crate::de::{Decoder as _, Want, check_end};
use crate::error::{Result, clip};
use crate::inspect::{Outline, Outliner};
use crate::structom::declarations::Type;
use crate::structom::model::Document;

/// Lists each value of a document with its offset, size and type, after one entry for its imports
/// and declarations if it has any. For a damaged document it lists all that comes before the fault.
///
/// ```
/// use polywire::structom::text::{self, Options};
///
/// let outline = text::inspect(b"{ ports: arr<u16> [80, 443] }", &Options::new());
/// let last = &outline.entries[3];
/// assert_eq!((last.offset, last.depth, &*last.kind, &*last.detail), (23, 2, "u16", "443"));
/// assert!(outline.error.is_none());
/// ```
pub fn inspect(bytes: &[u8], options: &Options) -> Outline {
    let mut outline = Outline::of_text(bytes, |text, outliner| outline(text, options, outliner));
    // The walk passes over what only a reading looks into, such as the text of a marked key.
    outline.error = outline.error.or_else(|| Document::from_notation_with(bytes, options).err());
    outline
}

fn outline(text: &str, options: &Options, outliner: &mut Outliner) -> Result<()> {
    let start = Cursor::new(text).next_offset()?;
    let mut decoder = Decoder::for_document(text, options)?;
    if decoder.offset() > start {
        outliner.open(start, "declarations");
        outliner.close(text[..decoder.offset()].trim_ascii_end().len());
    }
    let mut walk = Walk::default();
    list_values(&mut decoder, &mut walk, outliner).map_err(|error| walk.blame(&decoder, error))?;
    check_end::<Options>(text.as_bytes(), decoder.finish()?)
}

fn list_values<'a>(
    decoder: &mut Decoder<'a>,
    walk: &mut Walk<'a>,
    outliner: &mut Outliner,
) -> Result<()> {
    let mut label = String::new();
    let mut is_key = false;
    loop {
        let offset = decoder.offset();
        let head = decoder.head(Want::Ignored)?;
        let detail = match head {
            Head::Str { .. } if is_key => clip(&decoder.string()?).into_owned(),
            Head::Str { .. } => format!("{:?}", clip(&decoder.string()?)),
            Head::Name(name) | Head::Variant { name, .. } => clip(name).into_owned(),
            Head::Scalar(..) | Head::Null(_) => clip(decoder.cursor.since(offset)).into_owned(),
            _ => String::new(),
        };
        if is_key {
            label = detail;
        } else {
            let entry = outliner.open(offset, kind(decoder, &head));
            (entry.label, entry.detail) = (std::mem::take(&mut label), detail);
            if !walk.enter(decoder, &head)? {
                outliner.close(decoder.offset());
            }
        }
        let role = walk.advance(decoder, |decoder| _ = outliner.close(decoder.offset()))?;
        is_key = role == Some(Role::Key);
        match role {
            Some(Role::Item(index)) => label = index.to_string(),
            Some(Role::Key | Role::Value) => {}
            None => return Ok(()),
        }
    }
}

fn kind(decoder: &Decoder<'_>, head: &Head<'_>) -> Cow<'static, str> {
    let spell = |ty| clip(&decoder.schema().spell(ty)).into_owned();
    match *head {
        Head::Null(_) => "null".into(),
        Head::Str { .. } | Head::Name(_) | Head::UndeclaredVariant(_) => "str".into(),
        Head::Scalar(ty, _) => spell(ty).into(),
        Head::Arr(item) => format!("arr<{}>", spell(item)).into(),
        Head::Map(key, value) => format!("map<{}, {}>", spell(key), spell(value)).into(),
        Head::Struct(record) => format!("struct {}", spell(Type::Struct(record))).into(),
        Head::Variant { of, .. } => format!("enum {}", spell(Type::Enum(of))).into(),
    }
}
