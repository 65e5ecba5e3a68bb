//! Telling a document's format from its content.

use std::borrow::Cow;

use serde::de::IgnoredAny;

use super::Format;
use crate::text::encoding::{self, Encoding};

/// What a document's content says about its format.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detection {
    /// It is a whole document of this format.
    Certain(Format),
    /// It is a whole document of each of these, as bare scalars often are: `1` is the number 1 in
    /// JSON and 49 in pkl-binary.
    Ambiguous(Vec<Format>),
    /// It begins as this format but does not read as it stands. It may be damaged, or need
    /// declarations; reading it tells which.
    Likely(Format),
    /// It resembles no format.
    Unknown,
}

impl Detection {
    /// The format, if there is no doubt.
    pub fn certain(&self) -> Option<Format> {
        match self {
            Detection::Certain(format) => Some(*format),
            _ => None,
        }
    }
}

impl Format {
    /// Finds the format of one document by checking its structure against each.
    ///
    /// A preszr message is also valid JSON, and most JSON is valid structom notation; the narrower
    /// format wins.
    ///
    /// ```
    /// use polywire::Format;
    /// use polywire::format::Detection;
    ///
    /// assert_eq!(Format::detect(b"{ port: 80 }"), Detection::Certain(Format::StructomText));
    /// assert!(matches!(Format::detect(b"1"), Detection::Ambiguous(_)));
    /// ```
    pub fn detect(bytes: &[u8]) -> Detection {
        let check = |format: Format| {
            // JSON lets any bytes pass in a string that is skipped.
            if format.is_text() {
                encoding::decode(bytes)?;
            }
            format.from_slice::<IgnoredAny>(bytes)
        };
        let start = text_start(bytes);
        if let Some(&format) = Format::ALL.iter().find(|format| format.has_mark(bytes, &start)) {
            return if check(format).is_ok() {
                Detection::Certain(format)
            } else {
                Detection::Likely(format)
            };
        }
        let mut whole = Vec::new();
        // One byte fits some format by chance.
        let mut furthest = (1, None);
        for &format in Format::ALL {
            if whole.iter().any(|&other| format.is_wider_than(other)) {
                continue;
            }
            match check(format) {
                Ok(IgnoredAny) => whole.push(format),
                Err(error) => match error.offset() {
                    Some(offset) if offset > furthest.0 && format.could_begin(bytes, &start) => {
                        furthest = (offset, Some(format))
                    }
                    _ => {}
                },
            }
        }
        match whole[..] {
            [] => in_other_encoding(bytes)
                .or(furthest.1)
                .map_or(Detection::Unknown, Detection::Likely),
            [format] => Detection::Certain(format),
            [wide, narrow] if wide.is_wider_than(narrow) && start.starts_with('[') => {
                Detection::Certain(narrow)
            }
            _ => Detection::Ambiguous(whole),
        }
    }

    /// Whether this format reads most documents of `other` too.
    fn is_wider_than(self, other: Format) -> bool {
        match (self, other) {
            #[cfg(all(feature = "json", feature = "preszr"))]
            (Format::Json, Format::Preszr) => true,
            #[cfg(all(feature = "json", feature = "structom"))]
            (Format::StructomText, Format::Json) => true,
            _ => false,
        }
    }
}

/// `start` is the [`text_start`] of `bytes`.
#[cfg_attr(not(feature = "config"), allow(unused_variables, reason = "each serves some formats"))]
impl Format {
    /// Whether `bytes` begin as only this format does.
    fn has_mark(self, bytes: &[u8], start: &str) -> bool {
        match self {
            #[cfg(feature = "json")]
            Format::Json => false,
            #[cfg(feature = "pkl")]
            Format::Pkl => false,
            #[cfg(feature = "preszr")]
            Format::Preszr => begins_message(start),
            #[cfg(feature = "kpv2")]
            Format::Kpv2 => bytes.starts_with(b"KPV2"),
            #[cfg(feature = "structom")]
            Format::Structom => names_declarations(bytes) && !is_plain_document(bytes),
            #[cfg(feature = "structom")]
            Format::StructomText => start.starts_with("import\""),
        }
    }

