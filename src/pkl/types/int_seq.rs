//! Pkl's IntSeq.

use std::ops::RangeInclusive;

use serde::{Serialize, Serializer};

use crate::error::Error;
use crate::marker;

/// A Pkl IntSeq: the integers from a start to an inclusive end, by a step that is not zero.
///
/// Reading one expands nothing, however long it is. In other formats it is a struct of `start`,
/// `end` and `step`, and is also read from evenly spaced integers. As in Pkl, two are equal when
/// they hold the same integers.
///
/// ```
/// use polywire::pkl::{self, IntSeq};
///
/// let countdown = IntSeq::new(5, 1).with_step(-2).unwrap();
/// assert_eq!(pkl::from_slice::<Vec<u8>>(&pkl::to_vec(&countdown)?)?, [5, 3, 1]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct IntSeq(Bounds);

#[derive(Clone, Copy, Debug, serde_derive::Serialize, serde_derive::Deserialize)]
#[serde(rename = "IntSeq", deny_unknown_fields)]
pub(in crate::pkl) struct Bounds {
    start: i64,
    end: i64,
    #[serde(default = "unit_step")]
    step: i64,
}

const fn unit_step() -> i64 {
    1
}

impl IntSeq {
    /// From `start` up to and including `end`.
    pub const fn new(start: i64, end: i64) -> Self {
        IntSeq(Bounds { start, end, step: unit_step() })
    }

    /// The same bounds with another step; `None` if that is zero.
    pub const fn with_step(self, step: i64) -> Option<Self> {
        if step == 0 { None } else { Some(IntSeq(Bounds { step, ..self.0 })) }
    }

    /// The first integer, unless there is none.
    pub const fn start(&self) -> i64 {
        self.0.start
    }

    /// The inclusive bound, which the steps need not land on.
    pub const fn end(&self) -> i64 {
        self.0.end
    }

    /// The difference from one integer to the next.
    pub const fn step(&self) -> i64 {
        self.0.step
    }

    /// How many integers it holds: up to 2<sup>64</sup>.
    pub fn len(&self) -> u128 {
        let distance = i128::from(self.end()) - i128::from(self.start());
        let ahead = u128::try_from(if self.step() < 0 { -distance } else { distance });
        ahead.map_or(0, |ahead| ahead / u128::from(self.step().unsigned_abs()) + 1)
    }

    /// Whether the end lies before the start.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The integers.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = i64> + use<> {
        let Bounds { start, step, .. } = self.0;
        (0..self.len()).map(move |index| start.wrapping_add(step.wrapping_mul(index as i64)))
    }

    /// What tells one run of integers from another.
    fn identity(&self) -> (u128, Option<i64>, Option<i64>) {
        let mut integers = self.iter();
        (self.len(), integers.next(), integers.next())
    }

    pub(in crate::pkl) fn from_bounds(bounds: Bounds) -> Result<Self, Error> {
        IntSeq(bounds).with_step(bounds.step).ok_or_else(|| Error::data("an IntSeq's step is zero"))
    }

    pub(in crate::pkl) fn from_integers(integers: &[i64]) -> Option<Self> {
        let range = match *integers {
            [] => IntSeq::new(1, 0),
            [only] => IntSeq::new(only, only),
            [first, second, ..] => {
                IntSeq::new(first, *integers.last()?).with_step(second.checked_sub(first)?)?
            }
        };
        range.iter().eq(integers.iter().copied()).then_some(range)
    }
}

impl From<RangeInclusive<i64>> for IntSeq {
    fn from(range: RangeInclusive<i64>) -> Self {
        IntSeq::new(*range.start(), *range.end())
    }
}

impl PartialEq for IntSeq {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for IntSeq {}

impl std::hash::Hash for IntSeq {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl Serialize for IntSeq {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(marker::PKL_INT_SEQ, &self.0)
    }
}
