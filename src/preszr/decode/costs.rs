//! What reading a cell again is charged.

use crate::limits::Budget;
use crate::preszr::wire::{CellNumber, Key, Kind, Message};

/// A charge against the expansion limit.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    pub(super) bytes: u64,
    /// How many values in sequences and maps it is for.
    pub(super) copies: u64,
}

impl Cost {
    /// Of a cell's text and slots. Bytes are charged for apart, once they are decoded.
    pub(super) fn of_cell(message: &Message<'_>, cell: CellNumber) -> Self {
        let (text, start) = (message.bytes(cell), message.start(cell));
        let (len, copies) = match (message.kind(cell), start.peek()) {
            (Kind::Buffer | Kind::SharedBuffer, _) | (Kind::View(_), Some(b'"')) => {
                (start.at - message.end(cell - 1), 0)
            }
            (Kind::View(_) | Kind::RegExp, _) => (text.len(), 0),
            (_, Some(b'[' | b'{')) => (text.len(), 1 + memchr::memchr_iter(b',', text).count()),
            _ => (text.len(), 0),
        };
        let values = copies.max(1) as u64 * Budget::VALUE;
        let bytes = len as u64 + values + conversion_cost(&text[..len.min(text.len())]);
        Cost { bytes, copies: copies as u64 }
    }

    /// Of values that have no text: holes, and the elements of a buffer.
    pub(super) fn of_values(count: u64) -> Self {
        Cost { bytes: count * Budget::VALUE, copies: count }
    }

    pub(super) fn of_bytes(len: usize) -> Self {
        Cost { bytes: len as u64, copies: 0 }
    }

    /// Of a symbol's name or description, which is in the header.
    pub(super) fn of_symbol(message: &Message<'_>, cell: CellNumber) -> Self {
        Cost::of_bytes(match (message.key(cell), message.metadata(cell)) {
            (Some(Key::Symbol(name)), _) => name.len(),
            (_, Some(mut text)) if text.peek() == Some(b'"') => {
                let start = text.at;
                text.skip_string().map_or(0, |()| text.at - start)
            }
            _ => 0,
        })
    }
}

/// The cost of the BigInts in a cell's text. Two digits make about a byte.
fn conversion_cost(text: &[u8]) -> u64 {
    const NEGLIGIBLE_LEN: usize = 256;
    if text.len() <= NEGLIGIBLE_LEN || text.trim_ascii_start().starts_with(b"\"") {
        return 0;
    }
    let numbers = text.split(|byte| !byte.is_ascii_digit());
    numbers.map(|digits| Budget::conversion(digits.len() as u64 / 2)).sum()
}
