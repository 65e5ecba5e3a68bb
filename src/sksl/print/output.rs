//! Printed text, of which only the length is kept once it has grown large.

use std::fmt::{self, Write};

const INDENT: &str = "    ";

pub(super) struct Output {
    /// All that was printed, as long as that fits `kept_len`.
    text: String,
    len: usize,
    kept_len: usize,
}

impl Output {
    pub(super) fn keeping(kept_len: usize) -> Self {
        Output { text: String::new(), len: 0, kept_len }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The text, unless it was too long to keep.
    pub(super) fn into_text(self) -> Option<String> {
        (self.len <= self.kept_len).then_some(self.text)
    }

    pub(super) fn push(&mut self, text: &str) {
        if self.grow(text.len()) {
            self.text.push_str(text);
        }
    }

    pub(super) fn indent(&mut self, levels: usize) {
        if self.grow(levels * INDENT.len()) {
            self.text.extend(std::iter::repeat_n(INDENT, levels));
        }
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.len = len;
        self.text.truncate(len);
    }

    /// Counts more bytes, and returns whether to keep them.
    fn grow(&mut self, len: usize) -> bool {
        self.len = self.len.saturating_add(len);
        self.len <= self.kept_len
    }
}

impl Write for Output {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push(text);
        Ok(())
    }
}
