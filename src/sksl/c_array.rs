//! The C++ text in which Skia keeps its modules, as `NAME.dehydrated.sksl`.

use super::Version;
use super::encode::Lines;
use crate::error::{Error, Result, clip};
use crate::text::encoding::{self, Encoding};

/// How far into a text [`looks_like`] expects the array to begin.
const SNIFFED_BYTES: usize = 8192;

/// Whether `input` starts like text. No binary does: its first strings have control bytes.
pub(super) fn is_text(input: &[u8]) -> bool {
    let is_printable = |byte: &u8| !byte.is_ascii_control() || byte.is_ascii_whitespace();
    let start = &input[..input.len().min(16)];
    match Encoding::detect(input) {
        Ok((Encoding::Utf8, _)) => input.len() > 1 && start.iter().all(is_printable),
        Ok((Encoding::Utf16 { big_endian }, 0)) => {
            let (units, _) = start.as_chunks::<2>();
            let (high, low) = if big_endian { (0, 1) } else { (1, 0) };
            units.len() > 2 && units.iter().all(|unit| unit[high] == 0 && is_printable(&unit[low]))
        }
        Ok(_) => true,
        // UTF-32, for which decoding has a message of its own.
        Err(_) => input.len() > 8 && start.iter().filter(|&&byte| byte != 0).all(is_printable),
    }
}

/// Whether `input` starts like a C array whose first two bytes are a known version.
pub(super) fn looks_like(input: &[u8]) -> bool {
    // What matters is ASCII, which dropping the zeros recovers from any Unicode encoding.
    let ascii = input.iter().take(SNIFFED_BYTES).filter(|byte| matches!(byte, 1..=0x7f));
    let text: String = ascii.map(|&byte| char::from(byte)).collect();
    let mut scanner = Scanner { text: &text, offset: 0 };
    let mut version = || {
        scanner.seek_brace().ok()?.then_some(())?;
        let declaration = text[..scanner.offset - 1].trim_end().strip_suffix('=')?;
        declaration.trim_end().strip_suffix(']')?;
        Version::from_number(u16::from_le_bytes([scanner.byte().ok()??, scanner.byte().ok()??]))
    };
    is_text(input) && version().is_some()
}

/// Appends the bytes of the one array in a text, as far as they can be read.
pub(super) fn parse(input: &[u8], bytes: &mut Vec<u8>) -> Result<()> {
    let text = encoding::decode(input)?;
    Scanner { text: &text, offset: 0 }.array(bytes).map_err(|error| error.locate(text.as_bytes()))
}

/// For an error in the bytes that [`parse`] gave.
pub(super) fn within(error: Error) -> Error {
    error.with_note("the offset counts the numbers in the C array")
}

/// Skia's text for a module with this name.
pub(super) fn format(lines: &Lines, version: Version, name: &str) -> Result<String> {
    if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        let name = clip(name);
        return Err(Error::data(format_args!(
            "array name {name:?} must be ASCII letters, digits and underscores"
        )));
    }
    let array = format!("SKSL_INCLUDE_{name}");
    let mut text = format!("{} uint8_t {array}[] = {{", version.dialect().array_qualifiers);
    for (position, line) in lines.iter().enumerate() {
        if position > 0 {
            text.push('\n');
        }
        for &byte in line {
            text.push_str(itoa::Buffer::new().format(byte));
            text.push(',');
        }
    }
    Ok(text + &format!("}};\nstatic constexpr size_t {array}_LENGTH = sizeof({array});\n"))
}

struct Scanner<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Scanner<'a> {
    fn array(&mut self, bytes: &mut Vec<u8>) -> Result<()> {
        if !self.seek_brace()? {
            let message = "expected an SkSL binary or a C array of its bytes, found other text";
            return Err(Error::syntax(message, 0));
        }
        while let Some(byte) = self.byte()? {
            bytes.push(byte);
        }
        if self.seek_brace()? {
            return Err(Error::syntax("expected one C array, found a second", self.offset - 1));
        }
        Ok(())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn eat(&mut self, symbol: char) -> bool {
        let is_next = self.rest().starts_with(symbol);
        self.offset += if is_next { symbol.len_utf8() } else { 0 };
        is_next
    }

    fn skip_space_and_comments(&mut self) -> Result<()> {
        loop {
            let rest = self.rest().trim_start();
            let after = if rest.starts_with("//") {
                rest.trim_start_matches(|next| !matches!(next, '\n' | '\r'))
            } else if let Some(comment) = rest.strip_prefix("/*") {
                comment.split_once("*/").ok_or_else(|| Error::eof("a comment", self.text.len()))?.1
            } else {
                rest
            };
            self.offset = self.text.len() - after.len();
            if after.len() == rest.len() {
                return Ok(());
            }
        }
    }

    /// Moves past the next `{`, if there is one.
    fn seek_brace(&mut self) -> Result<bool> {
        loop {
            self.skip_space_and_comments()?;
            let Some(next) = self.rest().chars().next() else { return Ok(false) };
            self.offset += next.len_utf8();
            if next == '{' {
                return Ok(true);
            }
        }
    }

    /// The next number, or `None` after the closing brace.
    fn byte(&mut self) -> Result<Option<u8>> {
        self.skip_space_and_comments()?;
        if self.eat('}') {
            return Ok(None);
        }
        let rest = self.rest();
        let word = &rest[..rest.bytes().take_while(u8::is_ascii_alphanumeric).count()];
        let (digits, radix) = match word.as_bytes() {
            [b'0', b'x' | b'X', ..] => (&word[2..], 16),
            [b'0', ..] => (word, 8),
            _ => (word, 10),
        };
        let byte = u8::from_str_radix(digits, radix)
            .map_err(|_| self.unexpected("a number from 0 to 255", word))?;
        self.offset += word.len();
        self.skip_space_and_comments()?;
        if !self.eat(',') && !self.rest().starts_with('}') {
            return Err(self.unexpected("`,` or `}`", ""));
        }
        Ok(Some(byte))
    }

    fn unexpected(&self, expected: &str, word: &str) -> Error {
        let Some(next) = self.rest().chars().next() else {
            return Error::eof("a C array", self.offset);
        };
        let found = clip(&self.rest()[..word.len().max(next.len_utf8())]);
        Error::syntax(format_args!("expected {expected}, found {found:?}"), self.offset)
    }
}
