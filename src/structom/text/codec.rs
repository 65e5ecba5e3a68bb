//! The encoder, decoder and framer that the options stand for.

use super::decode::Decoder;
use super::encode::Encoder;
use super::frame::Framer;
use super::{Options, lex};
use crate::codec::Codec;
use crate::error::Result;
use crate::limits::Limits;

impl Codec for Options {
    type Input = str;
    type Encoder = Encoder;
    type Decoder<'a, 'o> = Decoder<'a>;
    type Framer = Framer;

    #[inline]
    fn current_limits(&self) -> &Limits {
        &self.limits
    }

    #[inline]
    fn encoder(&self) -> Encoder {
        Encoder::new(self.style)
    }

    #[inline]
    fn decoder<'a>(&self, input: &'a str) -> Result<Decoder<'a>> {
        Decoder::for_document(input, self)
    }

    fn framer(&self) -> Framer {
        Framer::default()
    }

    fn blank_len(input: &[u8]) -> usize {
        lex::blank_len(input)
    }
}
