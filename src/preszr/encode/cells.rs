//! The cells of a message while it is written.
//!
//! A cell is numbered when it begins, but its text goes on after the cells inside it. So each level
//! of nesting has a buffer of its own, in which cells simply follow one another, and the buffers
//! are merged last. Every slot and every cell is followed by a comma.

use std::cell::Cell;
use std::hash::{BuildHasher, Hasher};
use std::thread::LocalKey;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::field_names::FieldNames;
use crate::preszr::wire::{self, CellNumber, Reference};
use crate::primitives::bytes::same;
use crate::primitives::scratch::Reusable;
use crate::text::json::write_string;
use crate::text::scan::find_special;

/// From this size on a message is built inside the largest buffer, which nearly halves the memory.
const LARGE_MESSAGE: usize = 128 * 1024;

#[derive(Default)]
pub(super) struct Cells {
    /// The root's slot, then the cells at each depth. There is one for the open cell's children.
    levels: Vec<Vec<u8>>,
    /// The level of the innermost open cell.
    depth: usize,
    /// Where each run of cells with the same level begins, in the order of their numbers.
    runs: Vec<Location>,
    /// To the latest cell.
    latest: Reference,
    strings: HashTable<Interned>,
    hasher: RandomState,
    /// These outlast the message.
    field_names: FieldNames,
}

/// Offsets wrap past 4 GiB, and such a message is refused at its end.
#[derive(Clone, Copy)]
struct Location {
    level: u32,
    offset: u32,
}

/// Keeping the hash lets the table grow without reading the strings again.
#[derive(Clone, Copy)]
struct Interned {
    hash: u32,
    cell: CellNumber,
    location: Location,
}

