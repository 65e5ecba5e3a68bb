//! The versions of the format.

use std::fmt::{self, Display};

use serde_derive::{Deserialize, Serialize};

use crate::error::Error;

/// A version of the binary format. It converts to and from, and serializes as, its number.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(try_from = "u16", into = "u16")]
#[non_exhaustive]
pub enum Version {
    /// Modules only, with ids for built-in types.
    V5 = 5,
    /// The version of the published specification.
    #[default]
    V8 = 8,
    /// Renumbers the operators and adds compound blocks.
    V10 = 10,
    /// Adds the language version and drops inline markers.
    V11 = 11,
    /// Adds `threadgroup` and unsized arrays.
    V12 = 12,
    /// Adds `readonly`, `writeonly` and `buffer`, and drops overload sets.
    V14 = 14,
}

impl Version {
    const ALL: [Version; 6] =
        [Version::V5, Version::V8, Version::V10, Version::V11, Version::V12, Version::V14];

    pub(in crate::sksl) fn from_number(number: u16) -> Option<Self> {
        Version::ALL.into_iter().find(|&version| version as u16 == number)
    }

    pub(in crate::sksl) fn explain_unknown(number: u16) -> String {
        let known = Version::ALL.map(|version| version.to_string()).join(", ");
        format!("unknown SkSL binary version {number}, expected one of {known}")
    }
}

impl From<Version> for u16 {
    fn from(version: Version) -> u16 {
        version as u16
    }
}

impl TryFrom<u16> for Version {
    type Error = Error;

    fn try_from(number: u16) -> Result<Self, Error> {
        Version::from_number(number).ok_or_else(|| Error::data(Version::explain_unknown(number)))
    }
}

impl Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&u16::from(*self), f)
    }
}
