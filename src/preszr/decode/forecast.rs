//! What a reading will be charged by its end, from the graph and from the type's habits.

use super::costs::{symbol_cost, text_cost};
use super::habits::Habits;
use super::spelled_out::SpelledOut;
use crate::limits::Budget;
use crate::preszr::wire::{CellNumber, Kind, Message, Payload, Slot, Visit};
use crate::text::json::Cursor;

/// The cells that a forecast counts. The others may be ones that the type leaves out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// Those that have been read, by the paths through such cells alone.
    Seen,
    /// The same by every path.
    Read,
    /// Also those that lie on the type's way.
    Ahead,
    /// All, but just once those that lie on a cycle or have been read as a `Shared`.
    Acyclic,
    /// All, but just once those that have been read as a `Shared`.
    Unshared,
    All,
}

impl Scope {
    fn has_every_cell(self) -> bool {
        matches!(self, Scope::Acyclic | Scope::Unshared | Scope::All)
    }

    fn follows_cycles(self) -> bool {
        matches!(self, Scope::Unshared | Scope::All)
    }
}

/// How far the forecast has come with a cell.
#[derive(Clone, Copy)]
enum Progress {
    Unseen,
    Open {
        depth: u32,
        /// What a reference back to it costs.
        look: u32,
    },
    /// Left, but what it costs depends on which cells are open, so each way in is walked.
    InCycle,
    /// `size` is what each path to the cell costs, short of the cells that were open before it.
    Done {
        size: u64,
    },
}

impl Progress {
    /// An enum looks at an instance for its variant, even from inside it.
    fn opened(message: &mut Message<'_>, cell: CellNumber, depth: u32, scope: Scope) -> Progress {
        let is_looked_at = scope.follows_cycles() && message.kind(cell) == Kind::Instance;
        let look = if is_looked_at { text_cost(message, cell) } else { 0 };
        Progress::Open { depth, look: look.try_into().unwrap_or(u32::MAX) }
    }
}

/// A cell on the way down from the root.
struct Step {
    cell: CellNumber,
    references: References,
    inner_size: u64,
    /// The least depth, other than the root's, of an open cell that a reference in here leads to.
    back_to: u32,
    is_first: bool,
}

impl Step {
    fn to(message: &Message<'_>, cell: CellNumber, is_first: bool) -> Self {
        let references = References::of(message, cell);
        Step { cell, references, inner_size: 0, back_to: u32::MAX, is_first }
    }
}

impl Habits<'_> {
    /// The charge for following every path from the root. A cycle is an error of its own.
    pub(super) fn forecast(&self, message: &mut Message<'_>, scope: Scope) -> u64 {
        let Some(root) = message.root() else { return 0 };
        let counted = self.counted_cells(message, scope);
        let mut progress = vec![Progress::Unseen; counted.len()];
        progress[root as usize] = Progress::opened(message, root, u32::MAX, scope);
        let mut open = vec![Step::to(message, root, true)];
        let (mut total, mut free) = (0_u64, 0_u64);
        // The text that may be walked again. Past it, the paths through cycles count as endless.
        let mut patience = (4 << 20) + 4 * message.len;
        while let Some(step) = open.last_mut() {
            let cell = step.cell;
            let (size, back_to) = match step.references.next(message) {
                Some((_, child)) if scope == Scope::Seen && !counted[child as usize] => continue,
                Some((slot, child)) if self.skips(message, cell, slot, child) => continue,
                Some((slot, _)) if cell == root && self.is_no_field(message, cell, slot) => {
                    continue;
                }
                Some((_, child)) => match progress[child as usize] {
                    seen @ (Progress::Unseen | Progress::InCycle) => {
                        let is_first = matches!(seen, Progress::Unseen);
                        let work = if is_first { 0 } else { message.bytes(child).len() };
                        let Some(left) = patience.checked_sub(work) else { return u64::MAX };
                        patience = left;
                        progress[child as usize] =
                            Progress::opened(message, child, open.len() as u32, scope);
                        open.push(Step::to(message, child, is_first));
                        continue;
                    }
                    Progress::Open { depth, look } => (look.into(), depth),
                    Progress::Done { size } => (size, u32::MAX),
                },
                None => {
                    let (repeated, always) = self.costs(message, cell, &counted, scope);
                    let mut size = step.inner_size.saturating_add(repeated + always);
                    let back_to = step.back_to;
                    if step.is_first {
                        free = free.saturating_add(repeated);
                    }
                    open.pop();
                    let leads_back = (back_to as usize) < open.len();
                    let counts_once = match scope {
                        Scope::All => false,
                        Scope::Unshared => self.has_shared(cell),
                        Scope::Acyclic => leads_back || self.has_shared(cell),
                        _ => self.reads_once(message, cell),
                    };
                    if cell == root || counts_once {
                        total = total.saturating_add(std::mem::take(&mut size));
                    }
                    progress[cell as usize] = if leads_back && scope.follows_cycles() {
                        Progress::InCycle
                    } else {
                        Progress::Done { size }
                    };
                    (size, back_to)
                }
            };
            if let Some(parent) = open.last_mut() {
                parent.inner_size = parent.inner_size.saturating_add(size);
                parent.back_to = parent.back_to.min(back_to);
            }
        }
        total.saturating_sub(free)
    }

    /// For each cell, whether it is in `scope`.
    fn counted_cells(&self, message: &Message<'_>, scope: Scope) -> Vec<bool> {
        let cells = 0..=message.last_cell();
        let is_counted = |cell| scope.has_every_cell() || message.visit(cell) != Visit::Unread;
        let mut counted = Vec::from_iter(cells.clone().map(is_counted));
        let mut waiting = Vec::from_iter(
            cells.filter(|&cell| scope == Scope::Ahead && message.visit(cell) == Visit::Open),
        );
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

    /// What a cell is expected to cost on each reading but the first, and on every reading.
    fn costs(
        &self,
        message: &mut Message<'_>,
        cell: CellNumber,
        counted: &[bool],
        scope: Scope,
    ) -> (u64, u64) {
        let is_counted = |cell: CellNumber| counted[cell as usize];
        let text = if is_counted(cell) { text_cost(message, cell) } else { 0 };
        let kind = message.kind(cell);
        if kind.is_symbol() && is_counted(cell) {
            return (text, symbol_cost(message, cell));
        }
        let cost_of = |buffer: CellNumber, bytes: usize| match kind {
            Kind::View(view) if !view.is_bytes() && !self.keeps_typed_arrays => {
                (bytes / view.element_size()) as u64 * Budget::VALUE
            }
            _ => bytes as u64 * if self.splits(buffer) { Budget::VALUE } else { 1 },
        };
        let has_more = matches!(kind, Kind::View(_) | Kind::Buffer | Kind::SharedBuffer)
            || (kind == Kind::SparseArray && self.spells_out_holes);
        match has_more.then(|| message.payload(cell)) {
            Some(Ok(Payload::Properties { names, .. })) => {
                (text, SpelledOut::sparse(names).map_or(0, |sparse| sparse.holes() * Budget::VALUE))
            }
            Some(Ok(Payload::Bytes(bytes))) if is_counted(cell) => (cost_of(cell, bytes.len()), 0),
            // The first view of a buffer is free, and we take that to be the one just after it.
            Some(Ok(Payload::View { buffer, bytes, .. })) if is_counted(buffer) => {
                let cost = cost_of(buffer, bytes.len());
                if buffer + 1 == cell && !scope.has_every_cell() {
                    (text + cost, 0)
                } else {
                    (text, cost)
                }
            }
            _ => (text, 0),
        }
    }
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
