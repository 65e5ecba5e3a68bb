//! From bytes to the model.

use std::mem;

use super::value::{Member, Object, TypeName, Value};
use crate::de::check_end;
use crate::error::Result;
use crate::limits::{Limits, Nesting};
use crate::pkl::Options;
use crate::pkl::wire::{self, Cursor, Head, Label, Observer, REFERENCE_PARTS, code};

pub(super) fn decode(bytes: &[u8], limits: Limits) -> Result<Value> {
    let (mut cursor, mut builder) = (Cursor::new(bytes), Builder::default());
    wire::walk(&mut cursor, Nesting::new(limits), &mut builder)?;
    check_end::<Options>(bytes, cursor.offset())?;
    Ok(builder.root)
}

/// Reads bytes that have been held to a depth limit already.
pub(in crate::pkl) fn decode_checked(bytes: &[u8]) -> Result<Value> {
    decode(bytes, Limits::new().max_depth(usize::MAX))
}

#[derive(Default)]
struct Builder {
    root: Value,
    /// The values around the current one, each with the key that awaits its value.
    open: Vec<(Value, Value)>,
}

impl<'a> Observer<'a> for Builder {
    fn open(&mut self, _: Label<'a>, _: usize, head: &Head<'a>) {
        self.open.push((begin(head), Value::Null));
    }

    fn close(&mut self, label: Label<'a>, _: usize) {
        let Some((value, _)) = self.open.pop() else { return };
        match self.open.last_mut() {
            Some((_, key)) if matches!(label, Label::Key) => *key = value,
            Some((parent, key)) => attach(parent, label, mem::take(key), value),
            None => self.root = value,
        }
    }
}

/// The value, with nothing inside it yet.
fn begin(head: &Head<'_>) -> Value {
    let type_name = |(name, uri)| TypeName::new(name, uri);
    match *head {
        Head::Null => Value::Null,
        Head::Bool(value) => Value::Bool(value),
        Head::Int(value) => Value::Int(value),
        Head::Unsigned(value) => Object::big_integer(value.to_string()).into(),
        Head::BigInteger(digits) => Object::big_integer(digits.to_owned()).into(),
        Head::Float(value) => Value::Float(value),
        Head::Str(text) => text.into(),
        Head::Bytes(bytes) => Value::Bytes(bytes.to_vec()),
        Head::Duration(duration) => duration.into(),
        Head::DataSize(size) => size.into(),
        Head::IntSeq(range) => range.into(),
        Head::Regex(pattern) => Value::Regex(pattern.to_owned()),
        Head::Class(name) => Value::Class(name.map(type_name)),
        Head::TypeAlias(name) => Value::TypeAlias(name.map(type_name)),
        Head::Function => Value::Function,
        Head::Object(object) => Object::new(type_name((object.class, object.uri))).into(),
        Head::Entries { code: code::MAP, .. } => Value::Map(Vec::new()),
        Head::Entries { .. } => Value::Mapping(Vec::new()),
        Head::Items { code: code::LIST, .. } => Value::List(Vec::new()),
        Head::Items { code: code::LISTING, .. } => Value::Listing(Vec::new()),
        Head::Items { .. } => Value::Set(Vec::new()),
        Head::Pair { .. } => Value::Pair(Box::default()),
        Head::Reference { .. } => Value::Reference(Box::default()),
    }
}

/// Puts `value` into `parent`. `key` is its key, unless the label holds that.
fn attach(parent: &mut Value, label: Label<'_>, key: Value, value: Value) {
    let key = if let Label::Entry(key) = label { key.into() } else { key };
    match (parent, label) {
        (Value::Object(object), _) => object.members.push(match label {
            Label::Property(name) => Member::Property(name.to_owned(), value),
            Label::Index(index) => Member::Element(index, value),
            _ => Member::Entry(key, value),
        }),
        (Value::Map(entries) | Value::Mapping(entries), _) => entries.push((key, value)),
        (Value::List(items) | Value::Listing(items) | Value::Set(items), _) => items.push(value),
        (Value::Pair(pair), Label::Index(0)) => pair.0 = value,
        (Value::Pair(pair), _) => pair.1 = value,
        (Value::Reference(reference), Label::Part(part)) if part == REFERENCE_PARTS[0] => {
            reference.domain = value;
        }
        (Value::Reference(reference), Label::Part(_)) => reference.data = value,
        (Value::Reference(reference), _) => reference.path.push(value),
        _ => {}
    }
}
