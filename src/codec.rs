//! What a format supplies to the core.

use crate::de::Decoder;
use crate::error::Result;
use crate::limits::Limits;
use crate::ser::Encoder;
use crate::text::json::Origins;

/// The settings that the core reads by, apart from the limits.
pub trait ReadSettings {
    fn reads_as_json(&self) -> bool;
}

/// A wire format with its settings. Each format's `Options` implements it.
pub trait Codec: ReadSettings + Clone + Default + 'static {
    /// `[u8]` for a binary format, `str` for a text one.
    type Input: Input + ?Sized;
    type Encoder: Encoder;
    type Decoder<'a, 'o>: Decoder<'a>
    where
        Self: 'o;
    type Framer: Framer;

    /// Whether [`decoder_in`](Self::decoder_in) takes a [mended](Body::mended) body.
    const TAKES_MENDED: bool = false;

    fn current_limits(&self) -> &Limits;

    fn encoder(&self) -> Self::Encoder;

    /// An encoder whose text is to go through a formatter, and which may note [`Origins`] for it.
    fn noting_encoder(&self) -> Self::Encoder {
        self.encoder()
    }

    /// What such an encoder has noted of its document.
    fn take_origins(_encoder: &mut Self::Encoder) -> Origins {
        Origins::new()
    }

    /// A decoder at the root of the document that `input` begins with. More may follow it.
    fn decoder<'a, 'o>(&'o self, input: &'a Self::Input) -> Result<Self::Decoder<'a, 'o>>;

    /// The same, from a body.
    #[inline]
    fn decoder_in<'a, 'o>(&'o self, body: Body<'a>) -> Result<Self::Decoder<'a, 'o>> {
        self.decoder(Self::Input::of(body))
    }

    /// A framer at the start of a document.
    fn framer(&self) -> Self::Framer;

    /// How many bytes of white space and whole comments `input` begins with.
    fn blank_len(_input: &[u8]) -> usize {
        0
    }
}

/// `[u8]` or `str`.
pub trait Input {
    const IS_TEXT: bool;

    fn of(body: Body<'_>) -> &Self;
}

impl Input for [u8] {
    const IS_TEXT: bool = false;

    #[inline]
    fn of(body: Body<'_>) -> &[u8] {
        body.bytes
    }
}

impl Input for str {
    const IS_TEXT: bool = true;

    #[inline]
    fn of(body: Body<'_>) -> &str {
        body.text
    }
}

/// A decoder's input, before it is known which [`Input`] the format takes.
#[derive(Clone, Copy)]
pub struct Body<'a> {
    pub(crate) bytes: &'a [u8],
    /// Empty for a binary format.
    pub(crate) text: &'a str,
}

impl<'a> Body<'a> {
    #[inline]
    pub(crate) fn binary(bytes: &'a [u8]) -> Self {
        Body { bytes, text: "" }
    }

    #[inline]
    pub(crate) fn text(text: &'a str) -> Self {
        Body { bytes: text.as_bytes(), text }
    }

    /// `bytes` that are not all UTF-8, and their [mended](crate::text::encoding::mend) `text`. The
    /// decoder must not give out a stretch of text in which they differ.
    pub(crate) fn mended(bytes: &'a [u8], text: &'a str) -> Self {
        Body { bytes, text }
    }

    #[inline]
    pub(crate) fn is_mended(&self) -> bool {
        !std::ptr::eq(self.bytes, self.text.as_bytes())
    }
}

/// What the core reads with: a [`Codec`], or one that is chosen at run time.
pub trait ReadCodec: ReadSettings + 'static {
    type Decoder<'a, 'o>: Decoder<'a>;
    type Framer: Framer;

    fn limits_in_force(&self) -> &Limits;

    fn reads_text(&self) -> bool;

    /// [`Codec::TAKES_MENDED`].
    fn takes_mended(&self) -> bool;

    /// [`Codec::decoder_in`].
    fn open<'a, 'o>(&'o self, body: Body<'a>) -> Result<Self::Decoder<'a, 'o>>;

    /// [`Codec::framer`].
    fn new_framer(&self) -> Self::Framer;

    /// [`Codec::blank_len`].
    fn blanks(&self, input: &[u8]) -> usize;
}

impl<C: Codec> ReadCodec for C {
    type Decoder<'a, 'o> = <C as Codec>::Decoder<'a, 'o>;
    type Framer = <C as Codec>::Framer;

    #[inline]
    fn limits_in_force(&self) -> &Limits {
        self.current_limits()
    }

    #[inline]
    fn reads_text(&self) -> bool {
        C::Input::IS_TEXT
    }

    fn takes_mended(&self) -> bool {
        C::TAKES_MENDED
    }

    #[inline]
    fn open<'a, 'o>(&'o self, body: Body<'a>) -> Result<<C as Codec>::Decoder<'a, 'o>> {
        self.decoder_in(body)
    }

    #[inline]
    fn new_framer(&self) -> <C as Codec>::Framer {
        self.framer()
    }

    #[inline]
    fn blanks(&self, input: &[u8]) -> usize {
        C::blank_len(input)
    }
}

/// Finds where a document ends while its bytes are still arriving.
///
/// It does not validate: on a fault it reports a whole document, and the decoder words the error.
pub trait Framer {
    /// `received` holds the document's bytes so far, and grows from call to call. The framer
    /// resumes where it stopped, so that the total cost is linear.
    fn advance(&mut self, received: &[u8]) -> Frame;

    /// After a [`Frame::Need`]: whether the document is whole, and the byte that is wanted could
    /// only show that the next one runs into it.
    fn lacks_only_a_gap(&self, _received: &[u8]) -> bool {
        false
    }
}

impl<F: Framer + ?Sized> Framer for Box<F> {
    fn advance(&mut self, received: &[u8]) -> Frame {
        F::advance(self, received)
    }

    fn lacks_only_a_gap(&self, received: &[u8]) -> bool {
        F::lacks_only_a_gap(self, received)
    }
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
