//! What a format supplies to the core.

use crate::de::{Decoder, Input};
use crate::error::Result;
use crate::limits::Limits;
use crate::ser::Encoder;

/// A wire format with its settings. Each format's `Options` implements it.
pub trait Codec: Clone + Default {
    /// `[u8]` for a binary format, `str` for a text one.
    type Input: Input + ?Sized;
    type Encoder: Encoder;
    type Decoder<'a, 'o>: Decoder<'a>
    where
        Self: 'o;
    type Framer: Framer;

    fn current_limits(&self) -> &Limits;

    fn encoder(&self) -> Self::Encoder;

    /// A decoder at the root of the document that `input` begins with. More may follow it.
    fn decoder<'a, 'o>(&'o self, input: &'a Self::Input) -> Result<Self::Decoder<'a, 'o>>;

    /// A framer at the start of a document.
    fn framer(&self) -> Self::Framer;

    /// How many bytes of white space and whole comments `input` begins with.
    fn blank_len(_input: &[u8]) -> usize {
        0
    }
}

/// Finds where a document ends while its bytes are still arriving.
///
/// It does not validate: on a fault it reports a whole document, and the decoder words the error.
pub trait Framer {
    /// `received` holds the document's bytes so far, and grows from call to call. The framer
    /// resumes where it stopped, so that the total cost is linear.
    fn advance(&mut self, received: &[u8]) -> Frame;
}

/// What a [`Framer`] knows so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    /// The document, with any blanks before it, takes this many bytes.
    Whole(usize),
    /// At least this many more bytes are certain to belong to it. Readers take no more than
    /// that, so a larger bound is faster and too large a one steals from the next document.
    Need(usize),
}
