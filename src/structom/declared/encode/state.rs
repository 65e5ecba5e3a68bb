//! What the encoder remembers.

use crate::structom::declarations::{Schema, Type};
use crate::structom::declared::attendance::Overflow;
use crate::structom::declared::header::Root;
use crate::structom::encode as schemaless;

pub(in crate::structom) struct Encoder<'o> {
    pub schemaless: schemaless::Encoder,
    pub(super) root: &'o Root,
    pub(super) schema: &'o Schema,
    /// The type of the next value.
    pub ty: Type,
    pub(super) place: Place,
    pub(super) overflow: Overflow,
}

/// Where the next value stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// The root, an item, or a map's value.
    Item,
    Key,
    /// In a field, the byte length replaces a container's count.
    RequiredField,
    OptionalField,
    /// An optional field whose value turned out to be null.
    LeftOut,
    /// The payload of a variant that declares no fields.
    NoPayload,
}
