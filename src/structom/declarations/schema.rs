//! Checked types, in tables that refer to each other by index, so that they may be recursive.

use std::ops::Index;

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::{Field, Members, Scope, Variant};

/// A type. Within one [`Schema`], equal values are the same type.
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
static BUILTINS: [(&str, Type); 20] = [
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

    fn builtin_position(self) -> Option<usize> {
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
pub(crate) struct TypeIndex(u32);

/// Stands for a [`Record`]: `schema[index]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RecordIndex(pub(super) u32);

/// Stands for an [`Enum`]: `schema[index]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct EnumIndex(pub(super) u32);

/// Stands for a [`File`]: `schema[index]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FileIndex(pub(super) u32);

/// What a binary header calls a struct or an enum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Identity {
    pub(crate) file: FileIndex,
    pub(crate) id: u16,
}

/// The fields of a struct, or of a variant.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    /// `Pixel`; for an inline struct or a variant, a path such as `Robot.battery`.
    pub(crate) name: Box<str>,
    /// For a variant's fields, that of the enum.
    pub(crate) identity: Identity,
    pub(crate) fields: Members<Field>,
    /// How many fields are not optional.
    pub(crate) required: usize,
    /// Whether the fields are `_0`, `_1`, ..., and so stand for a tuple or a variant's one value.
    pub(crate) is_positional: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Enum {
    /// `Light`; for an inline enum, a path such as `Robot.gait`.
    pub(crate) name: Box<str>,
    pub(crate) identity: Identity,
    pub(crate) variants: Members<Variant>,
}

#[derive(Clone, Debug)]
pub(crate) struct File {
    /// The path below the declarations directory; empty for the preamble of a notation document.
    pub(crate) name: Box<str>,
    pub(crate) scope: Scope,
    /// Its structs and enums, inline ones included, by rising id.
    pub(super) ids: Vec<(u16, Type)>,
}

/// The types of a set of files. An empty one allocates nothing, and knows the builtin types.
#[derive(Clone, Debug, Default)]
pub(crate) struct Schema {
    /// The compound types that stand inside array and map types.
    nested: IndexSet<Type, RandomState>,
    pub(super) records: Vec<Record>,
    pub(super) enums: Vec<Enum>,
    pub(super) files: IndexMap<Box<str>, File, RandomState>,
}

impl Schema {
    pub(super) fn intern(&mut self, ty: Type) -> TypeIndex {
        let nested = || BUILTINS.len() + self.nested.insert_full(ty).0;
        TypeIndex(ty.builtin_position().unwrap_or_else(nested) as u32)
    }

    /// Whether `ty` is `expected`, except where that says `any`.
    pub(crate) fn fits(&self, ty: Type, expected: Type) -> bool {
        let fits = |inner: TypeIndex, expected: TypeIndex| self.fits(self[inner], self[expected]);
        match (ty, expected) {
            (Type::Arr(item), Type::Arr(expected)) => fits(item, expected),
            (Type::Map(key, value), Type::Map(keys, values)) => {
                fits(key, keys) && fits(value, values)
            }
            _ => ty == expected || expected == Type::Any,
        }
    }

    pub(super) fn file_index(&self, name: &str) -> Option<FileIndex> {
        self.files.get_index_of(name).map(|position| FileIndex(position as u32))
    }

    /// The file name and type id that a binary header gives for a struct or an enum.
    pub(crate) fn header_of(&self, ty: Type) -> Option<(&str, u16)> {
        let identity = match ty {
            Type::Struct(index) => self[index].identity,
            Type::Enum(index) => self[index].identity,
            _ => return None,
        };
        Some((&self[identity.file].name, identity.id))
    }

    /// The file that a binary header names, if it is one of these.
    pub(crate) fn file(&self, name: &str) -> Option<&File> {
        self.files.get(name)
    }

    /// The type as notation spells it, such as `map<str, arr<Pixel>>`.
    pub(crate) fn spell(&self, ty: Type) -> String {
        let mut text = String::new();
        self.spell_into(ty, &mut text);
        text
    }

    fn spell_into(&self, ty: Type, text: &mut String) {
        match ty {
            Type::Arr(item) => {
                text.push_str("arr<");
                self.spell_into(self[item], text);
                text.push('>');
            }
            Type::Map(key, value) => {
                text.push_str("map<");
                self.spell_into(self[key], text);
                text.push_str(", ");
                self.spell_into(self[value], text);
                text.push('>');
            }
            Type::Struct(index) => text.push_str(&self[index].name),
            Type::Enum(index) => text.push_str(&self[index].name),
            _ => text.extend(ty.builtin_position().map(|position| BUILTINS[position].0)),
        }
    }
}

impl File {
    /// The struct or enum with that type id.
    pub(crate) fn type_by_id(&self, id: u64) -> Option<Type> {
        let position = self.ids.binary_search_by_key(&id, |&(id, _)| id.into()).ok()?;
        Some(self.ids[position].1)
    }
}

impl Index<TypeIndex> for Schema {
    type Output = Type;

    #[inline]
    fn index(&self, TypeIndex(position): TypeIndex) -> &Type {
        match BUILTINS.get(position as usize) {
            Some((_, builtin)) => builtin,
            None => &self.nested[position as usize - BUILTINS.len()],
        }
    }
}

macro_rules! impl_index {
    ($($index:ty => $table:ident: $output:ty,)*) => {$(
        impl Index<$index> for Schema {
            type Output = $output;

            #[inline]
            fn index(&self, index: $index) -> &$output {
                &self.$table[index.0 as usize]
            }
        }
    )*};
}

impl_index! {
    RecordIndex => records: Record,
    EnumIndex => enums: Enum,
    FileIndex => files: File,
}
