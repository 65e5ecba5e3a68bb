//! Adapters that convert a field to one of [`Data`](crate::Data)'s rich scalars.

use std::time::{Duration, SystemTime};

use serde::de::{self, Deserialize, DeserializeOwned, Deserializer};
use serde::ser::{self, Serialize, Serializer};

use crate::data::{Regex, SignedDuration, Timestamp, Uuid};
use crate::error::Error;

/// A field type that travels as the rich scalar `R`, or as an option or a list of it.
pub trait TravelsAs<R>: Sized {
    type Carried: Serialize + DeserializeOwned;

    fn pack(&self) -> crate::Result<Self::Carried>;

    fn unpack(carried: Self::Carried) -> crate::Result<Self>;
}

impl<R, T: TravelsAs<R>> TravelsAs<R> for Option<T> {
    type Carried = Option<T::Carried>;

    fn pack(&self) -> crate::Result<Self::Carried> {
        self.as_ref().map(T::pack).transpose()
    }

    fn unpack(carried: Self::Carried) -> crate::Result<Self> {
        carried.map(T::unpack).transpose()
    }
}

impl<R, T: TravelsAs<R>> TravelsAs<R> for Vec<T> {
    type Carried = Vec<T::Carried>;

    fn pack(&self) -> crate::Result<Self::Carried> {
        self.iter().map(T::pack).collect()
    }

    fn unpack(carried: Self::Carried) -> crate::Result<Self> {
        carried.into_iter().map(T::unpack).collect()
    }
}

macro_rules! conversions {
    ($($(#[$cfg:meta])? $field:ty as $rich:ty: |$value:ident| $pack:expr, |$carried:ident| $unpack:expr;)*) => {$(
        $(#[$cfg])?
        impl TravelsAs<$rich> for $field {
            type Carried = $rich;

            fn pack(&self) -> crate::Result<$rich> {
                let $value = self;
                let packed: Option<$rich> = $pack;
                packed.ok_or_else(|| Error::data(format_args!("{self:?} is out of range")))
            }

            fn unpack($carried: $rich) -> crate::Result<Self> {
                let unpacked: Option<Self> = $unpack;
                unpacked.ok_or_else(|| Error::data(format_args!("`{}` does not fit `{}`", $carried, stringify!($field))))
            }
        }
    )*};
}

conversions! {
    SystemTime as Timestamp: |time| Some((*time).into()), |time| time.try_into().ok();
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

    // chrono counts a leap second as extra nanoseconds, which no format here can hold.
    #[cfg(feature = "chrono")]
    chrono::DateTime<chrono::Utc> as Timestamp:
        |time| Timestamp::from_unix_nanos(nanos(time.timestamp(), time.timestamp_subsec_nanos()))
            .filter(|packed| packed.unix_seconds() == time.timestamp()),
        |time| chrono::DateTime::from_timestamp(time.unix_seconds(), time.subsec_nanos());
    #[cfg(feature = "chrono")]
    chrono::TimeDelta as SignedDuration:
        |delta| SignedDuration::from_nanos(nanos(delta.num_seconds(), delta.subsec_nanos())),
        |duration| chrono::TimeDelta::from_std(duration.unsigned_abs())
            .map(|delta| if duration.is_negative() { -delta } else { delta })
            .ok();
}

#[cfg(feature = "chrono")]
fn nanos(seconds: i64, nanos: impl Into<i128>) -> i128 {
    i128::from(seconds) * 1_000_000_000 + nanos.into()
}

impl TravelsAs<Uuid> for String {
    type Carried = Uuid;

    fn pack(&self) -> crate::Result<Uuid> {
        self.parse()
    }

    fn unpack(uuid: Uuid) -> crate::Result<String> {
        Ok(uuid.to_string())
    }
}

impl TravelsAs<Regex> for String {
    type Carried = Pattern;

    fn pack(&self) -> crate::Result<Pattern> {
        Ok(Pattern(Regex::new(self)))
    }

    fn unpack(Pattern(regex): Pattern) -> crate::Result<String> {
        match regex.flags() {
            None | Some("") => Ok(regex.source().to_owned()),
            Some(_) => Err(Error::data(format_args!(
                "a pattern has no room for the flags of `{regex}`; use `polywire::data::Regex`"
            ))),
        }
    }
}

/// A regular expression whose plain form is always the bare pattern, even one such as `/api/`.
pub struct Pattern(Regex);

impl Serialize for Pattern {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Pattern {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match crate::Data::deserialize_rich(deserializer)? {
            crate::Data::Regex(regex) => Ok(Pattern(*regex)),
            crate::Data::String(pattern) => Ok(Pattern(Regex::new(pattern))),
            other => Err(de::Error::invalid_type(other.unexpected(), &"a regular expression")),
        }
    }
}

macro_rules! adapters {
    ($($(#[$doc:meta])* $module:ident: $rich:ident;)*) => {$(
        $(#[$doc])*
        pub mod $module {
            use super::{Deserialize, Deserializer, Serialize, Serializer, TravelsAs, de, ser, $rich};

            /// Writes the native type, or else a string.
            pub fn serialize<T: TravelsAs<$rich>, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
                value.pack().map_err(ser::Error::custom)?.serialize(serializer)
            }

            /// Reads either form.
            pub fn deserialize<'de, T: TravelsAs<$rich>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
                T::unpack(Deserialize::deserialize(deserializer)?).map_err(de::Error::custom)
            }
        }
    )*};
}

adapters! {
    /// A point in time as a JavaScript Date or a structom inst.
    time: Timestamp;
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
