//! Integers of any size.

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display};
use std::str::FromStr;

use num_bigint::{BigInt, BigUint, Sign};

use crate::error::{Error, Result, clip};

/// An integer of up to [`Integer::MAX_BITS`] bits.
///
/// ```
/// use polywire::data::Integer;
///
/// let big: Integer = "-340282366920938463463374607431768211456".parse()?;
/// assert_eq!(big.to_i128(), None);
/// assert_eq!(Integer::from_signed_bytes_le(&big.to_signed_bytes_le())?, big);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Repr);

/// Always the first variant that can hold the value.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Unsigned(u64),
    Negative(i64),
    Big(Box<BigInt>),
}

impl Integer {
    /// The most bits that a magnitude may have: over 1.2 million decimal digits. Converting to and
    /// from decimal takes more than linear time, so input must not choose the size freely.
    pub const MAX_BITS: u64 = 1 << 22;

    /// Reads two's complement bytes, lowest first. No bytes are zero.
    pub fn from_signed_bytes_le(bytes: &[u8]) -> Result<Self> {
        Integer::checked(BigInt::from_signed_bytes_le(bytes))
    }

    /// The shortest two's complement bytes, lowest first.
    pub fn to_signed_bytes_le(&self) -> Vec<u8> {
        self.to_big().to_signed_bytes_le()
    }

    /// Reads a sign and the bytes of a magnitude, lowest first.
    #[cfg(feature = "kpv2")]
    pub(crate) fn from_magnitude_le(negative: bool, magnitude: &[u8]) -> Result<Self> {
        Integer::signed(negative, BigUint::from_bytes_le(magnitude))
    }

    /// The shortest bytes of the magnitude, lowest first; one byte for zero.
    #[cfg(feature = "kpv2")]
    pub(crate) fn magnitude_le(&self) -> Vec<u8> {
        self.to_big().magnitude().to_bytes_le()
    }

    /// Reads ASCII digits, with no sign or separator, in a radix of 10 or a power of two.
    pub(crate) fn from_digits(negative: bool, digits: &[u8], radix: u32) -> Result<Self> {
        let invalid = || {
            Error::data(format_args!(
                "`{}` is not an integer",
                clip(&String::from_utf8_lossy(digits)).escape_debug()
            ))
        };
        if digits.is_empty() || !digits.iter().all(|&digit| char::from(digit).is_digit(radix)) {
            return Err(invalid());
        }
        let zeros = digits.iter().take_while(|&&digit| digit == b'0').count();
        let significant = &digits[zeros.min(digits.len() - 1)..];
        if (significant.len() as u64 - 1) * u64::from(radix.ilog2()) > Integer::MAX_BITS {
            return Err(too_large());
        }
        Integer::signed(negative, parse_magnitude(significant, radix).ok_or_else(invalid)?)
    }

    pub(crate) fn to_hex(&self) -> String {
        self.to_big().to_str_radix(16)
    }

    pub(crate) fn from_hex(text: &str) -> Result<Self> {
        Integer::from_digits(text.starts_with('-'), text.trim_start_matches('-').as_bytes(), 16)
    }

    /// Whether it is below zero.
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Unsigned(_) => false,
            Repr::Negative(_) => true,
            Repr::Big(big) => big.sign() == Sign::Minus,
        }
    }

    /// The number of bits in the magnitude.
    pub fn bits(&self) -> u64 {
        self.to_big().bits()
    }

    /// The value, if it fits.
    #[inline]
    pub fn to_u64(&self) -> Option<u64> {
        match self.0 {
            Repr::Unsigned(value) => Some(value),
            _ => None,
        }
    }

    /// The value, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Unsigned(value) => value.try_into().ok(),
            Repr::Negative(value) => Some(value),
            Repr::Big(_) => None,
        }
    }

    /// The value, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        match &self.0 {
            Repr::Big(big) => u128::try_from(&**big).ok(),
            _ => self.to_u64().map(u128::from),
        }
    }

    /// The value, if it fits.
    pub fn to_i128(&self) -> Option<i128> {
        match &self.0 {
            Repr::Unsigned(value) => Some((*value).into()),
            Repr::Negative(value) => Some((*value).into()),
            Repr::Big(big) => i128::try_from(&**big).ok(),
        }
    }

    /// The nearest float, which is infinite past about 1.8e308.
    pub fn to_f64(&self) -> f64 {
        let infinity = if self.is_negative() { f64::NEG_INFINITY } else { f64::INFINITY };
        match self.to_i128() {
            Some(value) => value as f64,
            None if self.bits() > f64::MAX_EXP as u64 => infinity,
            None => self.to_string().parse().unwrap_or(infinity),
        }
    }

    fn to_big(&self) -> BigInt {
        match &self.0 {
            Repr::Unsigned(value) => (*value).into(),
            Repr::Negative(value) => (*value).into(),
            Repr::Big(big) => (**big).clone(),
        }
    }

    fn signed(negative: bool, magnitude: BigUint) -> Result<Self> {
        Integer::checked(BigInt::from_biguint(
            if negative { Sign::Minus } else { Sign::Plus },
            magnitude,
        ))
    }

    fn checked(big: BigInt) -> Result<Self> {
        if big.bits() > Integer::MAX_BITS {
            return Err(too_large());
        }
        Ok(i128::try_from(&big).map_or_else(|_| Integer(Repr::Big(Box::new(big))), Integer::from))
    }
}

fn too_large() -> Error {
    Error::data(format_args!("the integer is larger than the limit of {} bits", Integer::MAX_BITS))
}

/// Halving turns the quadratic digit-by-digit method into a few large multiplications.
fn parse_magnitude(digits: &[u8], radix: u32) -> Option<BigUint> {
    const DIRECT_DIGITS: usize = 4096;
    if digits.len() <= DIRECT_DIGITS || radix.is_power_of_two() {
        return BigUint::parse_bytes(digits, radix);
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let scale = BigUint::from(radix).pow(low.len().try_into().ok()?);
    Some(parse_magnitude(high, radix)? * scale + parse_magnitude(low, radix)?)
}

macro_rules! impl_from {
    ($($type:ty),*) => {$(
        impl From<$type> for Integer {
            #[inline]
            #[allow(irrefutable_let_patterns, reason = "some of these conversions cannot fail")]
            fn from(value: $type) -> Self {
                Integer(if let Ok(unsigned) = u64::try_from(value) {
                    Repr::Unsigned(unsigned)
                } else if let Ok(negative) = i64::try_from(value) {
                    Repr::Negative(negative)
                } else {
                    Repr::Big(Box::new(value.into()))
                })
            }
        }
    )*};
}

impl_from!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

/// Decimal digits with an optional sign.
impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.parse::<i128>() {
            Ok(small) => Ok(small.into()),
            Err(_) => Integer::from_digits(
                text.starts_with('-'),
                text.strip_prefix(['-', '+']).unwrap_or(text).as_bytes(),
                10,
            ),
        }
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.to_i128(), other.to_i128()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Unsigned(value) => Display::fmt(value, f),
            Repr::Negative(value) => Display::fmt(value, f),
            Repr::Big(value) => Display::fmt(value, f),
        }
    }
}

impl Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
