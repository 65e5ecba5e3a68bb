//! What reading a cell again is charged.

use crate::limits::Budget;
use crate::preszr::wire::{CellNumber, Key, Kind, Message};

/// The cost of a cell's text and slots. Bytes are charged for apart, once they are decoded.
pub(super) fn text_cost(message: &Message<'_>, cell: CellNumber) -> u64 {
    let (text, start) = (message.bytes(cell), message.start(cell));
    let (len, values) = match (message.kind(cell), start.peek()) {
        (Kind::Buffer | Kind::SharedBuffer, _) | (Kind::View(_), Some(b'"')) => {
            (start.at - message.end(cell - 1), 1)
        }
        (_, Some(b'[' | b'{')) => (text.len(), 1 + text.iter().filter(|&&b| b == b',').count()),
        _ => (text.len(), 1),
    };
    len as u64 + values as u64 * Budget::VALUE + conversion_cost(&text[..len.min(text.len())])
}

/// The length of a symbol's name or description, which is in the header.
pub(super) fn symbol_cost(message: &Message<'_>, cell: CellNumber) -> u64 {
    match (message.key(cell), message.metadata(cell)) {
        (Some(Key::Symbol(name)), _) => name.len() as u64,
        (_, Some(mut text)) if text.peek() == Some(b'"') => {
            let start = text.at;
            text.skip_string().map_or(0, |()| (text.at - start) as u64)
        }
        _ => 0,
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
