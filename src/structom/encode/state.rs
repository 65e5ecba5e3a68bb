//! What the encoder remembers.

use std::ops::Range;

use crate::limits::Limits;
use crate::structom::Integers;

pub struct Encoder {
    pub(in crate::structom) out: Vec<u8>,
    /// The type of the items so far, if the next value joins an array of scalars; else `any`.
    pub(super) shared: u8,
    /// Where that array's item type stands.
    pub(super) shared_at: usize,
    /// The `Some`s around the next value.
    pub(in crate::structom) somes: usize,
    /// The name of the latest field, for taking it back.
    pub(super) latest_name: Range<usize>,
    /// The fields left out of the structs that are open.
    pub(super) omitted: usize,
    /// The keys that are being written, each inside the one before.
    pub(in crate::structom) open_keys: usize,
    pub(super) omit_none: bool,
    pub(super) integers: Integers,
    pub(super) bint_id: u8,
    pub(in crate::structom) limits: Limits,
}

/// The count of an open container, as it was claimed at the start.
pub struct Count {
    pub(in crate::structom) at: usize,
    pub(in crate::structom) claimed: usize,
}

/// An open map or struct.
pub struct Map {
    /// Where its key type stands. The value type and the count follow.
    pub(super) key_at: usize,
    pub(super) key: u8,
    pub(super) claimed: usize,
    pub(super) omitted_before: usize,
}
