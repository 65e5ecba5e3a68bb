//! What the text formats share.

pub(crate) mod encoding;
#[cfg(any(feature = "json", feature = "preszr", feature = "structom"))]
pub(crate) mod json;
pub(crate) mod scan;
