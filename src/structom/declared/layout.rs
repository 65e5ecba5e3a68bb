//! How declared types lie on the wire, and which structs stand for tuples and newtypes.

use crate::de::Want;
use crate::structom::declarations::{Record, Type};
use crate::structom::wire::{Extent, extent, field_header, id, mlen};

/// The id of a scalar type or of `any`.
#[inline(always)]
pub(in crate::structom) fn simple_id(ty: Type) -> Option<u8> {
    Some(match ty {
        Type::Any => id::ANY,
        Type::Bool => id::BOOL,
        Type::U8 => id::U8,
        Type::U16 => id::U16,
        Type::U32 => id::U32,
        Type::U64 => id::U64,
        Type::I8 => id::I8,
        Type::I16 => id::I16,
        Type::I32 => id::I32,
        Type::I64 => id::I64,
        Type::F32 => id::F32,
        Type::F64 => id::F64,
        Type::Vuint => id::VUINT,
        Type::Vint => id::VINT,
        Type::Bint => id::BINT,
        Type::Str => id::STR,
        Type::Inst => id::INST,
        Type::InstN => id::INST_N,
        Type::Dur => id::DUR,
        Type::Uuid => id::UUID,
        Type::Arr(_) | Type::Map(..) | Type::Struct(_) | Type::Enum(_) => return None,
    })
}

/// The size of every body of `ty`, if they are all alike.
#[inline]
pub(in crate::structom) fn fixed_width(ty: Type) -> Option<usize> {
    match extent(simple_id(ty)?)? {
        Extent::Fixed(width) => Some(width.into()),
        Extent::Varint | Extent::Counted => None,
    }
}

/// How a field is written, worked out once for all its values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldLayout {
    pub header: u64,
    /// Its type's [`simple_id`].
    pub id: Option<u8>,
    /// Whether a byte length comes before a body that does not begin with one.
    pub adds_length: bool,
}

impl FieldLayout {
    pub fn new(tag: u32, ty: Type) -> Self {
        let mlen = mlen_for(ty);
        let adds_length = mlen == mlen::COUNTED && !matches!(ty, Type::Str | Type::Bint);
        FieldLayout { header: field_header(tag.into(), mlen), id: simple_id(ty), adds_length }
    }
}

/// The length code that a field of type `ty` is written with.
fn mlen_for(ty: Type) -> u8 {
    match simple_id(ty).and_then(extent) {
        Some(Extent::Fixed(width @ ..=8)) => width.ilog2() as u8,
        Some(Extent::Varint) => mlen::VARINT,
        _ => mlen::COUNTED,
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
