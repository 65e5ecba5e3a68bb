//! The expansion limit.
//!
//! Reading a cell once is free, since the input pays for it. Each further reading is charged, and
//! so is each hole in an array. That alone would let a bomb fill the whole limit before it is
//! refused, so whenever the charge has doubled we also forecast its end from the graph.

use super::spelled_out::SpelledOut;
use crate::error::{Error, Result};
use crate::limits::{Budget, Limit, Limits};
use crate::preszr::wire::{CellNumber, Kind, Message, Payload, Slot, Visit};
use crate::text::json::Cursor;

pub(super) struct Expansion {
    charged: u64,
    /// The charge past which the limit is looked at.
    checkpoint: u64,
    limit: u64,
    /// Whether the type has passed over a container since the last checkpoint.
    is_selective: bool,
    has_read_holes: bool,
    /// What an element of a buffer was last charged: more if the type made a value of it.
    element_cost: u64,
}

impl Expansion {
    /// A forecast takes a pass over the input, so the first waits until it costs little in comparison.
    #[inline]
    pub(super) fn new(limits: &Limits, input_len: usize) -> Self {
        let (limit, first_checkpoint) = (limits.expansion(), (1 << 20) + 4 * input_len as u64);
        Expansion {
            charged: 0,
            checkpoint: limit.min(first_checkpoint),
            limit,
            is_selective: false,
            has_read_holes: false,
            element_cost: 1,
        }
    }

    /// Charges for a string cell of `len` bytes, unless that would pass the checkpoint.
    #[inline(always)]
    pub(super) fn try_repeat_string(&mut self, len: usize) -> bool {
        let charged = self.charged + Budget::VALUE + len as u64;
        let is_within = charged <= self.checkpoint;
        if is_within {
            self.charged = charged;
        }
        is_within
    }

    pub(super) fn repeat(&mut self, message: &mut Message<'_>, cell: CellNumber) -> Result<()> {
        let cost = text_cost(message, cell);
        self.charge(message, cost)
    }

    pub(super) fn repeat_bytes(
        &mut self,
        message: &mut Message<'_>,
        count: u64,
        each: u64,
    ) -> Result<()> {
        self.element_cost = each;
        self.charge(message, count * each)
    }

    pub(super) fn spell_out_holes(&mut self, message: &mut Message<'_>, holes: u64) -> Result<()> {
        self.has_read_holes = true;
        self.charge(message, holes * Budget::VALUE)
    }

    #[inline]
    pub(super) fn note_skipped(&mut self, message: &Message<'_>, cell: CellNumber) {
        self.is_selective = self.is_selective || message.start(cell).peek() != Some(b'"');
    }

    pub(super) fn charge(&mut self, message: &mut Message<'_>, cost: u64) -> Result<()> {
        self.charged = self.charged.saturating_add(cost);
        if self.charged <= self.checkpoint {
            return Ok(());
        }
        // What a selective type will read cannot be told from the graph.
        let is_foreseeable = !std::mem::take(&mut self.is_selective);
        if self.charged > self.limit || (is_foreseeable && self.forecast(message) > self.limit) {
            return Err(Error::over_limit(Limit::Expansion, self.limit));
        }
        self.checkpoint = self.limit.min(self.charged.saturating_mul(2));
        Ok(())
    }

