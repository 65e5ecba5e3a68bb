//! Number literals in every spelling.

use std::borrow::Cow;
use std::str::FromStr;

use super::{Cursor, is_name_part};
use crate::data::{Integer, SignedDuration, Timestamp};
use crate::error::{Error, Result, clip};
use crate::text::json;

/// A well-formed number whose type is not settled yet.
#[derive(Clone, Copy)]
pub(crate) struct Literal<'a> {
    /// All of it.
    pub(crate) text: &'a str,
    pub(crate) form: Form,
    offset: usize,
    /// Without the sign, the radix prefix and the suffix.
    digits: &'a str,
    radix: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Unsigned,
    /// An integer with either sign.
    Signed,
    /// An integer that ends in `bint`.
    Big,
    Float,
}

const BIG_SUFFIX: &str = "bint";

impl<'a> Cursor<'a> {
    /// Runs one of JSON's readers, whose numbers are all notation too. It leaves the cursor where
    /// it is unless the number ends there by notation's rules as well.
    #[inline(always)]
    fn as_json<T>(&mut self, read: impl FnOnce(&mut json::Cursor<'a>) -> Option<T>) -> Option<T> {
        let mut json = json::Cursor::new(self.text, self.offset);
        let value = read(&mut json).filter(|_| !json.peek().is_some_and(continues_number))?;
        self.offset = json.at;
        Some(value)
    }

    #[inline(always)]
    pub(crate) fn plain_u64(&mut self) -> Option<u64> {
        self.as_json(json::Cursor::small_u64)
    }

    #[inline(always)]
    pub(crate) fn plain_i64(&mut self) -> Option<i64> {
        self.as_json(json::Cursor::small_i64)
    }

    /// An integer or a float, as a float.
    #[inline(always)]
    pub(crate) fn plain_float<F: fast_float2::FastFloat + Into<f64>>(&mut self) -> Option<F> {
        self.as_json(json::Cursor::float)
    }

    /// A float that is not spelled as an integer.
    #[inline]
    pub(crate) fn plain_fraction(&mut self) -> Option<f64> {
        let after_digits = self.rest().iter().skip(1).find(|byte| !byte.is_ascii_digit());
        if matches!(after_digits, Some(b'.' | b'e' | b'E')) { self.plain_float() } else { None }
    }

    /// Reads a number in any spelling, other than `nan`.
    pub(crate) fn number(&mut self) -> Result<Literal<'a>> {
        let offset = self.offset;
        let signed = self.eat(b'-') || self.eat(b'+');
        let radix = match self.rest() {
            [b'0', b'x', ..] => 16,
            [b'0', b'b', b'0' | b'1', ..] => 2,
            _ => 10,
        };
        self.offset += if radix == 10 { 0 } else { 2 };
        let start = self.offset;
        let is_float = self.magnitude(radix);
        let digits = self.since(start);
        let form = match is_float {
            Some(true) => Form::Float,
            Some(false) if self.eat_all(BIG_SUFFIX.as_bytes()) => Form::Big,
            _ if signed => Form::Signed,
            _ => Form::Unsigned,
        };
        if is_float.is_none() || continues_number(self.peek()) {
            return Err(self.malformed_number(offset));
        }
        Ok(Literal { text: self.since(offset), form, offset, digits, radix })
    }

    /// Reads a type id or a tag.
    pub(crate) fn unsigned(&mut self) -> Result<u64> {
        let offset = self.next_offset()?;
        if !self.peek().is_ascii_digit() {
            return Err(self.unexpected("a whole number"));
        }
        let literal = self.number()?;
        let value = literal.small_integer().filter(|_| literal.form == Form::Unsigned);
        let value = value.and_then(|value| u64::try_from(value).ok());
        value.ok_or_else(|| Error::syntax("expected a whole number of up to 32 bits", offset))
    }

    /// Passes what stands between a number's prefix and suffix, and returns whether it is a float.
    fn magnitude(&mut self, radix: u32) -> Option<bool> {
        let has_whole_part = self.digits(radix);
        if radix != 10 {
            return has_whole_part.then_some(false);
        }
        if !has_whole_part && self.eat_all(b"inf") {
            return Some(true);
        }
        let has_fraction = self.eat(b'.');
        if !(if has_fraction { self.digits(10) } else { has_whole_part }) {
            return None;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _ = self.eat(b'-') || self.eat(b'+');
            return self.digits(10).then_some(true);
        }
        Some(has_fraction)
    }

