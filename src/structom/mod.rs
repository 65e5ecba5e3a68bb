//! structom binary: self-describing, or laid out by a declaration file.
//!
//! ```
//! use polywire::structom;
//!
//! let bytes = structom::to_vec(&[1.5_f32, 2.5])?;
//! assert_eq!(bytes[..4], [0x00, 0x22, 0x18, 2]); // no declarations, arr<f32>, two items
//! assert_eq!(structom::from_slice::<Vec<f64>>(&bytes)?, [1.5, 2.5]);
//! # Ok::<(), polywire::Error>(())
//! ```

mod conventions;
mod declarations;
mod declared;
mod decode;
mod encode;
mod frame;
mod inspect;
pub mod model;
mod options;
pub mod text;
mod wire;

pub use self::declarations::{Declarations, Directory, Resolver};
pub use self::declared::Declared;
use self::decode::Decoder;
use self::encode::Encoder;
use self::frame::Framer;
pub use self::inspect::inspect;
pub use self::options::{Integers, Options};
use crate::codec::Codec;
use crate::limits::Limits;

crate::api::format_api!(binary "polywire::structom");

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
