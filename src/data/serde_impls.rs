//! `Serialize` and `Deserialize` for [`Data`] and its rich scalars.

use std::fmt;

use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};
use serde::ser::{Serialize, Serializer};

use super::map::Filling;
use super::{Data, DataMap, Integer, Regex, SignedDuration, Timestamp, Uuid};
use crate::error::Error;
use crate::marker;

/// A length hint is believed only this far, since a claim can repeat at every level of nesting.
pub(crate) const LARGEST_RESERVATION: usize = 1024;

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Data::Null => serializer.serialize_unit(),
            Data::Bool(value) => serializer.serialize_bool(*value),
            Data::Integer(value) => value.serialize(serializer),
            Data::Float(value) => serializer.serialize_f64(*value),
            Data::String(value) => serializer.serialize_str(value),
            Data::Bytes(value) => serializer.serialize_bytes(value),
            Data::Seq(items) => items.serialize(serializer),
            Data::Set(items) => serializer.serialize_newtype_struct(marker::SET, items),
            Data::Map(map) => map.serialize(serializer),
            Data::Time(value) => value.serialize(serializer),
            Data::Duration(value) => value.serialize(serializer),
            Data::Uuid(value) => value.serialize(serializer),
            Data::Regex(value) => value.serialize(serializer),
        }
    }
}

impl Serialize for DataMap {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de> Deserialize<'de> for DataMap {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(MapVisitor)
    }
}

struct MapVisitor;

impl<'de> Visitor<'de> for MapVisitor {
    type Value = DataMap;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    #[inline(always)]
    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<DataMap, A::Error> {
        let mut map =
            Filling::with_capacity(access.size_hint().unwrap_or(0).min(LARGEST_RESERVATION));
        while let Some(key) = access.next_key_seed(DataVisitor::NEW)? {
            map.insert(key, access.next_value_seed(DataVisitor::NEW)?);
        }
        Ok(map.finish())
    }
}

/// Past 128 bits, serializers outside this crate get a string of digits.
impl Serialize for Integer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(value) = self.to_u64() {
            serializer.serialize_u64(value)
        } else if let Some(value) = self.to_i64() {
            serializer.serialize_i64(value)
        } else if let Some(value) = self.to_u128() {
            serializer.serialize_u128(value)
        } else if let Some(value) = self.to_i128() {
            serializer.serialize_i128(value)
        } else {
            serializer.serialize_newtype_struct(marker::BIG_INTEGER, &self.to_string())
        }
    }
}

impl<'de> Deserialize<'de> for Integer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // Under its own name, since as `Data` a long JavaScript number is a float.
        let visitor = DataVisitor { asked: Asked::Integer };
        match deserializer.deserialize_newtype_struct(marker::BIG_INTEGER, visitor)? {
            Data::Integer(value) => Ok(value),
            Data::String(digits) => digits.parse().map_err(de::Error::custom),
            other => Err(de::Error::invalid_type(other.unexpected(), &"an integer")),
        }
    }
}

/// A rich scalar is a marked string on writing, and any of its forms on reading.
macro_rules! impl_rich {
    ($($type:ident: |$value:ident| $marker:expr;)*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $value = self;
                serializer.serialize_newtype_struct($marker, &self.to_string())
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $type::from_data(&Data::deserialize_rich(deserializer)?).map_err(de::Error::custom)
            }
        }
    )*};
}

impl_rich! {
    Timestamp: |_time| marker::TIME;
    SignedDuration: |_duration| marker::DURATION;
    Uuid: |_uuid| marker::UUID;
    Regex: |regex| regex.marker();
}

impl Data {
    /// Reads a rich scalar in any of its forms.
    pub(crate) fn deserialize_rich<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Data, D::Error> {
        // Formats that are not for people seldom describe themselves, and hold the string we wrote.
        if deserializer.is_human_readable() {
            Data::deserialize(deserializer)
        } else {
            String::deserialize(deserializer).map(Data::String)
        }
    }

    /// Reads the text of a JSON number without loss.
    pub(crate) fn from_json_number(text: &str) -> crate::Result<Data> {
        if text != "-0" && !text.contains(['.', 'e', 'E']) {
            return text.parse().map(Data::Integer);
        }
        let float = text.parse().ok().filter(|float: &f64| float.is_finite());
        float.map(Data::Float).ok_or_else(|| {
            Error::data(format_args!(
                "the number `{}` does not fit a float",
                crate::error::clip(text)
            ))
        })
    }

