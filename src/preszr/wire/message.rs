//! A document with its header read and its cells located.

use std::cell::Cell;
use std::thread::LocalKey;

use super::header::{self, Entry};
use super::payload::Buffers;
use super::{Header, Key, Kind, MAX_LEN, Slot, index, too_large};
use crate::error::{Error, Result};
use crate::primitives::scratch::{Reusable, Scratch};
use crate::text::json::{Cursor, Number, blank_len};

/// A cell's position in its message, from 1.
pub(crate) type CellNumber = u32;

/// How far a cell has been read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Visit {
    /// Its text has not been checked.
    #[default]
    Unread,
    Open,
    Read,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Status {
    pub(crate) kind: Kind,
    pub(crate) visit: Visit,
    /// Whether it stands for null, as a function or an invalid date does.
    pub(crate) is_null: bool,
}

/// Both are indexed by cell number, with the header as cell 0.
#[derive(Default)]
struct Tables {
    /// The offset of the comma or bracket after each cell.
    ends: Vec<u32>,
    statuses: Vec<Status>,
}

impl Reusable for Tables {
    fn clear(&mut self) {
        self.ends.clear();
        self.statuses.clear();
    }

    fn capacity_bytes(&self) -> usize {
        self.ends.capacity() * size_of::<u32>() + self.statuses.capacity() * size_of::<Status>()
    }

    fn spare() -> &'static LocalKey<Cell<Option<Self>>> {
        thread_local!(static SPARE: Cell<Option<Tables>> = const { Cell::new(None) });
        &SPARE
    }
}

/// A bare scalar is a message with no cells. Methods that take a cell expect one that exists.
pub(crate) struct Message<'a> {
    pub(crate) text: &'a str,
    pub(crate) header: Header,
    /// Where the document ends in `text`.
    pub(crate) len: usize,
    /// Whether any cell stands for null.
    pub(crate) has_null_cells: bool,
    /// The highest number that a reference may have.
    pub(super) last_reference: CellNumber,
    pub(super) buffers: Buffers,
    tables: Scratch<Tables>,
}

impl<'a> Message<'a> {
    fn new(text: &'a str) -> Self {
        Message {
            text: &text[..text.floor_char_boundary(MAX_LEN)],
            header: Header::default(),
            len: 0,
            has_null_cells: false,
            last_reference: 0,
            buffers: Buffers::default(),
            tables: Scratch::default(),
        }
    }

    /// Opens the document that `text` begins with. The cells are not checked yet.
    #[inline]
    pub(crate) fn open(text: &'a str) -> Result<Self> {
        let mut message = Message::new(text);
        match message.locate_cells() {
            Ok(()) => Ok(message),
            Err(error) if error.is_eof() && text.len() > MAX_LEN => Err(too_large().at_offset(0)),
            Err(error) => Err(error),
        }
    }

    fn locate_cells(&mut self) -> Result<()> {
        let mut cursor = Cursor::new(self.text, 0);
        match cursor.skip_blank() {
            Some(b'[') => {}
            Some(b'{') => return Err(cursor.unexpected("a preszr message, which is an array", "")),
            _ => {
                self.slot(&mut cursor)?;
                self.len = cursor.at;
                return Ok(());
            }
        }
        let mut whole = cursor;
        self.header = Header::read(&mut cursor)?;
        let (bytes, ends) = (self.text.as_bytes(), &mut self.tables.ends);
        let is_closed = index::find_boundaries(bytes, cursor.at, ends);
        let last = ends.last().map_or(0, |&end| end as usize);
        let checked = if !is_closed || bytes[last] != b']' {
            Err(Error::eof("a preszr message", bytes.len()))
        } else if ends.len() == 1 {
            Err(Error::syntax("the message has a header but no cells", last))
        } else {
            self.len = last + 1;
            self.last_reference = self.last_cell();
            self.check_end(0, cursor).and_then(|()| self.apply_header())
        };
        // Broken JSON misleads the index, so it is the fault to report.
        checked.map_err(|error| whole.skip_value().err().unwrap_or(error))
    }