/// The table wants entropy at both ends of a word.
#[inline(always)]
fn widen_hash(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Cells {
    pub(super) fn begin(&mut self) {
        self.clear();
        while self.levels.len() < 2 {
            self.add_level();
        }
    }

    #[cold]
    fn add_level(&mut self) {
        self.levels.push(Vec::new());
    }

    #[inline(always)]
    pub(super) fn count(&self) -> CellNumber {
        self.latest.cell()
    }

    /// The buffer that ends in the text so far of the innermost open cell.
    #[inline(always)]
    pub(super) fn slots(&mut self) -> &mut Vec<u8> {
        &mut self.levels[self.depth]
    }

    /// Writes a field's name and its colon, if they have been remembered.
    #[inline]
    pub(super) fn write_known_field(&mut self, name: &'static str) -> bool {
        self.field_names.write(name, &mut self.levels[self.depth])
    }

    /// Keeps the text from `start` on as the way to write `name`.
    pub(super) fn remember_field(&mut self, name: &'static str, start: usize) {
        self.field_names.remember(name, &self.levels[self.depth][start..]);
    }

    /// The level and the offset of the next slot.
    pub(super) fn position(&self) -> (usize, usize) {
        (self.depth, self.levels[self.depth].len())
    }

    /// Numbers a child of the open cell, whose text starts at `offset` in its level.
    #[inline(always)]
    fn number(&mut self, offset: usize) {
        let level = self.depth as u32 + 1;
        if self.runs.last().is_none_or(|run| run.level != level) {
            self.runs.push(Location { level, offset: offset as u32 });
        }
        self.latest.advance();
    }

    /// Writes a reference to the latest cell.
    #[inline(always)]
    pub(super) fn refer_to_latest(&mut self) {
        self.latest.write(&mut self.levels[self.depth]);
    }

    /// Begins a cell with `bracket`, after a reference to it in its parent.
    #[inline(always)]
    pub(super) fn open(&mut self, bracket: u8) {
        if self.depth + 2 >= self.levels.len() {
            self.add_level();
        }
        let children = &mut self.levels[self.depth + 1];
        let offset = children.len();
        children.push(bracket);
        self.number(offset);
        self.refer_to_latest();
        self.depth += 1;
    }

    #[inline(always)]
    pub(super) fn close(&mut self, bracket: u8) {
        self.depth -= 1;
        wire::close(&mut self.levels[self.depth + 1], bracket);
    }

    /// Adds a whole cell. `write` appends its text and a comma.
    #[inline]
    pub(super) fn add(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> CellNumber {
        self.number(self.levels[self.depth + 1].len());
        write(&mut self.levels[self.depth + 1]);
        self.count()
    }

    /// Writes a reference to the cell that holds `text`. Returns the cell's length if it was there
    /// already.
    #[inline]
    pub(super) fn intern(&mut self, text: &str) -> Option<usize> {
        let Cells { levels, strings, hasher, .. } = self;
        let mut state = hasher.build_hasher();
        state.write(text.as_bytes());
        let hash = state.finish() as u32;

        // Strings are compared as they are written.
        let level = self.depth + 1;
        let offset = levels[level].len();
        let is_plain = find_special(text.as_bytes(), 0) == text.len();
        let written = if is_plain {
            text.as_bytes()
        } else {
            write_string(&mut levels[level], text);
            &levels[level][offset + 1..levels[level].len() - 1]
        };
        let len = written.len() + 2;
        let is_same = |known: &Interned| {
            let Location { level, offset } = known.location;
            let cell = || levels[level as usize].get(offset as usize..offset as usize + len);
            known.hash == hash
                && matches!(cell(), Some([_, text @ .., b'"']) if same(text, written))
        };
        match strings.entry(widen_hash(hash), is_same, |known| widen_hash(known.hash)) {
            Entry::Occupied(known) => {
                levels[level].truncate(offset);
                wire::write_reference(&mut levels[level - 1], known.get().cell);
                Some(len)
            }
            Entry::Vacant(vacant) => {
                let out = &mut levels[level];
                if is_plain {
                    out.push(b'"');
                    out.extend_from_slice(text.as_bytes());
                    out.extend_from_slice(b"\",");
                } else {
                    out.push(b',');
                }
                let location = Location { level: level as u32, offset: offset as u32 };
                vacant.insert(Interned {
                    hash,
                    cell: self.latest.cell().wrapping_add(1),
                    location,
                });
                self.number(offset);
                self.refer_to_latest();
                None
            }
        }
    }

    /// The cell that the slot just written refers to.
    pub(super) fn last_reference(&self) -> Option<CellNumber> {
        if self.levels[self.depth] == b"\"1\"," {
            return Some(1);
        }
        let before_quote = self.levels[self.depth].strip_suffix(b"\",")?;
        let content = before_quote.rsplit(|&byte| byte == b'"').next()?;
        wire::parse_index(str::from_utf8(content).ok()?)
    }

    /// The bytes that all cells take.
    pub(super) fn text_len(&self) -> usize {
        self.levels[1..].iter().map(Vec::len).sum()
    }

    /// Makes `out` the `header` followed by the cells in order.
    pub(super) fn merge_into(&mut self, header: &[u8], out: &mut Vec<u8>) {
        let len = header.len() + self.text_len();
        let largest = (1..self.levels.len()).max_by_key(|&level| self.levels[level].len());
        let in_place = largest.filter(|_| len >= LARGE_MESSAGE);
        if let Some(level) = in_place {
            *out = std::mem::take(&mut self.levels[level]);
        }
        let mut unmoved = out.len();
        out.reserve_exact(len - unmoved);
        out.resize(len, 0);

        // From the back, so that a run that moves within `out` lands only on runs that have left.
        let mut end = len;
        for &Location { level, offset } in self.runs.iter().rev() {
            let (level, offset) = (level as usize, offset as usize);
            if in_place == Some(level) {
                end -= unmoved - offset;
                out.copy_within(offset..unmoved, end);
                unmoved = offset;
            } else {
                let run = &self.levels[level][offset..];
                out[end - run.len()..end].copy_from_slice(run);
                end -= run.len();
                self.levels[level].truncate(offset);
            }
        }
        out[..end].copy_from_slice(header);
    }
}

impl Reusable for Cells {
    fn clear(&mut self) {
        self.levels.iter_mut().for_each(Vec::clear);
        self.depth = 0;
        self.runs.clear();
        self.latest = Reference::default();
        self.strings.clear();
    }

    fn capacity_bytes(&self) -> usize {
        let levels = self.levels.iter().map(|level| size_of_val(level) + level.capacity());
        levels.sum::<usize>()
            + self.runs.capacity() * size_of::<Location>()
            + self.strings.allocation_size()
    }

    fn spare() -> &'static LocalKey<Cell<Option<Self>>> {
        thread_local!(static SPARE: Cell<Option<Cells>> = const { Cell::new(None) });
        &SPARE
    }
}
