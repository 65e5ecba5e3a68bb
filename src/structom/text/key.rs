//! Map keys that structom has no form for. Both notation and binary hold them as marked strings of
//! compact notation.

use serde::de::Visitor;
use serde::{Deserialize, Serialize};

use super::decode::Decoder;
use super::encode::{Encoder, Style};
use super::lex::Cursor;
use crate::data::Data;
use crate::de::{Copied, EmbeddedKey, Reader};
use crate::error::{Error, Result};
use crate::limits::{Limits, Nesting};
use crate::ser::Writer;

/// The text of `key`, which may take the `nesting` that its map has left.
pub(crate) fn write<K: Serialize + ?Sized>(key: &K, nesting: Nesting) -> Result<String> {
    let mut writer = Writer::within(Encoder::new(Style::default()), nesting);
    String::from_utf8(std::mem::take(writer.document(key)?)).map_err(Error::data)
}

/// Serves `request` from the `text` of a key that stands at `offset`, where errors point.
pub(crate) fn read<'de, V: Visitor<'de>>(
    text: &str,
    offset: usize,
    limits: Limits,
    request: EmbeddedKey<V>,
) -> Result<V::Value> {
    parse(text, offset, limits, |decoder| request.read(decoder))
}

/// Checks all of such a text, as a key that may take `nesting`.
pub(crate) fn check(text: &str, offset: usize, limits: Limits, nesting: Nesting) -> Result<()> {
    let key = parse(text, offset, limits, |decoder| {
        let mut reader = Reader::new(decoder, Copied, limits);
        reader.nesting = nesting;
        reader.root(|reader| Data::deserialize(reader.value()))
    });
    key.map(drop)
}

fn parse<'a, T>(
    text: &'a str,
    offset: usize,
    limits: Limits,
    root: impl FnOnce(Decoder<'a>) -> Result<(T, usize)>,
) -> Result<T> {
    let read = || {
        let mut cursor = Cursor::new(text);
        cursor.skip_blanks()?;
        let (key, len) = root(Decoder::new(cursor, limits))?;
        let mut end = cursor.at(len);
        end.skip_blanks()?;
        if end.at_end() { Ok(key) } else { Err(end.unexpected("the end of the key")) }
    };
    read().map_err(|error| error.embedded_at(offset))
}
