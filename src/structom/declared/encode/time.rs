//! `Duration` and `SystemTime`, which serde gives as structs of two numbers.

use super::state::{Encoder, Place};
use crate::data::{SignedDuration, Timestamp};
use crate::error::{Error, Result};
use crate::ser::Encoder as _;
use crate::structom::declarations::Type;

/// Seconds and nanoseconds on their way into an inst, an instN or a dur.
pub(in crate::structom) struct TimeParts {
    ty: Type,
    parts: [Option<i64>; 2],
    current: usize,
}

impl TimeParts {
    pub(super) fn new(ty: Type) -> Self {
        TimeParts { ty, parts: [None; 2], current: 0 }
    }

    fn names(&self) -> [&'static str; 2] {
        if self.ty == Type::Dur {
            ["secs", "nanos"]
        } else {
            ["secs_since_epoch", "nanos_since_epoch"]
        }
    }

    #[cold]
    fn mismatch(&self) -> Error {
        let [seconds, nanos] = self.names();
        Error::data(format_args!("expected a string, or the two fields `{seconds}` and `{nanos}`"))
    }
}

impl Encoder<'_> {
    /// Has the part written as an `i64`, for [`end_part`](Self::end_part) to take back.
    pub(super) fn begin_part(&mut self, time: &mut TimeParts, name: &str) -> Result<()> {
        let part = time.names().iter().position(|part| *part == name);
        time.current =
            part.filter(|part| time.parts[*part].is_none()).ok_or_else(|| time.mismatch())?;
        (self.ty, self.place) = (Type::I64, Place::Item);
        Ok(())
    }

    #[inline(never)]
    pub(super) fn end_part(&mut self, time: &mut TimeParts) {
        if let Some((before, part)) = self.schemaless.out.split_last_chunk() {
            time.parts[time.current] = Some(i64::from_le_bytes(*part));
            self.schemaless.out.truncate(before.len());
        }
    }

    pub(super) fn join_parts(&mut self, time: &TimeParts) -> Result<()> {
        let [Some(seconds), Some(nanos)] = time.parts else { return Err(time.mismatch()) };
        let nanos = i128::from(seconds) * 1_000_000_000 + i128::from(nanos);
        let too_far = || Error::data(format_args!("{seconds} seconds are out of range"));
        self.ty = time.ty;
        match time.ty {
            Type::Dur => self.duration(SignedDuration::from_nanos(nanos).ok_or_else(too_far)?),
            _ => self.time(Timestamp::from_unix_nanos(nanos).ok_or_else(too_far)?),
        }
    }
}
