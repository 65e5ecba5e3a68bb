//! The pretty form.

use super::{MAX_LEN, too_large};
use crate::error::Result;
use crate::text::json::is_blank;
use crate::text::scan::find_special;

/// Only a custom payload nests deeper, and indenting it all the way would be quadratic.
const DEEPEST_INDENT: usize = 32;

/// Lays out valid JSON as `JSON.stringify(value, null, 2)` does.
pub(crate) fn indent(json: &[u8]) -> Result<Vec<u8>> {
    let mut out = Vec::with_capacity(json.len() * 2);
    let break_line = |out: &mut Vec<u8>, depth: usize| {
        out.push(b'\n');
        out.resize(out.len() + 2 * depth.min(DEEPEST_INDENT), b' ');
    };
    let (mut at, mut depth, mut just_opened) = (0, 0, false);
    while let Some(&byte) = json.get(at) {
        let start = at;
        at += 1;
        if is_blank(byte) {
            continue;
        }
        let closes = matches!(byte, b']' | b'}');
        depth -= usize::from(closes);
        if closes != just_opened {
            break_line(&mut out, depth);
        }
        just_opened = matches!(byte, b'[' | b'{');
        depth += usize::from(just_opened);
        if byte == b'"' {
            at = find_special(json, at);
            while json.get(at) == Some(&b'\\') {
                at = find_special(json, at + 2);
            }
            at += 1;
        }
        out.extend_from_slice(&json[start..at]);
        match byte {
            b',' => break_line(&mut out, depth),
            b':' => out.push(b' '),
            _ => {}
        }
    }
    if out.len() > MAX_LEN { Err(too_large()) } else { Ok(out) }
}
