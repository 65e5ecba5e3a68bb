//! The errors that a reading must remember, since a type may swallow or flatten them.

use crate::error::{Error, Segment};

#[derive(Default)]
pub(super) struct Failures {
    /// The error on its way out. erased-serde hands it back to us as mere text at every level.
    latest: Option<Error>,
    /// An error after which the cursor cannot be trusted, kept in case a visitor swallows it.
    fatal: Option<Error>,
}

impl Failures {
    /// Adds a step and the failed value's offset to an error on its way out.
    #[cold]
    #[inline(never)]
    pub(super) fn blame(
        &mut self,
        mut error: Error,
        offset: Option<usize>,
        step: Option<Segment>,
    ) -> Error {
        if let Some(latest) = self.latest.take().filter(|latest| error.is_text_of(latest)) {
            error = latest;
        }
        if let Some(offset) = offset {
            error = error.at_offset(offset);
        }
        if let Some(step) = step {
            error = error.inside(step);
        }
        self.latest = Some(error.duplicate());
        error
    }

    /// Marks an error as the end of this document, whatever visitors make of it.
    #[cold]
    #[inline(never)]
    pub(super) fn fatal(&mut self, error: Error, offset: Option<usize>) -> Error {
        let kept = error.duplicate();
        self.fatal.get_or_insert(offset.into_iter().fold(kept, Error::at_offset));
        self.latest = Some(error.duplicate());
        error
    }

    #[inline]
    pub(super) fn has_fatal(&self) -> bool {
        self.fatal.is_some()
    }

    /// The error to report for a reading that failed with `error`, or else met a fatal one.
    #[cold]
    #[inline(never)]
    pub(super) fn verdict(&mut self, error: Option<Error>, offset: Option<usize>) -> Error {
        let error = match (error, self.fatal.take()) {
            (Some(error), Some(fatal)) if error.grew_from(&fatal) => error,
            (error, fatal) => fatal.or(error).expect("the reading failed"),
        };
        self.blame(error, offset, None)
    }
}
