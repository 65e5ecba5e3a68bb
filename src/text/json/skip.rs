//! Checking a value and passing over it.

use super::Cursor;
use crate::error::Result;

impl Cursor<'_> {
    /// Checks the value at the cursor, at any depth, and passes over it.
    #[inline]
    pub(crate) fn skip_value(&mut self) -> Result<()> {
        match self.peek() {
            Some(b'[' | b'{') => self.skip_container(),
            _ => self.skip_scalar(),
        }
    }

    /// Checks a string, a number, `true`, `false` or `null`, and passes over it.
    #[inline]
    pub(crate) fn skip_scalar(&mut self) -> Result<()> {
        match self.peek() {
            Some(b'"') => self.skip_string(),
            Some(b'-' | b'0'..=b'9') => self.skip_number(),
            Some(b't') => self.word("true"),
            Some(b'f') => self.word("false"),
            Some(b'n') => self.word("null"),
            _ => Err(self.no_value()),
        }
    }

    fn skip_container(&mut self) -> Result<()> {
        let mut open = OpenContainers::default();
        loop {
            let mut first = matches!(self.peek(), Some(b'[' | b'{'));
            if first {
                open.push(self.peek() == Some(b'{'));
                self.at += 1;
            } else {
                self.skip_scalar()?;
            }
            loop {
                match open.innermost_is_object() {
                    None => return Ok(()),
                    Some(true) if self.next_key(first)? => {
                        self.skip_string()?;
                        self.colon()?;
                        break;
                    }
                    Some(false) if self.next_element(first)? => break,
                    Some(_) => open.pop(),
                }
                first = false;
            }
        }
    }
}

/// One bit per open container, set for an object. The first 64 levels allocate nothing.
#[derive(Default)]
struct OpenContainers {
    depth: usize,
    inner: u64,
    outer: Vec<u64>,
}

impl OpenContainers {
    fn is_word_full(&self) -> bool {
        self.depth > 0 && self.depth.is_multiple_of(u64::BITS as usize)
    }

    fn push(&mut self, is_object: bool) {
        if self.is_word_full() {
            self.outer.push(self.inner);
        }
        self.inner = self.inner << 1 | u64::from(is_object);
        self.depth += 1;
    }

    fn pop(&mut self) {
        self.depth -= 1;
        self.inner >>= 1;
        if self.is_word_full() {
            self.inner = self.outer.pop().unwrap_or_default();
        }
    }

    fn innermost_is_object(&self) -> Option<bool> {
        (self.depth > 0).then_some(self.inner & 1 == 1)
    }
}
