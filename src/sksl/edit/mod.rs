//! Changes that touch several parts of a tree.

mod on_copy;
mod remove;
mod rename;
mod version;

pub(super) use remove::remove;
pub(super) use rename::rename;
pub(super) use version::set_version;
