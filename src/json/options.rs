//! The settings of JSON.

use super::decode::Decoder;
use super::encode::Encoder;
use crate::codec::{Body, Codec};
use crate::error::Result;
use crate::limits::Limits;
use crate::text::json::{self, Origins, ValueFramer};

/// Limits, and whether to indent.
///
/// ```
/// assert_eq!(polywire::json::Options::new().pretty(true).to_string(&[1])?, "[\n  1\n]");
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) as_json: bool,
    pretty: bool,
}

impl Options {
    /// Whether to write line breaks and indentation.
    #[must_use]
    pub fn pretty(mut self, pretty: bool) -> Self {
        self.pretty = pretty;
        self
    }
}

impl Codec for Options {
    type Input = str;
    type Encoder = Encoder;
    type Decoder<'a, 'o> = Decoder<'a>;
    type Framer = ValueFramer;

    const TAKES_MENDED: bool = true;

    fn current_limits(&self) -> &Limits {
        &self.limits
    }

    fn encoder(&self) -> Encoder {
        Encoder::new(self.pretty, self.limits)
    }

    fn noting_encoder(&self) -> Encoder {
        let mut encoder = self.encoder();
        encoder.origins = Some(Origins::new());
        encoder
    }

    fn take_origins(encoder: &mut Encoder) -> Origins {
        encoder.origins.as_mut().map(std::mem::take).unwrap_or_default()
    }

    fn decoder<'a>(&self, input: &'a str) -> Result<Decoder<'a>> {
        self.decoder_in(Body::text(input))
    }

    #[inline]
    fn decoder_in<'a>(&self, body: Body<'a>) -> Result<Decoder<'a>> {
        Ok(Decoder::at(body, json::blank_len(body.bytes)))
    }

    fn framer(&self) -> ValueFramer {
        ValueFramer::default()
    }

    fn blank_len(input: &[u8]) -> usize {
        json::blank_len(input)
    }
}
