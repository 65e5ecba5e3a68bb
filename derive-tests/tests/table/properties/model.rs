//! Types and values made at run time, which call serde as derived code would.

use std::fmt;

use serde::de::{
    self, DeserializeSeed, EnumAccess, IgnoredAny, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde::ser::{SerializeStruct, SerializeStructVariant, SerializeTuple, SerializeTupleVariant};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::ByteBuf;

pub type Names = &'static [&'static str];

/// Declares `Type` and `Instance` with a variant for each leaf type.
macro_rules! model {
    ($($leaf:ident($rust:ty)),*) => {
        #[derive(Clone, Debug)]
        pub enum Type {
            $($leaf,)*
            Option(Box<Type>),
            Newtype(Box<Type>),
            Seq(Box<Type>),
            Tuple(Vec<Type>),
            Map(Box<Type>, Box<Type>),
            Struct(Names, Vec<Type>),
            /// `None` is a unit variant; a tuple or struct type makes that kind of variant.
            Enum(Names, Vec<Option<Type>>),
        }

        pub const LEAVES: &[Type] = &[$(Type::$leaf),*];

        #[derive(Clone, Debug)]
        pub enum Instance {
            $($leaf($rust),)*
            Option(Option<Box<Instance>>),
            Newtype(Box<Instance>),
            Seq(Vec<Instance>),
            Tuple(Vec<Instance>),
            Map(Vec<(Instance, Instance)>),
            Struct(Names, Vec<Instance>),
            Variant(&'static str, Option<Box<Instance>>),
        }

        impl Serialize for Instance {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                match self {
                    $(Instance::$leaf(value) => value.serialize(serializer),)*
                    Instance::Option(value) => value.serialize(serializer),
                    Instance::Newtype(value) => serializer.serialize_newtype_struct("Newtype", value),
                    Instance::Seq(items) => items.serialize(serializer),
                    Instance::Tuple(items) => {
                        let mut tuple = serializer.serialize_tuple(items.len())?;
                        items.iter().try_for_each(|item| tuple.serialize_element(item))?;
                        tuple.end()
                    }
                    Instance::Map(entries) => serializer.collect_map(entries.iter().map(|(key, value)| (key, value))),
                    Instance::Struct(names, values) => {
                        let mut fields = serializer.serialize_struct("Struct", names.len())?;
                        names.iter().zip(values).try_for_each(|(name, value)| fields.serialize_field(name, value))?;
                        fields.end()
                    }
                    Instance::Variant(name, payload) => serialize_variant(name, payload.as_deref(), serializer),
                }
            }
        }

        impl<'de> DeserializeSeed<'de> for &Type {
            type Value = Instance;

            fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Instance, D::Error> {
                match self {
                    $(Type::$leaf => <$rust>::deserialize(deserializer).map(Instance::$leaf),)*
                    Type::Option(_) => deserializer.deserialize_option(self),
                    Type::Newtype(_) => deserializer.deserialize_newtype_struct("Newtype", self),
                    Type::Seq(_) => deserializer.deserialize_seq(self),
                    Type::Tuple(types) => deserializer.deserialize_tuple(types.len(), self),
                    Type::Map(..) => deserializer.deserialize_map(self),
                    Type::Struct(names, _) => deserializer.deserialize_struct("Struct", names, self),
                    Type::Enum(names, _) => deserializer.deserialize_enum("Enum", names, self),
                }
            }
        }
    };
}

model!(
    Unit(()),
    Bool(bool),
    U8(u8),
    U16(u16),
    U32(u32),
    U64(u64),
    U128(u128),
    I8(i8),
    I16(i16),
    I32(i32),
    I64(i64),
    I128(i128),
    F32(f32),
    F64(f64),
    Char(char),
    String(String),
    Bytes(ByteBuf),
    Json(Json)
);

/// A `Value` that prints the same whatever order its maps came in.
#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Json(pub serde_json::Value);

impl fmt::Debug for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut sorted = self.0.clone();
        sorted.sort_all_objects();
        write!(f, "{sorted}")
    }
}

