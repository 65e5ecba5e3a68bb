//! Checking one cell against its kind.

use std::ops::Range;

use foldhash::HashMap;

use super::header::read_u32;
use super::{
    CellNumber, Kind, MAX_DATE_MILLIS, Message, Slot, ViewKind, each_pair, each_property, each_slot,
};
use crate::error::{Error, Result, clip};
use crate::text::json::{Cursor, Number};

/// A checked cell. Each cursor is at a quote or an opening bracket.
pub(crate) enum Payload<'a> {
    Text(Cursor<'a>),
    Slots(Cursor<'a>),
    Pairs(Cursor<'a>),
    Properties {
        symbols: Option<Cursor<'a>>,
        names: Cursor<'a>,
    },
    /// `flags` is `None` for a bare pattern; see [`write_regexp`](super::write_regexp).
    RegExp {
        source: Cursor<'a>,
        flags: Option<String>,
    },
    Date(Date),
    /// A boolean, a number or null.
    Scalar(Slot<'a>),
    /// A buffer, or a view from before version 2.1; see [`Message::decoded`].
    Bytes(Range<usize>),
    /// `offset` is where `bytes` start in the buffer.
    View {
        buffer: CellNumber,
        offset: usize,
        bytes: Range<usize>,
    },
    /// A symbol or an unsupported value.
    Empty,
}

/// What a JavaScript `Date` holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Date {
    /// Milliseconds since 1970, within ±8.64e15.
    Millis(i64),
    /// An invalid date, written so that JavaScript reads it back as one.
    Invalid,
    /// An invalid date as the reference library writes it. That library reads it back as 1970.
    Null,
}

/// The buffers decoded so far, so that many views of one buffer cost no more than one.
#[derive(Default)]
pub(super) struct Buffers {
    bytes: Vec<u8>,
    ranges: HashMap<CellNumber, (u32, u32)>,
}

/// Whether JavaScript's `RegExp` accepts these flags.
pub(crate) fn are_regexp_flags(flags: &str) -> bool {
    let is_new = |(at, flag)| "dgimsuvy".contains(flag) && !flags[..at].contains(flag);
    flags.char_indices().all(is_new) && !(flags.contains('u') && flags.contains('v'))
}

impl<'a> Message<'a> {
    /// Checks all of a cell. An instance's payload need only be JSON, since a class may have an
    /// encoder of its own; it is described by its looks, and its slots may be invalid.
    pub(crate) fn payload(&mut self, cell: CellNumber) -> Result<Payload<'a>> {
        let (kind, start) = (self.kind(cell), self.start(cell));
        let mut cursor = start;
        let check_slot = |slot: &mut Cursor<'a>| self.slot(slot).map(drop);
        let payload = match (kind, start.peek().unwrap_or_default()) {
            (Kind::Plain | Kind::BoxedString | Kind::Instance, b'"') => {
                cursor.skip_string().map(|()| Payload::Text(start))?
            }
            _ if start.at == self.end(cell) => return Err(start.no_value()),
            (Kind::Instance, _) => self.instance(&mut cursor)?,
            (Kind::Plain, b'{') => self.properties(&mut cursor)?,
            (_, b'{' | b'[') if kind.has_properties() && has_object_first(start) => {
                self.properties(&mut cursor)?
            }
            (Kind::Plain | Kind::Set | Kind::SparseArray, b'[') => {
                each_slot(&mut cursor, check_slot).map(|()| Payload::Slots(start))?
            }
            (Kind::Map, b'[') => {
                each_pair(&mut cursor, check_slot).map(|()| Payload::Pairs(start))?
            }
            (Kind::RegExp, b'"' | b'[') => regexp(&mut cursor)?,
            (Kind::View(view), b'[') if self.has_current_views() => {
                self.view(cell, view, &mut cursor)?
            }
            (Kind::View(view), b'"') if !self.has_current_views() => {
                let bytes = self.buffer(cell)?;
                if !bytes.len().is_multiple_of(view.element_size()) {
                    return Err(self.misfit(cell, "a whole number of elements"));
                }
                return Ok(Payload::Bytes(bytes));
            }
            (Kind::Buffer | Kind::SharedBuffer, _) => return self.buffer(cell).map(Payload::Bytes),
            (Kind::Symbol | Kind::UnknownSymbol | Kind::Unsupported(_), b'0') => {
                cursor.at += 1;
                Payload::Empty
            }
            (Kind::Date | Kind::BoxedBoolean | Kind::BoxedNumber, _) => {
                let payload = self.slot(&mut cursor).ok().and_then(|slot| scalar(kind, slot));
                payload.ok_or_else(|| self.misfit(cell, self.expected(kind)))?
            }
            _ => return Err(self.misfit(cell, self.expected(kind))),
        };
        self.check_end(cell, cursor).map(|()| payload)
    }

    fn expected(&self, kind: Kind) -> &'static str {
        match kind {
            Kind::Map => "an array of pairs",
            Kind::Set => "an array",
            Kind::RegExp => "a string, or an array of two",
            Kind::Date => "whole milliseconds within ±8.64e15",
            Kind::BoxedBoolean => "a boolean",
            Kind::BoxedString => "a string",
            Kind::BoxedNumber => "a number",
            Kind::View(_) if self.has_current_views() => "`[buffer, offset, length]`",
            Kind::View(_) => "base64 text",
            Kind::Symbol | Kind::UnknownSymbol | Kind::Unsupported(_) => "`0`",
            _ if kind.has_properties() => "an object, or an array of two",
            _ => "a string, an array or an object",
        }
    }

    #[cold]
    fn misfit(&self, cell: CellNumber, expected: &str) -> Error {
        let name = match self.kind(cell) {
            Kind::Plain => "not in the key map",
            kind => kind.name(),
        };
        let message = format!("cell {cell} ({name}) must hold {expected}");
        Error::syntax(message, self.start(cell).at)
    }

    /// Checks an object of slots, or `[by symbol, by name]`.
    fn properties(&self, cursor: &mut Cursor<'a>) -> Result<Payload<'a>> {
        let form = |cursor: &Cursor<'_>| {
            cursor.unexpected("properties of the form `[{symbols}, {names}]`", "an object")
        };
        let mut symbols = None;
        if cursor.eat(b'[') {
            cursor.skip_blank();
            symbols = Some(*cursor);
            each_property(cursor, |key, value| {
                self.symbol_key(key)?;
                self.slot(value).map(drop)
            })?;
            if !cursor.eat(b',') || cursor.skip_blank() != Some(b'{') {
                return Err(form(cursor));
            }
        }
        let names = *cursor;
        each_property(cursor, |_, value| self.slot(value).map(drop))?;
        if symbols.is_some() && !cursor.eat(b']') {
            return Err(form(cursor));
        }
        Ok(Payload::Properties { symbols, names })
    }

    /// The symbol that a key among an object's symbol properties refers to.
    pub(crate) fn symbol_key(&self, mut key: Cursor<'a>) -> Result<CellNumber> {
        let offset = key.at;
        match self.slot(&mut key)? {
            // The cells past a fault are unknown, and get the benefit of the doubt.
            Slot::Reference(cell) if self.kind(cell).is_symbol() || cell > self.last_cell() => {
                Ok(cell)
            }
            _ => Err(Error::syntax("a symbol key must refer to a symbol", offset)),
        }
    }

    /// An instance's properties, if its payload is one that the default encoder could have written.
    pub(crate) fn default_payload(&self, cell: CellNumber) -> Option<Payload<'a>> {
        let mut start = self.start(cell);
        let payload = has_object_first(start).then(|| self.properties(&mut start).ok())??;
        let is_empty = |mut object: Cursor<'a>| object.eat(b'{') && object.eat(b'}');
        match payload {
            Payload::Properties { symbols: Some(symbols), .. } if is_empty(symbols) => None,
            _ => Some(payload),
        }
    }

    fn instance(&self, cursor: &mut Cursor<'a>) -> Result<Payload<'a>> {
        let mut start = *cursor;
        cursor.skip_value()?;
        Ok(match start.peek() {
            Some(b'{') => Payload::Properties { symbols: None, names: start },
            Some(b'[') if has_object_first(start) => {
                self.properties(&mut start.clone()).unwrap_or(Payload::Slots(start))
            }
            Some(b'[') => Payload::Slots(start),
            _ => Payload::Scalar(self.slot(&mut start)?),
        })
    }

    fn view(
        &mut self,
        cell: CellNumber,
        kind: ViewKind,
        cursor: &mut Cursor<'a>,
    ) -> Result<Payload<'a>> {
        let misfit = |message: &Self| message.misfit(cell, message.expected(Kind::View(kind)));
        cursor.at += 1;
        cursor.skip_blank();
        let buffer = match self.slot(cursor)? {
            Slot::Reference(buffer @ 1..)
                if buffer < cell
                    && matches!(self.kind(buffer), Kind::Buffer | Kind::SharedBuffer) =>
            {
                buffer
            }
            _ => return Err(self.misfit(cell, "a reference to a buffer that comes before it")),
        };
        let mut next_number = |what| match cursor.next_element(false)? {
            true => read_u32(cursor, what).map(|number| number as usize),
            false => Err(misfit(self)),
        };
        let (offset, len) = (next_number("a view's offset")?, next_number("a view's length")?);
        if !cursor.eat(b']') {
            return Err(misfit(self));
        }
        let whole = self.buffer(buffer)?;
        let viewed = kind.range(offset, len, whole.len()).map_err(|fault| {
            Error::syntax(format_args!("cell {cell}: {fault}"), self.start(cell).at)
        })?;
        let bytes = whole.start + viewed.start..whole.start + viewed.end;
        Ok(Payload::View { buffer, offset, bytes })
    }

    /// Checks a cell of base64 text, and decodes it unless that has been done.
    fn buffer(&mut self, cell: CellNumber) -> Result<Range<usize>> {
        if let Some(&(start, end)) = self.buffers.ranges.get(&cell) {
            return Ok(start as usize..end as usize);
        }
        let (mut cursor, mut scratch) = (self.start(cell), String::new());
        let start = self.buffers.bytes.len();
        let is_base64 = cursor.peek() == Some(b'"') && {
            let text = cursor.string(&mut scratch)?;
            self.check_end(cell, cursor)?;
            base64_simd::STANDARD.decode_append(&*text, &mut self.buffers.bytes).is_ok()
        };
        if !is_base64 {
            return Err(self.misfit(cell, "padded base64 text"));
        }
        let end = self.buffers.bytes.len();
        self.buffers.ranges.insert(cell, (start as u32, end as u32));
        Ok(start..end)
    }

    /// The bytes that a payload's range stands for.
    #[inline]
    pub(crate) fn decoded(&self, range: Range<usize>) -> &[u8] {
        &self.buffers.bytes[range]
    }
}

