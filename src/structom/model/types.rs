//! The types of an array's items and of a map's keys and values.

use std::fmt::{self, Display};
use std::sync::Arc;

use foldhash::HashMap;

use crate::structom::declarations::{self, Schema, simple_id};
use crate::structom::wire::{self, Typeid, id};

macro_rules! types {
    ($($name:ident = $id:ident, $word:literal;)*) => {
        /// A wire type. It displays as a declaration spells it.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Type {
            $(#[doc = concat!("`", $word, "`")] $name,)*
            /// `arr<T>`
            Arr(Arc<Type>),
            /// `map<K, V>`
            Map(Arc<Type>, Arc<Type>),
            /// A declared struct or enum. Outside a declared document it is written as `any`.
            Named(Named),
        }

        impl Type {
            /// The type of an id that is a whole typeid.
            pub(super) fn simple(id: u8) -> Type {
                match id {
                    $(id::$id => Type::$name,)*
                    _ => Type::Bint,
                }
            }

            /// The first byte of its typeid.
            pub(in crate::structom) fn id(&self) -> u8 {
                match self {
                    $(Type::$name => id::$id,)*
                    Type::Arr(_) => id::ARR,
                    Type::Map(..) => id::MAP,
                    Type::Named(_) => id::ANY,
                }
            }
        }
    };
}

wire::simple_types!(types);

/// A declared struct or enum, which displays as its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Named {
    name: Arc<str>,
    pub(in crate::structom) ty: declarations::Type,
}

impl Type {
    pub(in crate::structom) fn from_typeid(typeid: Typeid<'_>) -> Type {
        let inner = || Arc::new(Type::from_typeid(typeid.inner()));
        match typeid.id() {
            id::ARR => Type::Arr(inner()),
            id::MAP => Type::Map(Arc::new(Type::simple(typeid.key())), inner()),
            id => Type::simple(id),
        }
    }

    pub(in crate::structom) fn from_declared(schema: &Schema, ty: declarations::Type) -> Type {
        let inner = |index| Arc::new(Type::from_declared(schema, schema[index]));
        match (ty, simple_id(ty)) {
            (_, Some(id)) => Type::simple(id),
            (declarations::Type::Arr(item), _) => Type::Arr(inner(item)),
            (declarations::Type::Map(key, value), _) => Type::Map(inner(key), inner(value)),
            _ => Type::Named(Named { name: schema.spell(ty).into(), ty }),
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Arr(item) => write!(f, "arr<{item}>"),
            Type::Map(key, value) => write!(f, "map<{key}, {value}>"),
            Type::Named(named) => named.fmt(f),
            simple => f.write_str(wire::type_name(simple.id())),
        }
    }
}

impl Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// The types of one schema that have been converted so far, since each may be long.
#[derive(Default)]
pub(in crate::structom) struct ConvertedTypes(HashMap<declarations::Type, Type>);

impl ConvertedTypes {
    pub(in crate::structom) fn get(&mut self, schema: &Schema, ty: declarations::Type) -> Type {
        self.0.entry(ty).or_insert_with(|| Type::from_declared(schema, ty)).clone()
    }
}
