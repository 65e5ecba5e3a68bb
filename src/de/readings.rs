//! When a document is read a second time.
//!
//! Under `flatten`, `untagged` and `tag`, serde buffers values before it knows their types, so it
//! must be given either `1` or `"1"` for a number key, and converts neither to the other. Keys keep
//! their type first. If that fails, a second reading shows them as JSON would.

use serde::Deserialize;

use super::{Decoder, Lend, Reader};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Reads the root of what `open` gives as a `T`, and returns the document's length too.
#[inline]
pub(crate) fn read_root<'a, 'de, T: Deserialize<'de>, D: Decoder<'a>, L: Lend<'a, 'de>>(
    open: impl FnMut() -> Result<D>,
    lender: L,
    limits: Limits,
) -> Result<(T, usize)> {
    at_most_twice(open, lender, limits, true, |reader| T::deserialize(reader.value()))
}

/// Runs `read` on the root, and again if it `may_repeat` and that could help. Of two errors, the
/// one that got further is reported.
#[inline]
pub(super) fn at_most_twice<'a, T, D: Decoder<'a>, L: Copy>(
    mut open: impl FnMut() -> Result<D>,
    lender: L,
    limits: Limits,
    may_repeat: bool,
    mut read: impl FnMut(&mut Reader<'a, D, L>) -> Result<T>,
) -> Result<(T, usize)> {
    let mut first: Option<(Error, usize)> = None;
    loop {
        let mut reader = Reader::new(open()?, lender, limits);
        (reader.as_json, reader.is_second) = (first.is_some(), first.is_some());
        let error = match reader.root(&mut read) {
            Ok(read) => return Ok(read),
            Err(error) => error,
        };
        match first {
            None if may_repeat && (reader.beyond_json || reader.gave_digits) && error.is_data() => {
                first = Some((error, reader.progress))
            }
            Some((earlier, progress)) if progress >= reader.progress => return Err(earlier),
            _ => return Err(error),
        }
    }
}
