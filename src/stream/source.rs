//! What the three inputs of a `Deserializer` have in common.

use crate::codec::ReadCodec;
use crate::de::Task;
use crate::error::{Error, Position, Result};

/// The input of a [`Deserializer`](super::Deserializer): a [`SliceRead`](super::SliceRead), a
/// [`StrRead`](super::StrRead) or an [`IoRead`](super::IoRead). It is sealed.
pub trait Read<'de>: Source<'de> {}

impl<'de, S: Source<'de>> Read<'de> for S {}

/// How long to wait for a reader.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Until {
    /// For one value, which may be a reply with nothing after it.
    Whole,
    /// For an iterator, where `truefalse` is not two documents.
    Parted,
}

pub trait Source<'de> {
    /// Runs `task` on the next document, or does nothing at a clean end.
    fn document<C: ReadCodec>(
        &mut self,
        options: &C,
        until: Until,
        task: Task<'_, 'de, C>,
    ) -> Result<()>;

    /// Refuses anything but blanks before the end.
    fn end<C: ReadCodec>(&mut self, options: &C) -> Result<()>;

    /// The input bytes that whole documents have taken.
    fn byte_offset(&self) -> usize;

    /// The error for a missing document.
    fn eof(&self, is_text: bool) -> Error;
}

impl<'de, S: Source<'de>> Source<'de> for &mut S {
    fn document<C: ReadCodec>(
        &mut self,
        options: &C,
        until: Until,
        task: Task<'_, 'de, C>,
    ) -> Result<()> {
        S::document(self, options, until, task)
    }

    fn end<C: ReadCodec>(&mut self, options: &C) -> Result<()> {
        S::end(self, options)
    }

    fn byte_offset(&self) -> usize {
        S::byte_offset(self)
    }

    fn eof(&self, is_text: bool) -> Error {
        S::eof(self, is_text)
    }
}

/// What a source says when a document is asked for and none is left.
pub(super) fn no_document(at: Position, is_text: bool) -> Error {
    locate(Error::eof("a value", 0), &[], is_text).shift(at)
}

/// Adds the line and column, if the format is text.
pub(super) fn locate(error: Error, input: &[u8], is_text: bool) -> Error {
    if is_text { error.locate(input) } else { error }
}

/// U+FEFF in UTF-8. Files that have been joined have one before each.
pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// The length of the blanks before a byte order mark, if that is what `text` begins with.
pub(super) fn blanks_before_mark(options: &impl ReadCodec, text: &[u8]) -> Option<usize> {
    let blanks = options.reads_text().then(|| options.blanks(text))?;
    text[blanks..].starts_with(BYTE_ORDER_MARK).then_some(blanks)
}
