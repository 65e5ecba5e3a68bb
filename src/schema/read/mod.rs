//! From each schema language to the model.

pub(super) mod json;
pub(super) mod pkl;
pub(super) mod structom;
