//! [`Data`], the dynamic value for more than JSON holds, and the rich scalars inside it.

mod access;
mod convert;
mod decode;
mod display;
mod duration;
mod encode;
mod integer;
mod map;
mod regex;
mod serde_impls;
mod timestamp;
mod uuid;

use std::hash::{Hash, Hasher};
use std::mem;

pub use self::duration::SignedDuration;
pub use self::integer::Integer;
pub use self::map::DataMap;
pub use self::regex::Regex;
#[cfg(feature = "json")]
pub(crate) use self::serde_impls::LARGEST_RESERVATION;
pub use self::timestamp::Timestamp;
pub use self::uuid::Uuid;
use crate::error::{Result, Segment};

/// Any value of any format, with rich values kept as what they are.
///
/// Read one as any other type, or make one with [`Data::from_serialize`] or `From`. Written to a
/// format, each rich value takes that format's native type if it has one, and a plain form
/// otherwise. `Data` and `&Data` are also `serde::Deserializer`s.
///
/// Floats are equal when their bits are, or when both are NaN. Order does not matter to the
/// equality of maps; it does to that of sets.
///
/// ```
/// use polywire::Data;
///
/// let mut config = Data::from_iter([("port", Data::from(8080)), ("hosts", vec!["a", "b"].into())]);
/// config["timeout"] = std::time::Duration::from_secs(90).into();
///
/// assert_eq!(config["port"].as_u64(), Some(8080));
/// assert_eq!(config.pointer("/hosts/1"), Some(&"b".into()));
/// assert_eq!(config.to_string(), r#"{"port": 8080, "hosts": ["a", "b"], "timeout": duration(1m 30s)}"#);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Data {
    /// Null, undefined, unit or `None`.
    #[default]
    Null,
    /// A boolean.
    Bool(bool),
    /// An integer of any size.
    Integer(Integer),
    /// A float, finite or not.
    Float(f64),
    /// Text.
    String(String),
    /// Bytes.
    Bytes(Vec<u8>),
    /// A sequence or a tuple.
    Seq(Vec<Data>),
    /// A set, in its order on the wire.
    Set(Vec<Data>),
    /// A map or a struct, in its order on the wire.
    Map(DataMap),
    /// A point in time.
    Time(Timestamp),
    /// A length of time.
    Duration(SignedDuration),
    /// A UUID.
    Uuid(Uuid),
    /// A regular expression.
    Regex(Box<Regex>),
}

impl Data {
    /// A key that nests deeper is not spelled out in an error's path.
    pub(crate) const SHOWN_KEY_DEPTH: usize = 4;

    /// A map key as a step in an error's path.
    #[cold]
    pub(crate) fn key_segment(key: Result<Data>) -> Segment {
        match key {
            Ok(Data::String(name)) => Segment::Name(name),
            Ok(key) => Segment::Key(key.to_string()),
            Err(_) => Segment::Key("…".to_owned()),
        }
    }
}

fn float_identity(value: f64) -> u64 {
    if value.is_nan() { f64::NAN.to_bits() } else { value.to_bits() }
}

impl PartialEq for Data {
    fn eq(&self, other: &Data) -> bool {
        match (self, other) {
            (Data::Null, Data::Null) => true,
            (Data::Bool(a), Data::Bool(b)) => a == b,
            (Data::Integer(a), Data::Integer(b)) => a == b,
            (Data::Float(a), Data::Float(b)) => float_identity(*a) == float_identity(*b),
            (Data::String(a), Data::String(b)) => a == b,
            (Data::Bytes(a), Data::Bytes(b)) => a == b,
            (Data::Seq(a), Data::Seq(b)) | (Data::Set(a), Data::Set(b)) => a == b,
            (Data::Map(a), Data::Map(b)) => a == b,
            (Data::Time(a), Data::Time(b)) => a == b,
            (Data::Duration(a), Data::Duration(b)) => a == b,
            (Data::Uuid(a), Data::Uuid(b)) => a == b,
            (Data::Regex(a), Data::Regex(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Data {}

impl Hash for Data {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        // A string hashes as a `str` does, so that maps can be searched without making one.
        if !matches!(self, Data::String(_)) {
            mem::discriminant(self).hash(state);
        }
        match self {
            Data::Null => {}
            Data::Bool(value) => value.hash(state),
            Data::Integer(value) => value.hash(state),
            Data::Float(value) => float_identity(*value).hash(state),
            Data::String(value) => value.hash(state),
            Data::Bytes(value) => value.hash(state),
            Data::Seq(items) | Data::Set(items) => items.hash(state),
            Data::Map(value) => value.hash(state),
            Data::Time(value) => value.hash(state),
            Data::Duration(value) => value.hash(state),
            Data::Uuid(value) => value.hash(state),
            Data::Regex(value) => value.hash(state),
        }
    }
}
