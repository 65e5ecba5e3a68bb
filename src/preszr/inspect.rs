//! The outline of a document: the parts of its header, its cells, and their slots.

use std::borrow::Cow;

use super::Options;
use super::model::JsString;
use super::wire::{self, CellNumber, Date, Kind, Message, Payload, Slot};
use crate::data::Timestamp;
use crate::de::check_end;
use crate::error::{Result, clip};
use crate::inspect::{Outline, Outliner};
use crate::text::json::Cursor;

/// Lists the header's parts and then each cell with its slots, in wire order. References are not
/// followed, so no limit applies. For a damaged document it lists all that comes before the fault.
///
/// ```
/// use polywire::preszr::{self, Options};
///
/// let outline = preszr::inspect(br#"[["2",[],{"2":11},{},1],{"at":"2"},0]"#, &Options::new());
/// let date = outline.entries.last().unwrap();
/// assert_eq!((date.offset, &*date.label, &*date.kind), (35, "#2", "Date"));
/// assert_eq!(date.detail, "1970-01-01T00:00:00.000Z");
/// assert!(outline.error.is_none());
/// ```
pub fn inspect(bytes: &[u8], _options: &Options) -> Outline {
    Outline::of_text(bytes, outline)
}

fn outline(text: &str, outliner: &mut Outliner) -> Result<()> {
    let mut cursor = Cursor::new(text, 0);
    let is_message = cursor.skip_blank() == Some(b'[');
    let opened = Message::open(text);
    if !is_message {
        let message = opened?;
        Lister { message: &message, outliner }.slot(&mut cursor, String::new())?;
        return check_end::<Options>(text.as_bytes(), message.len);
    }
    outliner.open(cursor.at, "message");
    cursor.at += 1;
    let header = list_header(cursor, outliner);
    match opened {
        Ok(mut message) => {
            list_cells(&mut message, outliner)?;
            if let Some(entry) = outliner.close(message.len) {
                entry.detail = format!("{} cells", message.last_cell());
            }
            check_end::<Options>(text.as_bytes(), message.len)
        }
        Err(error) => {
            if let (Ok(()), Some(mut message)) = (header, Message::salvage(text)) {
                list_cells(&mut message, outliner)?;
                let last = message.last_cell();
                if text.as_bytes().get(message.end(last)) == Some(&b',') {
                    Lister { message: &message, outliner }.damaged_cell(last + 1);
                }
            }
            Err(error)
        }
    }
}

fn list_header(mut cursor: Cursor<'_>, outliner: &mut Outliner) -> Result<()> {
    if cursor.skip_blank() != Some(b'[') {
        return Err(cursor.no_value());
    }
    outliner.open(cursor.at, "header");
    let mut names = ["version", "key list", "key map", "metadata", "root"].into_iter();
    wire::each_slot(&mut cursor, |part| {
        let start = part.at;
        let entry = outliner.open(start, names.next().unwrap_or("extra"));
        part.skip_value()?;
        entry.detail = clip(&wire::compact(&part.text[start..part.at])).into_owned();
        outliner.close(part.at);
        Ok(())
    })?;
    outliner.close(cursor.at);
    Ok(())
}

fn list_cells(message: &mut Message<'_>, outliner: &mut Outliner) -> Result<()> {
    for cell in 1..=message.last_cell() {
        let payload = message.payload(cell);
        let mut lister = Lister { message, outliner };
        match payload {
            Ok(payload) => lister.cell(cell, payload)?,
            Err(error) => {
                lister.damaged_cell(cell);
                return Err(error);
            }
        }
    }
    Ok(())
}

struct Lister<'l, 'a> {
    message: &'l Message<'a>,
    outliner: &'l mut Outliner,
}

