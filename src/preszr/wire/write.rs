//! The pieces of a message that the encoder and the model both write.

use super::number::{append_block, packed_digits, write_digits};
use super::{CellNumber, Key};
use crate::text::json::write_string;

/// Appends a reference and a comma.
#[inline(always)]
pub(crate) fn write_reference(out: &mut Vec<u8>, cell: CellNumber) {
    if cell < 100_000_000 {
        let (digits, len) = packed_digits(cell);
        let mut block = [b'"'; 16];
        block[1..9].copy_from_slice(&digits.to_le_bytes());
        let start = out.len();
        append_block(out, block, len + 3);
        out[start + len + 1..].copy_from_slice(b"\",");
    } else {
        write_long_reference(out, cell);
    }
}

#[cold]
fn write_long_reference(out: &mut Vec<u8>, cell: CellNumber) {
    out.extend_from_slice(format!("\"{cell}\",").as_bytes());
}

/// Appends a cell's number as an object's key, and a colon.
pub(crate) fn write_cell_key(out: &mut Vec<u8>, cell: CellNumber) {
    write_reference(out, cell);
    out.pop();
    out.push(b':');
}

/// Ends a container in which every item is followed by a comma, and adds the container's own.
#[inline(always)]
pub(crate) fn close(out: &mut Vec<u8>, bracket: u8) {
    match out.last_mut() {
        Some(last @ b',') => *last = bracket,
        _ => out.push(bracket),
    }
    out.push(b',');
}

/// Appends a buffer's payload and a comma.
pub(crate) fn write_base64(out: &mut Vec<u8>, bytes: &[u8]) {
    out.push(b'"');
    base64_simd::STANDARD.encode_append(bytes, out);
    out.extend_from_slice(b"\",");
}

/// Appends a view's payload and a comma.
pub(crate) fn write_view(out: &mut Vec<u8>, buffer: CellNumber, offset: usize, len: usize) {
    out.push(b'[');
    write_reference(out, buffer);
    write_digits(out, offset as u64);
    out.push(b',');
    write_digits(out, len as u64);
    out.extend_from_slice(b"],");
}

/// Appends the start of a message, up to the comma after its header.
pub(crate) fn write_header<'h>(
    out: &mut Vec<u8>,
    keys: impl IntoIterator<Item = &'h Key>,
    key_map: &[(CellNumber, u32)],
    metadata: &[(CellNumber, &str)],
    root: CellNumber,
) {
    out.extend_from_slice(b"[[\"2\",[");
    for key in keys {
        write_string(out, &key.to_string());
        out.push(b',');
    }
    close(out, b']');
    out.push(b'{');
    for &(cell, index) in key_map {
        write_cell_key(out, cell);
        write_digits(out, index.into());
        out.push(b',');
    }
    close(out, b'}');
    out.push(b'{');
    for &(cell, json) in metadata {
        write_cell_key(out, cell);
        out.extend_from_slice(json.as_bytes());
        out.push(b',');
    }
    close(out, b'}');
    write_digits(out, root.into());
    out.extend_from_slice(b"],");
}

/// Appends a RegExp's payload and a comma. `flags` is `None` for a bare pattern, one that did not
/// come from JavaScript. It gets `[source, ""]`, which JavaScript reads and never writes.
pub(crate) fn write_regexp(
    out: &mut Vec<u8>,
    flags: Option<&str>,
    write_source: impl FnOnce(&mut Vec<u8>),
) {
    if flags == Some("") {
        write_source(out);
    } else {
        out.push(b'[');
        write_source(out);
        out.push(b',');
        write_string(out, flags.unwrap_or_default());
        out.push(b']');
    }
    out.push(b',');
}
