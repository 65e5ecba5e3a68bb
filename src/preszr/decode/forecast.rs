//! What a reading will be charged by its end, from the graph and from what the type has done so far.

use foldhash::{HashMap, HashSet};

use super::spelled_out::SpelledOut;
use crate::limits::Budget;
use crate::preszr::wire::{CellNumber, Key, Kind, Message, Payload, Slot, Visit};
use crate::text::json::Cursor;

/// More skipped names than this are a map's keys, which say nothing of what comes next.
const MAX_NAMES: usize = 1024;
/// A struct deeper than this many others is taken to read all its properties.
const MAX_STRUCTS: usize = 8;

/// What the type has done, and is taken to go on doing.
#[derive(Default)]
pub(super) struct Habits<'a> {
    /// The properties in which it has skipped a container, and whether it has stuck to that.
    skipped: Option<HashMap<&'a [u8], bool>>,
    /// The cells that it has read as a `Shared`, which it does once.
    shared: Option<HashSet<CellNumber>>,
    /// The cells that it is reading as structs, outermost first, with their fields. The last of the
    /// first `struct_count` may have ended.
    structs: [(CellNumber, &'static [&'static str]); MAX_STRUCTS],
    struct_count: usize,
    is_erratic: bool,
    pub(super) spells_out_holes: bool,
    /// Whether it last made a value of each element of a buffer.
    pub(super) splits_buffers: bool,
}

impl<'a> Habits<'a> {
    /// Notes that the reference to `cell` at the offset `slot` was not followed.
    #[inline]
    pub(super) fn note_skipped(&mut self, message: &Message<'a>, slot: usize, cell: CellNumber) {
        let last = message.bytes(cell).last();
        if last.is_some_and(|last| matches!(last, b']' | b'}') || last.is_ascii_whitespace()) {
            let names = self.skipped.get_or_insert_default();
            match name_before(message, slot) {
                Some(name) if names.len() < MAX_NAMES => _ = names.entry(name).or_insert(true),
                _ => self.is_erratic = true,
            }
        }
    }

    /// Notes that the reference at the offset `slot` was followed to a cell that had been read.
    pub(super) fn note_repeated(&mut self, message: &Message<'a>, slot: usize) {
        if let Some(names) = &mut self.skipped
            && let Some(is_skipped) =
                name_before(message, slot).and_then(|name| names.get_mut(name))
        {
            (*is_skipped, self.is_erratic) = (false, true);
        }
    }

