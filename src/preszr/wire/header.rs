//! Reading `["2", keys, key map, metadata, root]`.

use foldhash::HashSet;

use super::number::parse_index;
use super::{CellNumber, Key, PLAIN_START};
use crate::error::{Error, Result, clip};
use crate::text::json::Cursor;

/// A header as written. Its cell numbers are not checked against the message.
#[derive(Debug, Default)]
pub(crate) struct Header {
    pub(crate) keys: Vec<Key>,
    /// Sorted by cell. The values are indexes.
    pub(super) key_map: Vec<Entry>,
    /// Sorted by cell. The values are the offsets of JSON values.
    pub(super) metadata: Vec<Entry>,
    /// The root and its offset. Before version 2.1 there is none, and the root is cell 1.
    pub(super) root: Option<(CellNumber, usize)>,
}

/// What the key map or the metadata says of one cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) cell: CellNumber,
    pub(super) value: u32,
    pub(super) offset: u32,
}

impl Header {
    /// Reads from a message's opening bracket to the end of its header.
    pub(super) fn read(cursor: &mut Cursor<'_>) -> Result<Header> {
        if cursor.eat_word(PLAIN_START) {
            return Ok(Header { root: Some((1, cursor.at - 2)), ..Header::default() });
        }
        cursor.at += 1;
        if !cursor.eat(b'[') {
            return Err(cursor.unexpected("a preszr header, which is an array", "the header"));
        }
        let mut header = Header::default();
        check_version(cursor)?;
        enter_part(cursor, b'[', "the key list, an array")?;
        header.keys = read_keys(cursor)?;
        enter_part(cursor, b'{', "the key map, an object")?;
        header.key_map = read_entries(cursor, "key map", |value| read_u32(value, "an index"))?;
        enter_part(cursor, b'{', "the metadata, an object")?;
        header.metadata = read_entries(cursor, "metadata", |value| {
            let offset = value.at as u32;
            value.skip_value().map(|()| offset)
        })?;
        if cursor.next_element(false)? {
            let offset = cursor.at;
            header.root = Some((read_u32(cursor, "the number of the root cell")?, offset));
            // The reference library leaves room for more elements.
            while cursor.next_element(false)? {
                cursor.skip_value()?;
            }
        }
        Ok(header)
    }
}

pub(super) fn find(entries: &[Entry], cell: CellNumber) -> Option<u32> {
    let position = entries.binary_search_by_key(&cell, |entry| entry.cell).ok()?;
    Some(entries[position].value)
}

fn check_version(cursor: &mut Cursor<'_>) -> Result<()> {
    if cursor.skip_blank() != Some(b'"') {
        return Err(cursor.unexpected("the preszr version, which is a string", "the header"));
    }
    let offset = cursor.at;
    match &*cursor.string(&mut String::new())? {
        "2" => Ok(()),
        other => Err(Error::syntax(
            format_args!("preszr version {:?} is not supported, only version \"2\"", clip(other)),
            offset,
        )),
    }
}

fn enter_part(cursor: &mut Cursor<'_>, bracket: u8, part: &str) -> Result<()> {
    if cursor.eat(b',') && cursor.eat(bracket) {
        return Ok(());
    }
    Err(cursor.unexpected(part, "the header"))
}

fn read_keys(cursor: &mut Cursor<'_>) -> Result<Vec<Key>> {
    let (mut keys, mut scratch) = (Vec::new(), String::new());
    if cursor.eat(b']') {
        return Ok(keys);
    }
    let mut seen = HashSet::default();
    while cursor.next_element(keys.is_empty())? {
        if cursor.peek() != Some(b'"') {
            return Err(cursor.unexpected("a key, which is a string", "the header"));
        }
        let offset = cursor.at;
        let text = cursor.string(&mut scratch)?.into_cow();
        let fault = |what| Error::syntax(format_args!("the key {:?} {what}", clip(&text)), offset);
        if !seen.insert(text.clone()) {
            return Err(fault("is listed twice"));
        }
        let key = Key::parse(&text);
        keys.push(key.ok_or_else(|| fault("ends in neither `.S` nor a version `.v0` to `.v999`"))?);
    }
    Ok(keys)
}

fn read_entries(
    cursor: &mut Cursor<'_>,
    part: &str,
    read_value: impl Fn(&mut Cursor<'_>) -> Result<u32>,
) -> Result<Vec<Entry>> {
    let (mut entries, mut scratch) = (Vec::new(), String::new());
    while cursor.next_key(entries.is_empty())? {
        let offset = cursor.at;
        let key = cursor.string(&mut scratch)?;
        let Some(cell) = parse_index(&key) else {
            let message = format!("the {part} has the key {:?}, not a cell's number", clip(&key));
            return Err(Error::syntax(message, offset));
        };
        cursor.colon()?;
        entries.push(Entry { cell, value: read_value(cursor)?, offset: offset as u32 });
    }
    entries.sort_unstable_by_key(|entry| (entry.cell, entry.offset));
    if let Some([_, again]) = entries.array_windows().find(|[a, b]| a.cell == b.cell) {
        let message = format!("the {part} names cell {} twice", again.cell);
        return Err(Error::syntax(message, again.offset as usize));
    }
    Ok(entries)
}

pub(super) fn read_u32(cursor: &mut Cursor<'_>, what: &str) -> Result<u32> {
    let start = *cursor;
    if let Some(value) = cursor.small_u64().and_then(|value| value.try_into().ok()) {
        return Ok(value);
    }
    let mut end = start;
    end.skip_value()?;
    let found = clip(&start.text[start.at..end.at]);
    let message = format!("expected {what} in plain digits below 2^32, found {found:?}");
    Err(Error::syntax(message, start.at))
}
