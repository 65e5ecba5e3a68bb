//! Shortcuts for values that are what the type asks for.
//!
//! Each takes a type's id and the bytes after it, and gives the value and the bytes after that. It
//! declines all else, faults included, and leaves the general path to word the error.

use super::state::{Decoder, Map, Seq};
use crate::de::Kind;
use crate::primitives::{bytes, leb128};
use crate::structom::wire::{NULL, id, is_simple};

type Read<'a, T> = Option<(T, &'a [u8])>;

impl<'a> Decoder<'a, '_> {
    /// The id of the value at the cursor, and the bytes after it.
    #[inline(always)]
    pub(super) fn head(&self) -> Option<(u8, &'a [u8])> {
        match self.at {
            id::ANY => self.cursor.rest.split_first().map(|(&id, body)| (id, body)),
            id => Some((id, self.cursor.rest)),
        }
    }

    #[inline(always)]
    pub(super) fn shortcut<T>(&mut self, read: impl Fn(u8, &'a [u8]) -> Read<'a, T>) -> Option<T> {
        let (id, body) = self.head()?;
        self.advance(read(id, body))
    }

    #[inline(always)]
    pub(super) fn advance<T>(&mut self, read: Read<'a, T>) -> Option<T> {
        let (value, rest) = read?;
        self.cursor.rest = rest;
        Some(value)
    }
}

#[inline(always)]
fn fixed<const N: usize, W, T: From<W>>(body: &[u8], from_bytes: fn([u8; N]) -> W) -> Read<'_, T> {
    body.split_first_chunk().map(|(bytes, rest)| (from_bytes(*bytes).into(), rest))
}

#[inline(always)]
fn vuint(body: &[u8]) -> Read<'_, u64> {
    let (value, len) = leb128::read_unsigned(body).ok()?;
    Some((value, body.get(len..)?))
}

#[inline(always)]
fn count(body: &[u8]) -> Read<'_, usize> {
    #[inline(never)]
    fn long(body: &[u8]) -> Read<'_, usize> {
        let (count, rest) = vuint(body)?;
        Some((count.try_into().ok()?, rest))
    }
    match body {
        [count @ ..0x80, rest @ ..] => Some(((*count).into(), rest)),
        _ => long(body),
    }
}

#[inline(always)]
pub(super) fn kind(id: u8, body: &[u8]) -> Option<Kind> {
    Some(match id {
        id::STR => Kind::Str,
        id::VUINT | id::U8..=id::U64 => Kind::U64,
        id::VINT | id::I8..=id::I64 => Kind::I64,
        id::F64 => Kind::F64,
        id::BOOL => Kind::Bool,
        id::ARR if body.first() != Some(&id::U8) => Kind::Seq,
        id::MAP => Kind::Map,
        id::ANY if body.starts_with(&NULL[1..]) => Kind::Null,
        _ => return None,
    })
}

#[inline(always)]
pub(super) fn bool(id: u8, body: &[u8]) -> Read<'_, bool> {
    match (id, body) {
        (id::BOOL, [byte @ (0 | 1), rest @ ..]) => Some((*byte == 1, rest)),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn unsigned(id: u8, body: &[u8]) -> Read<'_, u64> {
    match id {
        id::VUINT => vuint(body),
        id::U8 => fixed(body, u8::from_le_bytes),
        id::U16 => fixed(body, u16::from_le_bytes),
        id::U32 => fixed(body, u32::from_le_bytes),
        id::U64 => fixed(body, u64::from_le_bytes),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn signed(id: u8, body: &[u8]) -> Read<'_, i64> {
    match id {
        id::VINT => {
            let (value, len) = leb128::read_signed(body).ok()?;
            Some((value, body.get(len..)?))
        }
        id::I8 => fixed(body, i8::from_le_bytes),
        id::I16 => fixed(body, i16::from_le_bytes),
        id::I32 => fixed(body, i32::from_le_bytes),
        id::I64 => fixed(body, i64::from_le_bytes),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn f32(id: u8, body: &[u8]) -> Read<'_, f32> {
    if id == id::F32 { fixed(body, f32::from_le_bytes) } else { None }
}

#[inline(always)]
pub(super) fn f64(id: u8, body: &[u8]) -> Read<'_, f64> {
    if id == id::F64 { fixed(body, f64::from_le_bytes) } else { None }
}

#[inline(always)]
pub(super) fn str(id: u8, body: &[u8]) -> Read<'_, &str> {
    if id != id::STR {
        return None;
    }
    let (len, rest) = count(body)?;
    let (text, rest) = rest.split_at_checked(len)?;
    Some((crate::primitives::utf8::check(text)?, rest))
}

/// A string body that equals `name`, and so needs no check for UTF-8.
#[inline(always)]
pub(super) fn name<'a>(name: &str, body: &'a [u8]) -> Read<'a, ()> {
    let [len @ ..0x80, rest @ ..] = body else { return None };
    let (text, rest) = rest.split_at_checked((*len).into())?;
    bytes::same(text, name.as_bytes()).then_some(((), rest))
}

#[inline(always)]
pub(super) fn seq<'a, 'o>(id: u8, body: &'a [u8]) -> Read<'a, Seq<'a, 'o>> {
    match (id, body) {
        (id::ARR, &[item, ref rest @ ..]) if is_simple(item) => {
            count(rest).map(|(left, rest)| (Seq::simple(left, item), rest))
        }
        _ => None,
    }
}

#[inline(always)]
pub(super) fn map<'a, 'o>(id: u8, body: &'a [u8]) -> Read<'a, Map<'a, 'o>> {
    match (id, body) {
        (id::MAP, &[key, id::ANY, ref rest @ ..]) if is_simple(key) => {
            count(rest).map(|(left, rest)| (Map::simple(left, key, id::ANY), rest))
        }
        _ => None,
    }
}
