//! Checked types, in tables that refer to each other by index, so that they may be recursive.

use std::ops::Index;

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::members::{Field, Members, Variant};
use super::types::{BUILTINS, EnumIndex, FileIndex, RecordIndex, Type, TypeIndex};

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

/// A file's own types and its imports. Imports are not passed on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    pub(super) own: IndexMap<Box<str>, Type, RandomState>,
    pub(super) plain_imports: Vec<FileIndex>,
    pub(super) namespaces: IndexMap<Box<str>, FileIndex, RandomState>,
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
