//! `From` conversions into [`Data`], and comparisons with plain values.

use std::borrow::Cow;
use std::time::{Duration, SystemTime};

use super::{Data, DataMap, Integer, Regex, SignedDuration, Timestamp, Uuid};
use crate::primitives::float;

macro_rules! impl_from {
    ($($variant:ident: $($type:ty),*;)*) => {$($(
        impl From<$type> for Data {
            #[inline]
            fn from(value: $type) -> Self {
                Data::$variant(value.into())
            }
        }
    )*)*};
}

impl_from! {
    Bool: bool;
    Integer: u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, Integer;
    Float: f64;
    String: char, &str, String, Cow<'_, str>;
    Map: DataMap;
    Time: Timestamp, SystemTime;
    Duration: SignedDuration, Duration;
    Uuid: Uuid;
    Regex: Regex;
}

impl From<()> for Data {
    fn from((): ()) -> Self {
        Data::Null
    }
}

impl From<f32> for Data {
    fn from(value: f32) -> Self {
        Data::Float(float::widen(value))
    }
}

impl From<serde_bytes::ByteBuf> for Data {
    fn from(bytes: serde_bytes::ByteBuf) -> Self {
        Data::Bytes(bytes.into_vec())
    }
}

impl<T: Into<Data>> From<Option<T>> for Data {
    fn from(value: Option<T>) -> Self {
        value.map_or(Data::Null, Into::into)
    }
}

impl<T: Into<Data>> From<Vec<T>> for Data {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Data>, const N: usize> From<[T; N]> for Data {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Data>> FromIterator<T> for Data {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Data::Seq(items.into_iter().map(Into::into).collect())
    }
}

impl<K: Into<Data>, V: Into<Data>> FromIterator<(K, V)> for Data {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        Data::Map(entries.into_iter().collect())
    }
}

macro_rules! impl_eq {
    ($($type:ty),*) => {$(
        impl PartialEq<$type> for Data {
            fn eq(&self, other: &$type) -> bool {
                let other = Data::from(other.to_owned());
                *self == other
            }
        }
    )*};
}

impl_eq!(bool, u8, u16, u32, u64, usize, i8, i16, i32, i64, f64, str, &str, String);
