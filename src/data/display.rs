//! [`Data`] as text for people: like JSON, with rich values named.

use std::fmt::{self, Display, Write};

use super::Data;

/// On one line, or with `{:#}` indented. It is not meant to be parsed.
impl Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_data(f, self, 0)
    }
}

fn write_data(f: &mut fmt::Formatter<'_>, data: &Data, depth: usize) -> fmt::Result {
    match data {
        Data::Null => f.write_str("null"),
        Data::Bool(value) => write!(f, "{value}"),
        Data::Integer(value) => write!(f, "{value}"),
        Data::Float(value) => f.write_str(zmij::Buffer::new().format(*value)),
        Data::String(text) => write!(f, "{text:?}"),
        Data::Bytes(bytes) => write!(f, "b\"{}\"", bytes.escape_ascii()),
        Data::Seq(items) => write_items(f, "[", items.iter().map(|item| (None, item)), ']', depth),
        Data::Set(items) => {
            write_items(f, "set[", items.iter().map(|item| (None, item)), ']', depth)
        }
        Data::Map(map) => {
            write_items(f, "{", map.iter().map(|(key, value)| (Some(key), value)), '}', depth)
        }
        Data::Time(time) => write!(f, "time({time})"),
        Data::Duration(duration) => write!(f, "duration({duration})"),
        Data::Uuid(uuid) => write!(f, "uuid({uuid})"),
        Data::Regex(regex) => write!(f, "regex({:?})", regex.to_string()),
    }
}

fn write_items<'a>(
    f: &mut fmt::Formatter<'_>,
    open: &str,
    items: impl ExactSizeIterator<Item = (Option<&'a Data>, &'a Data)>,
    close: char,
    depth: usize,
) -> fmt::Result {
    let indented = f.alternate() && items.len() > 0;
    f.write_str(open)?;
    for (index, (key, value)) in items.enumerate() {
        if index > 0 {
            f.write_str(if indented { "," } else { ", " })?;
        }
        if indented {
            new_line(f, depth + 1)?;
        }
        if let Some(key) = key {
            write!(f, "{key}: ")?;
        }
        write_data(f, value, depth + 1)?;
    }
    if indented {
        new_line(f, depth)?;
    }
    f.write_char(close)
}

fn new_line(f: &mut fmt::Formatter<'_>, depth: usize) -> fmt::Result {
    write!(f, "\n{}", "  ".repeat(depth))
}
