//! Adapters that leave a value as it is and only mark it.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Visitor};
use serde::ser::{Serialize, Serializer};

use crate::marker;

/// Reads the newtype that an adapter wrote.
fn unmark<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    name: &'static str,
    deserializer: D,
) -> Result<T, D::Error> {
    struct Content<T>(PhantomData<T>);

    impl<'de, T: Deserialize<'de>> Visitor<'de> for Content<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a newtype")
        }

        fn visit_newtype_struct<D: Deserializer<'de>>(
            self,
            deserializer: D,
        ) -> Result<T, D::Error> {
            T::deserialize(deserializer)
        }
    }

    deserializer.deserialize_newtype_struct(name, Content(PhantomData))
}

macro_rules! adapters {
    ($($(#[$doc:meta])* $module:ident: $marker:ident;)*) => {$(
        $(#[$doc])*
        pub mod $module {
            use super::{Deserialize, Deserializer, Serialize, Serializer, marker, unmark};

            /// Writes the native type, or else the value as it is.
            pub fn serialize<T: Serialize + ?Sized, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_newtype_struct(marker::$marker, value)
            }

            /// Reads either form.
            pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
                unmark(marker::$marker, deserializer)
            }
        }
    )*};
}

adapters! {
    /// A sequence as a Pkl or JavaScript Set.
    set: SET;
    /// A tuple of two as a Pkl Pair.
    pair: PAIR;
    /// A map as a JavaScript Map, even when its keys are strings.
    map: MAP;
    /// A count of bytes as a Pkl DataSize.
    data_size: DATA_SIZE;
    /// An integer as a JavaScript BigInt or a structom bint, even when it is small.
    big_int: ALWAYS_BIG;
}

/// An option whose `None` is JavaScript's undefined, not null.
pub mod undefined {
    use super::{Deserialize, Deserializer, Serialize, Serializer, marker};

    /// Writes undefined for `None`, or else the option as it is.
    pub fn serialize<T: Serialize, S: Serializer>(
        value: &Option<T>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        match value {
            None => serializer.serialize_newtype_struct(marker::UNDEFINED, value),
            Some(_) => value.serialize(serializer),
        }
    }

    /// Reads undefined and null as `None`.
    pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<T>, D::Error> {
        Option::deserialize(deserializer)
    }
}

/// A sequence of numbers as a JavaScript typed array.
pub mod typed_array {
    use super::{Deserialize, Deserializer, Element, Serialize, Serializer, unmark};

    /// Writes the typed array of the element type, or else the sequence as it is.
    pub fn serialize<T, E, S>(numbers: &T, serializer: S) -> Result<S::Ok, S::Error>
    where
        T: AsRef<[E]> + Serialize + ?Sized,
        E: Element,
        S: Serializer,
    {
        serializer.serialize_newtype_struct(E::MARKER, numbers)
    }

    /// Reads either form.
    pub fn deserialize<'de, T, E, D>(deserializer: D) -> Result<T, D::Error>
    where
        T: AsRef<[E]> + Deserialize<'de>,
        E: Element,
        D: Deserializer<'de>,
    {
        unmark(E::MARKER, deserializer)
    }
}

/// A number that JavaScript has a typed array for.
pub trait Element {
    /// [`marker::TYPED_ARRAY`] and the type's name.
    const MARKER: &'static str;
}

macro_rules! impl_element {
    ($($type:ty),*) => {$(
        impl Element for $type {
            const MARKER: &'static str = marker::typed_array!($type);
        }
    )*};
}

impl_element!(u8, u16, u32, u64, i8, i16, i32, i64, f32, f64);
