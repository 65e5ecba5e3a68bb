//! The spelling of scalars and keys. It keeps to what the structom crate can parse.

use std::fmt::Display;
use std::io::Write as _;

use crate::primitives::float;
use crate::structom::text::lex::{is_name_part, is_name_start};
use crate::structom::text::wire::{KEY_PREFIX, NAN_MARK, USUAL_NAN};
use crate::text::scan::find_special;

pub(crate) fn display(out: &mut Vec<u8>, value: impl Display) {
    // Writing to a vector does not fail.
    let _ = write!(out, "{value}");
}

#[inline]
pub(crate) fn integer(out: &mut Vec<u8>, value: impl itoa::Integer) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

#[inline]
pub(crate) fn f64(out: &mut Vec<u8>, value: f64) {
    if value.is_finite() {
        out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
    } else {
        not_finite(out, value);
    }
}

#[inline]
pub(crate) fn f32(out: &mut Vec<u8>, value: f32) {
    /// The one magnitude whose shortest digits give another `f32` when they are read as an `f64`
    /// first, as serde does under `flatten` and `untagged`.
    const ROUNDS_TWICE: f32 = 7.038531e-26;
    if value.is_finite() && value.abs() != ROUNDS_TWICE {
        out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
    } else {
        f64(out, float::widen(value));
    }
}

#[cold]
fn not_finite(out: &mut Vec<u8>, value: f64) {
    match value {
        f64::INFINITY => display(out, "inf"),
        f64::NEG_INFINITY => display(out, "-inf"),
        _ if value.to_bits() == USUAL_NAN.to_bits() => display(out, "nan"),
        _ => display(out, format_args!("@{NAN_MARK}(\"{:016x}\") nan", value.to_bits())),
    }
}

#[inline]
pub(crate) fn string(out: &mut Vec<u8>, text: &str) {
    let bytes = text.as_bytes();
    out.reserve(bytes.len() + 2);
    out.push(b'"');
    match find_special(bytes, 0) {
        end if end == bytes.len() => out.extend_from_slice(bytes),
        _ => escaped(out, bytes, false),
    }
    out.push(b'"');
}

#[inline(never)]
fn escaped(out: &mut Vec<u8>, bytes: &[u8], all_in_hex: bool) {
    let mut start = 0;
    loop {
        let special = find_special(bytes, start);
        out.extend_from_slice(&bytes[start..special]);
        let Some(&byte) = bytes.get(special) else { return };
        let letter = match byte {
            _ if all_in_hex => None,
            // The structom crate panics on `\\\"`.
            b'"' if bytes[..special].ends_with(b"\\") => None,
            b'"' | b'\\' => Some(byte),
            b'\n' => Some(b'n'),
            b'\r' => Some(b'r'),
            b'\t' => Some(b't'),
            0 => Some(b'0'),
            _ => None,
        };
        match letter {
            Some(letter) => out.extend_from_slice(&[b'\\', letter]),
            None => display(out, format_args!("\\x{byte:02x}")),
        }
        start = special + 1;
    }
}

/// Whether the structom crate takes `name` without quotes. It folds away for a derived field.
#[inline(always)]
pub(crate) fn is_bare(name: &str) -> bool {
    /// Tests both ends at once, without a branch for each byte.
    #[inline(always)]
    fn ends_fit<const N: usize>(bytes: &[u8]) -> bool {
        bytes.first_chunk::<N>().is_some_and(|first| fit(first))
            & bytes.last_chunk::<N>().is_some_and(|last| fit(last))
    }
    #[inline(always)]
    fn fit(bytes: &[u8]) -> bool {
        bytes.iter().fold(true, |fit, &byte| fit & is_name_part(byte) & (byte != b'-'))
    }
    let bytes = name.as_bytes();
    bytes.first().is_some_and(|&first| is_name_start(first))
        && match bytes.len() {
            4..8 => ends_fit::<4>(bytes),
            8..16 => ends_fit::<8>(bytes),
            16..=32 => ends_fit::<16>(bytes),
            _ => fit(bytes),
        }
}

/// A key or a field name.
#[inline(always)]
pub(crate) fn name(out: &mut Vec<u8>, name: &str) {
    if is_bare(name) { out.extend_from_slice(name.as_bytes()) } else { string(out, name) }
}

/// The marked string that holds the notation of a key.
pub(crate) fn marked_key(out: &mut Vec<u8>, notation: &[u8]) {
    out.extend_from_slice(KEY_PREFIX.as_bytes());
    out.push(b'"');
    // With `\\` and `\"`, a key inside a key would double in size at every level.
    let is_nested = memchr::memmem::find(notation, b"[@key(").is_some();
    escaped(out, notation, is_nested);
    out.push(b'"');
}
