//! Warnings about output that is larger than its user is likely to expect.

use std::cell::Cell;

use polywire::Limits;

use crate::terminal;

const MOST_GROWTH: u64 = 5;
/// The pattern of one string alone takes 400 bytes, so growth says nothing about a small package.
const SMALL_OUTPUT: u64 = 16 * 1024;

/// The bytes of the documents that were converted.
#[derive(Default)]
pub struct Sizes {
    read: Cell<u64>,
    written: Cell<u64>,
    largest: Cell<u64>,
}

impl Sizes {
    pub fn count(&self, read: &[u8], written: &[u8]) {
        self.read.update(|sum| sum + read.len() as u64);
        self.written.update(|sum| sum + written.len() as u64);
        self.largest.update(|largest| largest.max(written.len() as u64));
    }

    pub fn warn_if_over_the_limit(&self, name: &str) {
        let (largest, limit) = (self.largest.get(), Limits::new().document_size());
        if largest > limit {
            terminal::warning(&format!(
                "{name}: a document of {largest} bytes was written, which is over the default \
                 limit of {limit}; to read it, use --max-document-size {}M",
                largest.div_ceil(1 << 20)
            ));
        }
    }

    pub fn warn_of_growth_in_k_profile(&self, name: &str) {
        let (read, written) = (self.read.get(), self.written.get());
        if written > SMALL_OUTPUT.max(read * MOST_GROWTH) {
            terminal::warning(&format!(
                "{name}: {read} bytes became {written} in KPV2's k profile; \
                 unless k is to read them, use --profile compact"
            ));
        }
    }
}
