//! The messages of `pkl server`: a code and a map of fields.

use std::io;

use rmpv::Value;

use crate::error::{Error, Result};

/// The answer to a request has the request's code plus one.
pub(super) mod code {
    pub const CREATE: u64 = 0x20;
    pub const EVALUATE: u64 = 0x23;
    pub const LOG: u64 = 0x25;
    pub const READ_RESOURCE: u64 = 0x26;
    pub const READ_MODULE: u64 = 0x28;
    pub const LIST_RESOURCES: u64 = 0x2a;
    pub const LIST_MODULES: u64 = 0x2c;
}

/// A message's body, or a map inside it.
#[derive(Default)]
pub(super) struct Fields(Vec<(Value, Value)>);

impl Fields {
    pub(super) fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.0.push((name.into(), value.into()));
        self
    }

    /// pkl exits on a field that is nil, so one without a value is left out.
    pub(super) fn with_some(self, name: &str, value: Option<impl Into<Value>>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|(key, _)| key.as_str() == Some(name)).map(|(_, value)| value)
    }

    pub(super) fn text(&self, name: &str) -> Option<&str> {
        self.get(name)?.as_str()
    }

    pub(super) fn take(&mut self, name: &str) -> Result<Value> {
        let position = self.0.iter().position(|(key, _)| key.as_str() == Some(name));
        let position = position.ok_or_else(|| not_pkl(&format!("a message without `{name}`")))?;
        Ok(self.0.swap_remove(position).1)
    }
}

impl From<Vec<(Value, Value)>> for Fields {
    fn from(entries: Vec<(Value, Value)>) -> Fields {
        Fields(entries)
    }
}

impl From<Fields> for Value {
    fn from(fields: Fields) -> Value {
        Value::Map(fields.0)
    }
}

impl<N: AsRef<str>, V: Into<Value>> FromIterator<(N, V)> for Fields {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(fields: I) -> Self {
        fields
            .into_iter()
            .fold(Fields::default(), |all, (name, value)| all.with(name.as_ref(), value))
    }
}

pub(super) fn not_pkl(found: &str) -> Error {
    let message = format!(
        "the executable does not answer as `pkl server` does: {:?}",
        crate::error::clip(found)
    );
    Error::io(io::Error::new(io::ErrorKind::InvalidData, message))
}
