//! A document's values with their offsets, Pkl types and sizes.

use super::Options;
use super::wire::{self, Cursor, Head, Label, Observer};
use crate::de::check_end;
use crate::error::clip;
use crate::inspect::{Outline, Outliner};
use crate::limits::Nesting;

/// Lists every value of a document as it lies on the wire. For a damaged one it lists all that
/// could be read, and gives the error.
///
/// A property is labelled `name`, an entry `["name"]` and an item or element `[0]`. A key that is
/// not a string is listed as `key`, followed by its `value`.
///
/// ```
/// use polywire::pkl;
///
/// let outline = pkl::inspect(&pkl::to_vec(&(7, "seven"))?, &pkl::Options::new());
/// let kinds: Vec<_> = outline.entries.iter().map(|entry| &*entry.kind).collect();
/// assert_eq!(kinds, ["List", "Int", "String"]);
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn inspect(bytes: &[u8], options: &Options) -> Outline {
    let (mut cursor, mut outliner) = (Cursor::new(bytes), Outliner::default());
    let walked = wire::walk(&mut cursor, Nesting::new(options.limits), &mut outliner);
    outliner.finish(walked.and_then(|()| check_end::<Options>(bytes, cursor.offset())).err())
}

impl Observer<'_> for Outliner {
    fn open(&mut self, label: Label<'_>, offset: usize, head: &Head<'_>) {
        let entry = Outliner::open(self, offset, head.type_name());
        entry.detail = detail(head);
        entry.label = match label {
            Label::Root => String::new(),
            Label::Property(name) | Label::Part(name) => clip(name).into_owned(),
            Label::Entry(key) => format!("[{:?}]", clip(key)),
            Label::Key => "key".to_owned(),
            Label::Value => "value".to_owned(),
            Label::Index(index) => format!("[{index}]"),
        };
    }

    fn close(&mut self, _: Label<'_>, end: usize) {
        Outliner::close(self, end);
    }
}

fn detail(head: &Head<'_>) -> String {
    let count =
        |len: usize, one: &str, many: &str| format!("{len} {}", if len == 1 { one } else { many });
    let declared = |name, uri| format!("{} in {}", clip(name), clip(uri));
    match *head {
        Head::Bool(value) => value.to_string(),
        Head::Int(value) => value.to_string(),
        Head::Unsigned(value) => value.to_string(),
        Head::BigInteger(digits) => format!("{} {}", wire::BIG_INTEGER_CLASS, clip(digits)),
        Head::Float(value) => format!("{value:?}"),
        Head::Str(text) | Head::Regex(text) => format!("{:?}", clip(text)),
        Head::Bytes(bytes) => count(bytes.len(), "byte", "bytes"),
        Head::Duration(duration) => clip(&duration.to_string()).into_owned(),
        Head::DataSize(size) => clip(&size.to_string()).into_owned(),
        Head::IntSeq(range) => format!("{} to {} by {}", range.start(), range.end(), range.step()),
        Head::Class(Some((name, uri))) | Head::TypeAlias(Some((name, uri))) => declared(name, uri),
        Head::Object(object) => match count(object.len as usize, "member", "members") {
            members if object.is_dynamic() => members,
            members => format!("{}, {members}", declared(object.class, object.uri)),
        },
        Head::Entries { len, .. } => count(len as usize, "entry", "entries"),
        Head::Items { len, .. } => count(len as usize, "item", "items"),
        _ => String::new(),
    }
}
