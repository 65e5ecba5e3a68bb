//! Points in time.
//!
//! The calendar is worked out here because JavaScript reaches the year 275760 and structom 292
//! million, which is beyond jiff and chrono.

use std::fmt::{self, Debug, Display};
use std::str::FromStr;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::Data;
use crate::error::{Error, Result, clip};

const NANOS_PER_SECOND: i128 = 1_000_000_000;
const NANOS_PER_MILLI: i128 = 1_000_000;
const SECONDS_PER_DAY: i64 = 86_400;
/// The Gregorian calendar repeats every 400 years.
const DAYS_PER_ERA: i64 = 146_097;
/// From the start of the year 0 to the start of 1970.
const DAYS_TO_EPOCH: i64 = 719_528;

/// A point in time, to the nanosecond. As a field it is a JavaScript Date or a structom inst, and
/// a string elsewhere.
///
/// Its text is RFC 3339 in UTC. A year outside 0 to 9999 has a sign and at least six digits.
/// Parsing also takes any offset, a space for the `T`, and a date alone for its midnight in UTC.
///
/// ```
/// use polywire::data::Timestamp;
///
/// let time: Timestamp = "2024-02-29 13:00:00.25+01:00".parse()?;
/// assert_eq!(time.to_string(), "2024-02-29T12:00:00.250Z");
/// assert_eq!(time, Timestamp::from_unix_millis(1_709_208_000_250));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp {
    seconds: i64,
    nanos: u32,
}

impl Timestamp {
    /// The time that many nanoseconds from 1970, unless its seconds pass 64 bits.
    pub fn from_unix_nanos(nanos: i128) -> Option<Self> {
        let seconds = nanos.div_euclid(NANOS_PER_SECOND).try_into().ok()?;
        Some(Timestamp { seconds, nanos: nanos.rem_euclid(NANOS_PER_SECOND) as u32 })
    }

    /// The time that many milliseconds from 1970.
    pub fn from_unix_millis(millis: i64) -> Self {
        Timestamp {
            seconds: millis.div_euclid(1000),
            nanos: millis.rem_euclid(1000) as u32 * NANOS_PER_MILLI as u32,
        }
    }

    /// The nanoseconds from 1970.
    pub fn unix_nanos(self) -> i128 {
        i128::from(self.seconds) * NANOS_PER_SECOND + i128::from(self.nanos)
    }

    /// The milliseconds from 1970, if they are whole and fit.
    pub fn to_unix_millis(self) -> Option<i64> {
        let nanos = self.unix_nanos();
        (nanos / NANOS_PER_MILLI).try_into().ok().filter(|_| nanos % NANOS_PER_MILLI == 0)
    }

    /// The seconds from 1970, rounded down.
    pub fn unix_seconds(self) -> i64 {
        self.seconds
    }

    /// The nanoseconds past [`unix_seconds`](Self::unix_seconds).
    pub fn subsec_nanos(self) -> u32 {
        self.nanos
    }

    pub(super) fn from_data(data: &Data) -> Result<Self> {
        let parts = || {
            let seconds = i128::from(data.get("secs_since_epoch")?.as_i64()?);
            Timestamp::from_unix_nanos(
                seconds * NANOS_PER_SECOND + i128::from(data.get("nanos_since_epoch")?.as_i64()?),
            )
        };
        match data {
            Data::Time(time) => Ok(*time),
            Data::String(text) => text.parse(),
            _ => parts()
                .ok_or_else(|| data.mismatch("a point in time such as \"2024-02-29T12:00:00Z\"")),
        }
    }
}

impl From<SystemTime> for Timestamp {
    fn from(time: SystemTime) -> Self {
        let nanos = match time.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        // No platform's clock counts seconds in more than 64 bits.
        Timestamp {
            seconds: nanos.div_euclid(NANOS_PER_SECOND) as i64,
            nanos: nanos.rem_euclid(NANOS_PER_SECOND) as u32,
        }
    }
}

impl TryFrom<Timestamp> for SystemTime {
    type Error = Error;

    fn try_from(time: Timestamp) -> Result<SystemTime> {
        let seconds = Duration::from_secs(time.seconds.unsigned_abs());
        let whole = if time.seconds < 0 {
            UNIX_EPOCH.checked_sub(seconds)
        } else {
            UNIX_EPOCH.checked_add(seconds)
        };
        whole
            .and_then(|whole| whole.checked_add(Duration::from_nanos(time.nanos.into())))
            .ok_or_else(|| {
                Error::data(format_args!("the time {time} is outside the range of `SystemTime`"))
            })
    }
}