    /// This value, as serde's errors describe what they found.
    pub(crate) fn unexpected(&self) -> de::Unexpected<'_> {
        use de::Unexpected;
        match self {
            Data::Null => Unexpected::Unit,
            Data::Bool(value) => Unexpected::Bool(*value),
            Data::Integer(value) => {
                value.to_i64().map_or(Unexpected::Other("large integer"), Unexpected::Signed)
            }
            Data::Float(value) => Unexpected::Float(*value),
            Data::String(text) => Unexpected::Str(text),
            Data::Bytes(bytes) => Unexpected::Bytes(bytes),
            Data::Seq(_) => Unexpected::Seq,
            Data::Set(_) => Unexpected::Other("set"),
            Data::Map(_) => Unexpected::Map,
            Data::Time(_) => Unexpected::Other("point in time"),
            Data::Duration(_) => Unexpected::Other("duration"),
            Data::Uuid(_) => Unexpected::Other("UUID"),
            Data::Regex(_) => Unexpected::Other("regular expression"),
        }
    }

    /// The error for finding this value in place of `expected`.
    pub(super) fn mismatch(&self, expected: &str) -> Error {
        de::Error::invalid_type(self.unexpected(), &expected)
    }
}

impl<'de> Deserialize<'de> for Data {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        DataVisitor::NEW.deserialize(deserializer)
    }
}

struct DataVisitor {
    asked: Asked,
}

/// The request that a [`DataVisitor`] is the answer to.
#[derive(PartialEq)]
enum Asked {
    Integer,
    RichValues,
    /// The deserializer ignored the request for rich values, and so may be serde_json.
    Anything,
}

impl DataVisitor {
    const NEW: DataVisitor = DataVisitor { asked: Asked::RichValues };
}

/// `Data::deserialize` within a container's loop, so that a scalar costs no call.
impl<'de> DeserializeSeed<'de> for DataVisitor {
    type Value = Data;

    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Data, D::Error> {
        deserializer.deserialize_newtype_struct(marker::DATA, self)
    }
}

macro_rules! visit_scalars {
    ($($method:ident($type:ty),)*) => {$(
        #[inline]
        fn $method<E>(self, value: $type) -> Result<Data, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> Visitor<'de> for DataVisitor {
    type Value = Data;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    visit_scalars! {
        visit_bool(bool),
        visit_u64(u64),
        visit_i64(i64),
        visit_u128(u128),
        visit_i128(i128),
        visit_f32(f32),
        visit_f64(f64),
        visit_str(&str),
        visit_string(String),
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Data, E> {
        Ok(Data::Bytes(bytes.to_vec()))
    }

    fn visit_byte_buf<E>(self, bytes: Vec<u8>) -> Result<Data, E> {
        Ok(Data::Bytes(bytes))
    }

    #[inline]
    fn visit_unit<E>(self) -> Result<Data, E> {
        Ok(Data::Null)
    }

    fn visit_none<E>(self) -> Result<Data, E> {
        Ok(Data::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Data, D::Error> {
        Data::deserialize(deserializer)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Data, D::Error> {
        if self.asked == Asked::Integer {
            return Data::deserialize(deserializer);
        }
        deserializer.deserialize_any(DataVisitor { asked: Asked::Anything })
    }

    #[inline(always)]
    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Data, A::Error> {
        let mut items = Vec::with_capacity(seq.size_hint().unwrap_or(0).min(LARGEST_RESERVATION));
        while let Some(item) = seq.next_element_seed(DataVisitor::NEW)? {
            items.push(item);
        }
        Ok(Data::Seq(items))
    }

    #[inline(always)]
    fn visit_map<A: MapAccess<'de>>(self, access: A) -> Result<Data, A::Error> {
        let map = MapVisitor.visit_map(access)?;
        if self.asked == Asked::Anything
            && map.len() == 1
            && let Some(Data::String(number)) = map.get(marker::JSON_NUMBER)
        {
            return Data::from_json_number(number).map_err(de::Error::custom);
        }
        Ok(Data::Map(map))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Data, A::Error> {
        let (name, payload): (String, _) = access.variant()?;
        let rich = match (name.as_str(), payload.newtype_variant()?) {
            (marker::SET, Data::Seq(items)) => Ok(Data::Set(items)),
            (marker::TIME, Data::String(text)) => text.parse().map(Data::Time),
            (marker::DURATION, Data::String(text)) => text.parse().map(Data::Duration),
            (marker::UUID, Data::String(text)) => text.parse().map(Data::Uuid),
            (marker::HEX_INTEGER, Data::String(text)) => {
                Integer::from_hex(&text).map(Data::Integer)
            }
            (marker::REGEX, Data::String(text)) => Ok(Regex::new(text).into()),
            (marker::REGEX_LITERAL, Data::String(text)) => {
                Regex::from_literal(&text).map(Data::from)
            }
            (name, payload) => Ok(Data::from_iter([(name, payload)])),
        };
        rich.map_err(de::Error::custom)
    }
}
