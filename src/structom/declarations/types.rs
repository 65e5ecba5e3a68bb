//! Types, and the indices by which they refer to a schema's tables.

use crate::structom::wire::{id, simple_types};

macro_rules! types {
    ($($name:ident = $id:ident, $word:literal;)*) => {
        /// A type. Within one schema, equal values are the same type.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Type {
            $($name,)*
            /// With the type of its items.
            Arr(TypeIndex),
            /// With the types of its keys and values.
            Map(TypeIndex, TypeIndex),
            Struct(RecordIndex),
            Enum(EnumIndex),
        }

        /// The types that are a single word. Their positions are the first [`TypeIndex`] values.
        pub(super) static BUILTINS: [(&str, Type); 20] = [$(($word, Type::$name),)*];

        /// The id of a scalar type or of `any`.
        #[inline(always)]
        pub(in crate::structom) fn simple_id(ty: Type) -> Option<u8> {
            match ty {
                $(Type::$name => Some(id::$id),)*
                Type::Arr(_) | Type::Map(..) | Type::Struct(_) | Type::Enum(_) => None,
            }
        }
    };
}
simple_types!(types);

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
