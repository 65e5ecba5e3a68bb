//! JSON text to and from [`Data`], for a `RawValue` in a format that is not JSON.

use super::{Cursor, write_string};
use crate::data::{Data, DataMap};
use crate::error::{Error, Result};
use crate::limits::Nesting;

impl Cursor<'_> {
    /// Reads any value. An integer stays one, whatever its size.
    pub(crate) fn data(&mut self, mut nesting: Nesting) -> Result<Data> {
        let (start, scratch) = (self.at, &mut String::new());
        if self.eat_word("[") {
            nesting.enter()?;
            let mut items = Vec::new();
            while self.next_element(items.is_empty())? {
                items.push(self.data(nesting).map_err(|error| error.at_index(items.len()))?);
            }
            return Ok(Data::Seq(items));
        }
        if self.eat_word("{") {
            nesting.enter()?;
            let mut entries = DataMap::new();
            while self.next_key(entries.is_empty())? {
                let key = self.string(scratch)?;
                self.colon()?;
                entries.insert(&*key, self.data(nesting).map_err(|error| error.at_name(&key))?);
            }
            return Ok(Data::Map(entries));
        }
        if self.peek() == Some(b'"') {
            return Ok(self.string(scratch)?.into_cow().into());
        }
        self.skip_scalar()?;
        match &self.text[start..self.at] {
            "null" => Ok(Data::Null),
            word @ ("true" | "false") => Ok(Data::Bool(word == "true")),
            number => Data::from_json_number(number),
        }
    }
}

/// Appends `value` as compact JSON. Rich values take their plain forms, and a float that is not
/// finite is `null`, as in serde_json.
pub(crate) fn write_data(out: &mut Vec<u8>, value: &Data) -> Result<()> {
    match value {
        Data::Bool(value) => out.extend(value.to_string().bytes()),
        Data::Integer(value) => out.extend(value.to_string().bytes()),
        Data::Float(value) if value.is_finite() => {
            out.extend(zmij::Buffer::new().format_finite(*value).bytes());
        }
        Data::Null | Data::Float(_) => out.extend(b"null"),
        Data::String(text) => write_string(out, text),
        Data::Time(value) => write_string(out, &value.to_string()),
        Data::Duration(value) => write_string(out, &value.to_string()),
        Data::Uuid(value) => write_string(out, &value.to_string()),
        Data::Regex(value) => write_string(out, &value.to_string()),
        Data::Bytes(bytes) => {
            write_list(out, b"[]", bytes, |out, &byte| write_data(out, &byte.into()))?
        }
        Data::Seq(items) | Data::Set(items) => write_list(out, b"[]", items, write_data)?,
        Data::Map(entries) => write_list(out, b"{}", entries.iter(), |out, (key, value)| {
            let start = out.len();
            write_data(out, key)?;
            quote_key(out, start)?;
            out.push(b':');
            write_data(out, value)
        })?,
    }
    Ok(())
}

fn write_list<T>(
    out: &mut Vec<u8>,
    &[open, close]: &[u8; 2],
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut Vec<u8>, T) -> Result<()>,
) -> Result<()> {
    out.push(open);
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.push(b',');
        }
        write(out, item)?;
    }
    out.push(close);
    Ok(())
}

/// Makes a key of the value that was written from `start` on. True if it had to be put in quotes.
#[inline]
pub(crate) fn quote_key(out: &mut Vec<u8>, start: usize) -> Result<bool> {
    match out[start] {
        b'"' => return Ok(false),
        b'[' | b'{' | b'n' => return Err(unfit_key()),
        _ => out.insert(start, b'"'),
    }
    out.push(b'"');
    Ok(true)
}

#[cold]
fn unfit_key() -> Error {
    Error::data("a key in JSON must be a string, a number or a boolean")
}
