//! The cells of a message while it is written.
//!
//! A cell is numbered when it begins, but its text is whole only after that of the cells inside it.
//! So the open cells share a stack, each moves to an arena when it ends, and the message is put in
//! order last. Every slot and every cell is followed by a comma.

use std::cell::Cell;
use std::hash::{BuildHasher, Hasher};
use std::ops::Range;
use std::thread::LocalKey;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::bytes::same;
use crate::preszr::wire::{self, CellNumber};
use crate::scratch::Reusable;
use crate::text::json::write_string;
use crate::text::scan::find_special;

#[derive(Default)]
pub(super) struct Cells {
    /// The root's slot, then the text so far of each open cell, outermost first.
    pub(super) stack: Vec<u8>,
    /// The finished cells, in the order in which they ended.
    arena: Vec<u8>,
    /// Where each cell is in the arena. An open one is empty.
    spans: Vec<Span>,
    strings: HashTable<Interned>,
    hasher: RandomState,
}

/// Offsets wrap past 4 GiB, and such a message is refused at its end.
#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    end: u32,
}

impl Span {
    #[inline(always)]
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Keeping the hash lets the table grow without reading the strings again.
#[derive(Clone, Copy)]
struct Interned {
    hash: u32,
    cell: CellNumber,
}

/// The table wants entropy at both ends of a word.
#[inline(always)]
fn widen_hash(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// A cell that has begun.
#[derive(Clone, Copy)]
pub struct OpenCell {
    pub(super) number: CellNumber,
    /// Where its text starts on the stack.
    pub(super) start: usize,
}

impl Cells {
    #[inline(always)]
    pub(super) fn count(&self) -> CellNumber {
        self.spans.len() as CellNumber
    }

    /// Begins a cell with `bracket`, after a reference to it in its parent.
    #[inline]
    pub(super) fn open(&mut self, bracket: u8) -> OpenCell {
        self.spans.push(Span::default());
        let number = self.count();
        wire::write_reference(&mut self.stack, number);
        let start = self.stack.len();
        self.stack.push(bracket);
        OpenCell { number, start }
    }

    #[inline]
    pub(super) fn close(&mut self, cell: OpenCell, bracket: u8) {
        wire::close(&mut self.stack, bracket);
        let start = self.arena.len() as u32;
        self.arena.extend_from_slice(&self.stack[cell.start..]);
        self.stack.truncate(cell.start);
        if let Some(span) = self.spans.get_mut((cell.number as usize).wrapping_sub(1)) {
            *span = Span { start, end: self.arena.len() as u32 };
        }
    }

    /// Adds a whole cell. `write` appends its text and a comma.
    #[inline]
    pub(super) fn add(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> CellNumber {
        let start = self.arena.len() as u32;
        write(&mut self.arena);
        self.spans.push(Span { start, end: self.arena.len() as u32 });
        self.count()
    }

    /// The cell that holds `text`, and its length if it was there already.
    #[inline]
    pub(super) fn intern(&mut self, text: &str) -> (CellNumber, Option<usize>) {
        let Cells { arena, spans, strings, hasher, .. } = self;
        let mut state = hasher.build_hasher();
        state.write(text.as_bytes());
        let hash = state.finish() as u32;

        // Strings are compared as they are written.
        let start = arena.len();
        let is_plain = find_special(text.as_bytes(), 0) == text.len();
        let written = if is_plain {
            text.as_bytes()
        } else {
            write_string(arena, text);
            &arena[start + 1..arena.len() - 1]
        };
        let is_same = |known: &Interned| {
            let cell = || arena.get(spans.get(known.cell as usize - 1)?.range());
            known.hash == hash
                && matches!(cell(), Some([_, text @ .., _, _]) if same(text, written))
        };
        match strings.entry(widen_hash(hash), is_same, |known| widen_hash(known.hash)) {
            Entry::Occupied(known) => {
                let len = written.len() + 2;
                arena.truncate(start);
                (known.get().cell, Some(len))
            }
            Entry::Vacant(vacant) => {
                if is_plain {
                    arena.reserve(text.len() + 3);
                    arena.push(b'"');
                    arena.extend_from_slice(text.as_bytes());
                    arena.push(b'"');
                }
                arena.push(b',');
                spans.push(Span { start: start as u32, end: arena.len() as u32 });
                let cell = spans.len() as CellNumber;
                vacant.insert(Interned { hash, cell });
                (cell, None)
            }
        }
    }

    /// The cell that the slot at `start`, the last on the stack, refers to.
    pub(super) fn reference_at(&self, start: usize) -> Option<CellNumber> {
        let [b'"', digits @ .., b'"', b','] = self.stack.get(start..)? else { return None };
        wire::parse_index(str::from_utf8(digits).ok()?)
    }

    /// The first byte of a cell that has ended.
    pub(super) fn first_byte(&self, cell: CellNumber) -> Option<u8> {
        self.arena.get(self.spans.get(cell as usize - 1)?.range())?.first().copied()
    }

    /// The bytes that [`append_to`](Self::append_to) adds.
    pub(super) fn text_len(&self) -> usize {
        self.arena.len()
    }

    /// Appends the cells in order.
    pub(super) fn append_to(&self, out: &mut Vec<u8>) {
        // Neighbours with no cells inside them lie in order already, and move in one piece.
        let mut run = Span::default();
        for &span in &self.spans {
            if span.start != run.end {
                out.extend_from_slice(&self.arena[run.range()]);
                run.start = span.start;
            }
            run.end = span.end;
        }
        out.extend_from_slice(&self.arena[run.range()]);
    }
}

impl Reusable for Cells {
    fn clear(&mut self) {
        self.stack.clear();
        self.arena.clear();
        self.spans.clear();
        self.strings.clear();
    }

    fn capacity_bytes(&self) -> usize {
        let spans = self.spans.capacity() * size_of::<Span>();
        self.stack.capacity() + self.arena.capacity() + spans + self.strings.allocation_size()
    }

    fn spare() -> &'static LocalKey<Cell<Option<Self>>> {
        thread_local!(static SPARE: Cell<Option<Cells>> = const { Cell::new(None) });
        &SPARE
    }
}
