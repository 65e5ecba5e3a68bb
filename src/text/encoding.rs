//! Text as people save it: UTF-8 or UTF-16, with or without a byte order mark.

use std::borrow::Cow;

use crate::error::{Error, Position, Result};

/// An encoding that text input may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    Utf16 { big_endian: bool },
}

impl Encoding {
    /// The encoding that the first bytes show, and the length of its byte order mark.
    ///
    /// Our grammars begin with ASCII, so a zero in the first two bytes is UTF-16 without a mark.
    pub(crate) fn detect(start: &[u8]) -> Result<(Encoding, usize)> {
        Ok(match start {
            [0xef, 0xbb, 0xbf, ..] => (Encoding::Utf8, 3),
            [0xff, 0xfe, 0, 0, ..]
            | [0, 0, 0xfe, 0xff, ..]
            | [1..=0x7f, 0, 0, 0, ..]
            | [0, 0, 0, 1..=0x7f, ..] => {
                return Err(Error::syntax("the text is UTF-32; save it as UTF-8", 0).locate(&[]));
            }
            [0xff, 0xfe, ..] => (Encoding::Utf16 { big_endian: false }, 2),
            [0xfe, 0xff, ..] => (Encoding::Utf16 { big_endian: true }, 2),
            [1..=0x7f, 0, ..] => (Encoding::Utf16 { big_endian: false }, 0),
            [0, 1..=0x7f, ..] => (Encoding::Utf16 { big_endian: true }, 0),
            _ => (Encoding::Utf8, 0),
        })
    }

    /// The same for a whole text. A string in notation may begin with a raw NUL, so after a quote
    /// it is the closing quote that tells.
    pub(crate) fn of_whole(text: &[u8]) -> Result<(Encoding, usize)> {
        match *text {
            [quote @ (b'"' | b'\''), 0, ref rest @ ..]
                if rest.contains(&quote) && !rest.as_chunks().0.contains(&[quote, 0]) =>
            {
                Ok((Encoding::Utf8, 0))
            }
            _ => Encoding::detect(text),
        }
    }
}

/// Decodes a whole text and drops its byte order mark. UTF-8 is not copied.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let (encoding, mark) = Encoding::of_whole(bytes)?;
    let body = &bytes[mark..];
    match encoding {
        Encoding::Utf8 => check_utf8(body)
            .map(Cow::Borrowed)
            .map_err(|error| error.shift(Position::START.after_bytes(mark))),
        Encoding::Utf16 { big_endian } => {
            let mut text = String::with_capacity(body.len() / 2);
            let used = append_utf16(body, big_endian, &mut text)
                .map_err(|error| error.locate(text.as_bytes()))?;
            if used < body.len() {
                return Err(Error::eof("a UTF-16 character", text.len()).locate(text.as_bytes()));
            }
            Ok(Cow::Owned(text))
        }
    }
}

/// Runs `read` on the decoded text, and gives its error a position in `bytes`.
#[inline]
pub(crate) fn with_text<T>(bytes: &[u8], read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let text = decode(bytes)?;
    read(&text).map_err(|error| {
        error.locate(text.as_bytes()).shift(Position::START.after_bytes(utf8_mark_len(bytes)))
    })
}

/// The length of the byte order mark if `bytes` are UTF-8, where offsets count it.
pub(crate) fn utf8_mark_len(bytes: &[u8]) -> usize {
    if let Ok((Encoding::Utf8, mark)) = Encoding::detect(bytes) { mark } else { 0 }
}

/// Checks that `bytes` are UTF-8; the error names the line and the likely cause.
#[inline]
pub(crate) fn check_utf8(bytes: &[u8]) -> Result<&str> {
    simdutf8::compat::from_utf8(bytes)
        .map_err(|fault| bad_byte(bytes, fault.valid_up_to()).locate(bytes))
}

/// The error for the byte at `offset`, which is no part of a UTF-8 character.
#[cold]
pub(crate) fn bad_byte(bytes: &[u8], offset: usize) -> Error {
    if str::from_utf8(&bytes[offset..]).is_err_and(|fault| fault.error_len().is_none()) {
        return Error::eof(
            "a UTF-8 character; the text is cut short or not saved as UTF-8",
            offset,
        );
    }
    Error::syntax(
        format_args!(
            "byte {:#04x} is not valid UTF-8; the text may be in a legacy encoding such as \
             Windows-1252, so save it as UTF-8",
            bytes[offset]
        ),
        offset,
    )
}

/// A copy of the same length, with a `?` for each byte that is no part of a UTF-8 character.
pub(crate) fn mend(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    text
}

/// Appends the whole characters in `bytes` to `text`, and returns how many bytes they took.
pub(crate) fn append_utf16(bytes: &[u8], big_endian: bool, text: &mut String) -> Result<usize> {
    let unit = |pair: &[u8; 2]| {
        if big_endian { u16::from_be_bytes(*pair) } else { u16::from_le_bytes(*pair) }
    };
    let mut pairs = bytes.as_chunks::<2>().0;
    if let [whole @ .., last] = pairs
        && (0xd800..0xdc00).contains(&unit(last))
    {
        pairs = whole;
    }
    for decoded in char::decode_utf16(pairs.iter().map(unit)) {
        text.push(
            decoded.map_err(|_| {
                Error::syntax("the UTF-16 text has an unpaired surrogate", text.len())
            })?,
        );
    }
    Ok(pairs.len() * 2)
}

/// `len`, moved on to the end of the UTF-8 character that it falls in, as far as `text` goes.
pub(crate) fn char_end(text: &[u8], len: usize) -> usize {
    (len + missing_bytes(&text[..len])).min(text.len())
}

/// How many bytes the last UTF-8 character of `text` lacks.
pub(crate) fn missing_bytes(text: &[u8]) -> usize {
    let lead = text.iter().rev().take(3).enumerate().find(|(_, byte)| **byte & 0xc0 != 0x80);
    lead.map_or(0, |(followers, byte)| {
        (byte.leading_ones() as usize).min(4).saturating_sub(followers + 1)
    })
}
