//! Single values, passed to Pkl as data.

use super::shape::Shape;
use crate::config::tree::{DURATION_FIELDS, Kind, Node, Reading};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::pkl::model::Value;
use crate::pkl::{self, DataSize};

/// The texts that an amendment reads, in place of having them in its source.
pub(super) struct Values(pub(super) Vec<String>);

impl Values {
    /// The expression for a string.
    pub(super) fn text(&mut self, text: impl ToString) -> String {
        self.0.push(text.to_string());
        format!("read(\"polywire:{}\").text", self.0.len() - 1)
    }

    /// The expression for a new key.
    pub(super) fn key(&mut self, name: &str, types: &[String]) -> String {
        let takes = |wanted: &str| types.iter().any(|name| name == wanted);
        let conversion = match () {
            () if takes("String") => "",
            () if takes("Int") && name.parse::<i64>().is_ok() => ".toInt()",
            () if takes("Boolean") && name.parse::<bool>().is_ok() => ".toBoolean()",
            () => "",
        };
        self.text(name) + conversion
    }

    /// The expression for a value that is no container, as the type that `shape` has for it.
    pub(super) fn scalar(&mut self, node: &Node, shape: &Shape) -> Result<String> {
        let wants = |reading| shape.expects(reading);
        let converts = |text: &str, reading| {
            wants(reading) && !wants(Reading::String) && shape.literal(text).is_none()
        };
        let data = match &node.kind {
            Kind::Invalid(error) => return Err(error.duplicate()),
            Kind::Text(text) => shape.literal(text.as_str()).unwrap_or(text.as_str()).into(),
            Kind::Pkl(leaf) => return self.pkl(&leaf.value),
            Kind::Map(_) => node.to_data().deserialize_into::<std::time::Duration>()?.into(),
            _ => node.to_data(),
        };
        Ok(match data {
            Data::Null => "null".to_owned(),
            Data::Bool(value) => self.text(value) + ".toBoolean()",
            Data::Float(value) => self.float(value),
            Data::Integer(value) if !wants(Reading::Integer) && wants(Reading::Float) => {
                self.float(value.to_f64())
            }
            Data::Integer(value) => {
                let value = value
                    .to_i64()
                    .ok_or_else(|| Error::data("the integer does not fit Pkl's 64-bit Int"))?;
                let is_size = !wants(Reading::Integer) && wants(Reading::DataSize);
                self.text(value) + if is_size { ".toInt().b" } else { ".toInt()" }
            }
            Data::Duration(duration) => self.duration(duration.as_nanos()),
            Data::String(text)
                if converts(&text, Reading::Duration)
                    && let Some(duration) = node.to_duration() =>
            {
                self.duration(duration.as_nanos())
            }
            Data::String(text)
                if converts(&text, Reading::DataSize)
                    && let Ok(size) = text.parse::<DataSize>() =>
            {
                self.pkl(&size.into())?
            }
            Data::String(text) if shape.is_regex() => self.pkl(&Value::Regex(text))?,
            Data::String(text) => self.text(text),
            Data::Bytes(bytes) => {
                let numbers = Vec::from_iter(bytes.iter().map(|byte| format!("{byte} "))).concat();
                format!(
                    "{}.split(\" \").filter((it) -> it != \"\").map((it) -> it.toInt()).toBytes()",
                    self.text(numbers)
                )
            }
            _ => self.text(node.key_name()),
        })
    }

    fn float(&mut self, value: f64) -> String {
        self.text(format!("{value:?}").replace("inf", "Infinity")) + ".toFloat()"
    }

    /// In the largest unit that it is a whole number of, which shows wherever Pkl prints it.
    fn duration(&mut self, nanos: i128) -> String {
        const SECOND: i128 = 1_000_000_000;
        let units = [
            ("d", 86_400 * SECOND),
            ("h", 3600 * SECOND),
            ("min", 60 * SECOND),
            ("s", SECOND),
            ("ms", 1_000_000),
            ("us", 1000),
        ];
        let (unit, size) = units
            .into_iter()
            .find(|(_, size)| nanos != 0 && nanos % size == 0)
            .unwrap_or(("ns", 1));
        format!("{}.toFloat().{unit}", self.text(nanos / size))
    }

    fn pkl(&mut self, value: &Value) -> Result<String> {
        Ok(match value {
            Value::Duration(pkl::Duration { amount, unit }) => {
                format!("{}.{}", self.float(*amount), unit.symbol())
            }
            Value::DataSize(DataSize { amount, unit }) => {
                format!("{}.{}", self.float(*amount), unit.symbol())
            }
            Value::Regex(pattern) => format!("Regex({})", self.text(pattern)),
            Value::IntSeq(range) => {
                let [start, end, step] =
                    [range.start(), range.end(), range.step()].map(|it| self.text(it) + ".toInt()");
                format!("IntSeq({start}, {end}).step({step})")
            }
            other => {
                return Err(Error::data(format_args!(
                    "a {} cannot amend another module",
                    other.type_name()
                )));
            }
        })
    }
}

/// Whether `node` is one value here, although it may be the map that serde makes of a `Duration`.
pub(super) fn is_scalar(node: &Node, shape: &Shape) -> bool {
    match node.kind {
        Kind::Map(_) => {
            shape.expects(Reading::Duration) && node.keys().map(Node::as_str).eq(DURATION_FIELDS)
        }
        Kind::Seq(_) | Kind::Set(_) | Kind::Patch(_) => false,
        _ => true,
    }
}
