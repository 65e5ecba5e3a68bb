//! A [`Loader`] as a source for config-rs.

use ::config::{ConfigError, Map, Source, Value, ValueKind};

use super::Loader;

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
        let values =
            self.load_without_unset().map_err(|error| ConfigError::Foreign(error.into()))?;
        Ok(table_from(&self.names().join(", "), values))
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
