//! String literals: `"..."` with escapes, and raw `'...'`.

use std::borrow::Cow;

use super::Cursor;
use crate::de::Piece;
use crate::error::{Error, Result};
use crate::text::scan::find_special;

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(crate) fn at_string(&self) -> bool {
        matches!(self.peek(), b'"' | b'\'')
    }

    /// Reads the string whose opening quote is at the cursor. It stays there after an error.
    ///
    /// A raw CRLF counts as a line feed, so that a value does not depend on how its file was saved.
    #[inline]
    pub(crate) fn string<'s>(&mut self, scratch: &'s mut String) -> Result<Piece<'a, 's, str>> {
        let (quote, start) = (self.peek(), self.offset + 1);
        let mut ahead = self.at(start);
        ahead.pass_plain(quote);
        if ahead.peek() == quote {
            self.offset = ahead.offset + 1;
            return Ok(Piece::Input(ahead.since(start)));
        }
        scratch.clear();
        scratch.push_str(ahead.since(start));
        ahead.finish_string(quote, self.offset, scratch)?;
        *self = ahead;
        Ok(Piece::Scratch(scratch))
    }

    pub(crate) fn expect_string(&mut self, expected: &str) -> Result<Cow<'a, str>> {
        self.skip_blanks()?;
        if !self.at_string() {
            return Err(self.unexpected(expected));
        }
        self.string(&mut String::new()).map(Piece::into_cow)
    }

    /// Passes characters that stand for themselves. It may stop early, at a control character.
    #[inline(always)]
    fn pass_plain(&mut self, quote: u8) {
        self.offset = match quote {
            b'"' => find_special(self.text.as_bytes(), self.offset),
            _ => memchr::memchr2(quote, b'\r', self.rest())
                .map_or(self.text.len(), |len| self.offset + len),
        };
    }

    fn finish_string(&mut self, quote: u8, opening: usize, text: &mut String) -> Result<()> {
        loop {
            if self.at_end() {
                return Err(unclosed(opening));
            }
            let byte = self.peek();
            self.offset += 1;
            match byte {
                _ if byte == quote => return Ok(()),
                b'\\' => text.push(self.escape(opening)?),
                b'\r' if self.peek() == b'\n' => {}
                control => text.push(control.into()),
            }
            let start = self.offset;
            self.pass_plain(quote);
            text.push_str(self.since(start));
        }
    }

    /// Reads what follows a backslash.
    #[inline]
    fn escape(&mut self, opening: usize) -> Result<char> {
        let escaped = match self.peek() {
            b'0' => '\0',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'"' => '"',
            b'\\' => '\\',
            _ => {
                let backslash = *self;
                return self.numeric_escape().ok_or_else(|| match self.at_end() {
                    true => unclosed(opening),
                    false => Error::syntax(backslash.explain_escape(), backslash.offset - 1),
                });
            }
        };
        self.offset += 1;
        Ok(escaped)
    }

    /// Reads `xHH` or `u{H...}`. Without one it stops at the first byte that does not fit.
    fn numeric_escape(&mut self) -> Option<char> {
        if self.eat(b'x') {
            return char::from_u32(self.hex_digits(2)?);
        }
        if !(self.eat(b'u') && self.eat(b'{')) {
            return None;
        }
        let mut code = self.hex_digits(1)?;
        while self.peek() != b'}' {
            self.eat(b'_');
            code = code.checked_mul(16)? + self.hex_digits(1)?;
        }
        char::from_u32(code).inspect(|_| self.offset += 1)
    }

    fn hex_digits(&mut self, count: usize) -> Option<u32> {
        (0..count).try_fold(0, |code, _| {
            let digit = char::from(self.peek()).to_digit(16)?;
            self.offset += 1;
            Some(code * 16 + digit)
        })
    }

    /// The message for the bad escape whose backslash is just before the cursor.
    #[cold]
    fn explain_escape(mut self) -> String {
        const BACKSLASH: &str = "for a backslash write `\\\\`, or use a raw string, '...'";
        let start = self.offset;
        let instead = match self.rest() {
            [b'u', b'{', ..] => {
                return "`\\u{...}` takes the hex digits of a character: up to 10ffff, and not \
                        d800 to dfff"
                    .to_owned();
            }
            [b'x', ..] => return format!("`\\x` takes two hex digits, as in `\\x1b`; {BACKSLASH}"),
            [b'u', ..] => match self.json_escape() {
                Some(meant) => meant.escape_unicode().to_string(),
                None => return format!("`\\u` takes braces, as in `\\u{{e9}}`; {BACKSLASH}"),
            },
            [b'/', ..] => "/".to_owned(),
            [b'\'', ..] => "'".to_owned(),
            [b'b', ..] => "\\x08".to_owned(),
            [b'f', ..] => "\\x0c".to_owned(),
            [letter, ..] if letter.is_ascii_graphic() => {
                return format!("unknown escape `\\{}`; {BACKSLASH}", char::from(*letter));
            }
            _ => return format!("unknown escape; {BACKSLASH}"),
        };
        self.offset = self.offset.max(start + 1);
        format!("notation has no escape `\\{}`; write `{instead}`", self.since(start))
    }

    /// Reads JSON's `uHHHH`, or a surrogate pair of them.
    fn json_escape(&mut self) -> Option<char> {
        self.offset += 1;
        let first = self.hex_digits(4)?;
        char::from_u32(first).or_else(|| {
            let second = (self.eat(b'\\') && self.eat(b'u')).then(|| self.hex_digits(4))??;
            char::decode_utf16([first as u16, second as u16]).next()?.ok()
        })
    }
}

#[cold]
fn unclosed(opening: usize) -> Error {
    Error::eof("a string that has no closing quote", opening)
}
