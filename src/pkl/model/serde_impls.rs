//! A model value as a field of a derived type.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, EnumAccess, VariantAccess, Visitor};
use serde::ser::{self, Serialize, Serializer};
use serde_bytes::ByteBuf;

use super::document::{Document, IN_MEMORY};
use super::read::{self, decode_checked};
use super::value::Value;
use crate::data::Data;
use crate::limits::Limits;
use crate::marker;

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(marker::PKL_VALUE, &Content(self))
    }
}

struct Content<'v>(&'v Value);

impl Serialize for Content<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            self.0.deserialize_into::<Data>().map_err(ser::Error::custom)?.serialize(serializer)
        } else {
            serializer.serialize_bytes(&self.0.to_bytes(IN_MEMORY).map_err(ser::Error::custom)?)
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return deserializer.deserialize_newtype_struct(marker::PKL_VALUE, ValueVisitor);
        }
        read::decode(&ByteBuf::deserialize(deserializer)?, Limits::new()).map_err(de::Error::custom)
    }
}

struct ValueVisitor;

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a Pkl value")
    }

    /// Any other deserializer.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, content: D) -> Result<Value, D::Error> {
        Value::from_serialize(&Data::deserialize(content)?).map_err(de::Error::custom)
    }

    /// Our decoder, which has walked the bytes under its own limits.
    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Value, A::Error> {
        let (de::IgnoredAny, content) = access.variant()?;
        content.newtype_variant_seed(Encoded)
    }
}

/// Reads a value from its pkl-binary, without a copy of that.
struct Encoded;

impl<'de> de::DeserializeSeed<'de> for Encoded {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_bytes(self)
    }
}

impl Visitor<'_> for Encoded {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("pkl-binary")
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Value, E> {
        decode_checked(bytes).map_err(E::custom)
    }
}

impl Serialize for Document {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Document {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Value::deserialize(deserializer).map(Document::new)
    }
}
