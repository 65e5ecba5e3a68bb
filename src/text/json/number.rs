//! Reading numbers.

use super::Cursor;
use crate::error::{Error, Result};

/// This many digits always fit a `u64`.
const SAFE_DIGITS: usize = 19;

/// A number, by how it is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number<'a> {
    U64(u64),
    /// Below zero.
    I64(i64),
    /// The sign and digits of an integer that fits neither.
    Big(&'a str),
    /// It has a fraction or an exponent, or is `-0`. Finite and correctly rounded.
    F64(f64),
}

/// The number that `bytes` spell if all are digits, worked out on the whole word at once.
#[inline]
fn eight_digits(bytes: &[u8; 8]) -> Option<u64> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let digits = u64::from_le_bytes(*bytes) ^ (ONES * u64::from(b'0'));
    if (digits | digits.wrapping_add(ONES * 6)) & (ONES * 0xf0) != 0 {
        return None;
    }
    // Each step joins neighbours, of which the lower holds the more significant digits.
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours * 10_000 + (fours >> 32)) & 0xffff_ffff)
}

impl<'a> Cursor<'a> {
    /// Reads a number. After an error the cursor has not moved.
    #[inline]
    pub(crate) fn number(&mut self) -> Result<Number<'a>> {
        if let Some(value) = self.small_u64() {
            return Ok(Number::U64(value));
        }
        let (number, end) = self.any_number()?;
        self.at = end;
        Ok(number)
    }

    /// Also returns where the number ends.
    fn any_number(mut self) -> Result<(Number<'a>, usize)> {
        let start = self;
        self.skip_integer_part()?;
        if matches!(self.peek(), Some(b'.' | b'e' | b'E')) {
            self = start;
            return match self.float() {
                Some(value) => Ok((Number::F64(value), self.at)),
                None => Err(start.bad_float()),
            };
        }
        let digits = &self.text[start.at..self.at];
        let number = match digits.parse::<i64>() {
            Ok(0) if digits.len() > 1 => Number::F64(-0.0),
            Ok(negative @ ..0) => Number::I64(negative),
            _ => digits.parse().map_or(Number::Big(digits), Number::U64),
        };
        Ok((number, self.at))
    }

    /// Whether a point follows the sign and digits here.
    #[inline]
    pub(crate) fn has_fraction(&self) -> bool {
        self.rest().iter().find(|byte| !matches!(byte, b'0'..=b'9' | b'-')) == Some(&b'.')
    }

    /// Reads an integer of up to 19 digits with no sign, or leaves the cursor where it is.
    #[inline(always)]
    pub(crate) fn small_u64(&mut self) -> Option<u64> {
        let rest = self.rest();
        let (mut value, mut len) = (0_u64, 0);
        if let Some(eight) = rest.first_chunk().and_then(eight_digits) {
            (value, len) = (eight, 8);
        }
        while let Some(&byte) = rest.get(len) {
            let digit = byte.wrapping_sub(b'0');
            if digit > 9 {
                if matches!(byte, b'.' | b'e' | b'E') {
                    return None;
                }
                break;
            }
            value = value.wrapping_mul(10).wrapping_add(digit.into());
            len += 1;
        }
        if len != 1 && (len == 0 || len > SAFE_DIGITS || rest[0] == b'0') {
            return None;
        }
        self.at += len;
        Some(value)
    }

    /// Reads an integer that fits an `i64`, other than `-0`, or leaves the cursor where it is.
    #[inline(always)]
    pub(crate) fn small_i64(&mut self) -> Option<i64> {
        let negative = self.peek() == Some(b'-');
        let mut digits = Cursor::new(self.text, self.at + usize::from(negative));
        let magnitude = i64::try_from(digits.small_u64()?).ok()?;
        if negative && magnitude == 0 {
            return None;
        }
        self.at = digits.at;
        Some(if negative { -magnitude } else { magnitude })
    }

    /// Reads any number as the nearest `f32` or `f64`. It leaves the cursor where it is if there is
    /// no valid number, or the nearest is infinite.
    #[inline]
    pub(crate) fn float<F: fast_float2::FastFloat + Into<f64>>(&mut self) -> Option<F> {
        // The parser also takes `+1`, `01`, `.5`, `1.` and `inf`, and stops before an empty exponent.
        let rest = self.rest();
        let unsigned = rest.strip_prefix(b"-").unwrap_or(rest);
        let digits = unsigned.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if digits == 0
            || (digits > 1 && unsigned[0] == b'0')
            || matches!(unsigned[digits..], [b'.'] | [b'.', ..b'0' | b':'.., ..])
        {
            return None;
        }
        let (value, len) = fast_float2::parse_partial::<F, _>(rest).ok()?;
        if matches!(rest.get(len), Some(b'e' | b'E')) || !value.into().is_finite() {
            return None;
        }
        self.at += len;
        Some(value)
    }

    #[cold]
    fn bad_float(self) -> Error {
        let mut end = self;
        match end.skip_number() {
            Err(error) => error,
            Ok(()) if matches!(end.peek(), Some(b'e' | b'E')) => {
                end.unexpected("the end of the number", "a number")
            }
            Ok(()) => Error::syntax("number out of range", self.at),
        }
    }

    /// Checks a number's spelling and passes over it.
    #[inline]
    pub(crate) fn skip_number(&mut self) -> Result<()> {
        self.skip_integer_part()?;
        if self.peek() == Some(b'.') {
            self.at += 1;
            self.skip_digits()?;
        }
        if matches!(self.peek(), Some(b'e' | b'E')) {
            self.at += 1;
            self.at += usize::from(matches!(self.peek(), Some(b'+' | b'-')));
            self.skip_digits()?;
        }
        Ok(())
    }

    #[inline(always)]
    fn skip_integer_part(&mut self) -> Result<()> {
        self.at += usize::from(self.peek() == Some(b'-'));
        if let [b'0', b'0'..=b'9', ..] = self.rest() {
            return Err(Error::syntax("a number cannot have a leading zero", self.at));
        }
        self.skip_digits()
    }

    #[inline(always)]
    fn skip_digits(&mut self) -> Result<()> {
        let count = self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        if count == 0 {
            return Err(self.unexpected("a digit", "a number"));
        }
        self.at += count;
        Ok(())
    }
}
