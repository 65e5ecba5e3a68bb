//! Reading slots, and the containers that hold them.

use std::borrow::Cow;

use super::number::{ZEROS, parse_index};
use super::{CellNumber, Key, Kind, Message};
use crate::error::{Error, Result, clip};
use crate::text::json::{Cursor, Number};

/// An array element, a property's value, a Set member, or a Map's key or value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Slot<'a> {
    Null,
    Undefined,
    Bool(bool),
    /// Here a float may be NaN or infinite.
    Number(Number<'a>),
    /// Its sign and digits.
    BigInt(Cow<'a, str>),
    /// To a cell that exists.
    Reference(CellNumber),
}

/// The nearest float to the digits of a [`Number::Big`].
pub(crate) fn to_f64(digits: &str) -> f64 {
    fast_float2::parse(digits).unwrap_or(f64::INFINITY)
}

/// The number in a reference of up to seven digits at `at`, and where the reference ends. It
/// declines near the end of the text, and does not check that the cell exists.
#[inline(always)]
pub(crate) fn peek_reference(text: &[u8], at: usize) -> Option<(CellNumber, usize)> {
    let [b'"', rest @ ..] = text.get(at..)?.first_chunk::<9>()? else { return None };
    let digits = u64::from_le_bytes(*rest) ^ ZEROS;
    let above_nine = (digits.wrapping_add(0x7676_7676_7676_7676) | digits) & 0x8080_8080_8080_8080;
    let len = above_nine.trailing_zeros() as usize / 8;
    if !(b'1'..=b'9').contains(&rest[0]) || rest.get(len) != Some(&b'"') {
        return None;
    }
    // Each step joins neighbouring lanes into one of twice the width.
    let ones = digits << (64 - 8 * len);
    let twos = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some(((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as CellNumber, at + len + 2))
}

impl<'a> Message<'a> {
    #[inline]
    pub(crate) fn slot(&self, cursor: &mut Cursor<'a>) -> Result<Slot<'a>> {
        match cursor.peek() {
            Some(b'"') => match peek_reference(cursor.text.as_bytes(), cursor.at) {
                Some((cell, end)) if cell <= self.last_reference => {
                    cursor.at = end;
                    Ok(Slot::Reference(cell))
                }
                _ => self.quoted_slot(cursor),
            },
            Some(b'-' | b'0'..=b'9') => {
                let offset = cursor.at;
                match cursor.number()? {
                    Number::Big(digits) if to_f64(digits).is_infinite() => {
                        Err(Error::syntax("number out of range", offset))
                    }
                    number => Ok(Slot::Number(number)),
                }
            }
            Some(b'n') => cursor.word("null").map(|()| Slot::Null),
            Some(b't') => cursor.word("true").map(|()| Slot::Bool(true)),
            Some(b'f') => cursor.word("false").map(|()| Slot::Bool(false)),
            Some(b'[' | b'{') => Err(self.bad_slot(
                "an array or object must be a cell of its own, with a reference in its place",
                cursor.at,
            )),
            _ => Err(cursor.no_value()),
        }
    }

    fn quoted_slot(&self, cursor: &mut Cursor<'a>) -> Result<Slot<'a>> {
        let offset = cursor.at;
        let text = cursor.string(&mut String::new())?.into_cow();
        let float = |value| Ok(Slot::Number(Number::F64(value)));
        match (&*text, parse_index(&text)) {
            (_, Some(cell)) if (1..=self.last_reference).contains(&cell) => {
                Ok(Slot::Reference(cell))
            }
            (_, Some(cell)) => {
                let fault = match self.last_cell() {
                    0 => format!("the reference to cell {cell} has no message around it"),
                    last => format!("a reference names cell {cell}, but the cells are 1 to {last}"),
                };
                Err(self.bad_slot(&fault, offset))
            }
            ("-", _) => Ok(Slot::Undefined),
            ("-0", _) => float(-0.0),
            ("NaN", _) => float(f64::NAN),
            ("Infinity", _) => float(f64::INFINITY),
            ("-Infinity", _) => float(f64::NEG_INFINITY),
            (token, _) if is_big_int(token) => Ok(Slot::BigInt(match text {
                Cow::Borrowed(token) => Cow::Borrowed(&token[1..]),
                Cow::Owned(token) => Cow::Owned(token[1..].to_owned()),
            })),
            (other, _) => Err(self.bad_slot(
                &format!(
                    "the string {:?} is neither a reference to a cell nor one of preszr's scalars",
                    clip(other)
                ),
                offset,
            )),
        }
    }

    #[cold]
    fn bad_slot(&self, fault: &str, offset: usize) -> Error {
        let cell = self.cell_at(offset);
        match self.kind(cell) {
            Kind::Instance => self.custom_payload(cell, fault).at_offset(offset),
            _ => Error::syntax(fault, offset),
        }
    }

    /// The error for an instance whose payload a type cannot read.
    #[cold]
    pub(crate) fn custom_payload(&self, cell: CellNumber, fault: &str) -> Error {
        Error::data(format_args!(
            "the class `{}` has a custom payload, which only `preszr::model` can read: {fault}",
            self.class_name(cell).unwrap_or_default().escape_debug()
        ))
    }

    /// The key of an instance or a registered symbol, or the name of an overridden built-in.
    pub(crate) fn class_name(&self, cell: CellNumber) -> Option<String> {
        let built_in = || Some(Kind::from_index(self.overridden(cell)?)?.name().to_owned());
        self.key(cell).map(Key::shortened).or_else(built_in)
    }
}

fn is_big_int(token: &str) -> bool {
    match token.as_bytes() {
        b"B0" => true,
        [b'B', b'1'..=b'9', rest @ ..] | [b'B', b'-', b'1'..=b'9', rest @ ..] => {
            rest.iter().all(u8::is_ascii_digit)
        }
        _ => false,
    }
}

/// Lets `read` take each element of the array whose bracket is at the cursor.
#[inline]
pub(crate) fn each_slot<'a>(
    cursor: &mut Cursor<'a>,
    mut read: impl FnMut(&mut Cursor<'a>) -> Result<()>,
) -> Result<()> {
    cursor.at += 1;
    let mut first = true;
    while cursor.next_element(std::mem::take(&mut first))? {
        read(cursor)?;
    }
    Ok(())
}

/// Lets `read` take the value of each property of the object whose bracket is at the cursor. It
/// is also given a cursor at the key.
#[inline]
pub(crate) fn each_property<'a>(
    cursor: &mut Cursor<'a>,
    mut read: impl FnMut(Cursor<'a>, &mut Cursor<'a>) -> Result<()>,
) -> Result<()> {
    cursor.at += 1;
    let mut first = true;
    while cursor.next_key(std::mem::take(&mut first))? {
        let key = *cursor;
        cursor.skip_string()?;
        cursor.colon()?;
        read(key, cursor)?;
    }
    Ok(())
}

/// Lets `read` take the keys and values of the Map whose bracket is at the cursor, in turn.
pub(crate) fn each_pair<'a>(
    cursor: &mut Cursor<'a>,
    mut read: impl FnMut(&mut Cursor<'a>) -> Result<()>,
) -> Result<()> {
    each_slot(cursor, |pair| {
        pair_mark(pair, b'[')?;
        read(pair)?;
        pair_mark(pair, b',')?;
        read(pair)?;
        pair_mark(pair, b']')
    })
}

/// Passes over a bracket or the comma of a Map's entry, with the white space around it.
#[inline(always)]
pub(crate) fn pair_mark(cursor: &mut Cursor<'_>, mark: u8) -> Result<()> {
    if !cursor.eat(mark) {
        return Err(cursor.unexpected("a Map entry of the form `[key, value]`", "a Map"));
    }
    cursor.skip_blank();
    Ok(())
}
