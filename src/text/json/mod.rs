//! JSON's grammar, free of serde: reading and skipping values, escaping, and framing.

mod data;
mod escape;
mod frame;
mod number;
mod origin;
mod shortcuts;
mod skip;
mod slips;
mod string;
#[cfg(test)]
mod tests;

pub(crate) use data::{quote_key, write_data};
pub(crate) use escape::{write_escaped, write_string};
pub(crate) use frame::{ValueFramer, is_in_bare_value};
pub(crate) use number::Number;
pub(crate) use origin::{Origin, Origins};
pub(crate) use shortcuts::literal_shortcuts;
pub(crate) use string::Run;

use crate::error::{Error, Result};

#[inline(always)]
pub(crate) fn is_blank(byte: u8) -> bool {
    // The first test settles it for compact text.
    byte <= b' ' && matches!(byte, b' ' | b'\n' | b'\r' | b'\t')
}

/// How many bytes of white space `bytes` begins with.
#[inline]
pub(crate) fn blank_len(bytes: &[u8]) -> usize {
    bytes.iter().take_while(|&&byte| is_blank(byte)).count()
}

/// A position in JSON text. Methods that read a value start at its first byte and stop just past
/// its last; only those that say so pass over white space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor<'a> {
    pub(crate) text: &'a str,
    pub(crate) at: usize,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(crate) fn new(text: &'a str, at: usize) -> Self {
        Cursor { text, at }
    }

    /// The bytes from here on.
    #[inline(always)]
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Passes over white space, and returns the byte after it.
    #[inline(always)]
    pub(crate) fn skip_blank(&mut self) -> Option<u8> {
        loop {
            match self.peek() {
                Some(byte) if is_blank(byte) => self.at += 1,
                other => return other,
            }
        }
    }

    /// Passes over white space, and then over `byte` if it is next.
    #[inline(always)]
    pub(crate) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte) || self.skip_blank() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// Passes over `word` if it is next.
    #[inline(always)]
    pub(crate) fn eat_word(&mut self, word: &str) -> bool {
        let found = self.rest().starts_with(word.as_bytes());
        if found {
            self.at += word.len();
        }
        found
    }

    /// Reads `true`, `false` or `null`, whichever `word` is.
    #[inline(always)]
    pub(crate) fn word(&mut self, word: &'static str) -> Result<()> {
        if self.eat_word(word) { Ok(()) } else { Err(self.misspelled(word)) }
    }

    #[cold]
    fn misspelled(self, word: &str) -> Error {
        let matched = self.rest().iter().zip(word.bytes()).take_while(|(a, b)| **a == *b).count();
        Cursor::new(self.text, self.at + matched).unexpected(&format!("`{word}`"), "a value")
    }

    /// In an array, passes over a comma or the closing bracket, with white space on either side of
    /// the comma. True if an element follows. `first` is true just after the opening bracket.
    #[inline(always)]
    pub(crate) fn next_element(&mut self, first: bool) -> Result<bool> {
        if first {
            return Ok(!self.eat(b']'));
        }
        if self.eat(b',') {
            self.skip_blank();
            Ok(true)
        } else if self.eat(b']') {
            Ok(false)
        } else {
            Err(self.unexpected("`,` or `]`", "an array"))
        }
    }

    /// Likewise in an object. If it returns true, the cursor is at a key's opening quote.
    #[inline(always)]
    pub(crate) fn next_key(&mut self, first: bool) -> Result<bool> {
        if first || !self.eat(b',') {
            if self.eat(b'}') {
                return Ok(false);
            } else if !first {
                return Err(self.unexpected("`,` or `}`", "an object"));
            }
        }
        if self.peek() == Some(b'"') || self.skip_blank() == Some(b'"') {
            Ok(true)
        } else {
            Err(self.unexpected("a key in double quotes", "an object"))
        }
    }

    /// Passes over the colon after a key, with white space on either side.
    #[inline(always)]
    pub(crate) fn colon(&mut self) -> Result<()> {
        if !self.eat(b':') {
            return Err(self.unexpected("`:`", "an object"));
        }
        self.skip_blank();
        Ok(())
    }

    /// The error for finding something other than `expected` here, or the end of the text `inside`
    /// a construct ("an array").
    #[cold]
    #[inline(never)]
    pub(crate) fn unexpected(self, expected: &str, inside: &str) -> Error {
        self.slip().unwrap_or_else(|| self.stray(expected, inside))
    }

    /// The same, whatever it is that was found.
    #[cold]
    fn stray(self, expected: &str, inside: &str) -> Error {
        match self.text.get(self.at..).and_then(|rest| rest.chars().next()) {
            Some(found @ ('"' | '\'' | '\\')) => {
                Error::syntax(format_args!("expected {expected}, found `{found}`"), self.at)
            }
            Some(found) => Error::syntax(
                format_args!("expected {expected}, found `{}`", found.escape_debug()),
                self.at,
            ),
            None => Error::eof(inside, self.text.len()),
        }
    }

    /// The error for a byte that begins no value.
    #[cold]
    pub(crate) fn no_value(self) -> Error {
        self.unexpected("a value", "a value")
    }
}
