//! The encoder, decoder and framer that the options stand for.

use super::decode::WireDecoder;
use super::encode::WireEncoder;
use super::frame::WireFramer;
use super::options::Options;
use crate::codec::Codec;
use crate::error::Result;
use crate::limits::Limits;

impl Codec for Options {
    type Input = [u8];
    type Encoder = WireEncoder;
    type Decoder<'a, 'o> = WireDecoder<'a, 'o>;
    type Framer = WireFramer;

    #[inline]
    fn current_limits(&self) -> &Limits {
        &self.limits
    }

    #[inline]
    fn encoder(&self) -> WireEncoder {
        WireEncoder::new(self.module.clone())
    }

    #[inline]
    fn decoder<'a, 'o>(&'o self, input: &'a [u8]) -> Result<WireDecoder<'a, 'o>> {
        Ok(WireDecoder::new(input, self))
    }

    fn framer(&self) -> WireFramer {
        WireFramer::new()
    }
}
