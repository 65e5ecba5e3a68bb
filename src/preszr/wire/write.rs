//! The pieces of a message that the encoder and the model both write.

use super::number::{EIGHT_DIGITS, append_block, has_room, packed_digits, write_digits};
use super::{CellNumber, Key};
use crate::text::json::write_string;

/// A reference with its text ready, which is quick to move on to the next cell.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reference {
    cell: CellNumber,
    /// With its quotes and a comma, the first byte lowest.
    text: u128,
    len: u8,
    /// What adds one to the last digit.
    step: u128,
    /// How often that can be done before the digit passes 9.
    steps_left: u8,
}

impl Reference {
    #[inline(always)]
    fn new(cell: CellNumber) -> Self {
        let (digits, count) = if cell < EIGHT_DIGITS {
            let (digits, count) = packed_digits(cell);
            (digits.into(), count)
        } else {
            long_digits(cell)
        };
        let end = u128::from(u16::from_le_bytes(*b"\",")) << (8 * count);
        Reference {
            cell,
            text: (digits | end) << 8 | u128::from(b'"'),
            len: count as u8 + 3,
            step: 1 << (8 * count),
            steps_left: 9 - (cell % 10) as u8,
        }
    }

    #[inline(always)]
    pub(crate) fn cell(&self) -> CellNumber {
        self.cell
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        if self.steps_left == 0 {
            return self.carry();
        }
        self.cell = self.cell.wrapping_add(1);
        self.text += self.step;
        self.steps_left -= 1;
    }

    #[inline(never)]
    fn carry(&mut self) {
        *self = Reference::new(self.cell.wrapping_add(1));
    }

    /// Appends it and a comma.
    #[inline(always)]
    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        append_block(out, self.text.to_le_bytes(), self.len.into());
    }
}

#[cold]
fn long_digits(cell: CellNumber) -> (u128, usize) {
    let digits = cell.to_string();
    (digits.bytes().rev().fold(0, |packed, digit| packed << 8 | u128::from(digit)), digits.len())
}

/// Appends a reference and a comma.
#[inline]
pub(crate) fn write_reference(out: &mut Vec<u8>, cell: CellNumber) {
    Reference::new(cell).write(out);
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
    out.pop_if(|last| *last == b',');
    if has_room(out, 2) {
        out.extend_from_slice(&[bracket, b','])
    } else {
        grow_for(out, [bracket, b','])
    }
}

#[cold]
#[inline(never)]
fn grow_for(out: &mut Vec<u8>, bytes: [u8; 2]) {
    out.extend_from_slice(&bytes);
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
