//! The bytes of a package, with room ahead so that whole words can be stored.

use crate::kpv2::wire::words::SLACK;
use crate::primitives::leb128;

/// The most bytes that a number takes.
pub(super) const NUMBER_BYTES: usize = 5;

/// Room is made in steps that stay in the cache until they are filled.
const STEP: usize = 1024;

#[derive(Default)]
pub(super) struct Output {
    pub(super) bytes: Vec<u8>,
    /// Where the written part ends.
    pub(super) end: usize,
}

impl Output {
    /// Room for up to `most` more bytes.
    #[inline(always)]
    pub(super) fn room(&mut self, most: usize) -> Room<'_> {
        if self.bytes.len() < self.end + most + SLACK {
            self.grow(most);
        }
        Room { bytes: &mut self.bytes[self.end..][..most + SLACK], len: 0, end: &mut self.end }
    }

    #[inline(never)]
    fn grow(&mut self, most: usize) {
        self.bytes.resize(self.end + most + STEP, 0);
    }
}

/// What is put here counts as written once the room is dropped.
pub(super) struct Room<'o> {
    pub(super) bytes: &'o mut [u8],
    pub(super) len: usize,
    end: &'o mut usize,
}

impl Drop for Room<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.end += self.len;
    }
}

impl Room<'_> {
    /// Adds the lowest `len` bytes of `word`.
    #[inline(always)]
    pub(super) fn packed(&mut self, (word, len): (u64, usize)) {
        self.bytes[self.len..self.len + size_of::<u64>()].copy_from_slice(&word.to_le_bytes());
        self.len += len;
    }

    #[inline(always)]
    pub(super) fn number(&mut self, number: u32) {
        self.packed(leb128::packed(number));
    }
}
