//! How declared types lie on the wire, and which structs stand for tuples and newtypes.

use crate::de::Want;
use crate::structom::declarations::{Record, Type, simple_id};
use crate::structom::wire::{Extent, extent};

/// The size of every body of `ty`, if they are all alike.
#[inline]
pub(in crate::structom) fn fixed_width(ty: Type) -> Option<usize> {
    match extent(simple_id(ty)?)? {
        Extent::Fixed(width) => Some(width.into()),
        Extent::Varint | Extent::Counted => None,
    }
}

/// The position that a field called `_0`, `_1`, ... stands for.
#[inline]
pub(in crate::structom) fn position_of(name: &str) -> Option<usize> {
    match name.strip_prefix('_')?.as_bytes() {
        [b'0'] | [b'1'..=b'9', ..] => name[1..].parse().ok(),
        _ => None,
    }
}

/// Whether a variant with these fields stands for the value of `_0`.
#[inline]
pub(in crate::structom) fn is_newtype(record: &Record) -> bool {
    record.is_positional && record.fields.len() == 1
}

/// Whether a type takes the fields `_0`, `_1`, ... by those names, and not as a sequence.
pub(in crate::structom) fn wants_names(want: Want) -> bool {
    match want {
        Want::Struct(_, names) => names.contains(&"_0"),
        _ => want == Want::Map,
    }
}

/// Whether `record` stands for a sequence, with nulls for its absent fields. Many of those would let
/// a short document stand for much data.
#[inline]
pub(in crate::structom) fn is_tuple(record: &Record) -> bool {
    const MOST_NULLS: usize = 16;
    record.is_positional && record.fields.len() - record.required <= MOST_NULLS
}

/// Whether a type gets `record` as a sequence. One that names the length may have any number of nulls.
#[inline]
pub(in crate::structom) fn reads_as_tuple(record: &Record, want: Want) -> bool {
    record.is_positional
        && (want == Want::Tuple(record.fields.len()) || is_tuple(record) && !wants_names(want))
}
