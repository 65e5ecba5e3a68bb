//! Keeps the names in a file from becoming source, and from clashing.

use std::borrow::Cow;
use std::fmt::Write;

use foldhash::{HashMap, HashSet};

use crate::sksl::ast::Version;
use crate::sksl::capture::{Address, Clashes};
use crate::sksl::words::{GLSL_PREFIX, is_identifier, is_keyword};

/// Starts every changed name. Names that start with it are changed too, so no two print alike.
const ESCAPED: &str = "_esc_";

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

/// For each name that clashes, the same with a number, which nothing else in the source has.
pub(super) fn replacements(clashes: &Clashes<'_>, version: Version) -> HashMap<Address, String> {
    let mut taken: HashSet<_> =
        clashes.in_use.iter().map(|name| identifier(name, version)).collect();
    let mut last_numbers = HashMap::<&str, usize>::default();
    let mut replacements = HashMap::default();
    for &name in &clashes.names {
        let prefix = if format!("{name}_").starts_with(GLSL_PREFIX) { "_" } else { "" };
        let number = last_numbers.entry(name).or_default();
        loop {
            *number += 1;
            let candidate = format!("{prefix}{}_{number}", identifier(name, version));
            if taken.insert(candidate.clone().into()) {
                replacements.insert(std::ptr::from_ref(name), candidate);
                break;
            }
        }
    }
    replacements
}
