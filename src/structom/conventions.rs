//! What binary and notation agree on beyond the format's own rules.

use crate::data::{SignedDuration, Timestamp};

/// The format has no null, so this string stands for one when it is marked.
pub(super) const NULL_WORD: &str = "null";

/// The key under which the structom crate puts a variant's name among its fields.
pub(super) const VARIANT_KEY: &str = "$enum_variant";

const NANOS_PER_MILLI: u32 = 1_000_000;

/// A time as an instN holds it: milliseconds rounded down, and the nanoseconds past them. It is an
/// inst if those are zero. `None` if the milliseconds pass 64 bits.
pub(super) fn inst_parts(time: Timestamp) -> Option<(i64, u32)> {
    let millis = time.unix_nanos().div_euclid(NANOS_PER_MILLI.into()).try_into().ok()?;
    Some((millis, time.subsec_nanos() % NANOS_PER_MILLI))
}

/// The time of an instN. `None` if `nanos` make a millisecond or more.
pub(super) fn inst_from_parts(millis: i64, nanos: u32) -> Option<Timestamp> {
    let whole = Timestamp::from_unix_millis(millis).unix_nanos();
    Timestamp::from_unix_nanos(whole + i128::from(nanos)).filter(|_| nanos < NANOS_PER_MILLI)
}

/// A duration as a dur holds it. `None` past about 292 years.
pub(super) fn dur_nanos(duration: SignedDuration) -> Option<i64> {
    duration.as_nanos().try_into().ok()
}

/// The duration of a dur.
pub(super) fn dur_from_nanos(nanos: i64) -> SignedDuration {
    // Every `i64` is in range.
    SignedDuration::from_nanos(nanos.into()).unwrap_or_default()
}
