//! Adding and removing the white space in valid JSON.

use std::ops::Range;

use super::{MAX_LEN, too_large};
use crate::error::Result;
use crate::text::json::blank_len;
use crate::text::scan::find_special;

/// Only a custom payload nests deeper, and indenting it all the way would be quadratic.
const DEEPEST_INDENT: usize = 32;

/// Each string, and each other byte that is not white space.
fn pieces(json: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + blank_len(json.get(at..)?);
        at = start + 1;
        if *json.get(start)? == b'"' {
            at = find_special(json, at);
            while json.get(at) == Some(&b'\\') {
                at = find_special(json, at + 2);
            }
            at += 1;
        }
        Some(start..at)
    })
}

pub(crate) fn compact(json: &str) -> String {
    pieces(json.as_bytes()).map(|piece| &json[piece]).collect()
}

/// Lays out JSON as `JSON.stringify(value, null, 2)` does.
pub(crate) fn indent(json: &[u8]) -> Result<Vec<u8>> {
    let mut out = Vec::with_capacity(json.len() * 2);
    let break_line = |out: &mut Vec<u8>, depth: usize| {
        out.push(b'\n');
        out.resize(out.len() + 2 * depth.min(DEEPEST_INDENT), b' ');
    };
    let (mut depth, mut just_opened) = (0, false);
    for piece in pieces(json) {
        let first = json[piece.start];
        let closes = matches!(first, b']' | b'}');
        depth -= usize::from(closes);
        // An empty container stays on one line.
        if closes != just_opened {
            break_line(&mut out, depth);
        }
        just_opened = matches!(first, b'[' | b'{');
        depth += usize::from(just_opened);
        out.extend_from_slice(&json[piece]);
        match first {
            b',' => break_line(&mut out, depth),
            b':' => out.push(b' '),
            _ => {}
        }
    }
    if out.len() > MAX_LEN { Err(too_large()) } else { Ok(out) }
}
