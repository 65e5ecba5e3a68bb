//! The encoder, decoder and framer that the options stand for.

use super::Options;
use super::decode::Decoder;
use super::encode::Encoder;
use super::frame::Framer;
use crate::codec::Codec;
use crate::error::Result;
use crate::limits::Limits;

impl Codec for Options {
    type Input = [u8];
    type Encoder = Encoder;
    type Decoder<'a, 'o> = Decoder<'a, 'o>;
    type Framer = Framer;

    #[inline]
    fn current_limits(&self) -> &Limits {
        &self.limits
    }

    #[inline]
    fn encoder(&self) -> Encoder {
        Encoder::new(self)
    }

    #[inline]
    fn decoder<'a, 'o>(&'o self, input: &'a [u8]) -> Result<Decoder<'a, 'o>> {
        Decoder::new(input, self)
    }

    fn framer(&self) -> Framer {
        Framer::new(self)
    }
}
