//! What a duration and a data size have in common: a float amount of a unit.

/// Up to here a float holds every whole number.
const LARGEST_EXACT: u128 = 1 << f64::MANTISSA_DIGITS;

/// `amount` times `factor` to the nearest whole number, and whether that is exact.
///
/// The amount counts as the decimal that it prints as, so `1.1.kb` is exactly 1100 bytes.
pub(super) fn scale(amount: f64, factor: u64) -> Option<(i128, bool)> {
    const TOO_LARGE: f64 = i128::MAX as f64;
    let product = amount * factor as f64;
    if product.is_nan() || product.abs() >= TOO_LARGE {
        return None;
    }
    if amount.fract() == 0.0 {
        return Some(((amount as i128).checked_mul(factor.into())?, true));
    }
    if factor.is_power_of_two() && product.fract() == 0.0 {
        return Some((product as i128, true));
    }
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format(amount.abs());
    let (decimal, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
    let digits = whole.bytes().chain(fraction.bytes());
    let numerator =
        digits.fold(0, |sum, digit| sum * 10 + i128::from(digit - b'0')) * i128::from(factor);
    let places = u32::try_from(fraction.len() as i32 - exponent.parse::<i32>().ok()?).ok()?;
    let Some(denominator) = 10_i128.checked_pow(places) else { return Some((0, false)) };
    let rounded = (numerator + denominator / 2) / denominator;
    Some((if amount < 0.0 { -rounded } else { rounded }, numerator % denominator == 0))
}

/// `count` base units as a whole amount of the largest unit that allows it, if a float holds that.
pub(super) fn in_largest_unit<U: Copy>(
    count: i128,
    ascending: &[U],
    factor: fn(U) -> u64,
) -> Option<(f64, U)> {
    let unit = *ascending.iter().rfind(|&&unit| count % i128::from(factor(unit)) == 0)?;
    let amount = count / i128::from(factor(unit));
    (amount.unsigned_abs() <= LARGEST_EXACT).then_some((amount as f64, unit))
}

/// Splits text such as `1.5min`, `1.5.min` or `2 GiB`. The unit may be in any letter case.
pub(super) fn parse<U: Copy>(
    text: &str,
    units: &[U],
    symbol: fn(U) -> &'static str,
) -> Option<(f64, U)> {
    let text = text.trim();
    units.iter().find_map(|&unit| {
        let (amount, found) = text.split_at_checked(text.len().checked_sub(symbol(unit).len())?)?;
        let amount = amount.strip_suffix('.').unwrap_or(amount).trim_end();
        found.eq_ignore_ascii_case(symbol(unit)).then_some((amount.parse().ok()?, unit))
    })
}

/// Defines a unit enum from its variants in ascending order, and a quantity's shared traits.
macro_rules! define_units {
    (
        $quantity:ident, $marker:path,
        $(#[$doc:meta])* $unit:ident { $($variant:ident = $symbol:literal, $factor:expr;)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $unit {
            $(#[doc = concat!("`", $symbol, "`.")] $variant,)*
        }

        impl $unit {
            const ALL: &[Self] = &[$(Self::$variant),*];

            /// How Pkl writes it.
            pub const fn symbol(self) -> &'static str {
                match self { $(Self::$variant => $symbol,)* }
            }

            pub(in crate::pkl) fn from_symbol(symbol: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|unit| unit.symbol() == symbol)
            }

            /// How many of the smallest unit it is.
            const fn factor(self) -> u64 {
                match self { $(Self::$variant => $factor,)* }
            }
        }

        impl $quantity {
            /// So many of `unit`.
            pub const fn new(amount: f64, unit: $unit) -> Self {
                Self { amount, unit }
            }

            /// The size in the smallest unit, as an integer that orders as the size does.
            fn rank(&self) -> i64 {
                let size = match quantity::scale(self.amount, self.unit.factor()) {
                    Some((count, true)) => count as f64,
                    _ if self.amount.is_nan() => f64::NAN,
                    _ => self.amount * self.unit.factor() as f64,
                };
                let magnitude = size.abs().to_bits().cast_signed();
                if size < 0.0 { -magnitude } else { magnitude }
            }
        }

        impl PartialEq for $quantity {
            fn eq(&self, other: &Self) -> bool {
                self.rank() == other.rank()
            }
        }

        impl Eq for $quantity {}

        impl PartialOrd for $quantity {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl Ord for $quantity {
            fn cmp(&self, other: &Self) -> std::cmp::Ordering {
                self.rank().cmp(&other.rank())
            }
        }

        impl std::hash::Hash for $quantity {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.rank().hash(state);
            }
        }

        impl std::fmt::Display for $quantity {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let gap = if self.amount.is_finite() { "" } else { " " };
                write!(f, "{}{gap}{}", self.amount, self.unit.symbol())
            }
        }

        impl serde::Serialize for $quantity {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_newtype_struct($marker, &self.to_string())
            }
        }
    };
}

pub(super) use define_units;
