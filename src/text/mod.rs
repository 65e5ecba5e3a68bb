//! What the text formats share.

pub(crate) mod encoding;
pub(crate) mod json;
pub(crate) mod scan;
pub(crate) mod short;
