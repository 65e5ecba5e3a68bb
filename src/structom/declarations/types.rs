//! Types, and the indices by which they refer to a schema's tables.

use crate::structom::wire::id;

/// A type. Within one schema, equal values are the same type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Any,
    Bool,
    U8,
    U16,
    U32,
    U64,
    I8,
    I16,
    I32,
    I64,
    F32,
    F64,
    Vuint,
    Vint,
    Bint,
    Str,
    Inst,
    InstN,
    Dur,
    Uuid,
    /// With the type of its items.
    Arr(TypeIndex),
    /// With the types of its keys and values.
    Map(TypeIndex, TypeIndex),
    Struct(RecordIndex),
    Enum(EnumIndex),
}

/// The types that are a single word. Their positions are the first [`TypeIndex`] values.
pub(super) static BUILTINS: [(&str, Type); 20] = [
    ("any", Type::Any),
    ("bool", Type::Bool),
    ("u8", Type::U8),
    ("u16", Type::U16),
    ("u32", Type::U32),
    ("u64", Type::U64),
    ("i8", Type::I8),
    ("i16", Type::I16),
    ("i32", Type::I32),
    ("i64", Type::I64),
    ("f32", Type::F32),
    ("f64", Type::F64),
    ("vuint", Type::Vuint),
    ("vint", Type::Vint),
    ("bint", Type::Bint),
    ("str", Type::Str),
    ("inst", Type::Inst),
    ("instN", Type::InstN),
    ("dur", Type::Dur),
    ("uuid", Type::Uuid),
];

impl Type {
    pub(crate) fn builtin(word: &str) -> Option<Type> {
        BUILTINS.iter().find(|(name, _)| *name == word).map(|&(_, ty)| ty)
    }

    pub(crate) fn builtin_names() -> impl Iterator<Item = &'static str> {
        BUILTINS.iter().map(|&(name, _)| name)
    }

    pub(super) fn builtin_position(self) -> Option<usize> {
        BUILTINS.iter().position(|&(_, ty)| ty == self)
    }

    /// Whether it has values inside it, and so cannot be a map's key.
    pub(crate) fn is_compound(self) -> bool {
        matches!(self, Type::Arr(_) | Type::Map(..) | Type::Struct(_) | Type::Enum(_))
    }

    /// The least and greatest value of an integer type other than `bint`.
    #[inline]
    pub(crate) fn integer_range(self) -> Option<(i64, u64)> {
        Some(match self {
            Type::U8 => (0, u8::MAX.into()),
            Type::U16 => (0, u16::MAX.into()),
            Type::U32 => (0, u32::MAX.into()),
            Type::U64 | Type::Vuint => (0, u64::MAX),
            Type::I8 => (i8::MIN.into(), i8::MAX as u64),
            Type::I16 => (i16::MIN.into(), i16::MAX as u64),
            Type::I32 => (i32::MIN.into(), i32::MAX as u64),
            Type::I64 | Type::Vint => (i64::MIN, i64::MAX as u64),
            _ => return None,
        })
    }
}

/// Stands for a [`Type`] inside an array or map type: `schema[index]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeIndex(pub(super) u32);

/// Stands for a record: `schema[index]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RecordIndex(pub(super) u32);

/// Stands for an enum: `schema[index]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct EnumIndex(pub(super) u32);

/// Stands for a file: `schema[index]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FileIndex(pub(super) u32);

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
