//! The commas, colons and closing brackets between values.

use super::{Cursor, continues_number, is_name_start};
use crate::error::{Error, Result, clip};

impl Cursor<'_> {
    /// Moves to the next item of a list, or past its `closing` bracket, and returns whether there is
    /// an item. A comma may follow the last one.
    #[inline(always)]
    pub(crate) fn next_in_list(&mut self, started: bool, closing: u8) -> Result<bool> {
        if started && !self.eat(b',') {
            return if self.eat(closing) { Ok(false) } else { self.next_after_blanks(closing) };
        }
        match self.peek() {
            ..=b' ' | b'/' => self.item_after_blanks(closing),
            _ => Ok(!self.eat(closing)),
        }
    }

    #[inline(never)]
    fn next_after_blanks(&mut self, closing: u8) -> Result<bool> {
        self.skip_blanks()?;
        if self.eat(b',') {
            self.item_after_blanks(closing)
        } else if self.eat(closing) {
            Ok(false)
        } else {
            Err(self.no_comma(closing))
        }
    }

    #[inline(never)]
    fn item_after_blanks(&mut self, closing: u8) -> Result<bool> {
        self.skip_blanks()?;
        if self.at_end() {
            return Err(unclosed(closing, self.offset));
        }
        Ok(!self.eat(closing))
    }

    #[cold]
    fn no_comma(&self, closing: u8) -> Error {
        let expected = format!("`,` or `{}`", char::from(closing));
        match self.peek() {
            _ if self.at_end() => unclosed(closing, self.offset),
            byte if begins_value(byte) => {
                self.unexpected_because(&expected, "put a comma before it")
            }
            _ => self.unexpected(&expected),
        }
    }

    /// Passes the colon after the key that starts at `key_offset`, and the blanks around it.
    #[inline]
    pub(crate) fn colon(&mut self, key_offset: usize) -> Result<()> {
        self.skip_blanks()?;
        if self.eat(b':') { self.skip_blanks() } else { Err(self.no_colon(key_offset)) }
    }

    #[cold]
    fn no_colon(&self, key_offset: usize) -> Error {
        const EXPECTED: &str = "`:` after the key";
        let mut key = self.at(key_offset);
        let goes_on = match self.peek() {
            b'=' | b',' | b'}' | b'{' | b'[' | b'"' | b'#' => false,
            byte => is_name_start(byte) || key.name().is_some() && key.offset == self.offset,
        };
        let is_odd_space = self.next_char().is_some_and(char::is_whitespace);
        if goes_on && !is_odd_space && !self.at(key_offset).at_string() {
            let advice = "put a key in quotes unless it is only letters, digits, `_` and `-`";
            return self.unexpected_because(EXPECTED, advice);
        }
        self.unexpected(EXPECTED)
    }

    /// The error for something at the cursor that begins no key.
    #[cold]
    pub(crate) fn no_key(&self) -> Error {
        const EXPECTED: &str = "a key or `}`";
        let len = self.rest().iter().take_while(|&&byte| continues_number(byte)).count();
        let word = clip(self.at(self.offset + len).since(self.offset));
        match self.peek() {
            b'0'..=b'9' | b'-' if { *self }.number().is_ok() => self.unexpected_because(
                EXPECTED,
                &format!("write `[{word}]` for a number key, or `\"{word}\"` for a string"),
            ),
            b'0'..=b'9' | b'-' | b'$' | b'@' | b'.' | b'*' => {
                self.unexpected_because(EXPECTED, "put this key in quotes")
            }
            _ => self.unexpected(EXPECTED),
        }
    }

    /// Words the faults after a document's value that have a better message than trailing data.
    pub(crate) fn check_sequel(mut self) -> Result<()> {
        const EXPECTED: &str = "the end of the document";
        self.skip_blanks()?;
        match self.peek() {
            b'#' | b';' => Err(self.unexpected(EXPECTED)),
            b':' => Err(self.unexpected_because(EXPECTED, "entries stand in braces, `{ ... }`")),
            _ => Ok(()),
        }
    }
}

fn begins_value(byte: u8) -> bool {
    continues_number(byte) || matches!(byte, b'"' | b'\'' | b'[' | b'{' | b'@' | b'+')
}

#[cold]
fn unclosed(closing: u8, end: usize) -> Error {
    let container = if closing == b']' { "an array" } else { "a map" };
    Error::eof(format_args!("{container} that has no closing `{}`", char::from(closing)), end)
}
