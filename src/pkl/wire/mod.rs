//! The bytes of pkl-binary, free of serde: MessagePack, and Pkl's arrays that begin with a code.

mod cursor;
mod head;
mod layout;
mod walk;
pub(super) mod write;

pub(super) use cursor::{Cursor, Extent, is_str};
pub(super) use head::{Head, MemberKind, ObjectHead};
pub(super) use layout::*;
pub(super) use walk::{Label, Observer, walk};
