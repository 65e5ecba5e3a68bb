//! Looking inside a [`Data`]: accessors, indexing and pointers.

use std::ops;

use super::{Data, DataMap, Integer, Regex, SignedDuration, Timestamp, Uuid};

macro_rules! accessors {
    ($($(#[$doc:meta])* $name:ident($pattern:pat) -> $type:ty = $value:expr;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name(&self) -> Option<$type> {
            match self {
                $pattern => Some($value),
                _ => None,
            }
        }
    )*};
}

impl Data {
    accessors! {
        /// The boolean, if this is one.
        as_bool(Data::Bool(value)) -> bool = *value;
        /// The integer, if this is one.
        as_integer(Data::Integer(value)) -> &Integer = value;
        /// The integer, if this is one that fits.
        as_u64(Data::Integer(value)) -> u64 = value.to_u64()?;
        /// The integer, if this is one that fits.
        as_i64(Data::Integer(value)) -> i64 = value.to_i64()?;
        /// The text, if this is a string.
        as_str(Data::String(value)) -> &str = value;
        /// The bytes, if this is bytes.
        as_bytes(Data::Bytes(value)) -> &[u8] = value;
        /// The items, if this is a sequence or a set.
        as_seq(Data::Seq(items) | Data::Set(items)) -> &[Data] = items;
        /// The map, if this is one.
        as_map(Data::Map(value)) -> &DataMap = value;
        /// The point in time, if this is one.
        as_time(Data::Time(value)) -> Timestamp = *value;
        /// The duration, if this is one.
        as_duration(Data::Duration(value)) -> SignedDuration = *value;
        /// The UUID, if this is one.
        as_uuid(Data::Uuid(value)) -> Uuid = *value;
        /// The regular expression, if this is one.
        as_regex(Data::Regex(value)) -> &Regex = value;
    }

    /// Whether this is null.
    pub fn is_null(&self) -> bool {
        matches!(self, Data::Null)
    }

    /// The float, or the nearest float to an integer.
    pub fn as_f64(&self) -> Option<f64> {
        match self {
            Data::Float(value) => Some(*value),
            _ => self.as_integer().map(Integer::to_f64),
        }
    }

    /// The items of a sequence or a set, for changing them.
    pub fn as_seq_mut(&mut self) -> Option<&mut Vec<Data>> {
        match self {
            Data::Seq(items) | Data::Set(items) => Some(items),
            _ => None,
        }
    }

    /// The map, for changing it.
    pub fn as_map_mut(&mut self) -> Option<&mut DataMap> {
        match self {
            Data::Map(map) => Some(map),
            _ => None,
        }
    }

    /// Takes the value and leaves null.
    pub fn take(&mut self) -> Data {
        std::mem::take(self)
    }

    /// The item at a position, or the value at a key: a `usize`, a string or any `Data`.
    pub fn get(&self, index: impl DataIndex) -> Option<&Data> {
        let key = index.to_key();
        match self {
            Data::Map(map) => map.get(&key),
            _ => self.as_seq()?.get(position(&key)?),
        }
    }

    /// [`get`](Data::get), for changing the value.
    pub fn get_mut(&mut self, index: impl DataIndex) -> Option<&mut Data> {
        let key = index.to_key();
        match self {
            Data::Map(map) => map.get_mut(&key),
            _ => self.as_seq_mut()?.get_mut(position(&key)?),
        }
    }

    /// The part that a JSON Pointer (RFC 6901) such as `/routes/2/port` names. A step also finds an
    /// integer or boolean key, when no string key matches.
    pub fn pointer(&self, pointer: &str) -> Option<&Data> {
        steps(pointer)?.try_fold(self, |data, step| data.get(data.key_for(step)))
    }

    /// [`pointer`](Data::pointer), for changing the value.
    pub fn pointer_mut(&mut self, pointer: &str) -> Option<&mut Data> {
        steps(pointer)?.try_fold(self, |data, step| data.get_mut(data.key_for(step)))
    }

    fn key_for(&self, step: String) -> Data {
        if self.as_map().is_some_and(|map| map.contains_key(&step)) {
            return step.into();
        }
        match step.parse::<Integer>() {
            Ok(integer) if integer.to_string() == step => integer.into(),
            _ => step.parse::<bool>().map_or_else(|_| step.into(), Data::Bool),
        }
    }
}

fn position(key: &Data) -> Option<usize> {
    key.as_u64()?.try_into().ok()
}

fn steps(pointer: &str) -> Option<impl Iterator<Item = String>> {
    let mut steps = pointer.split('/');
    steps.next()?.is_empty().then(|| steps.map(|step| step.replace("~1", "/").replace("~0", "~")))
}

/// What a [`Data`] can be indexed by.
pub trait DataIndex {
    fn to_key(&self) -> Data;
}

macro_rules! impl_index {
    ($($type:ty),*) => {$(
        impl DataIndex for $type {
            fn to_key(&self) -> Data {
                self.to_owned().into()
            }
        }
    )*};
}

impl_index!(usize, str, String, Data);

impl<T: DataIndex + ?Sized> DataIndex for &T {
    fn to_key(&self) -> Data {
        T::to_key(self)
    }
}

/// Gives null for what is not there, as `serde_json::Value` does.
impl<I: DataIndex> ops::Index<I> for Data {
    type Output = Data;

    fn index(&self, index: I) -> &Data {
        static NULL: Data = Data::Null;
        self.get(index).unwrap_or(&NULL)
    }
}

/// Adds a missing key to a map, and turns null into a map first. It panics past the end of a
/// sequence, and on any other value; [`Data::get_mut`] does not.
impl<I: DataIndex> ops::IndexMut<I> for Data {
    fn index_mut(&mut self, index: I) -> &mut Data {
        if self.is_null() {
            *self = Data::Map(DataMap::new());
        }
        let key = index.to_key();
        match self {
            Data::Map(map) => map.get_or_insert_null(key),
            _ => self.get_mut(&key).unwrap_or_else(|| panic!("cannot index this value by {key}")),
        }
    }
}
