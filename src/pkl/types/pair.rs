//! Pkl's Pair.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::marker;

/// A Pkl Pair, where a tuple would be written as a List. In other formats it is a tuple of two.
///
/// ```
/// use polywire::pkl::{self, Pair};
///
/// let bytes = pkl::to_vec(&Pair("port", 8080))?;
/// assert_eq!(pkl::from_slice::<(&str, u16)>(&bytes)?, ("port", 8080));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair<A, B>(pub A, pub B);

impl<A, B> From<(A, B)> for Pair<A, B> {
    fn from((first, second): (A, B)) -> Self {
        Pair(first, second)
    }
}

impl<A, B> From<Pair<A, B>> for (A, B) {
    fn from(Pair(first, second): Pair<A, B>) -> Self {
        (first, second)
    }
}

impl<A: Serialize, B: Serialize> Serialize for Pair<A, B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(marker::PAIR, &(&self.0, &self.1))
    }
}

impl<'de, A: Deserialize<'de>, B: Deserialize<'de>> Deserialize<'de> for Pair<A, B> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <(A, B)>::deserialize(deserializer).map(Pair::from)
    }
}
