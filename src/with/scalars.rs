//! Adapters that convert a field to one of [`Data`]'s rich scalars.

use std::time::{Duration, SystemTime};

use serde::de::{self, Deserialize, Deserializer};
use serde::ser::{self, Serialize, Serializer};

use super::rich::{ReadsAs, WritesAs};
use crate::data::{Data, Regex, SignedDuration, Timestamp, Uuid};

/// Stands for a [`Timestamp`] that is cut to the millisecond.
pub enum Millis {}

/// How far from 1970 a JavaScript Date can be, in milliseconds.
const DATE_RANGE: i128 = 8_640_000_000_000_000;

fn to_millis(time: Timestamp) -> Option<Timestamp> {
    let millis = time.unix_nanos().div_euclid(1_000_000);
    (millis.abs() <= DATE_RANGE).then(|| Timestamp::from_unix_millis(millis as i64))
}

macro_rules! conversions {
    ($($(#[$cfg:meta])? $field:ty as $rich:ident: |$value:ident| $pack:expr, |$carried:ident| $unpack:expr;)*) => {$(
        $(#[$cfg])?
        conversions!(@with $rich, $field, |$value| $pack, |$carried| $unpack);
    )*};
    (@with Timestamp, $field:ty, |$value:ident| $pack:expr, |$carried:ident| $unpack:expr) => {
        conversions!(@one Timestamp, Timestamp, $field, |$value| $pack, |$carried| $unpack);
        conversions!(@one Millis, Timestamp, $field, |$value| $pack.and_then(to_millis), |$carried| $unpack);
    };
    (@with $rich:ident, $($rest:tt)*) => {
        conversions!(@one $rich, $rich, $($rest)*);
    };
    (@one $adapter:ty, $rich:ty, $field:ty, |$value:ident| $pack:expr, |$carried:ident| $unpack:expr) => {
        impl WritesAs<$adapter> for $field {
            fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $value = self;
                let packed: Option<$rich> = $pack;
                packed.ok_or_else(|| ser::Error::custom(format_args!("{self:?} is out of range")))?.serialize(serializer)
            }
        }

        impl<'de> ReadsAs<'de, $adapter> for $field {
            fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let $carried = <$rich>::deserialize(deserializer)?;
                let unpacked: Option<Self> = $unpack;
                unpacked.ok_or_else(|| de::Error::custom(format_args!("`{}` does not fit `{}`", $carried, stringify!($field))))
            }
        }
    };
}

conversions! {
    SystemTime as Timestamp: |time| Some(Timestamp::from(*time)), |time| time.try_into().ok();
    Duration as SignedDuration: |duration| Some((*duration).into()), |duration| duration.try_into().ok();
    [u8; 16] as Uuid: |bytes| Some(Uuid::from_bytes(*bytes)), |uuid| Some(uuid.to_bytes());

    #[cfg(feature = "uuid")]
    ::uuid::Uuid as Uuid: |uuid| Some(Uuid::from_bytes(uuid.into_bytes())), |uuid| Some(::uuid::Uuid::from_bytes(uuid.to_bytes()));

    #[cfg(feature = "jiff")]
    jiff::Timestamp as Timestamp:
        |time| Timestamp::from_unix_nanos(time.as_nanosecond()),
        |time| jiff::Timestamp::new(time.unix_seconds(), time.subsec_nanos().cast_signed()).ok();
    #[cfg(feature = "jiff")]
    jiff::SignedDuration as SignedDuration:
        |duration| SignedDuration::from_nanos(duration.as_nanos()),
        |duration| jiff::SignedDuration::try_from_nanos_i128(duration.as_nanos());

    #[cfg(feature = "chrono")]
    chrono::DateTime<chrono::Utc> as Timestamp:
        |time| from_chrono(*time),
        |time| chrono::DateTime::from_timestamp(time.unix_seconds(), time.subsec_nanos());
    #[cfg(feature = "chrono")]
    chrono::DateTime<chrono::FixedOffset> as Timestamp:
        |time| from_chrono(time.with_timezone(&chrono::Utc)),
        |time| chrono::DateTime::from_timestamp(time.unix_seconds(), time.subsec_nanos()).map(Into::into);
    #[cfg(feature = "chrono")]
    chrono::TimeDelta as SignedDuration:
        |delta| SignedDuration::from_nanos(nanos(delta.num_seconds(), delta.subsec_nanos())),
        |duration| chrono::TimeDelta::from_std(duration.unsigned_abs())
            .map(|delta| if duration.is_negative() { -delta } else { delta })
            .ok();
}

/// chrono counts a leap second as extra nanoseconds, which no format here can hold.
#[cfg(feature = "chrono")]
fn from_chrono(time: chrono::DateTime<chrono::Utc>) -> Option<Timestamp> {
    Timestamp::from_unix_nanos(nanos(time.timestamp(), time.timestamp_subsec_nanos()))
        .filter(|packed| packed.unix_seconds() == time.timestamp())
}

#[cfg(feature = "chrono")]
fn nanos(seconds: i64, nanos: impl Into<i128>) -> i128 {
    i128::from(seconds) * 1_000_000_000 + nanos.into()
}

impl WritesAs<Uuid> for String {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.parse::<Uuid>().map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> ReadsAs<'de, Uuid> for String {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Uuid::deserialize(deserializer).map(|uuid| uuid.to_string())
    }
}

impl WritesAs<Regex> for String {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Regex::new(self).serialize(serializer)
    }
}

/// The plain form is always the bare pattern, even one such as `/api/`.
impl<'de> ReadsAs<'de, Regex> for String {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Data::deserialize_rich(deserializer)? {
            Data::Regex(regex) if regex.flags().is_none_or(str::is_empty) => {
                Ok(regex.source().to_owned())
            }
            Data::Regex(regex) => Err(de::Error::custom(format_args!(
                "a pattern has no room for the flags of `{regex}`; use `polywire::data::Regex`"
            ))),
            Data::String(pattern) => Ok(pattern),
            other => Err(de::Error::invalid_type(other.unexpected(), &"a regular expression")),
        }
    }
}

macro_rules! adapters {
    ($($(#[$doc:meta])* $module:ident: $rich:ident;)*) => {$(
        $(#[$doc])*
        pub mod $module {
            use super::{Deserializer, ReadsAs, Serializer, WritesAs, $rich};

            /// Writes the native type, or else a string.
            pub fn serialize<T: WritesAs<$rich>, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
                value.write(serializer)
            }

            /// Reads either form.
            pub fn deserialize<'de, T: ReadsAs<'de, $rich>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
                T::read(deserializer)
            }
        }
    )*};
}

adapters! {
    /// A point in time, exactly, as a JavaScript Date or a structom inst.
    ///
    /// A Date holds whole milliseconds, so JavaScript gets a string for nearly every clock reading.
    /// [`time_millis`](crate::with::time_millis) always gives a Date.
    time: Timestamp;
    /// A point in time, rounded down to the millisecond, so that it is always a JavaScript Date.
    ///
    /// A time that no Date can hold, over 273,790 years from 1970, is an error. Reading rounds nothing.
    time_millis: Millis;
    /// A length of time as a Pkl Duration or a structom dur.
    duration: SignedDuration;
    /// A UUID as a structom uuid.
    uuid: Uuid;
    /// A pattern as a Pkl Regex or a JavaScript RegExp.
    ///
    /// Under `flatten`, `untagged` and `tag` a RegExp arrives as `/pattern/`. There, and for
    /// flags, make the field a [`Regex`](crate::data::Regex).
    regex: Regex;
}
