//! Keeps the names in a file from becoming source.

use std::borrow::Cow;
use std::fmt::Write;

use super::modifiers::KEYWORDS as MODIFIERS;
use crate::sksl::Version;

/// Starts every changed name. Names that start with it are changed too, so no two print alike.
const ESCAPED: &str = "_esc_";

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "break", "case", "continue", "default", "discard", "do", "else", "false", "for", "if", "inout",
    "layout", "return", "struct", "switch", "true", "while",
];

/// `name` if it is an identifier, and otherwise an identifier that spells it in hex.
pub(super) fn identifier(name: &str, version: Version) -> Cow<'_, str> {
    if is_identifier(name) && !name.starts_with(ESCAPED) && !is_keyword(name, version) {
        return name.into();
    }
    let mut out = ESCAPED.to_owned();
    for byte in name.bytes() {
        if byte.is_ascii_alphanumeric() {
            out.push(byte.into());
        } else {
            let _ = write!(out, "_{byte:02x}");
        }
    }
    out.into()
}

fn is_identifier(name: &str) -> bool {
    name.bytes().next().is_some_and(|first| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$'))
}

fn is_keyword(name: &str, version: Version) -> bool {
    let missing = version.dialect().missing_modifiers;
    KEYWORDS.contains(&name)
        || MODIFIERS.iter().any(|&(flag, keyword)| keyword == name && !missing.contains(flag))
}
