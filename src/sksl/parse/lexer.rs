//! Source to tokens.

use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name or a keyword, also one after `#` or `@`.
    Word,
    Int,
    Float,
    Symbol,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) offset: usize,
}

/// Each before those that it starts with. Any other symbol is one character.
const LONG_SYMBOLS: [&str; 21] = [
    "<<=", ">>=", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "^^", "++", "--", "+=", "-=",
    "*=", "/=", "%=", "&=", "|=", "^=",
];

impl Token<'_> {
    pub(super) fn end(&self) -> usize {
        self.offset + self.text.len()
    }
}

/// The first token of `source` from `offset` on.
pub(super) fn token(source: &str, offset: usize) -> Result<Token<'_>> {
    let offset = skip_space_and_comments(source, offset)?;
    let rest = &source[offset..];
    let (kind, len) = match rest.as_bytes() {
        [] => (Kind::End, 0),
        [b'0', b'x' | b'X', ..] => (Kind::Int, word_len(rest)),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(rest),
        [b'#' | b'@', ..] => (Kind::Word, 1 + word_len(&rest[1..])),
        _ if word_len(rest) > 0 => (Kind::Word, word_len(rest)),
        _ => {
            let long = LONG_SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol));
            (Kind::Symbol, long.map_or(rest.ceil_char_boundary(1), |symbol| symbol.len()))
        }
    };
    Ok(Token { kind, text: &rest[..len], offset })
}

/// What follows a dot: a word that may start with a digit, as the swizzle `0x` does.
pub(super) fn member(source: &str, offset: usize) -> Result<Token<'_>> {
    let offset = skip_space_and_comments(source, offset)?;
    match word_len(&source[offset..]) {
        0 => token(source, offset),
        len => Ok(Token { kind: Kind::Word, text: &source[offset..offset + len], offset }),
    }
}

fn word_len(text: &str) -> usize {
    text.bytes()
        .take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$'))
        .count()
}

/// Takes in any letters after the number, so that `1.0f` is refused as a whole.
fn number(text: &str) -> (Kind, usize) {
    let bytes = text.as_bytes();
    let digits_from = |start: usize| {
        start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count()
    };
    let whole = digits_from(0);
    let fraction = if bytes.get(whole) == Some(&b'.') { digits_from(whole + 1) } else { whole };
    let len = match bytes[fraction..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            digits_from(fraction + 2)
        }
        _ => fraction,
    };
    (if len == whole { Kind::Int } else { Kind::Float }, len + word_len(&text[len..]))
}

fn skip_space_and_comments(source: &str, offset: usize) -> Result<usize> {
    let mut rest = &source[offset..];
    loop {
        rest = rest.trim_ascii_start();
        let offset = source.len() - rest.len();
        rest = if rest.starts_with("//") {
            rest.trim_start_matches(|next| !matches!(next, '\n' | '\r'))
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.split_once("*/").ok_or_else(|| Error::eof("a comment that starts", offset))?.1
        } else {
            return Ok(offset);
        };
    }
}
