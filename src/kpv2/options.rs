//! The settings for reading and writing.

use std::sync::Arc;

use super::decode::Decoder;
use super::encode::Encoder;
use super::frame::Framer;
use super::wire::package::Package;
use crate::codec::Codec;
use crate::error::Result;
use crate::limits::Limits;

/// How numbers, strings and bytes are written. Reading takes both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Profile {
    /// k's own conventions, which its codecs and programs understand.
    #[default]
    K,
    /// Strings as symbols and numbers as chains of bytes: smaller and faster, and `&str` can be
    /// lent from it. It is valid KPV2, but k's `int` and `utf8` codecs cannot read it.
    Compact,
}

/// The limits, and the profile to write.
///
/// ```
/// use polywire::kpv2::{self, Options, Profile};
///
/// let bytes = Options::new().profile(Profile::Compact).to_vec("hello")?;
/// assert_eq!(kpv2::from_slice::<&str>(&bytes)?, "hello");
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) as_json: bool,
    profile: Profile,
}

impl Options {
    /// Sets how numbers, strings and bytes are written.
    #[must_use]
    pub fn profile(mut self, profile: Profile) -> Self {
        self.profile = profile;
        self
    }
}

impl Codec for Options {
    type Input = [u8];
    type Encoder = Encoder;
    type Decoder<'a, 'o> = Decoder<'a>;
    type Framer = Framer;

    #[inline]
    fn current_limits(&self) -> &Limits {
        &self.limits
    }

    fn encoder(&self) -> Encoder {
        Encoder::new(self.profile, self.limits)
    }

    fn decoder<'a>(&self, input: &'a [u8]) -> Result<Self::Decoder<'a, '_>> {
        let package = Package::read(input, self.limits)?;
        let root = package.root_id();
        Ok(Decoder::new(Arc::new(package), root))
    }

    fn framer(&self) -> Framer {
        Framer::default()
    }
}
