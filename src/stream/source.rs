//! What the three inputs of a `Deserializer` have in common.

use crate::codec::Codec;
use crate::de::{Action, Input};
use crate::error::{Error, Position, Result};

/// The input of a [`Deserializer`](super::Deserializer): a [`SliceRead`](super::SliceRead), a
/// [`StrRead`](super::StrRead) or an [`IoRead`](super::IoRead). It is sealed.
pub trait Read<'de>: Source<'de> {}

impl<'de, S: Source<'de>> Read<'de> for S {}

pub trait Source<'de> {
    /// Runs `action` on the next document. `None` is a clean end.
    fn document<C: Codec, A: Action<'de>>(
        &mut self,
        options: &C,
        action: A,
    ) -> Result<Option<A::Output>>;

    /// Refuses anything but blanks before the end.
    fn end<C: Codec>(&mut self, options: &C) -> Result<()>;

    /// The input bytes that whole documents have taken.
    fn byte_offset(&self) -> usize;

    /// The error for a missing document.
    fn eof<C: Codec>(&self) -> Error;
}

impl<'de, S: Source<'de>> Source<'de> for &mut S {
    fn document<C: Codec, A: Action<'de>>(
        &mut self,
        options: &C,
        action: A,
    ) -> Result<Option<A::Output>> {
        S::document(self, options, action)
    }

    fn end<C: Codec>(&mut self, options: &C) -> Result<()> {
        S::end(self, options)
    }

    fn byte_offset(&self) -> usize {
        S::byte_offset(self)
    }

    fn eof<C: Codec>(&self) -> Error {
        S::eof::<C>(self)
    }
}

/// What a source says when a document is asked for and none is left.
pub(super) fn no_document<C: Codec>(at: Position) -> Error {
    locate::<C>(Error::eof("a value", 0), &[]).shift(at)
}

/// Adds the line and column, if the format is text.
pub(super) fn locate<C: Codec>(error: Error, input: &[u8]) -> Error {
    if C::Input::IS_TEXT { error.locate(input) } else { error }
}
