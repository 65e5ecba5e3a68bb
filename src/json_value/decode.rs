//! A [`Value`] as the input of a `Deserialize` type, which takes its strings over.

use std::borrow::Cow;
use std::{iter, mem, slice};

use serde::de::DeserializeOwned;
use serde_json::{Number, Value, map};

use crate::data::Data;
use crate::de::{Borrowed, Decoder, Kind, Piece, Scalar, Token, Want, read_root};
use crate::error::{Error, Result, Segment};
use crate::limits::Limits;
use crate::primitives::bytes::same;
use crate::primitives::digits::{is_spelled_as_float, json_keeps_digits};

pub(super) fn read<T: DeserializeOwned>(mut value: Value) -> Result<T> {
    // Only digits can lead to a second reading, which needs a value that still has its strings.
    let mut spare = json_keeps_digits().then(|| value.clone());
    let mut copies = iter::once(&mut value).chain(&mut spare);
    let open = || copies.next().map(At::Value).ok_or_else(|| Error::data("the value is used up"));
    read_root(open, Borrowed, Limits::new()).map(|(value, _)| value)
}

enum At<'a> {
    Value(&'a mut Value),
    Key(&'a str),
}

struct Entries<'a> {
    rest: map::IterMut<'a>,
    key: &'a str,
    value: Option<&'a mut Value>,
}

impl<'a> At<'a> {
    #[inline]
    fn value(&self) -> Option<&Value> {
        if let At::Value(value) = self { Some(value) } else { None }
    }

    /// The value for its whole life, if it `is_wanted`.
    #[inline]
    fn take_if(&mut self, is_wanted: impl FnOnce(&Value) -> bool) -> Option<&'a mut Value> {
        self.value().filter(|value| is_wanted(value))?;
        if let At::Value(value) = mem::replace(self, At::Key("")) { Some(value) } else { None }
    }
}

fn scalar<'a>(number: &Number) -> Result<Scalar<'a, 'static>> {
    if let Some(unsigned) = number.as_u64() {
        return Ok(Scalar::U64(unsigned));
    }
    if let Some(negative @ ..0) = number.as_i64() {
        return Ok(Scalar::I64(negative));
    }
    Ok(match Data::from_json_number(&number.to_string())? {
        Data::Integer(integer) => Scalar::Integer(integer),
        float => float.as_f64().map_or(Scalar::Null, Scalar::F64),
    })
}

impl<'a> Decoder<'a> for At<'a> {
    type Seq = slice::IterMut<'a, Value>;
    type Map = Entries<'a>;

    const HAS_OFFSETS: bool = false;

    #[inline]
    fn offset(&self) -> usize {
        0
    }

    fn token<'s>(&'s mut self, _: Want) -> Result<Token<'a, 's, Self::Seq, Self::Map>> {
        if let Some(items) = self.quick_seq() {
            return Ok(Token::Seq(items));
        }
        if let Some(entries) = self.quick_map() {
            return Ok(Token::Map(entries));
        }
        Ok(Token::Scalar(match self.value() {
            Some(Value::Bool(value)) => Scalar::Bool(*value),
            Some(Value::Number(number)) => scalar(number)?,
            _ => self.quick_str().map_or(Scalar::Null, Scalar::Str),
        }))
    }

    #[inline]
    fn option(&mut self) -> Result<bool> {
        Ok(!matches!(self.value(), Some(Value::Null)))
    }

    #[inline]
    fn skip(&mut self) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn next_element(&mut self, items: &mut Self::Seq) -> Result<bool> {
        Ok(items.next().map(|item| *self = At::Value(item)).is_some())
    }

    #[inline]
    fn next_key(&mut self, entries: &mut Entries<'a>) -> Result<bool> {
        let Some((key, value)) = entries.rest.next() else { return Ok(false) };
        (*self, entries.key, entries.value) = (At::Key(key), key, Some(value));
        Ok(true)
    }

    #[inline]
    fn next_value(&mut self, entries: &mut Entries<'a>) -> Result<()> {
        if let Some(value) = entries.value.take() {
            *self = At::Value(value);
        }
        Ok(())
    }

    fn key_segment(&self, entries: &Entries<'a>) -> Segment {
        Segment::Name(entries.key.to_owned())
    }

    fn finish(&mut self) -> Result<usize> {
        Ok(0)
    }

    fn passes_unfit_values(&self) -> bool {
        true
    }

    #[inline]
    fn seq_len(&self, items: &Self::Seq) -> Option<usize> {
        Some(items.len())
    }

    #[inline]
    fn map_len(&self, entries: &Entries<'a>) -> Option<usize> {
        Some(entries.rest.len())
    }

    fn json_text(&mut self) -> Option<Result<Cow<'a, str>>> {
        Some(Ok(self.value()?.to_string().into()))
    }

    /// Like serde_json, this keeps back the numbers that a plain integer or float spells.
    fn number_text(&self) -> Option<Cow<'a, str>> {
        let number = self.value()?.as_number()?;
        let text = number.to_string();
        let is_integer = number.as_u128().is_some() || number.as_i128().is_some_and(|n| n < 0);
        (!is_integer && !is_spelled_as_float(&text)).then_some(text.into())
    }

    #[inline]
    fn quick_kind(&self) -> Option<Kind> {
        Some(match self.value() {
            None | Some(Value::String(_)) => Kind::Str,
            Some(Value::Null) => Kind::Null,
            Some(Value::Bool(_)) => Kind::Bool,
            Some(Value::Array(_)) => Kind::Seq,
            Some(Value::Object(_)) => Kind::Map,
            Some(Value::Number(number)) if number.is_u64() => Kind::U64,
            Some(Value::Number(_)) if json_keeps_digits() => return None,
            Some(Value::Number(number)) if number.is_i64() => Kind::I64,
            Some(Value::Number(_)) => Kind::F64,
        })
    }

    #[inline]
    fn quick_bool(&mut self) -> Option<bool> {
        self.value()?.as_bool()
    }

    #[inline]
    fn quick_u64(&mut self) -> Option<u64> {
        self.value()?.as_number()?.as_u64()
    }

    #[inline]
    fn quick_i64(&mut self) -> Option<i64> {
        self.value()?.as_number()?.as_i64()
    }

    #[inline]
    fn quick_f32(&mut self) -> Option<f32> {
        let number = self.value()?.as_number()?;
        let float = match json_keeps_digits() {
            true => number.to_string().parse().ok()?,
            false if number.is_f64() => number.as_f64()? as f32,
            false => return None,
        };
        Some(float).filter(|float| float.is_finite())
    }

    #[inline]
    fn quick_f64(&mut self) -> Option<f64> {
        self.value()?.as_number()?.as_f64()
    }

    #[inline]
    fn quick_str(&mut self) -> Option<Piece<'a, '_, str>> {
        match self {
            At::Key(key) => Some(Piece::Input(key)),
            At::Value(Value::String(text)) => Some(Piece::Owned(mem::take(text))),
            At::Value(_) => None,
        }
    }

    #[inline]
    fn quick_name(&mut self, name: &'static str) -> bool {
        matches!(self, At::Key(key) if same(key.as_bytes(), name.as_bytes()))
    }

    #[inline]
    fn quick_seq(&mut self) -> Option<Self::Seq> {
        Some(self.take_if(Value::is_array)?.as_array_mut()?.iter_mut())
    }

    #[inline]
    fn quick_map(&mut self) -> Option<Entries<'a>> {
        let rest = self.take_if(Value::is_object)?.as_object_mut()?.iter_mut();
        Some(Entries { rest, key: "", value: None })
    }
}
