//! [`Data`] as the input of a `Deserialize` type.

use std::slice;

use serde::de::{Deserialize, Deserializer, IntoDeserializer};

use super::Data;
use crate::de::{
    Borrowed, Copied, Decoder, Piece, Reader, Scalar, Token, Want, forward_to_reader, read_root,
};
use crate::error::{Error, Result, Segment};
use crate::limits::Limits;

/// The value is in memory already, perhaps read under a raised limit. This only stops a type that
/// wraps itself without end.
const LIMITS: Limits = Limits::new().max_depth(512);

impl Data {
    /// Converts this value to a `T`, which may borrow from it. It fails, with the path, where the
    /// value does not fit.
    ///
    /// ```
    /// let data = polywire::Data::from(["a", "b"]);
    /// assert_eq!(data.deserialize_into::<Vec<&str>>()?, ["a", "b"]);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn deserialize_into<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        self.deserialize_into_with(LIMITS)
    }

    /// [`deserialize_into`](Self::deserialize_into) under `limits`, for a value nested more than 512 deep.
    pub fn deserialize_into_with<'a, T: Deserialize<'a>>(&'a self, limits: Limits) -> Result<T> {
        read_root(|| Ok(Cursor(self)), Borrowed, limits).map(|(value, _)| value)
    }

    fn read_with<'a, L, T>(
        &'a self,
        lender: L,
        read: impl FnOnce(&mut Reader<'a, Cursor<'a>, L>) -> Result<T>,
    ) -> Result<T> {
        Reader::new(Cursor(self), lender, LIMITS).root(read).map(|(value, _)| value)
    }

    /// This value as a decoder gives it, unless it is a container.
    pub(crate) fn to_scalar(&self) -> Option<Scalar<'_, 'static>> {
        Some(match self {
            Data::Null => Scalar::Null,
            Data::Bool(value) => Scalar::Bool(*value),
            Data::Integer(value) => match (value.to_u64(), value.to_i64()) {
                (Some(unsigned), _) => Scalar::U64(unsigned),
                (_, Some(signed)) => Scalar::I64(signed),
                _ => Scalar::Integer(value.clone()),
            },
            Data::Float(value) => Scalar::F64(*value),
            Data::String(text) => Scalar::Str(Piece::Input(text)),
            Data::Bytes(bytes) => Scalar::Bytes(Piece::Input(bytes)),
            Data::Time(value) => Scalar::Time(*value),
            Data::Duration(value) => Scalar::Duration(*value),
            Data::Uuid(value) => Scalar::Uuid(*value),
            Data::Regex(value) => Scalar::Regex(value.clone()),
            Data::Seq(_) | Data::Set(_) | Data::Map(_) => return None,
        })
    }
}

impl<'de> Deserializer<'de> for &'de Data {
    type Error = Error;

    forward_to_reader!(<'de> |self| Data::read_with, self, Borrowed);
}

impl<'de> Deserializer<'de> for Data {
    type Error = Error;

    forward_to_reader!(<'de> |self| Data::read_with, &self, Copied);
}

impl<'de> IntoDeserializer<'de, Error> for &'de Data {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl IntoDeserializer<'_, Error> for Data {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

struct Cursor<'a>(&'a Data);

struct Entries<'a> {
    rest: slice::Iter<'a, (Data, Data)>,
    current: Option<&'a (Data, Data)>,
}

impl<'a> Decoder<'a> for Cursor<'a> {
    type Seq = slice::Iter<'a, Data>;
    type Map = Entries<'a>;

    const HAS_OFFSETS: bool = false;

    fn offset(&self) -> usize {
        0
    }

    fn token<'s>(&'s mut self, _: Want) -> Result<Token<'a, 's, Self::Seq, Self::Map>> {
        Ok(match self.0 {
            Data::Seq(items) => Token::Seq(items.iter()),
            Data::Set(items) => Token::Set(items.iter()),
            Data::Map(map) => Token::Map(Entries { rest: map.iter(), current: None }),
            scalar => Token::Scalar(scalar.to_scalar().unwrap_or(Scalar::Null)),
        })
    }

    fn option(&mut self) -> Result<bool> {
        Ok(!self.0.is_null())
    }

    fn skip(&mut self) -> Result<()> {
        Ok(())
    }

    fn next_element(&mut self, items: &mut Self::Seq) -> Result<bool> {
        Ok(items.next().map(|item| self.0 = item).is_some())
    }

    fn next_key(&mut self, entries: &mut Entries<'a>) -> Result<bool> {
        entries.current = entries.rest.next();
        Ok(entries.current.map(|(key, _)| self.0 = key).is_some())
    }

    fn next_value(&mut self, entries: &mut Entries<'a>) -> Result<()> {
        self.0 = entries.current.map_or(self.0, |(_, value)| value);
        Ok(())
    }

    fn key_segment(&self, entries: &Entries<'a>) -> Segment {
        Data::key_segment(Ok(entries.current.map(|(key, _)| key.clone()).unwrap_or_default()))
    }

    fn finish(&mut self) -> Result<usize> {
        Ok(0)
    }

    fn seq_len(&self, items: &Self::Seq) -> Option<usize> {
        Some(items.len())
    }

    fn map_len(&self, entries: &Entries<'a>) -> Option<usize> {
        Some(entries.rest.len())
    }

    fn quick_str(&mut self) -> Option<Piece<'a, '_, str>> {
        self.0.as_str().map(Piece::Input)
    }
}
