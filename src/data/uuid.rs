//! UUIDs.

use std::fmt::{self, Debug, Display};
use std::str::FromStr;

use super::Data;
use crate::error::{Error, Result, clip};

/// A UUID. As a field it is a structom uuid, and a hyphenated string elsewhere.
///
/// ```
/// let id: polywire::data::Uuid = "0F8FAD5B-D9CB-469F-A165-70867728950E".parse()?;
/// assert_eq!(id.to_string(), "0f8fad5b-d9cb-469f-a165-70867728950e");
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Uuid([u8; 16]);

impl Uuid {
    /// The UUID of these bytes, in the order that its text spells them.
    pub const fn from_bytes(bytes: [u8; 16]) -> Self {
        Uuid(bytes)
    }

    /// The bytes, in the order that its text spells them.
    pub const fn to_bytes(self) -> [u8; 16] {
        self.0
    }

    pub(super) fn from_data(data: &Data) -> Result<Self> {
        match data {
            Data::Uuid(uuid) => Ok(*uuid),
            Data::String(text) => text.parse(),
            _ => data
                .as_bytes()
                .and_then(|bytes| bytes.try_into().ok())
                .map(Uuid)
                .ok_or_else(|| data.mismatch("a UUID")),
        }
    }
}

/// Groups of 8, 4, 4, 4 and 12 hex digits, in either case.
impl FromStr for Uuid {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let grouped = text.split('-').map(str::len).eq([8, 4, 4, 4, 12]);
        let mut digits = text.chars().filter(|c| *c != '-');
        grouped
            .then(|| {
                digits.try_fold(0_u128, |value, digit| {
                    Some(value << 4 | u128::from(digit.to_digit(16)?))
                })
            })
            .flatten()
            .map(|value| Uuid(value.to_be_bytes()))
            .ok_or_else(|| {
                Error::data(format_args!(
                    "invalid UUID {:?}, expected hex digits in groups of 8-4-4-4-12",
                    clip(text)
                ))
            })
    }
}

impl Display for Uuid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hex = format!("{:032x}", u128::from_be_bytes(self.0));
        write!(f, "{}-{}-{}-{}-{}", &hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..])
    }
}

impl Debug for Uuid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
