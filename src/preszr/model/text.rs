//! JavaScript's strings, and JSON that is kept as text.

use std::fmt::{self, Debug, Display, Write};
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::preszr::wire;
use crate::text::json::{Cursor, Run, write_escaped};

/// A JavaScript string. Unlike a `String` it can hold half a surrogate pair, which prints as U+FFFD.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct JsString(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    WellFormed(String),
    WithLoneSurrogate(Vec<u16>),
}

impl JsString {
    /// The string of these UTF-16 code units.
    pub fn from_utf16(units: &[u16]) -> Self {
        let text = String::from_utf16(units);
        JsString(text.map_or_else(|_| Repr::WithLoneSurrogate(units.to_vec()), Repr::WellFormed))
    }

    /// Its UTF-16 code units.
    pub fn to_utf16(&self) -> Vec<u16> {
        match &self.0 {
            Repr::WellFormed(text) => text.encode_utf16().collect(),
            Repr::WithLoneSurrogate(units) => units.clone(),
        }
    }

    /// The text, unless it has a lone surrogate.
    pub fn as_str(&self) -> Option<&str> {
        if let Repr::WellFormed(text) = &self.0 { Some(text) } else { None }
    }

    /// Reads the JSON string at the cursor.
    pub(in crate::preszr) fn read(mut cursor: Cursor<'_>) -> Result<Self> {
        if let Some(plain) = cursor.plain_string() {
            return Ok(plain.into());
        }
        let mut units = Vec::new();
        cursor.string_runs(|run| {
            match run {
                Run::Plain(text) => units.extend(text.encode_utf16()),
                Run::Escaped(character) => {
                    units.extend_from_slice(character.encode_utf16(&mut [0; 2]))
                }
                Run::LoneSurrogate(unit, _) => units.push(unit),
            }
            Ok(())
        })?;
        Ok(JsString::from_utf16(&units))
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        out.push(b'"');
        match &self.0 {
            Repr::WellFormed(text) => write_escaped(out, text),
            Repr::WithLoneSurrogate(units) => {
                for decoded in char::decode_utf16(units.iter().copied()) {
                    match decoded {
                        Ok(character) => write_escaped(out, character.encode_utf8(&mut [0; 4])),
                        Err(lone) => {
                            out.extend(format!("\\u{:04x}", lone.unpaired_surrogate()).bytes())
                        }
                    }
                }
            }
        }
        out.push(b'"');
    }
}

impl From<String> for JsString {
    fn from(text: String) -> Self {
        JsString(Repr::WellFormed(text))
    }
}

impl From<&str> for JsString {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl Display for JsString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::WellFormed(text) => f.write_str(text),
            Repr::WithLoneSurrogate(units) => f.write_str(&String::from_utf16_lossy(units)),
        }
    }
}

impl Debug for JsString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Repr::WithLoneSurrogate(units) = &self.0 else {
            return Debug::fmt(&self.to_string(), f);
        };
        f.write_char('"')?;
        for decoded in char::decode_utf16(units.iter().copied()) {
            match decoded {
                Ok(character) => write!(f, "{}", character.escape_debug())?,
                Err(lone) => write!(f, "\\u{{{:x}}}", lone.unpaired_surrogate())?,
            }
        }
        f.write_char('"')
    }
}

/// The text of one valid JSON value, with no white space between its tokens.
///
/// ```
/// let json: polywire::preszr::model::RawJson = r#"{ "count": 2 }"#.parse()?;
/// assert_eq!(json.as_str(), r#"{"count":2}"#);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RawJson(Box<str>);

impl RawJson {
    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub(super) fn read(cursor: &mut Cursor<'_>) -> Result<Self> {
        let start = cursor.at;
        cursor.skip_value()?;
        Ok(RawJson(wire::compact(&cursor.text[start..cursor.at]).into()))
    }
}

impl FromStr for RawJson {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut cursor = Cursor::new(text, 0);
        cursor.skip_blank();
        let json = RawJson::read(&mut cursor).and_then(|json| match cursor.skip_blank() {
            Some(_) => Err(cursor.unexpected("the end of the text", "")),
            None => Ok(json),
        });
        json.map_err(|error| error.locate(text.as_bytes()))
    }
}

impl Display for RawJson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
