//! Where the decoder stands, and how far each open container has been read.

use crate::de::Token;
use crate::structom::declarations::{Field, Record, Schema, Type};
use crate::structom::declared::attendance::Overflow;
use crate::structom::declared::read::Fields;
use crate::structom::wire::{Cursor, Typeid, id};

/// States of [`Decoder::at`] besides the simple typeids.
pub(super) mod at {
    /// A key of type `any`, where a redundant `any` marks notation.
    pub const KEY: u8 = 0x80;
    /// The name of a declared field or variant, which takes no bytes.
    pub const NAME: u8 = 0x81;
    /// A string that fills a declared field.
    pub const FIELD_STR: u8 = 0x82;
    /// An optional field of a tuple that is left out.
    pub const ABSENT: u8 = 0x83;
    /// The payload of a variant that declares no fields.
    pub const NO_PAYLOAD: u8 = 0x84;
    /// See [`Other`](super::Other).
    pub const OTHER: u8 = 0x85;
}

/// Reads input that lives for `'a` by declarations that live for `'o`.
pub struct Decoder<'a, 'o> {
    pub(super) cursor: Cursor<'a>,
    /// The type of the value at the cursor.
    pub(super) at: u8,
    pub(super) name: &'o str,
    pub(super) other: Other<'a, 'o>,
    pub(super) overflow: Overflow,
    /// Whether the bytes are the model's, for a conversion.
    pub(super) is_converting: bool,
}

pub struct Seq<'a, 'o> {
    pub(super) left: usize,
    pub(super) item: u8,
    /// Takes over once none are `left`.
    pub(super) other: Option<OtherSeq<'a, 'o>>,
}

pub struct Map<'a, 'o> {
    pub(super) left: usize,
    pub(super) key: u8,
    pub(super) value: u8,
    pub(super) key_offset: usize,
    /// Takes over once none are `left`.
    pub(super) other: Option<OtherMap<'a, 'o>>,
}

pub(super) type Opened<'a, 'o, 's> = Token<'a, 's, Seq<'a, 'o>, Map<'a, 'o>>;

impl<'a, 'o> Seq<'a, 'o> {
    #[inline(always)]
    pub(super) fn simple(left: usize, item: u8) -> Self {
        Seq { left, item, other: None }
    }

    #[inline]
    pub(super) fn other(other: OtherSeq<'a, 'o>) -> Self {
        Seq { other: Some(other), ..Seq::simple(0, at::OTHER) }
    }
}

impl<'a, 'o> Map<'a, 'o> {
    #[inline(always)]
    pub(super) fn simple(left: usize, key: u8, value: u8) -> Self {
        let key = if key == id::ANY { at::KEY } else { key };
        Map { left, key, value, key_offset: 0, other: None }
    }

    #[inline]
    pub(super) fn other(key: u8, other: OtherMap<'a, 'o>) -> Self {
        Map { other: Some(other), ..Map::simple(0, key, at::OTHER) }
    }
}

/// A value whose type takes more than a byte to tell.
#[derive(Clone, Copy)]
pub(super) enum Other<'a, 'o> {
    /// The body of a container whose typeid came with its parent's.
    Nested(Typeid<'a>),
    /// The body of a map with a variant's name among the variant's fields.
    VariantFields(Typeid<'a>),
    Declared(Slot<'o>),
}

pub(super) enum OtherSeq<'a, 'o> {
    Nested {
        left: usize,
        item: Typeid<'a>,
    },
    Declared(Items<'o>),
    /// The values of a `map<str, any>`.
    Values {
        left: usize,
    },
    Tuple(Tuple<'a, 'o>),
}

pub(super) enum OtherMap<'a, 'o> {
    Nested {
        left: usize,
        value: Typeid<'a>,
        hides_variant: bool,
    },
    Declared(Items<'o>),
    /// A declared struct of which nothing has been read yet.
    Unopened(&'o Schema, &'o Record),
    Struct(&'o Schema, Fields<'a, 'o>),
    /// One entry, from the variant's name to its fields.
    Variant(&'o str, Items<'o>),
    /// One entry, from the variant's name to its field `_0`.
    Newtype(&'o str, Tuple<'a, 'o>),
}

impl OtherMap<'_, '_> {
    /// The latest key, if it is not on the wire.
    pub(super) fn declared_name(&self) -> Option<&str> {
        match self {
            OtherMap::Struct(_, fields) => fields.current().map(|field| &*field.name),
            OtherMap::Variant(name, _) | OtherMap::Newtype(name, _) => Some(name),
            OtherMap::Nested { .. } | OtherMap::Declared(_) | OtherMap::Unopened(..) => None,
        }
    }
}

/// A declared type, at a value.
#[derive(Clone, Copy)]
pub(super) struct Slot<'o> {
    pub schema: &'o Schema,
    pub ty: Type,
    /// Whether the value is all that the cursor has left, and so has no count of its own.
    pub fills_field: bool,
}

/// The items of an array, the entries of a map, or a variant's payload.
pub(super) struct Items<'o> {
    pub(super) slot: Slot<'o>,
    /// `None` if they run to the end of their field.
    pub(super) left: Option<usize>,
}

/// The fields `_0`, `_1`, ... of a struct that has been checked. They may stand in any order.
pub(super) struct Tuple<'a, 'o> {
    pub(super) schema: &'o Schema,
    pub(super) fields: &'o [Field],
    pub(super) body: &'a [u8],
    pub(super) after: &'a [u8],
}

impl<'o> Slot<'o> {
    pub(super) fn body(self, ty: Type) -> Self {
        Slot { ty, fills_field: false, ..self }
    }
}
