//! The tokens of notation and of declaration files.

mod advice;
mod duration;
mod number;
mod punctuation;
mod string;

use std::borrow::Cow;

pub(super) use self::duration::parse_dur;
pub(super) use self::number::{Form, Literal, continues_number};
use crate::error::{Error, Result};
use crate::primitives::bytes;

/// The words that a document can begin with. None is reserved as a key.
pub(crate) const KEYWORDS: [&str; 14] = [
    "true", "false", "null", "nan", "inf", "inst", "instN", "dur", "uuid", "arr", "map", "import",
    "struct", "enum",
];

/// A place in a text. It is cheap to copy, which is how the parsers look ahead.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    text: &'a str,
    offset: usize,
}

/// One `@name("argument")`.
pub(crate) struct Metadata<'a> {
    pub(crate) name: &'a str,
    pub(crate) argument: Cow<'a, str>,
}

#[inline(always)]
pub(crate) fn is_name_start(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

#[inline(always)]
pub(crate) fn is_name_part(byte: u8) -> bool {
    // Without branches, so that `name_len` tests a block at once.
    ((byte | 0x20).wrapping_sub(b'a') < 26)
        | (byte.wrapping_sub(b'0') < 10)
        | (byte == b'_')
        | (byte == b'-')
}

/// How many bytes at the start of `bytes` can be part of a name.
#[inline]
fn name_len(bytes: &[u8]) -> usize {
    let mut rest = bytes;
    while let Some((block, after)) = rest.split_first_chunk::<16>() {
        let mut ends = [0; 16];
        for (end, &byte) in ends.iter_mut().zip(block) {
            *end = if is_name_part(byte) { 0 } else { 0xff };
        }
        match u128::from_le_bytes(ends) {
            0 => rest = after,
            ends => return bytes.len() - rest.len() + ends.trailing_zeros() as usize / 8,
        }
    }
    bytes.len() - rest.len() + rest.iter().take_while(|&&byte| is_name_part(byte)).count()
}

#[inline(always)]
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

/// How many bytes of white space and whole comments `bytes` begins with.
pub(crate) fn blank_len(bytes: &[u8]) -> usize {
    let mut rest = bytes;
    loop {
        rest = match rest {
            [byte, tail @ ..] if is_space(*byte) => tail,
            [b'/', b'/', tail @ ..] => {
                &tail[memchr::memchr2(b'\n', b'\r', tail).unwrap_or(tail.len())..]
            }
            [b'/', b'*', tail @ ..] => match memchr::memmem::find(tail, b"*/") {
                Some(end) => &tail[end + 2..],
                None => break,
            },
            _ => break,
        };
    }
    bytes.len() - rest.len()
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(crate) fn new(text: &'a str) -> Self {
        Cursor { text, offset: 0 }
    }

    /// A cursor at another place in the same text.
    #[inline]
    pub(crate) fn at(self, offset: usize) -> Self {
        Cursor { offset, ..self }
    }

    #[inline(always)]
    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    #[inline]
    pub(crate) fn at_end(&self) -> bool {
        self.offset >= self.text.len()
    }

    #[inline(always)]
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.offset..).unwrap_or_default()
    }

    /// The text from `start` up to the cursor.
    #[inline(always)]
    pub(crate) fn since(&self, start: usize) -> &'a str {
        self.text.get(start..self.offset).unwrap_or_default()
    }

    /// The next byte; at the end zero, which begins no token.
    #[inline(always)]
    pub(crate) fn peek(&self) -> u8 {
        self.peek_ahead(0)
    }

    #[inline(always)]
    pub(crate) fn peek_ahead(&self, distance: usize) -> u8 {
        self.text.as_bytes().get(self.offset + distance).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self, len: usize) {
        self.offset += len;
    }

    #[inline(always)]
    pub(crate) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        if found {
            self.offset += 1;
        }
        found
    }

    #[inline(always)]
    pub(crate) fn eat_all(&mut self, bytes: &[u8]) -> bool {
        let found = self.rest().starts_with(bytes);
        if found {
            self.offset += bytes.len();
        }
        found
    }

    #[inline(always)]
    pub(crate) fn skip_blanks(&mut self) -> Result<()> {
        match self.peek() {
            ..=b' ' | b'/' => self.skip_some_blanks(),
            _ => Ok(()),
        }
    }

    #[inline(never)]
    fn skip_some_blanks(&mut self) -> Result<()> {
        const SPACES: u64 = u64::from_le_bytes([b' '; 8]);
        while is_space(self.peek()) {
            self.offset += 1;
            // Indentation goes by the word.
            while let Some(word) = self.rest().first_chunk() {
                let spaces = (u64::from_le_bytes(*word) ^ SPACES).trailing_zeros() as usize / 8;
                self.offset += spaces;
                if spaces < word.len() {
                    break;
                }
            }
        }
        if self.peek() == b'/' { self.skip_comments() } else { Ok(()) }
    }

    #[inline(never)]
    fn skip_comments(&mut self) -> Result<()> {
        self.offset += blank_len(self.rest());
        if self.rest().starts_with(b"/*") {
            return Err(Error::eof("a comment that has no closing `*/`", self.offset));
        }
        Ok(())
    }

    /// Moves to the next token, and returns where it starts.
    pub(crate) fn next_offset(&mut self) -> Result<usize> {
        self.skip_blanks().map(|()| self.offset)
    }

    /// Passes blanks and then `byte`, which the error calls `expected`.
    #[inline]
    pub(crate) fn expect(&mut self, byte: u8, expected: &str) -> Result<()> {
        self.skip_blanks()?;
        if self.eat(byte) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    #[inline]
    pub(crate) fn name(&mut self) -> Option<&'a str> {
        if !is_name_start(self.peek()) {
            return None;
        }
        let start = self.offset;
        self.offset += name_len(self.rest());
        Some(self.since(start))
    }

    /// Passes the name at the cursor if it is `name`.
    #[inline(always)]
    pub(crate) fn eat_name(&mut self, name: &str) -> bool {
        let rest = self.rest();
        let found = rest.get(..name.len()).is_some_and(|next| bytes::same(next, name.as_bytes()))
            && name_len(rest) == name.len();
        if found {
            self.offset += name.len();
        }
        found
    }

    #[inline(always)]
    pub(crate) fn bool(&mut self) -> Option<bool> {
        let mut ahead = *self;
        let value = ahead.eat_all(b"true");
        let found = (value || ahead.eat_all(b"false")) && !is_name_part(ahead.peek());
        found.then(|| {
            self.offset = ahead.offset;
            value
        })
    }

    pub(crate) fn expect_name(&mut self, expected: &str) -> Result<&'a str> {
        self.skip_blanks()?;
        self.name().ok_or_else(|| self.unexpected(expected))
    }

    /// Reads `.name` if a dot comes next, and otherwise stays where it is.
    pub(crate) fn dotted_name(&mut self) -> Result<Option<&'a str>> {
        let mut ahead = *self;
        ahead.skip_blanks()?;
        if !ahead.eat(b'.') {
            return Ok(None);
        }
        *self = ahead;
        self.expect_name("a name after `.`").map(Some)
    }

    /// Reads one piece of metadata, if the cursor is at one, and the blanks after it.
    pub(crate) fn metadata(&mut self) -> Result<Option<Metadata<'a>>> {
        if !self.eat(b'@') {
            return Ok(None);
        }
        let name = self.expect_name("a name, as in `@name(\"value\")`")?;
        self.expect(b'(', "`(`, as in `@name(\"value\")`")?;
        let argument = self.expect_string("a string, as in `@name(\"value\")`")?;
        self.expect(b')', "`)`")?;
        self.skip_blanks()?;
        Ok(Some(Metadata { name, argument }))
    }
}
