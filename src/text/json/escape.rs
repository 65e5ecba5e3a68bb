//! Writing strings, with the escapes that serde_json and `JSON.stringify` both choose.

use crate::text::scan::find_special;

/// Appends `text` in quotes.
#[inline]
pub(crate) fn write_string(out: &mut Vec<u8>, text: &str) {
    out.reserve(text.len() + 2);
    out.push(b'"');
    write_escaped(out, text);
    out.push(b'"');
}

/// Appends `text` as it stands between quotes.
#[inline]
pub(crate) fn write_escaped(out: &mut Vec<u8>, text: &str) {
    let bytes = text.as_bytes();
    match find_special(bytes, 0) {
        end if end == bytes.len() => out.extend_from_slice(bytes),
        special => write_with_escapes(out, bytes, special),
    }
}

#[inline(never)]
fn write_with_escapes(out: &mut Vec<u8>, bytes: &[u8], mut special: usize) {
    let mut start = 0;
    while let Some(&byte) = bytes.get(special) {
        out.extend_from_slice(&bytes[start..special]);
        match byte {
            b'"' | b'\\' => out.extend_from_slice(&[b'\\', byte]),
            0x08 => out.extend_from_slice(b"\\b"),
            0x0c => out.extend_from_slice(b"\\f"),
            b'\n' => out.extend_from_slice(b"\\n"),
            b'\r' => out.extend_from_slice(b"\\r"),
            b'\t' => out.extend_from_slice(b"\\t"),
            _ => {
                let hex = |nibble: u8| b"0123456789abcdef"[usize::from(nibble)];
                out.extend_from_slice(&[b'\\', b'u', b'0', b'0', hex(byte >> 4), hex(byte & 0xf)]);
            }
        }
        start = special + 1;
        special = find_special(bytes, start);
    }
    out.extend_from_slice(&bytes[start..]);
}
