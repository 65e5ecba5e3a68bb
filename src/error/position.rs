//! Offsets, lines and columns.

/// A place in the input. Binary input only advances the offset.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub(crate) offset: usize,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl Position {
    pub(crate) const START: Position = Position { offset: 0, line: 1, column: 1 };

    /// The position after `consumed`, in which only text has lines.
    #[inline]
    pub(crate) fn after(self, consumed: &[u8], is_text: bool) -> Position {
        if is_text { self.after_text(consumed) } else { self.after_bytes(consumed.len()) }
    }

    pub(crate) fn after_bytes(self, count: usize) -> Position {
        Position { offset: self.offset.saturating_add(count), ..self }
    }

    pub(crate) fn after_text(self, text: &[u8]) -> Position {
        let count_chars = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        let column = match memchr::memrchr(b'\n', text) {
            Some(newline) => 1 + count_chars(&text[newline + 1..]),
            None => self.column + count_chars(text),
        };
        let line = self.line + memchr::memchr_iter(b'\n', text).count();
        Position { line, column, ..self.after_bytes(text.len()) }
    }
}
