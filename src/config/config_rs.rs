//! A [`Loader`] as a source for config-rs.

use std::fmt;

use ::config::{ConfigError, Map, Source, Value, ValueKind};
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::loader::Loader;

/// Gives the merged layers to config-rs. Null Pkl properties are left out.
///
/// ```
/// let file = polywire::config::Loader::new().document("app.stom", "{ port: 8080 }");
/// let settings = config::Config::builder().add_source(file).build()?;
/// assert_eq!(settings.get::<u16>("port")?, 8080);
/// # Ok::<(), config::ConfigError>(())
/// ```
impl Source for Loader {
    fn clone_into_box(&self) -> Box<dyn Source + Send + Sync> {
        Box::new(self.clone())
    }

    fn collect(&self) -> Result<Map<String, Value>, ConfigError> {
        let values: Map<String, Loaded> =
            self.load_without_unset().map_err(|error| ConfigError::Foreign(error.into()))?;
        let origin = self.names().join(", ");
        Ok(values
            .into_iter()
            .map(|(key, Loaded(value))| (key, value_from(&origin, value)))
            .collect())
    }
}

/// Marks every value with its origin, which config-rs names in its errors.
fn table_from(origin: &String, table: Map<String, Value>) -> Map<String, Value> {
    table.into_iter().map(|(key, value)| (key, value_from(origin, value))).collect()
}

fn value_from(origin: &String, value: Value) -> Value {
    let kind = match value.kind {
        ValueKind::Table(table) => ValueKind::Table(table_from(origin, table)),
        ValueKind::Array(items) => {
            ValueKind::Array(items.into_iter().map(|item| value_from(origin, item)).collect())
        }
        scalar => scalar,
    };
    Value::new(Some(origin), kind)
}

/// config-rs holds integers of every width, but its own `Deserialize` takes none past `i64`.
struct Loaded(Value);

impl<'de> Deserialize<'de> for Loaded {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyKind).map(|kind| Loaded(Value::new(None, kind)))
    }
}

struct AnyKind;

macro_rules! visit_scalars {
    ($($method:ident($type:ty))*) => {$(
        fn $method<E>(self, value: $type) -> Result<ValueKind, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> Visitor<'de> for AnyKind {
    type Value = ValueKind;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value that config-rs can hold")
    }

    visit_scalars!(visit_bool(bool) visit_i64(i64) visit_i128(i128) visit_u128(u128) visit_f64(f64) visit_str(&str));

    fn visit_u64<E>(self, value: u64) -> Result<ValueKind, E> {
        Ok(i64::try_from(value).map_or(ValueKind::U64(value), ValueKind::I64))
    }

    fn visit_unit<E>(self) -> Result<ValueKind, E> {
        Ok(ValueKind::Nil)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<ValueKind, A::Error> {
        let items = std::iter::from_fn(|| seq.next_element().transpose());
        items
            .map(|item| item.map(|Loaded(item)| item))
            .collect::<Result<_, _>>()
            .map(ValueKind::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<ValueKind, A::Error> {
        let entries = std::iter::from_fn(|| map.next_entry().transpose());
        let entries = entries.map(|entry| entry.map(|(key, Loaded(value))| (key, value)));
        entries.collect::<Result<_, _>>().map(ValueKind::Table)
    }
}
