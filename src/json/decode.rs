//! Reading JSON.

use std::borrow::Cow;

use crate::de::{self, Piece, Scalar, Token, Want, describe_key};
use crate::error::{Error, Result, Segment};
use crate::text::json::{Cursor, Number, literal_shortcuts};

pub struct Decoder<'a> {
    cursor: Cursor<'a>,
    unescaped: String,
}

/// An open array: whether it has had no element yet.
pub struct Array {
    first: bool,
}

/// An open object: where its latest key starts, once it has had one.
pub struct Object {
    key: Option<usize>,
}

impl<'a> Decoder<'a> {
    pub(super) fn at(text: &'a str, offset: usize) -> Self {
        Decoder { cursor: Cursor::new(text, offset), unescaped: String::new() }
    }

    fn number(&mut self, want: Want) -> Result<Scalar<'a, 'static>> {
        let start = self.cursor.at;
        Ok(match self.cursor.number()? {
            Number::U64(value) => Scalar::U64(value),
            Number::I64(value) => Scalar::I64(value),
            Number::F64(value) => Scalar::F64(value),
            Number::Big(digits) if matches!(want, Want::Integer | Want::Data) => {
                Scalar::Integer(digits.parse().map_err(|error: Error| error.at_offset(start))?)
            }
            // JavaScript writes floats up to 1e21 this way.
            Number::Big(_) => {
                let float = Cursor::new(self.cursor.text, start).float();
                Scalar::F64(float.ok_or_else(|| Error::syntax("number out of range", start))?)
            }
        })
    }
}

impl<'a> de::Decoder<'a> for Decoder<'a> {
    type Seq = Array;
    type Map = Object;

    #[inline]
    fn offset(&self) -> usize {
        self.cursor.at
    }

    fn token<'s>(&'s mut self, want: Want) -> Result<Token<'a, 's, Array, Object>> {
        if let Some(object) = self.quick_map() {
            return Ok(Token::Map(object));
        }
        if let Some(array) = self.quick_seq() {
            return Ok(Token::Seq(array));
        }
        Ok(Token::Scalar(match self.cursor.peek() {
            Some(b'"') => Scalar::Str(self.cursor.string(&mut self.unescaped)?),
            Some(b'-' | b'0'..=b'9') => self.number(want)?,
            Some(b't') => self.cursor.word("true").map(|()| Scalar::Bool(true))?,
            Some(b'f') => self.cursor.word("false").map(|()| Scalar::Bool(false))?,
            Some(b'n') => self.cursor.word("null").map(|()| Scalar::Null)?,
            _ => return Err(self.cursor.no_value()),
        }))
    }

    #[inline]
    fn option(&mut self) -> Result<bool> {
        Ok(!self.cursor.eat_word("null"))
    }

    fn skip(&mut self) -> Result<()> {
        self.cursor.skip_value()
    }

    #[inline]
    fn next_element(&mut self, array: &mut Array) -> Result<bool> {
        self.cursor.next_element(std::mem::take(&mut array.first))
    }

    #[inline]
    fn next_key(&mut self, object: &mut Object) -> Result<bool> {
        let found = self.cursor.next_key(object.key.is_none())?;
        object.key = Some(self.cursor.at);
        Ok(found)
    }

    #[inline]
    fn next_value(&mut self, _: &mut Object) -> Result<()> {
        self.cursor.colon()
    }

    fn key_segment(&self, object: &Object) -> Segment {
        describe_key(Decoder::at(self.cursor.text, object.key.unwrap_or(self.cursor.at)))
    }

    fn finish(&mut self) -> Result<usize> {
        let mut next = self.cursor;
        next.skip_blank();
        next.comment().map_or(Ok(self.cursor.at), Err)
    }

    fn json_text(&mut self) -> Option<Result<Cow<'a, str>>> {
        let start = self.cursor.at;
        Some(self.skip().map(|()| self.cursor.text[start..self.cursor.at].into()))
    }

    fn number_text(&self) -> Option<Cow<'a, str>> {
        let mut end = self.cursor;
        matches!(end.peek()?, b'-' | b'0'..=b'9').then(|| end.skip_number())?.ok()?;
        let text = &self.cursor.text[self.cursor.at..end.at];
        let is_small = text.parse::<u64>().is_ok() || matches!(text.parse::<i64>(), Ok(..0));
        (!is_small).then_some(text.into())
    }

    literal_shortcuts!();

    #[inline]
    fn quick_str(&mut self) -> Option<Piece<'a, '_, str>> {
        if self.cursor.peek() == Some(b'"') {
            self.cursor.plain_string().map(Piece::Input)
        } else {
            None
        }
    }

    #[inline]
    fn quick_seq(&mut self) -> Option<Array> {
        self.cursor.eat_word("[").then_some(Array { first: true })
    }

    #[inline]
    fn quick_map(&mut self) -> Option<Object> {
        self.cursor.eat_word("{").then_some(Object { key: None })
    }
}
