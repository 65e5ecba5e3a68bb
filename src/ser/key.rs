//! Telling string keys from the rest.

use std::fmt::Display;

use serde::ser::{self, Impossible, Serialize, Serializer};

use crate::data::Data;
use crate::error::Segment;
use crate::limits::{Limits, Nesting};
use crate::marker;

/// Calls `take` with the text of a string, a char, a unit variant, or a newtype or `Some` of one.
#[inline]
pub(crate) fn with_str<T: Serialize + ?Sized, R>(
    value: &T,
    take: impl FnOnce(&str) -> R,
) -> Option<R> {
    value.serialize(Probe { take, wrappers_left: 16 }).ok()
}

/// A key as a step in an error's path.
///
/// A key that fails here is asked for the keys inside it in turn, so each round has a level less.
pub(super) fn segment<K: Serialize + ?Sized>(key: &K, nesting: &Nesting) -> Segment {
    let depth = nesting.limits().depth().saturating_sub(1).min(Data::SHOWN_KEY_DEPTH);
    with_str(key, |text| Segment::Name(text.to_owned())).unwrap_or_else(|| {
        Data::key_segment(Data::from_serialize_with(key, Limits::new().max_depth(depth)))
    })
}

#[derive(Debug, thiserror::Error)]
#[error("not a string")]
struct NotStr;

impl ser::Error for NotStr {
    // The real error comes up again when the value is written the ordinary way.
    fn custom<T: Display>(_: T) -> Self {
        NotStr
    }
}

struct Probe<F> {
    take: F,
    wrappers_left: u8,
}

macro_rules! refuse {
    ($($method:ident($($argument:ty),*) -> $ok:ty;)*) => {$(
        #[inline]
        fn $method(self, $(_: $argument),*) -> Result<$ok, NotStr> {
            Err(NotStr)
        }
    )*};
}

impl<R, F: FnOnce(&str) -> R> Serializer for Probe<F> {
    type Ok = R;
    type Error = NotStr;
    type SerializeSeq = Impossible<R, NotStr>;
    type SerializeTuple = Impossible<R, NotStr>;
    type SerializeTupleStruct = Impossible<R, NotStr>;
    type SerializeTupleVariant = Impossible<R, NotStr>;
    type SerializeMap = Impossible<R, NotStr>;
    type SerializeStruct = Impossible<R, NotStr>;
    type SerializeStructVariant = Impossible<R, NotStr>;

    #[inline]
    fn serialize_str(self, value: &str) -> Result<R, NotStr> {
        Ok((self.take)(value))
    }

    #[inline]
    fn serialize_char(self, value: char) -> Result<R, NotStr> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_unit_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
    ) -> Result<R, NotStr> {
        self.serialize_str(variant)
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<R, NotStr> {
        let wrappers_left = self.wrappers_left.checked_sub(1).ok_or(NotStr)?;
        value.serialize(Probe { wrappers_left, ..self })
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<R, NotStr> {
        if name.starts_with(marker::PREFIX) { Err(NotStr) } else { self.serialize_some(value) }
    }

    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Result<R, NotStr> {
        self.serialize_str(&super::displayed(value).map_err(|_| NotStr)?)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: &T,
    ) -> Result<R, NotStr> {
        Err(NotStr)
    }

    refuse! {
        serialize_bool(bool) -> R;
        serialize_u8(u8) -> R;
        serialize_u16(u16) -> R;
        serialize_u32(u32) -> R;
        serialize_u64(u64) -> R;
        serialize_u128(u128) -> R;
        serialize_i8(i8) -> R;
        serialize_i16(i16) -> R;
        serialize_i32(i32) -> R;
        serialize_i64(i64) -> R;
        serialize_i128(i128) -> R;
        serialize_f32(f32) -> R;
        serialize_f64(f64) -> R;
        serialize_bytes(&[u8]) -> R;
        serialize_none() -> R;
        serialize_unit() -> R;
        serialize_unit_struct(&'static str) -> R;
        serialize_seq(Option<usize>) -> Self::SerializeSeq;
        serialize_tuple(usize) -> Self::SerializeTuple;
        serialize_tuple_struct(&'static str, usize) -> Self::SerializeTupleStruct;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Self::SerializeTupleVariant;
        serialize_map(Option<usize>) -> Self::SerializeMap;
        serialize_struct(&'static str, usize) -> Self::SerializeStruct;
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Self::SerializeStructVariant;
    }
}
