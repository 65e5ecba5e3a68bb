//! What the text formats share.

pub(crate) mod encoding;
