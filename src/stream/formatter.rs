//! Finished JSON text, played to one of serde_json's formatters.
//!
//! A formatter inside the encoder would compile every `Serialize` type once more for each.

use std::str::FromStr;

use serde_json::ser::{CharEscape, Formatter};

use crate::error::{Error, Result};
use crate::primitives::digits::is_spelled_as_float;
use crate::text::json::{Cursor, Origin, Run};

/// Makes the calls that serde_json would have made for the value that `document` was written from.
pub(super) fn reformat<F: Formatter>(
    formatter: &mut F,
    document: &[u8],
    origins: &[(usize, Origin)],
) -> Result<Vec<u8>> {
    let cursor = Cursor::new(str::from_utf8(document).map_err(Error::data)?, 0);
    let mut player = Player { formatter, cursor, origins, out: Vec::with_capacity(document.len()) };
    player.value().map(|()| player.out)
}

struct Player<'a, F> {
    formatter: &'a mut F,
    cursor: Cursor<'a>,
    origins: &'a [(usize, Origin)],
    out: Vec<u8>,
}

impl<F: Formatter> Player<'_, F> {
    fn origin_at(&mut self, offset: usize) -> Option<Origin> {
        while let [(at, _), rest @ ..] = self.origins
            && *at < offset
        {
            self.origins = rest;
        }
        self.origins.first().filter(|(at, _)| *at == offset).map(|(_, origin)| *origin)
    }

    fn value(&mut self) -> Result<()> {
        match (self.cursor.skip_blank(), self.origin_at(self.cursor.at)) {
            (Some(b'['), None) => self.array(),
            (Some(b'{'), None) => self.object(),
            (Some(b'"'), None) => self.string(),
            (_, origin) => self.leaf(origin),
        }
    }

    fn array(&mut self) -> Result<()> {
        self.cursor.at += 1;
        self.formatter.begin_array(&mut self.out)?;
        let mut first = true;
        while self.cursor.next_element(first)? {
            self.formatter.begin_array_value(&mut self.out, std::mem::take(&mut first))?;
            self.value()?;
            self.formatter.end_array_value(&mut self.out)?;
        }
        Ok(self.formatter.end_array(&mut self.out)?)
    }

    fn object(&mut self) -> Result<()> {
        self.cursor.at += 1;
        self.formatter.begin_object(&mut self.out)?;
        let mut first = true;
        while self.cursor.next_key(first)? {
            self.formatter.begin_object_key(&mut self.out, std::mem::take(&mut first))?;
            self.key()?;
            self.formatter.end_object_key(&mut self.out)?;
            self.cursor.colon()?;
            self.formatter.begin_object_value(&mut self.out)?;
            self.value()?;
            self.formatter.end_object_value(&mut self.out)?;
        }
        Ok(self.formatter.end_object(&mut self.out)?)
    }

    fn key(&mut self) -> Result<()> {
        let Some(origin) = self.origin_at(self.cursor.at + 1) else { return self.string() };
        self.cursor.at += 1;
        self.formatter.begin_string(&mut self.out)?;
        self.leaf(Some(origin))?;
        self.cursor.at += 1;
        Ok(self.formatter.end_string(&mut self.out)?)
    }

    fn string(&mut self) -> Result<()> {
        let Player { formatter, cursor, out, .. } = self;
        formatter.begin_string(out)?;
        cursor.string_runs(|run| {
            Ok(match run {
                Run::Plain(text) => formatter.write_string_fragment(out, text),
                Run::Escaped(character) => match escape_of(character) {
                    Some(escape) => formatter.write_char_escape(out, escape),
                    None => {
                        formatter.write_string_fragment(out, character.encode_utf8(&mut [0; 4]))
                    }
                },
                Run::LoneSurrogate(unit, _) => {
                    formatter.write_raw_fragment(out, &format!("\\u{unit:04x}"))
                }
            }?)
        })?;
        Ok(formatter.end_string(out)?)
    }

    /// Plays a value that takes one call.
    fn leaf(&mut self, origin: Option<Origin>) -> Result<()> {
        let Player { formatter, cursor, out, .. } = self;
        let start = cursor.at;
        cursor.skip_value()?;
        let text = &cursor.text[start..cursor.at];
        Ok(match origin {
            Some(Origin::U8) => formatter.write_u8(out, parse(text)?),
            Some(Origin::U16) => formatter.write_u16(out, parse(text)?),
            Some(Origin::U32) => formatter.write_u32(out, parse(text)?),
            Some(Origin::U128) => formatter.write_u128(out, parse(text)?),
            Some(Origin::I8) => formatter.write_i8(out, parse(text)?),
            Some(Origin::I16) => formatter.write_i16(out, parse(text)?),
            Some(Origin::I32) => formatter.write_i32(out, parse(text)?),
            Some(Origin::I64) => formatter.write_i64(out, parse(text)?),
            Some(Origin::I128) => formatter.write_i128(out, parse(text)?),
            Some(Origin::F32) => formatter.write_f32(out, parse(text)?),
            Some(Origin::Bytes) => {
                let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|n| !n.is_empty());
                formatter.write_byte_array(out, &numbers.map(parse).collect::<Result<Vec<_>>>()?)
            }
            Some(Origin::Digits) => formatter.write_number_str(out, text),
            Some(Origin::RawValue) => formatter.write_raw_fragment(out, text),
            Some(Origin::Unquoted) | None => match text {
                "null" => formatter.write_null(out),
                _ if let Ok(value) = text.parse() => formatter.write_bool(out, value),
                _ if let Ok(value) = text.parse() => formatter.write_u64(out, value),
                _ if let Ok(value @ ..0) = text.parse() => formatter.write_i64(out, value),
                _ if is_spelled_as_float(text) => formatter.write_f64(out, parse(text)?),
                _ => formatter.write_number_str(out, text),
            },
        }?)
    }
}

fn parse<T: FromStr<Err: std::fmt::Display>>(text: &str) -> Result<T> {
    text.parse().map_err(Error::data)
}

fn escape_of(character: char) -> Option<CharEscape> {
    Some(match character {
        '"' => CharEscape::Quote,
        '\\' => CharEscape::ReverseSolidus,
        '\u{8}' => CharEscape::Backspace,
        '\u{c}' => CharEscape::FormFeed,
        '\n' => CharEscape::LineFeed,
        '\r' => CharEscape::CarriageReturn,
        '\t' => CharEscape::Tab,
        ..' ' => CharEscape::AsciiControl(character as u8),
        _ => return None,
    })
}
