//! Pkl's spelling of strings, numbers and names.

use std::borrow::Cow;
use std::fmt::Write;

use crate::error::{Error, clip};

/// Keywords, and the words that are reserved for later.
const KEYWORDS: &[&str] = &[
    "_",
    "abstract",
    "amends",
    "as",
    "case",
    "class",
    "const",
    "delete",
    "else",
    "extends",
    "external",
    "false",
    "fixed",
    "for",
    "function",
    "hidden",
    "if",
    "import",
    "in",
    "is",
    "let",
    "local",
    "module",
    "new",
    "nothing",
    "null",
    "open",
    "out",
    "outer",
    "override",
    "protected",
    "read",
    "record",
    "super",
    "switch",
    "this",
    "throw",
    "trace",
    "true",
    "typealias",
    "unknown",
    "vararg",
    "when",
];

/// Whether `c` would end a line, reorder it on screen, or be taken by Pkl for the end of the file.
pub(crate) fn must_escape(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        || matches!(c, '\u{7fff}' | '\u{feff}' | '\u{ffff}')
}

/// A string literal on one line. Escaping every backslash rules out interpolation.
pub(crate) fn string(text: &str) -> String {
    let mut literal = String::with_capacity(text.len() + 2);
    literal.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => literal.extend(c.escape_default()),
            _ if must_escape(c) => literal.extend(c.escape_unicode()),
            _ => literal.push(c),
        }
    }
    literal.push('"');
    literal
}

/// Those that are not finite are divisions, since a property could shadow `NaN` or `Infinity`.
pub(crate) fn float(value: f64) -> String {
    if value.is_finite() {
        return zmij::Buffer::new().format(value).replace("e+", "e");
    }
    format!("({:?} / 0.0)", if value.is_nan() { 0.0 } else { value.signum() })
}

/// A Duration or a DataSize.
pub(crate) fn quantity(amount: f64, unit: &str) -> String {
    let text = float(amount);
    // An Int has no negative zero.
    let whole = text.strip_suffix(".0").filter(|&whole| whole != "-0");
    format!("{}.{unit}", whole.unwrap_or(&text))
}

pub(super) fn bytes(bytes: &[u8]) -> String {
    let mut literal = String::from("Bytes(");
    for (index, byte) in bytes.iter().enumerate() {
        let _ = write!(literal, "{}{byte}", if index == 0 { "" } else { ", " });
    }
    literal + ")"
}

/// `name` as a property's. `None` if backticks cannot quote it, since they have no escapes, or if
/// it is `default`, which every Dynamic hides.
pub(crate) fn property(name: &str) -> Option<Cow<'_, str>> {
    if matches!(name, "" | "default") || name.chars().any(|c| c == '`' || must_escape(c)) {
        return None;
    }
    let is_bare = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !name.starts_with(|c: char| c.is_ascii_digit())
        && !KEYWORDS.contains(&name);
    Some(if is_bare { name.into() } else { format!("`{name}`").into() })
}

pub(super) fn beyond_int(digits: &str) -> Error {
    Error::data(format_args!("the integer {} does not fit Pkl's 64-bit Int", clip(digits)))
}
