//! Reading JSON.

use std::borrow::Cow;

use crate::codec::Body;
use crate::de::{self, Kind, Piece, Scalar, Token, Want, describe_key};
use crate::error::{Error, Result, Segment};
use crate::primitives::digits::is_spelled_as_float;
use crate::primitives::digits::json_keeps_digits;
use crate::text::encoding::bad_byte;
use crate::text::json::{Cursor, Number, Run, literal_shortcuts};

pub struct Decoder<'a> {
    cursor: Cursor<'a>,
    unescaped: String,
    /// The input, if it is not all UTF-8 and the cursor is in a mended copy.
    damaged: Option<&'a [u8]>,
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
    pub(super) fn at(body: Body<'a>, offset: usize) -> Self {
        let damaged = body.is_mended().then_some(body.bytes);
        Decoder { cursor: Cursor::new(body.text, offset), unescaped: String::new(), damaged }
    }

    #[inline(never)]
    fn spaced_element(&mut self, first: bool) -> Result<bool> {
        self.cursor.next_element(first)
    }

    #[inline(never)]
    fn spaced_key(&mut self, object: &mut Object) -> Result<bool> {
        let found = self.cursor.next_key(object.key.is_none())?;
        object.key = Some(self.cursor.at);
        Ok(found)
    }

    #[inline(never)]
    fn spaced_colon(&mut self) -> Result<()> {
        self.cursor.colon()
    }

    /// Refuses the text from `start` to `end` if any of it was mended.
    fn check_intact(&self, start: usize, end: usize) -> Result<()> {
        let Some(bytes) = self.damaged else { return Ok(()) };
        let checked = str::from_utf8(&bytes[start..end]);
        checked.map(drop).map_err(|fault| bad_byte(bytes, start + fault.valid_up_to()))
    }

    fn string(&mut self) -> Result<Piece<'a, '_, str>> {
        if self.damaged.is_some() {
            let mut end = self.cursor;
            end.skip_string()?;
            self.check_intact(self.cursor.at, end.at)?;
        }
        self.cursor.string(&mut self.unescaped)
    }

    /// Reads a string as bytes, which need not be UTF-8. A lone surrogate is encoded like a character.
    fn byte_string(&mut self) -> Result<Piece<'a, 'static, [u8]>> {
        let text = self.cursor.text;
        let input = self.damaged.unwrap_or(text.as_bytes());
        let unmended =
            |run: &str| &input[run.as_ptr().addr() - text.as_ptr().addr()..][..run.len()];
        if let Some(plain) = self.cursor.plain_string() {
            return Ok(Piece::Input(unmended(plain)));
        }
        let mut bytes = Vec::new();
        self.cursor.string_runs(|run| {
            match run {
                Run::Plain(plain) => bytes.extend(unmended(plain)),
                Run::Escaped(character) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                Run::LoneSurrogate(unit, _) => {
                    let six_bits = |shift: u16| 0x80 | (unit >> shift) as u8 & 0x3f;
                    bytes.extend([0xed, six_bits(6), six_bits(0)]);
                }
            }
            Ok(())
        })?;
        Ok(Piece::Owned(bytes))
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
            Some(b'"') if want == Want::Bytes => Scalar::Bytes(self.byte_string()?),
            Some(b'"') => Scalar::Str(self.string()?),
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

    // Each of these three takes compact text at once, and leaves the rest to a call.

    #[inline]
    fn next_element(&mut self, array: &mut Array) -> Result<bool> {
        let (len, found) = match (std::mem::take(&mut array.first), self.cursor.rest()) {
            (false, [b',', b'!'..=0xff, ..]) => (1, true),
            (_, [b']', ..]) => (1, false),
            (true, [b'!'..=0xff, ..]) => (0, true),
            (first, _) => return self.spaced_element(first),
        };
        self.cursor.at += len;
        Ok(found)
    }

    #[inline]
    fn next_key(&mut self, object: &mut Object) -> Result<bool> {
        match (object.key.is_none(), self.cursor.rest()) {
            (false, [b',', b'"', ..]) => self.cursor.at += 1,
            (true, [b'"', ..]) => {}
            (_, [b'}', ..]) => {
                self.cursor.at += 1;
                return Ok(false);
            }
            _ => return self.spaced_key(object),
        }
        object.key = Some(self.cursor.at);
        Ok(true)
    }

    #[inline]
    fn next_value(&mut self, _: &mut Object) -> Result<()> {
        let [b':', b'!'..=0xff, ..] = self.cursor.rest() else { return self.spaced_colon() };
        self.cursor.at += 1;
        Ok(())
    }

    fn key_segment(&self, object: &Object) -> Segment {
        describe_key(Decoder::at(
            Body::text(self.cursor.text),
            object.key.unwrap_or(self.cursor.at),
        ))
    }

    fn finish(&mut self) -> Result<usize> {
        let mut next = self.cursor;
        next.skip_blank();
        next.comment().map_or(Ok(self.cursor.at), Err)
    }

    fn json_text(&mut self) -> Option<Result<Cow<'a, str>>> {
        let start = self.cursor.at;
        let checked = self.skip().and_then(|()| self.check_intact(start, self.cursor.at));
        Some(checked.map(|()| self.cursor.text[start..self.cursor.at].into()))
    }

    fn number_text(&self) -> Option<Cow<'a, str>> {
        let mut end = self.cursor;
        matches!(end.peek()?, b'-' | b'0'..=b'9').then(|| end.skip_number())?.ok()?;
        let text = &self.cursor.text[self.cursor.at..end.at];
        let is_small = text.parse::<u64>().is_ok() || matches!(text.parse::<i64>(), Ok(..0));
        (!is_small && !is_spelled_as_float(text)).then_some(text.into())
    }

    literal_shortcuts!();

    #[inline]
    fn quick_str(&mut self) -> Option<Piece<'a, '_, str>> {
        if self.cursor.peek() == Some(b'"') && self.damaged.is_none() {
            self.cursor.plain_string().map(Piece::Input)
        } else {
            None
        }
    }

    #[inline]
    fn quick_name(&mut self, name: &'static str) -> bool {
        self.damaged.is_none() && self.cursor.eat_plain_string(name)
    }

    #[inline]
    fn quick_kind(&self) -> Option<Kind> {
        Some(match self.cursor.peek()? {
            b'"' => Kind::Str,
            b'{' => Kind::Map,
            b'[' => Kind::Seq,
            b't' | b'f' => Kind::Bool,
            b'n' if self.cursor.rest().starts_with(b"null") => Kind::Null,
            _ if self.cursor.has_fraction() && !json_keeps_digits() => Kind::F64,
            b'-' => Kind::I64,
            _ => Kind::U64,
        })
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
