//! Reading Pkl's own types, by way of a model value so that units and bounds are kept.

use serde::{Deserialize, Deserializer, de};

use super::value::Value;
use crate::data::SignedDuration;
use crate::error::Error;
use crate::pkl::types::{Bounds, DataSize, DataSizeUnit, Duration, IntSeq};

fn quantity<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Value, D::Error> {
    // Formats that are not for people seldom describe themselves, and hold what we wrote.
    if deserializer.is_human_readable() {
        Value::deserialize(deserializer)
    } else {
        String::deserialize(deserializer).map(Value::String)
    }
}

fn duration(value: Value) -> Result<Duration, Error> {
    match value {
        Value::Duration(duration) => Ok(duration),
        Value::String(text) => text.parse(),
        other => other.deserialize_into::<SignedDuration>()?.try_into(),
    }
}

fn data_size(value: Value) -> Result<DataSize, Error> {
    match value {
        Value::DataSize(size) => Ok(size),
        Value::String(text) => text.parse(),
        Value::Float(bytes) => Ok(DataSize::new(bytes, DataSizeUnit::Bytes)),
        other => match other.deserialize_into() {
            Ok(bytes) => DataSize::from_count(bytes),
            Err(_) => Err(other.mismatch("a data size such as \"256kib\"")),
        },
    }
}

fn int_seq(value: Value) -> Result<IntSeq, Error> {
    match value {
        Value::IntSeq(range) => Ok(range),
        Value::Object(_) | Value::Map(_) | Value::Mapping(_) => {
            IntSeq::from_bounds(value.deserialize_into()?)
        }
        _ => (value.deserialize_into::<Vec<i64>>().ok())
            .and_then(|integers| IntSeq::from_integers(&integers))
            .ok_or_else(|| value.mismatch("an IntSeq or evenly spaced integers")),
    }
}

impl<'de> Deserialize<'de> for Duration {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        duration(quantity(deserializer)?).map_err(de::Error::custom)
    }
}

impl<'de> Deserialize<'de> for DataSize {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        data_size(quantity(deserializer)?).map_err(de::Error::custom)
    }
}

impl<'de> Deserialize<'de> for IntSeq {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let range = if deserializer.is_human_readable() {
            int_seq(Value::deserialize(deserializer)?)
        } else {
            IntSeq::from_bounds(Bounds::deserialize(deserializer)?)
        };
        range.map_err(de::Error::custom)
    }
}
