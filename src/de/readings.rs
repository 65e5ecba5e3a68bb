//! When a document is read a second time.
//!
//! Under `flatten`, `untagged` and `tag`, serde buffers values before it knows their types, so it
//! must be given either `1` or `"1"` for a number key, and converts neither to the other. Keys keep
//! their type first. If that fails, a second reading shows the document as JSON would: keys are
//! strings, and a JavaScript property that is `undefined` is absent.

use serde::Deserialize;

use super::{Decoder, Lend, Reader};
use crate::codec::Codec;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Which readings a document may get.
#[derive(Clone, Copy)]
pub(super) struct Readings {
    pub(super) limits: Limits,
    /// Whether the only one is JSON's.
    pub(super) as_json: bool,
    pub(super) may_repeat: bool,
}

/// Reads the root of what `open` gives as a `T`, and returns the document's length too.
#[inline]
pub(crate) fn read_root<'a, 'de, T: Deserialize<'de>, D: Decoder<'a>, L: Lend<'a, 'de>>(
    open: impl FnMut() -> Result<D>,
    lender: L,
    limits: Limits,
) -> Result<(T, usize)> {
    let readings = Readings { limits, as_json: false, may_repeat: true };
    at_most_twice(open, lender, readings, |reader| T::deserialize(reader.value()))
}

/// The same, by a format's `options`.
#[inline]
pub(crate) fn read_root_with<'a, 'de, T: Deserialize<'de>, D: Decoder<'a>, L: Lend<'a, 'de>>(
    open: impl FnMut() -> Result<D>,
    lender: L,
    options: &impl Codec,
) -> Result<(T, usize)> {
    let (limits, as_json) = (*options.current_limits(), options.reads_as_json());
    let readings = Readings { limits, as_json, may_repeat: true };
    at_most_twice(open, lender, readings, |reader| T::deserialize(reader.value()))
}

/// Runs `read` on the root, and again if it `may_repeat` and that could help. Of two errors, the
/// one that got further is reported.
#[inline]
pub(super) fn at_most_twice<'a, T, D: Decoder<'a>, L: Copy>(
    mut open: impl FnMut() -> Result<D>,
    lender: L,
    Readings { limits, as_json, may_repeat }: Readings,
    mut read: impl FnMut(&mut Reader<'a, D, L>) -> Result<T>,
) -> Result<(T, usize)> {
    let mut first: Option<(Error, usize)> = None;
    loop {
        let mut reader = Reader::new(open()?, lender, limits);
        (reader.as_json, reader.is_second) = (as_json || first.is_some(), first.is_some());
        if reader.as_json {
            reader.decoder.hide_undefined();
        }
        let error = match reader.root(&mut read) {
            Ok(read) => return Ok(read),
            Err(error) => error,
        };
        match first {
            None if may_repeat && !as_json && error.is_data() && may_differ(&reader) => {
                first = Some((error, reader.progress))
            }
            Some((earlier, progress)) if progress >= progress_of(&reader) => return Err(earlier),
            _ => return Err(error),
        }
    }
}

/// Whether a second reading could show the type anything that this one did not.
fn may_differ<'a, D: Decoder<'a>, L>(reader: &Reader<'a, D, L>) -> bool {
    reader.beyond_json || reader.gave_digits || reader.decoder.may_hold_undefined()
}

/// A reading that has hidden a property got further than one that failed at it.
fn progress_of<'a, D: Decoder<'a>, L>(reader: &Reader<'a, D, L>) -> usize {
    let hidden = reader.decoder.undefined_hidden();
    reader.progress + hidden + usize::from(hidden > 0)
}
