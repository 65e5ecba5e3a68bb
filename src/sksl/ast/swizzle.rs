//! The components that a swizzle picks.

use std::array;
use std::fmt::{self, Debug, Display, Write};
use std::ops::Deref;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::error::{Error, clip};

/// One component of a vector. Files store `rgba` as `xyzw`.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, serde_derive::Serialize, serde_derive::Deserialize,
)]
#[serde(rename_all = "snake_case")]
pub enum Component {
    /// The first.
    X,
    /// The second.
    Y,
    /// The third.
    Z,
    /// The fourth.
    W,
}

const LETTERS: [(char, Component); 4] =
    [('x', Component::X), ('y', Component::Y), ('z', Component::Z), ('w', Component::W)];

/// One to four components. It derefs to a slice, and parses, prints and serializes as `wzyx`.
///
/// ```
/// use polywire::sksl::{Component, Swizzle};
///
/// let swizzle: Swizzle = "zx".parse()?;
/// assert_eq!(*swizzle, [Component::Z, Component::X]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Swizzle {
    /// Padded with `X`, so that equal swizzles are equal arrays.
    components: [Component; Swizzle::MAX_LEN],
    len: u8,
}

impl Swizzle {
    pub(in crate::sksl) const MAX_LEN: usize = 4;

    /// The swizzle of these components, if there are one to four.
    #[inline]
    pub fn new(components: &[Component]) -> Option<Self> {
        (1..=Swizzle::MAX_LEN).contains(&components.len()).then(|| Swizzle {
            components: array::from_fn(|at| components.get(at).copied().unwrap_or(Component::X)),
            len: components.len() as u8,
        })
    }
}

impl Deref for Swizzle {
    type Target = [Component];

    fn deref(&self) -> &[Component] {
        &self.components[..usize::from(self.len)]
    }
}

impl FromStr for Swizzle {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let component = |letter| LETTERS.iter().find(|pair| pair.0 == letter).map(|pair| pair.1);
        let components: Option<Vec<_>> = text.chars().map(component).collect();
        components.as_deref().and_then(Swizzle::new).ok_or_else(|| {
            Error::data(format_args!("swizzle {:?} is not 1 to 4 of x, y, z and w", clip(text)))
        })
    }
}

impl Display for Swizzle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|&component| f.write_char(LETTERS[component as usize].0))
    }
}

impl Debug for Swizzle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Swizzle({self})")
    }
}

impl Serialize for Swizzle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Swizzle {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}