impl ViewKind {
    /// The bytes that a view covers in its buffer, or what is wrong with it.
    pub(crate) fn range(
        self,
        offset: usize,
        len: usize,
        buffer_len: usize,
    ) -> std::result::Result<Range<usize>, String> {
        let (name, size) = (self.name(), self.element_size());
        let end = len.saturating_mul(size).saturating_add(offset);
        if !offset.is_multiple_of(size) {
            Err(format!("the {name} starts at byte {offset}, which is not a multiple of {size}"))
        } else if end > buffer_len {
            Err(format!("the {name} ends at byte {end}, past its buffer of {buffer_len} bytes"))
        } else {
            Ok(offset..end)
        }
    }
}

/// Whether the cursor is at an object, or at an array that begins with one.
fn has_object_first(mut cursor: Cursor<'_>) -> bool {
    cursor.eat(b'[');
    cursor.skip_blank() == Some(b'{')
}

fn scalar(kind: Kind, slot: Slot<'_>) -> Option<Payload<'_>> {
    let date = match (kind, &slot) {
        (Kind::BoxedBoolean, Slot::Bool(_)) | (Kind::BoxedNumber, Slot::Number(_) | Slot::Null) => {
            return Some(Payload::Scalar(slot));
        }
        (Kind::Date, Slot::Null) => Date::Null,
        (Kind::Date, &Slot::Number(number)) => match number {
            Number::U64(millis) => Date::Millis(millis.try_into().ok()?),
            Number::I64(millis) => Date::Millis(millis),
            Number::F64(millis) if !millis.is_finite() => Date::Invalid,
            Number::F64(millis) if millis.fract() == 0.0 => Date::Millis(millis as i64),
            Number::F64(_) | Number::Big(_) => return None,
        },
        _ => return None,
    };
    let is_too_far = matches!(date, Date::Millis(ms) if ms.unsigned_abs() > MAX_DATE_MILLIS);
    (!is_too_far).then_some(Payload::Date(date))
}

fn regexp<'a>(cursor: &mut Cursor<'a>) -> Result<Payload<'a>> {
    let form = |cursor: &Cursor<'_>| {
        cursor.unexpected("a RegExp of the form `[source, flags]`", "a RegExp")
    };
    let has_flags = cursor.eat(b'[');
    if cursor.skip_blank() != Some(b'"') {
        return Err(form(cursor));
    }
    let source = *cursor;
    cursor.skip_string()?;
    if !has_flags {
        return Ok(Payload::RegExp { source, flags: Some(String::new()) });
    }
    if !cursor.eat(b',') || cursor.skip_blank() != Some(b'"') {
        return Err(form(cursor));
    }
    let offset = cursor.at;
    let flags = cursor.string(&mut String::new())?.to_owned();
    if !are_regexp_flags(&flags) {
        return Err(Error::syntax(format_args!("invalid RegExp flags {:?}", clip(&flags)), offset));
    }
    if !cursor.eat(b']') {
        return Err(form(cursor));
    }
    Ok(Payload::RegExp { source, flags: Some(flags).filter(|flags| !flags.is_empty()) })
}
