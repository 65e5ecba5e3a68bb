//! A key as a step in an error's path.

use super::containers::{Open, Walk};
use crate::data::Data;
use crate::de::{Scalar, Want};
use crate::error::{Error, Result, Segment};
use crate::preszr::wire::{self, Kind, Message, Slot};
use crate::text::json::Cursor;

/// A key that holds more values than this is shown as `…`.
const SHOWN_VALUES: usize = 16;

#[cold]
pub(super) fn key(message: &Message<'_>, map: &Open) -> Segment {
    let mut key = Cursor::new(message.text, map.key as usize);
    Data::key_segment(match map.walk {
        Walk::Entries => value(message, &mut key, &mut { SHOWN_VALUES }),
        _ => text(key),
    })
}

fn text(mut string: Cursor<'_>) -> Result<Data> {
    string.string(&mut String::new()).map(|text| Data::from(&*text))
}

fn value<'a>(message: &Message<'a>, slot: &mut Cursor<'a>, room: &mut usize) -> Result<Data> {
    let not_shown = || Error::data("the key is not shown");
    *room = room.checked_sub(1).ok_or_else(not_shown)?;
    let cell = match message.slot(slot)? {
        Slot::Reference(cell) => cell,
        other => {
            return Ok(match super::scalar(other, Want::Any)? {
                Scalar::Bool(value) => value.into(),
                Scalar::U64(value) => value.into(),
                Scalar::I64(value) => value.into(),
                Scalar::Integer(value) => value.into(),
                Scalar::F64(value) => value.into(),
                _ => Data::Null,
            });
        }
    };
    let mut start = message.start(cell);
    match (message.kind(cell), start.peek()) {
        (Kind::Plain, Some(b'"')) => text(start),
        (Kind::Plain, Some(b'[')) => {
            let mut items = Vec::new();
            wire::each_slot(&mut start, |slot| value(message, slot, room).map(|v| items.push(v)))?;
            Ok(Data::Seq(items))
        }
        (Kind::Plain, Some(b'{')) => {
            let mut entries = Vec::new();
            wire::each_property(&mut start, |name, slot| {
                entries.push((text(name)?, value(message, slot, room)?));
                Ok(())
            })?;
            Ok(Data::from_iter(entries))
        }
        _ => Err(not_shown()),
    }
}
