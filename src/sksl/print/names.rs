//! Keeps the names in a file from becoming source.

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

/// Appends `name` if it is an identifier, and otherwise an identifier that spells it in hex.
pub(super) fn push_identifier(out: &mut String, name: &str, version: Version) {
    if is_identifier(name) && !name.starts_with(ESCAPED) && !is_keyword(name, version) {
        return out.push_str(name);
    }
    out.push_str(ESCAPED);
    for byte in name.bytes() {
        if byte.is_ascii_alphanumeric() {
            out.push(byte.into());
        } else {
            let _ = write!(out, "_{byte:02x}");
        }
    }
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
