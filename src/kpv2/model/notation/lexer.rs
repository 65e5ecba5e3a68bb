//! The words, strings and punctuation of k's notation.

use std::borrow::Cow;

use crate::error::{Error, Result};

const LINE_COMMENTS: [&str; 5] = ["//", "#", "%", "--", "\\\\"];

/// How long the unquoted label is that `text` begins with.
pub(super) fn word_len(text: &str) -> usize {
    let is_in_word = |(index, byte): &(usize, u8)| {
        byte.is_ascii_alphanumeric()
            || b"_+-".contains(byte)
            || (*index > 0 && b"?!".contains(byte))
    };
    if text.starts_with("--") { 0 } else { text.bytes().enumerate().take_while(is_in_word).count() }
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'t> {
    rest: &'t str,
    len: usize,
}

impl<'t> Lexer<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Lexer { rest: text, len: text.len() }
    }

    /// Moves past white space and comments, and returns the offset of what follows.
    pub(super) fn next_offset(&mut self) -> Result<usize> {
        loop {
            self.rest = self.rest.trim_start();
            if let Some(comment) = self.rest.strip_prefix("/*") {
                self.rest =
                    comment.split_once("*/").ok_or_else(|| Error::eof("a comment", self.len))?.1;
            } else if LINE_COMMENTS.iter().any(|start| self.rest.starts_with(start)) {
                self.rest = self.rest.split_once(['\n', '\r']).map_or("", |(_, rest)| rest);
            } else {
                return Ok(self.len - self.rest.len());
            }
        }
    }

    pub(super) fn is_at_end(&mut self) -> Result<bool> {
        Ok(self.next_offset()? == self.len)
    }

    pub(super) fn eat(&mut self, sign: &str) -> Result<bool> {
        self.next_offset()?;
        Ok(self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some())
    }

    pub(super) fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign)? { Ok(()) } else { Err(self.unexpected(&format!("`{sign}`"))) }
    }

    /// The error for what is next, once blanks have been passed.
    pub(super) fn unexpected(&self, expected: &str) -> Error {
        match self.rest.chars().next() {
            Some(found) => Error::syntax(
                format_args!("expected {expected}, found `{}`", found.escape_debug()),
                self.len - self.rest.len(),
            ),
            None => Error::eof(format_args!("k notation, expected {expected}"), self.len),
        }
    }

    pub(super) fn word(&mut self) -> Result<Option<&'t str>> {
        self.next_offset()?;
        let word;
        (word, self.rest) = self.rest.split_at(word_len(self.rest));
        Ok(Some(word).filter(|word| !word.is_empty()))
    }

    pub(super) fn label(&mut self) -> Result<Cow<'t, str>> {
        match (self.word()?, self.rest.chars().next()) {
            (Some(word), _) => Ok(word.into()),
            (None, Some(quote @ ('"' | '\''))) => self.string(quote),
            _ => Err(self.unexpected("a label")),
        }
    }

    /// Takes `label:` if that is next. k allows it in place of a label after the item.
    pub(super) fn leading_label(&mut self) -> Result<Option<Cow<'t, str>>> {
        self.next_offset()?;
        if word_len(self.rest) == 0 && !self.rest.starts_with(['"', '\'']) {
            return Ok(None);
        }
        let mut ahead = *self;
        let label = ahead.label()?;
        Ok(ahead.eat(":")?.then(|| {
            *self = ahead;
            label
        }))
    }

    fn string(&mut self, quote: char) -> Result<Cow<'t, str>> {
        let mut unescaped = String::new();
        self.rest = &self.rest[1..];
        loop {
            let end =
                self.rest.find([quote, '\\']).ok_or_else(|| Error::eof("a string", self.len))?;
            let (run, is_last) = (&self.rest[..end], self.rest[end..].starts_with(quote));
            self.rest = &self.rest[end + 1..];
            if is_last {
                return Ok(if unescaped.is_empty() {
                    run.into()
                } else {
                    (unescaped + run).into()
                });
            }
            unescaped.push_str(run);
            unescaped.push(self.escape()?);
        }
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Result<char> {
        let (offset, mut characters) = (self.len - self.rest.len() - 1, self.rest.chars());
        let letter = characters.next().ok_or_else(|| Error::eof("a string", self.len))?;
        self.rest = characters.as_str();
        let character = match letter {
            '"' | '\'' | '\\' | '/' => Some(letter),
            'b' => Some('\u{8}'),
            'f' => Some('\u{c}'),
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            'u' => self.utf16_character(),
            _ => None,
        };
        character.ok_or_else(|| Error::syntax("invalid escape in a string", offset))
    }

    fn utf16_character(&mut self) -> Option<char> {
        let first = self.hex_unit()?;
        char::from_u32(first.into()).or_else(|| {
            self.rest = self.rest.strip_prefix("\\u")?;
            char::decode_utf16([first, self.hex_unit()?]).next()?.ok()
        })
    }

    fn hex_unit(&mut self) -> Option<u16> {
        let digits;
        (digits, self.rest) = self.rest.split_at_checked(4)?;
        u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
    }
}