    /// Notes that `cell` is read as a struct, which leaves out all but `fields`.
    #[inline]
    pub(super) fn note_struct(
        &mut self,
        message: &Message<'_>,
        cell: CellNumber,
        fields: &'static [&'static str],
    ) {
        let is_open = |&(cell, _): &(CellNumber, _)| message.visit(cell) == Visit::Open;
        let outer = self.structs[..self.struct_count].iter().rposition(is_open);
        self.struct_count = outer.map_or(0, |innermost| innermost + 1);
        if let Some(free) = self.structs.get_mut(self.struct_count) {
            *free = (cell, fields);
            self.struct_count += 1;
        }
    }

    pub(super) fn note_shared(&mut self, cell: CellNumber) {
        self.shared.get_or_insert_default().insert(cell);
    }

    /// Whether it skips containers that no name tells from those it reads.
    pub(super) fn is_erratic(&self) -> bool {
        self.is_erratic
    }

    pub(super) fn spare_nothing(&mut self) {
        (self.skipped, self.shared) = (None, None);
    }

    /// What an element of a buffer costs when it is read again.
    pub(super) fn element_cost(&self) -> u64 {
        if self.splits_buffers { Budget::VALUE } else { 1 }
    }

    /// For each cell, whether it has been read or, if `looks_ahead`, lies on the type's way.
    fn counted_cells(&self, message: &Message<'_>, looks_ahead: bool) -> Vec<bool> {
        let cells = 0..=message.last_cell();
        let mut counted =
            Vec::from_iter(cells.clone().map(|cell| message.visit(cell) != Visit::Unread));
        let mut waiting =
            Vec::from_iter(cells.filter(|&cell| looks_ahead && message.visit(cell) == Visit::Open));
        while let Some(cell) = waiting.pop() {
            let mut references = References::of(message, cell);
            while let Some((slot, child)) = references.next(message) {
                if !self.is_no_field(message, cell, slot)
                    && !self.skips(message, cell, slot, child)
                    && !std::mem::replace(&mut counted[child as usize], true)
                {
                    waiting.push(child);
                }
            }
        }
        counted
    }

    /// Whether `cell` is read as a struct that has no field for the property at `slot`.
    fn is_no_field(&self, message: &Message<'_>, cell: CellNumber, slot: usize) -> bool {
        let mut structs = self.structs[..self.struct_count].iter();
        structs.find(|(open, _)| *open == cell).is_some_and(|(_, fields)| {
            // A name with an escape could spell any field.
            name_before(message, slot).is_some_and(|name| {
                !name.contains(&b'\\') && fields.iter().all(|field| field.as_bytes() != name)
            })
        })
    }

    /// The charge for following every path from the root to the [counted](Self::counted_cells)
    /// cells. Others may be ones that the type leaves out, and a cycle is an error of its own.
    pub(super) fn forecast(&self, message: &mut Message<'_>, looks_ahead: bool) -> u64 {
        const UNSEEN: u64 = u64::MAX;
        let Some(root) = message.root() else { return 0 };
        let counted = self.counted_cells(message, looks_ahead);
        // What each path to a cell costs: nothing while it is open, or if it is read only once.
        let mut sizes = vec![UNSEEN; message.last_cell() as usize + 1];
        sizes[root as usize] = 0;
        let mut open = vec![(root, References::of(message, root), 0_u64)];
        let (mut total, mut free) = (0_u64, 0_u64);
        while let Some((cell, references, inner_size)) = open.last_mut() {
            let size = match references.next(message) {
                Some((slot, child)) if self.skips(message, *cell, slot, child) => continue,
                Some((_, child)) if sizes[child as usize] == UNSEEN => {
                    sizes[child as usize] = 0;
                    open.push((child, References::of(message, child), 0));
                    continue;
                }
                Some((_, child)) => sizes[child as usize],
                None => {
                    let (repeated, always) = self.costs(message, *cell, &counted);
                    free = free.saturating_add(repeated);
                    let mut size = inner_size.saturating_add(repeated + always).min(UNSEEN - 1);
                    if *cell == root || self.reads_once(message, *cell) {
                        total = total.saturating_add(std::mem::take(&mut size));
                    }
                    sizes[*cell as usize] = size;
                    open.pop();
                    size
                }
            };
            if let Some((_, _, parent_size)) = open.last_mut() {
                *parent_size = parent_size.saturating_add(size);
            }
        }
        total.saturating_sub(free)
    }

    fn skips(&self, message: &Message<'_>, from: CellNumber, slot: usize, to: CellNumber) -> bool {
        let Some(names) = &self.skipped else { return false };
        name_before(message, slot).is_some_and(|name| names.get(name) == Some(&true))
            && [from, to].map(|cell| message.visit(cell)) != [Visit::Open; 2]
    }

    /// In a type that has a `Shared`, any cell still to come may be one.
    fn reads_once(&self, message: &Message<'_>, cell: CellNumber) -> bool {
        let is_unread = message.visit(cell) == Visit::Unread;
        self.shared.as_ref().is_some_and(|shared| is_unread || shared.contains(&cell))
    }

    /// What a cell is expected to cost on each reading but the first, and on every reading.
    fn costs(&self, message: &mut Message<'_>, cell: CellNumber, counted: &[bool]) -> (u64, u64) {
        let is_counted = |cell: CellNumber| counted[cell as usize];
        let text = if is_counted(cell) { text_cost(message, cell) } else { 0 };
        let kind = message.kind(cell);
        if kind.is_symbol() && is_counted(cell) {
            return (text, symbol_cost(message, cell));
        }
        let size = if let Kind::View(view) = kind { view.element_size() } else { 1 };
        let cost_of = |bytes: usize| (bytes / size) as u64 * self.element_cost();
        let has_more = matches!(kind, Kind::View(_) | Kind::Buffer | Kind::SharedBuffer)
            || (kind == Kind::SparseArray && self.spells_out_holes);
        match has_more.then(|| message.payload(cell)) {
            Some(Ok(Payload::Properties { names, .. })) => {
                (text, SpelledOut::sparse(names).map_or(0, |sparse| sparse.holes() * Budget::VALUE))
            }
            Some(Ok(Payload::Bytes(bytes))) if is_counted(cell) => (cost_of(bytes.len()), 0),
            // The first view of a buffer is free, and we take that to be the one just after it.
            Some(Ok(Payload::View { buffer, bytes, .. })) if is_counted(buffer) => {
                let cost = cost_of(bytes.len());
                if buffer + 1 == cell { (text + cost, 0) } else { (text, cost) }
            }
            _ => (text, 0),
        }
    }
}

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

    /// The offset of the next one, and its cell.
    fn next(&mut self, message: &Message<'_>) -> Option<(usize, CellNumber)> {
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
                return Some((quote, cell));
            }
        }
    }
}
