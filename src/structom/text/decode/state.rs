//! Where the decoder stands, and how far each open container has been read.

use std::sync::Arc;

use crate::limits::Limits;
use crate::structom::declarations::{RecordIndex, Schema, Scope, Type};
use crate::structom::declared::attendance::{Attendance, Overflow};
use crate::structom::text::lex::Cursor;

/// What the cursor is at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum At {
    /// A value of any type, or a key that is spelled as one.
    Untyped,
    /// A key without quotes.
    Name,
    Typed(Type),
    /// The inside of a key's brackets.
    Key(Type),
    /// A null that has been passed, with this many `Some`s still to report.
    Null(u32),
    /// The braces of a declared variant.
    Payload(RecordIndex),
    /// Nothing, as the content of a declared variant that has no fields.
    NoPayload,
    /// A map whose `$enum_variant` entry has been reported.
    Tagged,
}

impl At {
    #[inline]
    pub(super) fn expecting(ty: Type) -> At {
        if ty == Type::Any { At::Untyped } else { At::Typed(ty) }
    }
}

/// What only documents with types need.
#[derive(Default)]
pub(super) struct Types {
    pub(super) schema: Arc<Schema>,
    pub(super) scope: Scope,
    pub(super) overflow: Overflow,
    /// What is left of the open records that are read as sequences, innermost and next last.
    pub(super) slots: Vec<Slot>,
}

/// Between calls, the cursor is at the first byte of a value or just past the last.
pub struct Decoder<'a> {
    pub(in crate::structom::text) cursor: Cursor<'a>,
    pub(super) at: At,
    pub(super) scratch: String,
    pub(super) limits: Limits,
    pub(super) types: Option<Box<Types>>,
    /// Whether the text holds `$enum_variant` anywhere, once that has been asked.
    pub(super) has_variant_key: Option<bool>,
}

/// An open array.
#[derive(Clone, Copy)]
pub struct Seq {
    pub(super) items: Items,
    pub(super) started: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Items {
    Untyped,
    Typed(Type),
    /// The fields of a record, which wait among the decoder's slots.
    Slots,
}

/// An open map or record.
#[derive(Clone, Copy)]
pub struct Map {
    pub(super) entries: Entries,
    pub(super) started: bool,
    /// Where the current key starts, with its bracket if it has one.
    pub(super) key_offset: usize,
    pub(super) in_brackets: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Entries {
    Untyped,
    Typed(Type, Type),
    Record(OpenRecord),
    /// Untyped, less the `$enum_variant` entry.
    Tagged,
    /// The one entry from a declared variant's name to its fields. `end` is where those end, if
    /// they have been looked through already.
    Variant {
        fields: RecordIndex,
        end: Option<usize>,
    },
    /// The content of a variant that has none.
    None,
}

impl Map {
    #[inline(always)]
    pub(super) fn new(entries: Entries, offset: usize) -> Map {
        Map { entries, started: false, key_offset: offset, in_brackets: false }
    }
}

/// How far a record has been read.
#[derive(Clone, Copy)]
pub(super) struct OpenRecord {
    pub(super) index: RecordIndex,
    /// Where its brace is.
    pub(super) offset: usize,
    pub(super) attendance: Attendance,
}

impl OpenRecord {
    /// The position of the current field.
    pub(super) fn position(&self) -> usize {
        self.attendance.next.saturating_sub(1)
    }
}

/// A step through a record that is read as a sequence.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    /// The value of a field, by its offset.
    Value(usize, At),
    /// The offset past the record.
    End(usize),
}
