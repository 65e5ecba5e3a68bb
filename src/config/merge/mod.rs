//! Merging the layers, one value at a time, once the type has said what it wants there.
//!
//! Only the type knows that `MAX_BODY` is its `maxBody`, that `007` is a string, or that a map is
//! an enum whose variants must not be mixed. So nothing is merged ahead of the read.

mod hints;
mod members;
mod stack;
mod trace;
mod union;
mod value;
mod variant;

pub(crate) use self::hints::{Decoy, FieldName, Hints};
pub(crate) use self::members::Merge;
pub(crate) use self::stack::{Fault, Key, Member, Merged, Stack};
pub(crate) use self::trace::{Guess, Step, Trace, Usage, within};
pub(crate) use self::union::union_member;
pub(crate) use self::value::patches_by_position;
pub(crate) use self::variant::new_tag;