    /// Passes digits with single `_` between them. False if there is none.
    fn digits(&mut self, radix: u32) -> bool {
        let start = self.offset;
        let is_digit = |byte: u8| char::from(byte).is_digit(radix);
        loop {
            match self.peek() {
                // The suffix begins with a hex digit.
                b'b' if self.peek_ahead(1) == b'i' => break,
                b'_' if self.offset > start && is_digit(self.peek_ahead(1)) => {}
                byte if is_digit(byte) => {}
                _ => break,
            }
            self.offset += 1;
        }
        self.offset > start && self.text.as_bytes()[self.offset - 1] != b'_'
    }

    #[cold]
    fn malformed_number(&mut self, start: usize) -> Error {
        let fault = self.offset;
        while continues_number(self.peek()) {
            self.offset += 1;
        }
        let (text, tail) = (self.since(start), self.since(fault));
        let good = clip(&text[..text.len() - tail.len()]);
        let magnitude = text.trim_start_matches(['-', '+']).to_ascii_lowercase();
        let advice = match tail {
            "" if good.ends_with('.') && good.len() > 1 => format!("write `{good}0`"),
            _ if magnitude == "nan" => "write `nan`, with no sign".to_owned(),
            _ if matches!(&*magnitude, "inf" | "infinity") => "write `inf` or `-inf`".to_owned(),
            _ if text.contains("0X") || text.contains("0B") => {
                "write the prefix in lower case, `0x` or `0b`".to_owned()
            }
            _ if magnitude.starts_with("0o") => "there is no octal; write decimal or `0x`".into(),
            _ if tail.starts_with('_') || good.ends_with('_') => {
                "`_` may stand only singly, between two digits".into()
            }
            _ if is_type_suffix(tail) => format!("numbers take no type suffix, so write `{good}`"),
            _ if text.parse::<SignedDuration>().is_ok() => {
                format!("for a duration write `dur \"{}\"`", clip(text))
            }
            _ if text.parse::<Timestamp>().is_ok() => {
                format!("for a date write `inst \"{}\"`", clip(text))
            }
            "" => "digits must follow".to_owned(),
            _ => "if it is text, put it in quotes".to_owned(),
        };
        let message = format!("invalid number `{}`; {advice}", clip(text));
        if BIG_SUFFIX.starts_with(tail) || "inf".starts_with(tail) || tail == "_" {
            self.bad_or_cut("a number", message, start)
        } else {
            Error::syntax(message, start)
        }
    }
}

/// Whether a number may not end before `byte`.
#[inline(always)]
pub(crate) fn continues_number(byte: u8) -> bool {
    is_name_part(byte) || byte == b'.'
}

/// Whether other languages would take `tail` for a number's type.
fn is_type_suffix(tail: &str) -> bool {
    let width = tail.strip_prefix(['u', 'i', 'f']);
    matches!(width, Some("" | "8" | "16" | "32" | "64" | "128" | "size"))
        || matches!(tail, "vint" | "vuint" | "L" | "n")
}

impl Literal<'_> {
    fn is_negative(&self) -> bool {
        self.text.starts_with('-')
    }

    fn plain_digits(&self) -> Cow<'_, str> {
        if self.digits.contains('_') {
            self.digits.replace('_', "").into()
        } else {
            self.digits.into()
        }
    }

    /// The value of a literal that is not a float, if it fits.
    pub(crate) fn small_integer(&self) -> Option<i128> {
        let magnitude = i128::from_str_radix(&self.plain_digits(), self.radix).ok()?;
        Some(if self.is_negative() { -magnitude } else { magnitude })
    }

    /// The value of a literal that is not a float.
    pub(crate) fn integer(&self) -> Result<Integer> {
        if let Some(small) = self.small_integer() {
            return Ok(small.into());
        }
        Integer::from_digits(self.is_negative(), self.plain_digits().as_bytes(), self.radix)
            .map_err(|error| Error::syntax(error, self.offset))
    }

    /// The nearest float, or `None` if the literal is finite and too large for one.
    pub(crate) fn float<F>(&self) -> Option<F>
    where
        F: FromStr + Copy + Into<f64> + std::ops::Neg<Output = F>,
    {
        let magnitude: F = match self.radix {
            10 => self.plain_digits().parse().ok()?,
            _ => {
                let integer = self.integer().ok().filter(|value| value.to_f64().is_finite())?;
                integer.to_string().trim_start_matches('-').parse().ok()?
            }
        };
        let fits = magnitude.into().is_finite() || self.digits == "inf";
        fits.then(|| if self.is_negative() { -magnitude } else { magnitude })
    }
}
