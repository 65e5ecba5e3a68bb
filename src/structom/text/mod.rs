//! structom's notation: text with comments, bare keys, times, durations and declared types.
//!
//! ```
//! use std::time::Duration;
//! use polywire::structom::text;
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Server {
//!     port: u16,
//!     timeout: Duration,
//! }
//!
//! let server: Server = text::from_str(r#"{
//!     port: 8_080, // behind the proxy
//!     timeout: dur "1m 30s",
//! }"#)?;
//! assert_eq!(server.timeout, Duration::from_secs(90));
//! assert_eq!(text::to_string(&server)?, "{port:8080,timeout:{secs:90,nanos:0}}");
//! # Ok::<(), polywire::Error>(())
//! ```
//!
//! [`Declared::to_notation`](super::Declared::to_notation) writes a value against a declaration,
//! and [`Document::from_notation`](super::model::Document::from_notation) reads the lossless model.

mod decode;
mod encode;
mod frame;
mod inspect;
pub(super) mod key;
pub(super) mod lex;
mod model;
mod options;
mod wire;

pub use inspect::inspect;
pub use options::Options;

use self::decode::Decoder;
use self::encode::Encoder;
use self::frame::Framer;
use crate::codec::Codec;
use crate::limits::Limits;

crate::api::format_api!(text "polywire::structom::text");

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