fn serialize_variant<S: Serializer>(
    name: &'static str,
    payload: Option<&Instance>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match payload {
        None => serializer.serialize_unit_variant("Enum", 0, name),
        Some(Instance::Tuple(items)) => {
            let mut tuple = serializer.serialize_tuple_variant("Enum", 0, name, items.len())?;
            items.iter().try_for_each(|item| tuple.serialize_field(item))?;
            tuple.end()
        }
        Some(Instance::Struct(names, values)) => {
            let mut fields = serializer.serialize_struct_variant("Enum", 0, name, names.len())?;
            names
                .iter()
                .zip(values)
                .try_for_each(|(name, value)| fields.serialize_field(name, value))?;
            fields.end()
        }
        Some(value) => serializer.serialize_newtype_variant("Enum", 0, name, value),
    }
}

/// Maps are compared as text, whatever order they came in.
pub fn sorted_map(mut entries: Vec<(Instance, Instance)>) -> Instance {
    entries.sort_by_cached_key(|entry| format!("{entry:?}"));
    Instance::Map(entries)
}

impl<'de> Visitor<'de> for &Type {
    type Value = Instance;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }

    fn visit_none<E>(self) -> Result<Instance, E> {
        Ok(Instance::Option(None))
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Instance, D::Error> {
        let Type::Option(inner) = self else { return Err(de::Error::custom("unexpected option")) };
        Ok(Instance::Option(Some(Box::new(inner.deserialize(deserializer)?))))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Instance, D::Error> {
        let Type::Newtype(inner) = self else {
            return Err(de::Error::custom("unexpected newtype"));
        };
        Ok(Instance::Newtype(Box::new(inner.deserialize(deserializer)?)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Instance, A::Error> {
        let mut take = |types: &[Type]| -> Result<Vec<Instance>, A::Error> {
            types
                .iter()
                .map(|item| {
                    seq.next_element_seed(item)?.ok_or_else(|| de::Error::custom("too short"))
                })
                .collect()
        };
        match self {
            Type::Tuple(types) => take(types).map(Instance::Tuple),
            Type::Struct(names, types) => Ok(Instance::Struct(names, take(types)?)),
            Type::Seq(item) => std::iter::from_fn(|| seq.next_element_seed(&**item).transpose())
                .collect::<Result<_, _>>()
                .map(Instance::Seq),
            _ => Err(de::Error::invalid_type(de::Unexpected::Seq, &self)),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Instance, A::Error> {
        match self {
            Type::Map(key, value) => {
                std::iter::from_fn(|| map.next_entry_seed(&**key, &**value).transpose())
                    .collect::<Result<_, _>>()
                    .map(sorted_map)
            }
            Type::Struct(names, types) => {
                let absent = |field: &Type| {
                    matches!(field, Type::Option(_)).then_some(Instance::Option(None))
                };
                let mut values: Vec<_> = types.iter().map(absent).collect();
                while let Some(position) = map.next_key_seed(Identifier(names))? {
                    match position {
                        Some(position) => {
                            values[position] = Some(map.next_value_seed(&types[position])?)
                        }
                        None => map.next_value().map(|IgnoredAny| ())?,
                    }
                }
                let values = values
                    .into_iter()
                    .collect::<Option<_>>()
                    .ok_or_else(|| de::Error::custom("missing field"))?;
                Ok(Instance::Struct(names, values))
            }
            _ => Err(de::Error::invalid_type(de::Unexpected::Map, &self)),
        }
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Instance, A::Error> {
        let Type::Enum(names, payloads) = self else {
            return Err(de::Error::custom("unexpected enum"));
        };
        let (position, variant) = access.variant_seed(Identifier(names))?;
        let position = position.ok_or_else(|| de::Error::custom("unknown variant"))?;
        let payload = match &payloads[position] {
            None => variant.unit_variant().map(|()| None)?,
            Some(tuple @ Type::Tuple(types)) => Some(variant.tuple_variant(types.len(), tuple)?),
            Some(record @ Type::Struct(fields, _)) => Some(variant.struct_variant(fields, record)?),
            Some(other) => Some(variant.newtype_variant_seed(other)?),
        };
        Ok(Instance::Variant(names[position], payload.map(Box::new)))
    }
}

/// The position of a field or variant among the names.
struct Identifier(Names);

impl<'de> DeserializeSeed<'de> for Identifier {
    type Value = Option<usize>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Option<usize>, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Identifier {
    type Value = Option<usize>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a name")
    }

    fn visit_str<E>(self, name: &str) -> Result<Option<usize>, E> {
        Ok(self.0.iter().position(|known| *known == name))
    }
}
