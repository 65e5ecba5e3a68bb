//! What a reading remembers.

use std::collections::BTreeSet;

use crate::pkl::options::Options;
use crate::pkl::wire::Cursor;

pub struct WireDecoder<'a, 'o> {
    pub(super) cursor: Cursor<'a>,
    pub(super) options: &'o Options,
    /// While this is set the cursor shows no bytes, so the shortcuts decline with no check for it.
    pub(super) implied: Option<Implied>,
    pub(super) ranges: Ranges,
    /// Just past the latest value that was not a string and was asked for as one.
    pub(super) spelled_until: usize,
    /// The offsets of the keys that read in brackets.
    pub(super) bracketed: BTreeSet<usize>,
}

/// A value that the document stands for without holding it as one.
#[derive(Clone, Copy)]
pub(super) enum Implied {
    /// An element of an IntSeq.
    Int(i64),
    /// The name of a Reference's part.
    Name(&'static str),
    /// The array of a Reference's accesses, which is at the cursor.
    Path,
    /// The entry's key at the cursor, as a string in brackets.
    Bracketed,
}

/// What a document's integer ranges have expanded to so far, in bytes.
#[derive(Default)]
pub(super) struct Ranges(pub(super) u64);

impl<'a, 'o> WireDecoder<'a, 'o> {
    #[inline]
    pub(in crate::pkl) fn new(input: &'a [u8], options: &'o Options) -> Self {
        WireDecoder {
            cursor: Cursor::new(input),
            options,
            implied: None,
            ranges: Ranges::default(),
            spelled_until: 0,
            bracketed: BTreeSet::new(),
        }
    }

    pub(super) fn imply(&mut self, value: Implied) {
        self.implied = Some(value);
        self.cursor.rest = &self.cursor.rest[..0];
    }

    #[inline]
    pub(super) fn take_implied(&mut self) -> Option<Implied> {
        let implied = self.implied.take()?;
        self.cursor = self.cursor.at(self.cursor.offset());
        Some(implied)
    }
}
