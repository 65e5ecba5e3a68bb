//! What a type has been seen to do with a message, which a forecast takes it to go on doing.

use foldhash::{HashMap, HashSet};

use crate::preszr::wire::{CellNumber, Message, Visit};

/// More skipped names than this are a map's keys, which say nothing of what comes next.
const MAX_NAMES: usize = 1024;
/// Skipping a scalar cell no longer than this is too common to note, and adds little to a forecast.
const SHORT_CELL: usize = 256;
/// A struct deeper than this many others is taken to read all its properties.
const MAX_STRUCTS: usize = 8;

/// The repeated buffers of which a type is taken to make a value for each byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Split {
    Nothing,
    AllButKept,
    All,
}

#[derive(Default)]
pub(super) struct Habits<'a> {
    /// The properties in which it has skipped a container or a long text, and whether it has stuck to that.
    skipped: Option<HashMap<&'a [u8], bool>>,
    /// The cells that it has read as a `Shared`, which it does once.
    shared: Option<HashSet<CellNumber>>,
    /// Whether it has read one of those again as something else.
    copies_shared: bool,
    /// The cells that it is reading as structs, outermost first, with their fields. The last of the
    /// first `struct_count` may have ended.
    structs: [(CellNumber, &'static [&'static str]); MAX_STRUCTS],
    struct_count: usize,
    is_erratic: bool,
    /// Whether it has read an array or an object more than once.
    pub(super) has_copied: bool,
    pub(super) spells_out_holes: bool,
    /// Whether it made a value of each of the last bytes that it read again.
    splits_buffers: bool,
    /// The buffers that it kept whole when it last read them again.
    kept_buffers: Option<HashSet<CellNumber>>,
    /// Whether it took the last typed array that it read again as bytes.
    pub(super) keeps_typed_arrays: bool,
}

impl<'a> Habits<'a> {
    /// Notes that the reference to `cell` at the offset `slot` was not followed.
    #[inline]
    pub(super) fn note_skipped(&mut self, message: &Message<'a>, slot: usize, cell: CellNumber) {
        let text = message.bytes(cell);
        let may_be_container = text
            .last()
            .is_some_and(|last| matches!(last, b']' | b'}') || last.is_ascii_whitespace());
        if may_be_container || text.len() > SHORT_CELL {
            let names = self.skipped.get_or_insert_default();
            match name_before(message, slot) {
                Some(name) if names.len() < MAX_NAMES => _ = names.entry(name).or_insert(true),
                _ => self.is_erratic |= may_be_container,
            }
        }
    }

    /// Notes that the reference at the offset `slot` was followed to `cell`, which had been read.
    pub(super) fn note_repeated(&mut self, message: &Message<'a>, slot: usize, cell: CellNumber) {
        self.copies_shared |= self.has_shared(cell);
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

    pub(super) fn has_shared(&self, cell: CellNumber) -> bool {
        self.shared.as_ref().is_some_and(|shared| shared.contains(&cell))
    }

    pub(super) fn note_repeated_bytes(&mut self, buffer: CellNumber, is_split: bool) {
        self.splits_buffers = is_split;
        let kept = self.kept_buffers.get_or_insert_default();
        _ = if is_split { kept.remove(&buffer) } else { kept.insert(buffer) };
    }

    /// Whether it is likely to make a value of each byte of `buffer`.
    pub(super) fn splits(&self, buffer: CellNumber) -> bool {
        self.splits_buffers
            && !self.kept_buffers.as_ref().is_some_and(|kept| kept.contains(&buffer))
    }

    /// Whether it skips containers that no name tells from those it reads.
    pub(super) fn is_erratic(&self) -> bool {
        self.is_erratic
    }

    pub(super) fn skips_steadily(&self) -> bool {
        self.skipped.is_some() && !self.is_erratic
    }

    /// The habits of a type that reads all that this one still could.
    pub(super) fn at_worst(&self, root: CellNumber, split: Split) -> Self {
        Habits {
            // Any other struct's cell may be read again, by a type with more fields.
            structs: self.structs,
            struct_count: usize::from(self.struct_count > 0 && self.structs[0].0 == root),
            shared: self.shared.clone().filter(|_| !self.copies_shared),
            spells_out_holes: true,
            splits_buffers: split != Split::Nothing,
            kept_buffers: self.kept_buffers.clone().filter(|_| split == Split::AllButKept),
            keeps_typed_arrays: self.keeps_typed_arrays && split != Split::All,
            ..Habits::default()
        }
    }

    /// Whether `cell` is read as a struct that has no field for the property at `slot`.
    pub(super) fn is_no_field(&self, message: &Message<'_>, cell: CellNumber, slot: usize) -> bool {
        let mut structs = self.structs[..self.struct_count].iter();
        structs.find(|(open, _)| *open == cell).is_some_and(|(_, fields)| {
            // A name with an escape could spell any field.
            name_before(message, slot).is_some_and(|name| {
                !name.contains(&b'\\') && fields.iter().all(|field| field.as_bytes() != name)
            })
        })
    }

    pub(super) fn skips(
        &self,
        message: &Message<'_>,
        from: CellNumber,
        slot: usize,
        to: CellNumber,
    ) -> bool {
        let Some(names) = &self.skipped else { return false };
        name_before(message, slot).is_some_and(|name| names.get(name) == Some(&true))
            && [from, to].map(|cell| message.visit(cell)) != [Visit::Open; 2]
    }

    /// Any cell still to come may be a `Shared`, in a type that has one or has copied nothing yet.
    pub(super) fn reads_once(&self, message: &Message<'_>, cell: CellNumber) -> bool {
        let may_share = self.shared.is_some() || !self.has_copied;
        self.has_shared(cell) || (may_share && message.visit(cell) == Visit::Unread)
    }
}

/// The name as written, from its last escaped quote on, if the slot at `slot` is a property's.
fn name_before<'a>(message: &Message<'a>, slot: usize) -> Option<&'a [u8]> {
    let key = message.text.as_bytes()[..slot].trim_ascii_end().strip_suffix(b":")?;
    key.trim_ascii_end().strip_suffix(b"\"")?.rsplit(|&byte| byte == b'"').next()
}
