//! From the model to each language.

mod comments;
pub(super) mod pkl;
pub(super) mod rust;
pub(super) mod structom;

pub(super) use self::comments::header;
