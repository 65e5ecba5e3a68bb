//! Small tools that know nothing of serde or of any format.

pub(crate) mod bytes;
pub(crate) mod digits;
pub(crate) mod float;
#[cfg(any(feature = "kpv2", feature = "structom"))]
pub(crate) mod leb128;
pub(crate) mod scratch;
pub(crate) mod utf8;