    /// The charge for following every path from the root to the cells that have been read so far.
    /// Other cells may be ones that the type leaves out, and a cycle is an error of its own.
    #[cold]
    fn forecast(&self, message: &mut Message<'_>) -> u64 {
        const UNSEEN: u64 = u64::MAX;
        let Some(root) = message.root() else { return 0 };
        // An open cell's size is zero.
        let mut sizes = vec![UNSEEN; message.last_cell() as usize + 1];
        sizes[root as usize] = 0;
        let mut open = vec![(root, References::of(message, root), 0_u64)];
        let mut free = 0_u64;
        while let Some((cell, references, inner_size)) = open.last_mut() {
            let size = match references.next(message) {
                Some(child) if sizes[child as usize] == UNSEEN => {
                    sizes[child as usize] = 0;
                    open.push((child, References::of(message, child), 0));
                    continue;
                }
                Some(child) => sizes[child as usize],
                None => {
                    let (repeated, always) = self.costs(message, *cell);
                    free = free.saturating_add(repeated);
                    let size = inner_size.saturating_add(repeated + always).min(UNSEEN - 1);
                    sizes[*cell as usize] = size;
                    open.pop();
                    size
                }
            };
            if let Some((_, _, parent_size)) = open.last_mut() {
                *parent_size = parent_size.saturating_add(size);
            }
        }
        sizes[root as usize].saturating_sub(free)
    }

    /// What a cell is expected to cost on each reading but the first, and on every reading.
    fn costs(&self, message: &mut Message<'_>, cell: CellNumber) -> (u64, u64) {
        let is_read = |message: &Message<'_>, cell| message.visit(cell) != Visit::Unread;
        let text = if is_read(message, cell) { text_cost(message, cell) } else { 0 };
        let kind = message.kind(cell);
        let size = if let Kind::View(view) = kind { view.element_size() } else { 1 };
        let cost_of = |bytes: usize| (bytes / size) as u64 * self.element_cost;
        let has_more = matches!(kind, Kind::View(_) | Kind::Buffer | Kind::SharedBuffer)
            || (kind == Kind::SparseArray && self.has_read_holes);
        match has_more.then(|| message.payload(cell)) {
            Some(Ok(Payload::Properties { names, .. })) => {
                (text, SpelledOut::sparse(names).map_or(0, |sparse| sparse.holes() * Budget::VALUE))
            }
            Some(Ok(Payload::Bytes(bytes))) if is_read(message, cell) => (cost_of(bytes.len()), 0),
            // The first view of a buffer is free, and we take that to be the one just after it.
            Some(Ok(Payload::View { buffer, bytes, .. })) if is_read(message, buffer) => {
                let cost = cost_of(bytes.len());
                if buffer + 1 == cell { (text + cost, 0) } else { (text, cost) }
            }
            _ => (text, 0),
        }
    }
}

/// The cost of a cell's text and slots. Bytes are charged for apart, once they are decoded.
fn text_cost(message: &Message<'_>, cell: CellNumber) -> u64 {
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

/// The cost of the BigInts in a cell's text. Two digits make about a byte.
fn conversion_cost(text: &[u8]) -> u64 {
    const NEGLIGIBLE_LEN: usize = 256;
    if text.len() <= NEGLIGIBLE_LEN || text.trim_ascii_start().starts_with(b"\"") {
        return 0;
    }
    let numbers = text.split(|byte| !byte.is_ascii_digit());
    numbers.map(|digits| Budget::conversion(digits.len() as u64 / 2)).sum()
}

/// The references among a cell's values, as far as its text is valid.
struct References {
    at: u32,
    end: u32,
}

impl References {
    fn of(message: &Message<'_>, cell: CellNumber) -> Self {
        let (start, end) = (message.start(cell), message.end(cell));
        let has_slots = matches!(start.peek(), Some(b'[' | b'{'))
            && !matches!(message.kind(cell), Kind::RegExp | Kind::View(_));
        References { at: if has_slots { start.at } else { end } as u32, end: end as u32 }
    }

    fn next(&mut self, message: &Message<'_>) -> Option<CellNumber> {
        loop {
            let rest = message.text.as_bytes().get(self.at as usize..self.end as usize)?;
            let quote = self.at as usize + rest.iter().position(|&byte| byte == b'"')?;
            let mut string = Cursor::new(message.text, quote);
            let mut after = string;
            after.skip_string().ok()?;
            self.at = after.at as u32;
            if !after.eat(b':')
                && let Ok(Slot::Reference(cell)) = message.slot(&mut string)
            {
                return Some(cell);
            }
        }
    }
}
