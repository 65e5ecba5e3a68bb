//! Pkl's Duration.

use std::str::FromStr;

use super::quantity::{self, define_units};
use crate::data::SignedDuration;
use crate::error::Error;
use crate::marker;

/// A Pkl Duration, with the unit that it was written in. In other formats it is a string such as
/// `1.5min`.
///
/// As in Pkl, durations compare by their length: `60s` equals `1min`.
///
/// ```
/// use polywire::pkl::{Duration, DurationUnit};
///
/// let grace = Duration::new(1.5, DurationUnit::Minutes);
/// assert_eq!(grace.to_string(), "1.5min");
/// assert_eq!(std::time::Duration::try_from(grace)?.as_secs(), 90);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Duration {
    /// How many of the unit; it may be fractional, negative or not finite.
    pub amount: f64,
    /// The unit.
    pub unit: DurationUnit,
}

const SECOND: u64 = 1_000_000_000;

define_units! {
    Duration, marker::PKL_DURATION,
    /// The unit of a [`Duration`].
    DurationUnit {
        Nanoseconds = "ns", 1;
        Microseconds = "us", 1000;
        Milliseconds = "ms", 1_000_000;
        Seconds = "s", SECOND;
        Minutes = "min", 60 * SECOND;
        Hours = "h", 3600 * SECOND;
        Days = "d", 86_400 * SECOND;
    }
}

/// No time at all, in seconds.
impl Default for Duration {
    fn default() -> Self {
        Duration::new(0.0, DurationUnit::Seconds)
    }
}

/// An amount and a unit, as in `1.5min` or Pkl's `1.5.min`, or whatever [`SignedDuration`] parses.
impl FromStr for Duration {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match quantity::parse(text, DurationUnit::ALL, DurationUnit::symbol) {
            Some((amount, unit)) => Ok(Duration { amount, unit }),
            None => text.parse::<SignedDuration>()?.try_into(),
        }
    }
}

/// Rounds to nanoseconds. It fails if the duration is not finite or is too long.
impl TryFrom<Duration> for SignedDuration {
    type Error = Error;

    fn try_from(duration: Duration) -> Result<Self, Error> {
        quantity::scale(duration.amount, duration.unit.factor())
            .and_then(|(nanos, _)| SignedDuration::from_nanos(nanos))
            .ok_or_else(|| {
                let (amount, unit) = (duration.amount, duration.unit.symbol());
                Error::data(format_args!("the duration `{amount:?} {unit}` is out of range"))
            })
    }
}

/// Takes the largest unit of which it is a whole amount. It fails if a float cannot hold that
/// amount, as for more than 104 days to the nanosecond.
impl TryFrom<SignedDuration> for Duration {
    type Error = Error;

    fn try_from(duration: SignedDuration) -> Result<Self, Error> {
        if duration.as_nanos() == 0 {
            return Ok(Duration::default());
        }
        quantity::in_largest_unit(duration.as_nanos(), DurationUnit::ALL, DurationUnit::factor)
            .map(|(amount, unit)| Duration { amount, unit })
            .ok_or_else(|| {
                Error::data(format_args!("a Pkl Duration cannot hold `{duration}` exactly"))
            })
    }
}

/// As for [`SignedDuration`]; it also fails if the duration is negative.
impl TryFrom<Duration> for std::time::Duration {
    type Error = Error;

    fn try_from(duration: Duration) -> Result<Self, Error> {
        SignedDuration::try_from(duration)?.try_into()
    }
}

/// As from a [`SignedDuration`].
impl TryFrom<std::time::Duration> for Duration {
    type Error = Error;

    fn try_from(duration: std::time::Duration) -> Result<Self, Error> {
        SignedDuration::from(duration).try_into()
    }
}
