//! Reading strings.

use super::Cursor;
use crate::de::Piece;
use crate::error::{Error, Result};
use crate::text::scan::find_special;
use crate::text::short::same_plain;

/// A stretch of a string's content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Run<'a> {
    Plain(&'a str),
    Escaped(char),
    /// A `\u` escape of half a surrogate pair, and its offset. JavaScript strings can hold one.
    LoneSurrogate(u16, usize),
}

impl<'a> Cursor<'a> {
    /// Reads the string whose opening quote is at the cursor, if it is whole and has no escape.
    #[inline(always)]
    pub(crate) fn plain_string(&mut self) -> Option<&'a str> {
        let (bytes, start) = (self.text.as_bytes(), self.at + 1);
        let end = find_special(bytes, start);
        if bytes.get(end) != Some(&b'"') {
            return None;
        }
        let content = self.text.get(start..end)?;
        self.at = end + 1;
        Some(content)
    }

    /// Passes over the string whose opening quote is at the cursor, if it is `expected`, which
    /// is short, with no escape.
    #[inline(always)]
    pub(crate) fn eat_plain_string(&mut self, expected: &str) -> bool {
        let (bytes, start) = (self.text.as_bytes(), self.at + 1);
        let end = start + expected.len();
        let found = bytes.get(start..=end);
        let is_expected =
            matches!(found, Some([text @ .., b'"']) if same_plain(text, expected.as_bytes()));
        if is_expected {
            self.at = end + 1;
        }
        is_expected
    }

    /// Reads the string whose opening quote is at the cursor, into `scratch` if it has escapes. A
    /// lone surrogate is an error. After an error the cursor has not moved.
    #[inline]
    pub(crate) fn string<'s>(&mut self, scratch: &'s mut String) -> Result<Piece<'a, 's, str>> {
        if let Some(plain) = self.plain_string() {
            return Ok(Piece::Input(plain));
        }
        self.at = self.unescape(scratch)?;
        Ok(Piece::Scratch(scratch))
    }

    /// Returns where the string ends.
    #[inline(never)]
    fn unescape(mut self, scratch: &mut String) -> Result<usize> {
        scratch.clear();
        self.string_runs(|run| {
            match run {
                Run::Plain(text) => scratch.push_str(text),
                Run::Escaped(character) => scratch.push(character),
                Run::LoneSurrogate(unit, offset) => return Err(lone_surrogate(unit, offset)),
            }
            Ok(())
        })?;
        Ok(self.at)
    }

    /// Checks and passes over the string whose opening quote is at the cursor. Lone surrogates pass.
    #[inline(always)]
    pub(crate) fn skip_string(&mut self) -> Result<()> {
        let bytes = self.text.as_bytes();
        let end = find_special(bytes, self.at + 1);
        self.at = match bytes.get(end) {
            Some(b'"') => end + 1,
            _ => Cursor::new(self.text, end - 1).end_of_escaped()?,
        };
        Ok(())
    }

    #[inline(never)]
    fn end_of_escaped(mut self) -> Result<usize> {
        self.string_runs(|_| Ok(())).map(|()| self.at)
    }

    /// Hands `take` the content of the string whose opening quote is at the cursor.
    #[inline]
    pub(crate) fn string_runs(
        &mut self,
        mut take: impl FnMut(Run<'a>) -> Result<()>,
    ) -> Result<()> {
        self.at += 1;
        loop {
            let start = self.at;
            self.at = find_special(self.text.as_bytes(), start);
            if self.at > start {
                take(Run::Plain(&self.text[start..self.at]))?;
            }
            match self.peek() {
                Some(b'"') => {
                    self.at += 1;
                    return Ok(());
                }
                Some(b'\\') => take(self.escape()?)?,
                Some(control) => return Err(unescaped_control(control, self.at)),
                None => return Err(Error::eof("a string", self.text.len())),
            }
        }
    }

    #[inline]
    fn escape(&mut self) -> Result<Run<'a>> {
        self.at += 1;
        let character = match self.peek() {
            Some(same @ (b'"' | b'\\' | b'/')) => char::from(same),
            Some(b'b') => '\u{8}',
            Some(b'f') => '\u{c}',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            Some(b'u') => return self.unicode_escape(),
            _ => return Err(self.stray("one of `\"\\/bfnrtu` after a backslash", "a string")),
        };
        self.at += 1;
        Ok(Run::Escaped(character))
    }

    /// The cursor is at the `u`.
    fn unicode_escape(&mut self) -> Result<Run<'a>> {
        let backslash = self.at - 1;
        self.at += 1;
        let unit = self.code_unit()?;
        if let Some(character) = char::from_u32(unit.into()) {
            return Ok(Run::Escaped(character));
        }
        let mut ahead = *self;
        if ahead.eat_word("\\u") {
            if let Some(Ok(character)) = char::decode_utf16([unit, ahead.code_unit()?]).next() {
                *self = ahead;
                return Ok(Run::Escaped(character));
            }
        } else if matches!(self.rest(), [] | [b'\\']) {
            return Err(Error::eof("a string", self.text.len()));
        }
        Ok(Run::LoneSurrogate(unit, backslash))
    }

    fn code_unit(&mut self) -> Result<u16> {
        let mut unit = 0;
        for _ in 0..4 {
            let Some(digit) = self.peek().and_then(|byte| char::from(byte).to_digit(16)) else {
                return Err(self.stray("four hexadecimal digits after `\\u`", "a string"));
            };
            unit = unit << 4 | digit as u16;
            self.at += 1;
        }
        Ok(unit)
    }
}

#[cold]
fn lone_surrogate(unit: u16, offset: usize) -> Error {
    Error::syntax(
        format_args!("the lone surrogate `\\u{unit:04x}` cannot be part of a Rust string"),
        offset,
    )
}

#[cold]
fn unescaped_control(byte: u8, offset: usize) -> Error {
    Error::syntax(
        format_args!("the control character U+{byte:04X} must be escaped in a string"),
        offset,
    )
}