    /// The cells of a damaged message that are whole JSON, if its header can be read.
    pub(crate) fn salvage(text: &'a str) -> Option<Self> {
        let mut message = Message::new(text);
        let mut cursor = Cursor::new(message.text, 0);
        cursor.skip_blank().filter(|&first| first == b'[')?;
        message.header = Header::read(&mut cursor).ok()?;
        loop {
            cursor.skip_blank();
            message.tables.ends.push(cursor.at as u32);
            if !matches!(cursor.next_element(false), Ok(true)) || cursor.skip_value().is_err() {
                break;
            }
        }
        message.last_reference = CellNumber::MAX;
        let last = message.last_cell();
        message.header.key_map.retain(|entry| (1..=last).contains(&entry.cell));
        message.assign_kinds().ok()?;
        Some(message)
    }

    fn apply_header(&mut self) -> Result<()> {
        let (header, last) = (&self.header, self.last_cell());
        let root = header.root.map(|(cell, offset)| ("root is", cell, offset));
        let in_part = |part| move |entry: &Entry| (part, entry.cell, entry.offset as usize);
        let mut named = (header.key_map.iter().map(in_part("key map names")))
            .chain(header.metadata.iter().map(in_part("metadata names")))
            .chain(root);
        if let Some((part, cell, offset)) = named.find(|(_, cell, _)| !(1..=last).contains(cell)) {
            let message = format!("the {part} cell {cell}, but the cells are 1 to {last}");
            return Err(Error::syntax(message, offset));
        }
        self.assign_kinds()
    }

    fn assign_kinds(&mut self) -> Result<()> {
        // Only the payloads tell the draft's table from the released one.
        let is_draft = !self.has_current_views()
            && !self.key_map_fits(Kind::from_index)
            && self.key_map_fits(Kind::from_draft_index);
        let built_in = if is_draft { Kind::from_draft_index } else { Kind::from_index };
        let Tables { ends, statuses } = &mut *self.tables;
        statuses.resize(ends.len(), Status::default());
        for &Entry { cell, value: index, offset } in &self.header.key_map {
            let kind = match index.checked_sub(Kind::FIRST_KEY) {
                None => built_in(index).ok_or("no built-in type has"),
                Some(position) => match self.header.keys.get(position as usize) {
                    Some(Key::Class(_)) => Ok(Kind::Instance),
                    Some(Key::Symbol(_)) => Ok(Kind::Symbol),
                    None => Err("is past the end of the key list"),
                },
            };
            let kind = kind.map_err(|fault| {
                let message = format!("cell {cell} has the index {index}, which {fault}");
                Error::syntax(message, offset as usize)
            })?;
            let kind = if self.is_overridden(cell, kind) { Kind::Instance } else { kind };
            let is_null = self.stands_for_null(cell, kind);
            self.tables.statuses[cell as usize] = Status { kind, visit: Visit::Unread, is_null };
            self.has_null_cells |= is_null;
        }
        Ok(())
    }

    /// A program may replace a built-in's encoding, and only the payload can show that. Before
    /// version 2.1 the payloads are needed to tell the dialect.
    fn is_overridden(&self, cell: CellNumber, kind: Kind) -> bool {
        let mut start = self.start(cell);
        let is_foreign = start.peek().is_some_and(|first| !kind.writes_json_type(first));
        // A float that JSON lacks is a string.
        let mut is_float = || {
            matches!(kind, Kind::Date | Kind::BoxedNumber)
                && matches!(self.slot(&mut start), Ok(Slot::Number(_)))
        };
        is_foreign && self.has_current_views() && !is_float()
    }

    /// The index of the built-in that a cell is, if its encoding was overridden.
    pub(crate) fn overridden(&self, cell: CellNumber) -> Option<u32> {
        let index = header::find(&self.header.key_map, cell)?;
        (index < Kind::FIRST_KEY && self.kind(cell) == Kind::Instance).then_some(index)
    }

    fn stands_for_null(&self, cell: CellNumber, kind: Kind) -> bool {
        let mut start = self.start(cell);
        match (kind, start.peek()) {
            (Kind::Unsupported(_), _) | (Kind::Date | Kind::Instance, Some(b'n')) => true,
            (Kind::Date, Some(b'"')) => {
                matches!(self.slot(&mut start), Ok(Slot::Number(Number::F64(ms))) if !ms.is_finite())
            }
            _ => false,
        }
    }

