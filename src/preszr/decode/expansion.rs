//! The expansion limit.
//!
//! Reading a cell once is free, since the input pays for it. Each further reading is charged, and
//! so is each hole in an array. That alone would let a bomb fill the whole limit before it is
//! refused, so whenever the charge has doubled we also forecast its end from the graph.

use foldhash::HashSet;

use super::spelled_out::SpelledOut;
use crate::error::{Error, Result};
use crate::limits::{Budget, Limit, Limits};
use crate::preszr::wire::{CellNumber, Kind, Message, Payload, Slot, Visit};
use crate::text::json::Cursor;

pub(super) struct Expansion<'a> {
    charged: u64,
    /// The charge past which the limit is looked at.
    checkpoint: u64,
    limit: u64,
    /// The properties whose containers the type has skipped since the last checkpoint. They are
    /// kept from the first checkpoint on, which most documents never reach.
    skipped_names: Option<HashSet<&'a [u8]>>,
    /// Whether it has skipped any other container since then.
    is_selective: bool,
    has_read_holes: bool,
    /// What an element of a buffer was last charged: more if the type made a value of it.
    element_cost: u64,
}

impl<'a> Expansion<'a> {
    /// A forecast takes a pass over the input, so the first waits until it costs little in comparison.
    #[inline]
    pub(super) fn new(limits: &Limits, input_len: usize) -> Self {
        let (limit, first_checkpoint) = (limits.expansion(), (1 << 20) + 4 * input_len as u64);
        Expansion {
            charged: 0,
            checkpoint: limit.min(first_checkpoint),
            limit,
            skipped_names: None,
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

    /// Notes that the reference to `cell` at the offset `slot` was not followed.
    #[inline]
    pub(super) fn note_skipped(&mut self, message: &Message<'a>, slot: usize, cell: CellNumber) {
        let last = message.bytes(cell).last();
        if last.is_some_and(|last| matches!(last, b']' | b'}') || last.is_ascii_whitespace()) {
            if let Some(names) = &mut self.skipped_names
                && let Some(name) = name_before(message, slot)
            {
                names.insert(name);
            } else {
                self.is_selective = true;
            }
        }
    }

    pub(super) fn charge(&mut self, message: &mut Message<'_>, cost: u64) -> Result<()> {
        self.charged = self.charged.saturating_add(cost);
        if self.charged <= self.checkpoint {
            return Ok(());
        }
        // A type goes on skipping the same names. What else it will skip cannot be told.
        let is_foreseeable = !std::mem::take(&mut self.is_selective);
        let skipped = self.skipped_names.replace(HashSet::default()).unwrap_or_default();
        if self.charged > self.limit
            || (is_foreseeable && self.forecast(message, &skipped) > self.limit)
        {
            return Err(Error::over_limit(Limit::Expansion, self.limit));
        }
        self.checkpoint = self.limit.min(self.charged.saturating_mul(2));
        Ok(())
    }

    /// The charge for following every path from the root to the cells that have been read so far.
    /// Other cells may be ones that the type leaves out, as it does the properties named in
    /// `skipped`, and a cycle is an error of its own.
    #[cold]
    fn forecast(&self, message: &mut Message<'_>, skipped: &HashSet<&[u8]>) -> u64 {
        const UNSEEN: u64 = u64::MAX;
        let Some(root) = message.root() else { return 0 };
        // An open cell's size is zero.
        let mut sizes = vec![UNSEEN; message.last_cell() as usize + 1];
        sizes[root as usize] = 0;
        let mut open = vec![(root, References::of(message, root), 0_u64)];
        let mut free = 0_u64;
        while let Some((cell, references, inner_size)) = open.last_mut() {
            let size = match references.next(message, skipped) {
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

/// The name as written, from its last escaped quote on, if the slot at `slot` is a property's.
fn name_before<'a>(message: &Message<'a>, slot: usize) -> Option<&'a [u8]> {
    let key = message.text.as_bytes()[..slot].trim_ascii_end().strip_suffix(b":")?;
    key.trim_ascii_end().strip_suffix(b"\"")?.rsplit(|&byte| byte == b'"').next()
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

    fn next(&mut self, message: &Message<'_>, skipped: &HashSet<&[u8]>) -> Option<CellNumber> {
        loop {
            let rest = message.text.as_bytes().get(self.at as usize..self.end as usize)?;
            let quote = self.at as usize + rest.iter().position(|&byte| byte == b'"')?;
            let mut string = Cursor::new(message.text, quote);
            let mut after = string;
            after.skip_string().ok()?;
            self.at = after.at as u32;
            if !after.eat(b':')
                && let Ok(Slot::Reference(cell)) = message.slot(&mut string)
                && !name_before(message, quote).is_some_and(|name| skipped.contains(name))
            {
                return Some(cell);
            }
        }
    }
}
