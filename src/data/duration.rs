//! Lengths of time, of either sign.

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display};
use std::str::FromStr;
use std::time::Duration;

use super::Data;
use crate::error::{Error, Result, clip};

const SECOND: u128 = 1_000_000_000;
const DAY: u128 = 86_400 * SECOND;

/// The units that are printed, in nanoseconds.
const UNITS: [(&str, u128); 8] = [
    ("y", 365 * DAY),
    ("d", DAY),
    ("h", 3600 * SECOND),
    ("m", 60 * SECOND),
    ("s", SECOND),
    ("ms", 1_000_000),
    ("us", 1000),
    ("ns", 1),
];

/// Other spellings that are read: structom's month, and Pkl's minute.
const OTHER_UNITS: [(&str, u128); 4] =
    [("mn", 30 * DAY), ("min", 60 * SECOND), ("µs", 1000), ("μs", 1000)];

/// A [`Duration`] that may be negative. As a field it is a Pkl Duration or a structom dur, and a
/// string elsewhere.
///
/// Its text is amounts with the units `y` (365 days), `d`, `h`, `m`, `s`, `ms`, `us` and `ns`.
/// Parsing also takes fractions, `min`, and `mn` (30 days).
///
/// ```
/// use polywire::data::SignedDuration;
///
/// assert_eq!("-1.5h".parse::<SignedDuration>()?.to_string(), "-1h 30m");
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct SignedDuration {
    /// Never set for zero.
    negative: bool,
    magnitude: Duration,
}

impl SignedDuration {
    /// The duration of that many nanoseconds, unless it is longer than [`Duration::MAX`].
    pub fn from_nanos(nanos: i128) -> Option<Self> {
        let seconds = u64::try_from(nanos.unsigned_abs() / SECOND).ok()?;
        let magnitude = Duration::new(seconds, (nanos.unsigned_abs() % SECOND) as u32);
        Some(SignedDuration { negative: nanos < 0, magnitude })
    }

    /// The whole duration in nanoseconds.
    pub fn as_nanos(self) -> i128 {
        let nanos = self.magnitude.as_nanos() as i128;
        if self.negative { -nanos } else { nanos }
    }

    /// Whether it is below zero.
    pub fn is_negative(self) -> bool {
        self.negative
    }

    /// The length without its sign.
    pub fn unsigned_abs(self) -> Duration {
        self.magnitude
    }

    pub(super) fn from_data(data: &Data) -> Result<Self> {
        let parts = || {
            let map = data.as_map().filter(|map| map.len() == 2)?;
            let seconds = map.get("secs")?.as_integer()?.to_i128()?.checked_mul(SECOND as i128)?;
            SignedDuration::from_nanos(seconds.checked_add(map.get("nanos")?.as_i64()?.into())?)
        };
        match data {
            Data::Duration(duration) => Ok(*duration),
            Data::String(text) => text.parse(),
            _ => parts().ok_or_else(|| data.mismatch("a duration such as \"1h 30m\"")),
        }
    }
}

impl Ord for SignedDuration {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_nanos().cmp(&other.as_nanos())
    }
}

impl PartialOrd for SignedDuration {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<Duration> for SignedDuration {
    fn from(magnitude: Duration) -> Self {
        SignedDuration { negative: false, magnitude }
    }
}

impl TryFrom<SignedDuration> for Duration {
    type Error = Error;

    fn try_from(duration: SignedDuration) -> Result<Duration> {
        if duration.negative {
            return Err(Error::data(format_args!("the duration `{duration}` is negative")));
        }
        Ok(duration.magnitude)
    }
}

impl FromStr for SignedDuration {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse(text).ok_or_else(|| {
            Error::data(format_args!(
                "invalid duration {:?}, expected amounts with the units y, d, h, m, s, ms, us or ns, such as \"1h 30m\"",
                clip(text)
            ))
        })
    }
}

fn parse(text: &str) -> Option<SignedDuration> {
    let text = text.trim();
    let mut rest = text.strip_prefix(['-', '+']).unwrap_or(text);
    let mut total: u128 = 0;
    loop {
        let (amount, tail) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != '.')?);
        let tail = tail.trim_start();
        let (unit, tail) =
            tail.split_at(tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()));
        let (_, unit_nanos) = UNITS.iter().chain(&OTHER_UNITS).find(|(name, _)| *name == unit)?;
        // Pkl writes `5.s`.
        total =
            total.checked_add(scale(amount.strip_suffix('.').unwrap_or(amount), *unit_nanos)?)?;
        rest = tail.trim_start();
        if rest.is_empty() {
            let nanos = i128::try_from(total).ok()?;
            return SignedDuration::from_nanos(if text.starts_with('-') { -nanos } else { nanos });
        }
    }
}

/// A decimal `amount` of units, rounded to nanoseconds.
fn scale(amount: &str, unit_nanos: u128) -> Option<u128> {
    const MOST_FRACTION_DIGITS: usize = 20;
    let (whole, fraction) = amount.split_once('.').unwrap_or((amount, "0"));
    if fraction.contains('.') {
        return None;
    }
    let fraction = &fraction[..fraction.len().min(MOST_FRACTION_DIGITS)];
    let denominator = 10_u128.pow(fraction.len() as u32);
    let part = (fraction.parse::<u128>().ok()? * unit_nanos + denominator / 2) / denominator;
    whole.parse::<u128>().ok()?.checked_mul(unit_nanos)?.checked_add(part)
}

impl Display for SignedDuration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.magnitude.as_nanos();
        if rest == 0 {
            return f.write_str("0s");
        }
        let mut before = if self.negative { "-" } else { "" };
        for (unit, nanos) in UNITS {
            if rest >= nanos {
                write!(f, "{before}{}{unit}", rest / nanos)?;
                (rest, before) = (rest % nanos, " ");
            }
        }
        Ok(())
    }
}

impl Debug for SignedDuration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