impl<'a> Lister<'_, 'a> {
    fn open_cell(&mut self, cell: CellNumber) -> Cursor<'a> {
        let start = self.message.start(cell);
        let kind = match (self.message.kind(cell), start.peek()) {
            (Kind::Plain, Some(b'"')) => "string",
            (Kind::Plain, Some(b'[')) => "Array",
            (Kind::Plain, Some(b'{')) => "Object",
            (kind, _) => kind.name(),
        };
        self.outliner.open(start.at, kind).label = format!("#{cell}");
        start
    }

    fn cell(&mut self, cell: CellNumber, payload: Payload<'a>) -> Result<()> {
        let start = self.open_cell(cell);
        let text = start.text[start.at..self.message.end(cell)].trim_ascii_end();
        let key = self.message.class_name(cell);
        let is_instance = self.message.kind(cell) == Kind::Instance;
        let payload = if is_instance { self.message.default_payload(cell) } else { Some(payload) };
        let summary = match &payload {
            Some(Payload::Date(Date::Millis(millis))) => {
                Some(format!("{:.3}", Timestamp::from_unix_millis(*millis)))
            }
            Some(Payload::Date(_)) => Some("invalid".to_owned()),
            Some(Payload::Bytes(bytes)) => Some(format!("{} bytes", bytes.len())),
            Some(Payload::View { buffer, offset, bytes }) => {
                Some(format!("{} bytes of #{buffer} from offset {offset}", bytes.len()))
            }
            Some(Payload::Text(_) | Payload::RegExp { .. } | Payload::Scalar(_)) | None => {
                Some(clip(&wire::compact(text)).into_owned())
            }
            Some(_) => None,
        };
        if let Some(payload) = payload {
            self.members(payload)?;
        }
        if let Some(entry) = self.outliner.close(start.at + text.len()) {
            entry.detail = Vec::from_iter(key.into_iter().chain(summary)).join(" ");
        }
        Ok(())
    }

    /// Lists the slots before the fault, and leaves the cell open.
    fn damaged_cell(&mut self, cell: CellNumber) {
        let start = self.open_cell(cell);
        // The caller has the error already.
        let _ = match (self.message.kind(cell), start.peek()) {
            (Kind::Map, Some(b'[')) => self.members(Payload::Pairs(start)),
            (_, Some(b'[')) => self.members(Payload::Slots(start)),
            (_, Some(b'{')) => self.members(Payload::Properties { symbols: None, names: start }),
            _ => Ok(()),
        };
    }

    fn members(&mut self, payload: Payload<'a>) -> Result<()> {
        let mut positions = 0_usize..;
        let mut next_position = || positions.next().unwrap_or_default();
        match payload {
            Payload::Slots(mut start) => {
                wire::each_slot(&mut start, |slot| self.slot(slot, next_position().to_string()))
            }
            Payload::Pairs(mut start) => wire::each_pair(&mut start, |slot| {
                let position = next_position();
                self.slot(slot, format!("{} {}", ["key", "value"][position % 2], position / 2))
            }),
            Payload::Properties { symbols, mut names } => {
                if let Some(mut symbols) = symbols {
                    wire::each_property(&mut symbols, |key, slot| {
                        self.slot(slot, format!("[#{}]", self.message.symbol_key(key)?))
                    })?;
                }
                wire::each_property(&mut names, |key, slot| {
                    self.slot(slot, clip(&JsString::read(key)?.to_string()).into_owned())
                })
            }
            _ => Ok(()),
        }
    }

    fn slot(&mut self, cursor: &mut Cursor<'a>, label: String) -> Result<()> {
        let start = cursor.at;
        let slot = self.message.slot(cursor)?;
        let written = Cow::Borrowed(cursor.text[start..cursor.at].trim_matches('"'));
        let (kind, detail) = match slot {
            Slot::Null => ("null", "".into()),
            Slot::Undefined => ("undefined", "".into()),
            Slot::Bool(_) => ("boolean", written),
            Slot::Number(_) => ("number", written),
            Slot::BigInt(digits) => ("BigInt", digits),
            Slot::Reference(cell) => ("reference", format!("#{cell}").into()),
        };
        let entry = self.outliner.open(start, kind);
        (entry.label, entry.detail) = (label, clip(&detail).into_owned());
        self.outliner.close(cursor.at);
        Ok(())
    }
}