    fn key_map_fits(&self, table: fn(u32) -> Option<Kind>) -> bool {
        self.header.key_map.iter().filter(|entry| entry.value < Kind::FIRST_KEY).all(|entry| {
            let mut cursor = self.start(entry.cell);
            let first = cursor.peek().unwrap_or_default();
            cursor.at += 1;
            let second = cursor.skip_blank().unwrap_or_default();
            table(entry.value).is_some_and(|kind| kind.can_begin_with(first, second))
        })
    }

    /// Whether a typed array refers to a buffer. Before version 2.1 it held its bytes itself.
    pub(crate) fn has_current_views(&self) -> bool {
        self.header.root.is_some()
    }

    /// Zero for a bare scalar.
    #[inline]
    pub(crate) fn last_cell(&self) -> CellNumber {
        self.tables.ends.len().saturating_sub(1) as CellNumber
    }

    /// `None` for a bare scalar.
    #[inline]
    pub(crate) fn root(&self) -> Option<CellNumber> {
        (self.last_cell() > 0).then(|| self.header.root.map_or(1, |(cell, _)| cell))
    }

    /// A cursor at the slot that is the whole document, if it has no root cell.
    pub(crate) fn bare_scalar(&self) -> Cursor<'a> {
        Cursor::new(self.text, blank_len(self.text.as_bytes()))
    }

    /// `None` if there is no such cell.
    #[inline(always)]
    pub(crate) fn find(&self, cell: CellNumber) -> Option<Status> {
        self.tables.statuses.get(cell as usize).copied()
    }

    #[inline]
    pub(crate) fn kind(&self, cell: CellNumber) -> Kind {
        self.find(cell).unwrap_or_default().kind
    }

    #[inline(always)]
    pub(crate) fn visit(&self, cell: CellNumber) -> Visit {
        self.tables.statuses[cell as usize].visit
    }

    #[inline(always)]
    pub(crate) fn set_visit(&mut self, cell: CellNumber, visit: Visit) {
        self.tables.statuses[cell as usize].visit = visit;
    }

    /// The offset of the comma or bracket after a cell, or after the header for 0.
    #[inline(always)]
    pub(crate) fn end(&self, cell: CellNumber) -> usize {
        self.tables.ends[cell as usize] as usize
    }

    /// A cursor at a cell's first byte.
    #[inline(always)]
    pub(crate) fn start(&self, cell: CellNumber) -> Cursor<'a> {
        let mut cursor = Cursor::new(self.text, self.end(cell - 1) + 1);
        cursor.skip_blank();
        cursor
    }

    /// A cell's text, with the white space around it.
    #[inline]
    pub(crate) fn bytes(&self, cell: CellNumber) -> &'a [u8] {
        &self.text.as_bytes()[self.end(cell - 1) + 1..self.end(cell)]
    }

    /// Checks that only white space is left of a cell after `cursor`.
    #[inline]
    pub(crate) fn check_end(&self, cell: CellNumber, mut cursor: Cursor<'a>) -> Result<()> {
        cursor.skip_blank();
        if cursor.at == self.end(cell) {
            return Ok(());
        }
        Err(cursor.unexpected("`,` or `]` after a cell", "a preszr message"))
    }

    /// The cell whose text holds `offset`.
    pub(crate) fn cell_at(&self, offset: usize) -> CellNumber {
        self.tables.ends.partition_point(|&end| (end as usize) < offset) as CellNumber
    }

    /// The key of an instance or a registered symbol.
    pub(crate) fn key(&self, cell: CellNumber) -> Option<&Key> {
        let position = header::find(&self.header.key_map, cell)?.checked_sub(Kind::FIRST_KEY)?;
        self.header.keys.get(position as usize)
    }

    /// A cursor at a cell's metadata, which is valid JSON.
    pub(crate) fn metadata(&self, cell: CellNumber) -> Option<Cursor<'a>> {
        header::find(&self.header.metadata, cell).map(|at| Cursor::new(self.text, at as usize))
    }

    /// Checks every cell that no one has read.
    #[inline]
    pub(crate) fn check_unread(&mut self) -> Result<()> {
        (1..self.last_cell() + 1).try_for_each(|cell| match self.visit(cell) {
            Visit::Unread => self.payload(cell).map(drop),
            Visit::Open | Visit::Read => Ok(()),
        })
    }
}