    /// Rules out a format whose error lies far in only because it skips ahead by a length or to a
    /// fault in the encoding.
    fn could_begin(self, bytes: &[u8], start: &str) -> bool {
        // A structom array begins with the two bytes of a quote in UTF-16.
        let is_text = || {
            start.starts_with(['{', '[', '/'])
                || (bytes.first() != Some(&0) && encoding::decode(bytes).is_ok())
        };
        match self {
            #[cfg(feature = "json")]
            Format::Json => is_text() && !start.starts_with('/'),
            #[cfg(feature = "pkl")]
            Format::Pkl => matches!(bytes, [0x91..=0x9f, 0x01..=0x0f | 0x20, ..]),
            #[cfg(feature = "preszr")]
            Format::Preszr => false,
            #[cfg(feature = "kpv2")]
            Format::Kpv2 => false,
            #[cfg(feature = "structom")]
            Format::Structom => bytes.first() == Some(&0),
            #[cfg(feature = "structom")]
            Format::StructomText => is_text(),
        }
    }
}

/// The text format that `bytes` would be, if only they were UTF-8.
fn in_other_encoding(bytes: &[u8]) -> Option<Format> {
    if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = bytes {
        // Any of them says that it is UTF-32.
        return Format::ALL.iter().copied().find(|format| format.is_text());
    }
    let Cow::Owned(text) = String::from_utf8_lossy(bytes) else { return None };
    Format::detect(text.as_bytes()).certain().filter(|format| format.is_text() && bytes[0] != 0)
}

/// A preszr header has a version, a list of keys and then an object.
fn begins_message(start: &str) -> bool {
    let keys = ["[[\"2\",[", "[[\"1\",["].iter().find_map(|header| start.strip_prefix(header));
    keys.and_then(|keys| keys.split_once(']')).is_some_and(|(_, rest)| rest.starts_with(",{"))
}

const SIGNATURE_CHARS: usize = 256;

/// The first ASCII characters of a text in any encoding, without white space. Empty for binary data.
fn text_start(bytes: &[u8]) -> String {
    let Ok((encoding, mark)) = Encoding::detect(bytes) else {
        return String::new();
    };
    let units = bytes[mark..].chunks_exact(if encoding == Encoding::Utf8 { 1 } else { 2 });
    let narrow = units.map_while(|unit| match (encoding, unit) {
        (Encoding::Utf8, &[byte])
        | (Encoding::Utf16 { big_endian: true }, &[0, byte])
        | (Encoding::Utf16 { big_endian: false }, &[byte, 0]) => Some(byte),
        _ => None,
    });
    let visible = narrow.filter(|byte| !byte.is_ascii_whitespace());
    visible.take_while(u8::is_ascii_graphic).take(SIGNATURE_CHARS).map(char::from).collect()
}

/// Declared structom begins with the counted name of a `.stomd` file.
fn names_declarations(bytes: &[u8]) -> bool {
    let name = bytes.split_first().and_then(|(&len, rest)| rest.get(..len.into()));
    name.is_some_and(|name| {
        let is_foreign = |byte: &u8| *byte == b'"' || byte.is_ascii_control();
        name.len() < 0x80 && name.ends_with(b".stomd") && !name.iter().any(is_foreign)
    })
}

/// Whether `bytes` are whole in a text format, and hold none of the control bytes of binary data.
fn is_plain_document(bytes: &[u8]) -> bool {
    let mut text_formats = Format::ALL.iter().filter(|format| format.is_text());
    bytes.iter().all(|byte| *byte >= b' ' || byte.is_ascii_whitespace())
        && text_formats.any(|format| format.from_slice::<IgnoredAny>(bytes).is_ok())
}