fn month_lengths(year: i64) -> [i64; 12] {
    let leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    [31, 28 + i64::from(leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}

/// The days from the start of the year 0 to the start of `year`.
fn days_before_year(year: i64) -> i64 {
    let multiples_before = |period: i64| (year + period - 1).div_euclid(period);
    365 * year + multiples_before(4) - multiples_before(100) + multiples_before(400)
}

/// The year, month and day that many days from 1970.
fn date_of(unix_days: i64) -> (i64, usize, i64) {
    let days = unix_days + DAYS_TO_EPOCH;
    let mut year = (days * 400).div_euclid(DAYS_PER_ERA) + 1;
    while days_before_year(year) > days {
        year -= 1;
    }
    let (mut day, mut month, lengths) = (days - days_before_year(year), 0, month_lengths(year));
    while day >= lengths[month] {
        day -= lengths[month];
        month += 1;
    }
    (year, month + 1, day + 1)
}

/// With a precision, as in `{:.3}`, at least that many fraction digits, as JavaScript prints.
impl Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month, day) = date_of(self.seconds.div_euclid(SECONDS_PER_DAY));
        let second = self.seconds.rem_euclid(SECONDS_PER_DAY);
        if (0..=9999).contains(&year) {
            write!(f, "{year:04}")?
        } else {
            write!(f, "{year:+07}")?
        }
        write!(
            f,
            "-{month:02}-{day:02}T{:02}:{:02}:{:02}",
            second / 3600,
            second / 60 % 60,
            second % 60
        )?;
        let needed = [0, 3, 6]
            .into_iter()
            .find(|digits| self.nanos.is_multiple_of(10_u32.pow(9 - digits)))
            .unwrap_or(9);
        let digits = (needed as usize).max(f.precision().unwrap_or(0).min(9));
        if digits > 0 {
            write!(f, ".{:0digits$}", self.nanos / 10_u32.pow(9 - digits as u32))?;
        }
        f.write_str("Z")
    }
}

impl Debug for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl FromStr for Timestamp {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Scanner(text).timestamp().ok_or_else(|| {
            Error::data(format_args!(
                "invalid time {:?}, expected a real date such as \"2024-02-29\", or with a time and zone, \"2024-02-29T12:00:00Z\"",
                clip(text)
            ))
        })
    }
}

/// The text that is left.
struct Scanner<'a>(&'a str);

impl Scanner<'_> {
    fn timestamp(&mut self) -> Option<Timestamp> {
        let year = match self.sign() {
            Some(sign) => sign * self.number(1, 12, i64::MAX)?,
            None => self.number(4, 4, 9999)?,
        };
        let month = self
            .one_of("-")?
            .number(1, 2, 12)?
            .checked_sub(1)
            .and_then(|month| usize::try_from(month).ok())?;
        let lengths = month_lengths(year);
        let day = self.one_of("-")?.number(1, 2, lengths[month]).filter(|day| *day > 0)?;
        let days =
            days_before_year(year) + lengths[..month].iter().sum::<i64>() + day - 1 - DAYS_TO_EPOCH;
        let time_of_day = if self.0.is_empty() { 0 } else { self.one_of("Tt ")?.time_of_day()? };
        let midnight = i128::from(days) * i128::from(SECONDS_PER_DAY) * NANOS_PER_SECOND;
        Timestamp::from_unix_nanos(midnight + time_of_day).filter(|_| self.0.is_empty())
    }

    /// Nanoseconds from midnight in UTC.
    fn time_of_day(&mut self) -> Option<i128> {
        let hours = self.number(1, 2, 23)?;
        let minutes = hours * 60 + self.one_of(":")?.number(1, 2, 59)?;
        let seconds = minutes * 60 + self.one_of(":")?.number(1, 2, 59)?;
        let mut nanos = 0;
        if self.one_of(".").is_some() {
            let before = self.0.len();
            nanos = self.number(1, 9, i64::MAX)? * 10_i64.pow(9 - (before - self.0.len()) as u32);
            self.0 = self.0.trim_start_matches(|c: char| c.is_ascii_digit());
        }
        Some(i128::from(seconds - self.offset_seconds()?) * NANOS_PER_SECOND + i128::from(nanos))
    }

    fn offset_seconds(&mut self) -> Option<i64> {
        if self.one_of("Zz").is_some() {
            return Some(0);
        }
        let (sign, hours) = (self.sign()?, self.number(2, 2, 23)?);
        self.one_of(":");
        Some(sign * (hours * 60 + self.number(2, 2, 59)?) * 60)
    }

    fn sign(&mut self) -> Option<i64> {
        self.one_of("+").map(|_| 1).or_else(|| self.one_of("-").map(|_| -1))
    }

    fn one_of(&mut self, allowed: &str) -> Option<&mut Self> {
        self.0 = self.0.strip_prefix(|c| allowed.contains(c))?;
        Some(self)
    }

    fn number(&mut self, fewest_digits: usize, most_digits: usize, largest: i64) -> Option<i64> {
        let len = self.0.bytes().take(most_digits).take_while(u8::is_ascii_digit).count();
        let (digits, rest) = self.0.split_at(len);
        self.0 = rest;
        digits.parse().ok().filter(|value| len >= fewest_digits && *value <= largest)
    }
}
