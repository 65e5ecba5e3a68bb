//! The binary forms' constants and primitives.

mod cursor;
mod fields;
mod skip;

use std::fmt::{self, Display};

pub(super) use self::cursor::Cursor;
pub(super) use self::fields::{RawField, field_header, mlen, short_field, varint_len};
use crate::primitives::leb128;

/// The first byte of a typeid.
pub(super) mod id {
    pub const ANY: u8 = 0x01;
    pub const BOOL: u8 = 0x08;
    pub const U8: u8 = 0x10;
    pub const U16: u8 = 0x11;
    pub const U32: u8 = 0x12;
    pub const U64: u8 = 0x13;
    pub const I8: u8 = 0x14;
    pub const I16: u8 = 0x15;
    pub const I32: u8 = 0x16;
    pub const I64: u8 = 0x17;
    pub const F32: u8 = 0x18;
    pub const F64: u8 = 0x19;
    pub const VUINT: u8 = 0x1c;
    pub const VINT: u8 = 0x1d;
    /// bint in the published specification. The structom crate refuses it.
    pub const PUBLISHED_BINT: u8 = 0x1e;
    pub const BINT: u8 = 0x1f;
    pub const STR: u8 = 0x20;
    pub const ARR: u8 = 0x22;
    pub const MAP: u8 = 0x23;
    pub const INST: u8 = 0x30;
    pub const INST_N: u8 = 0x31;
    pub const DUR: u8 = 0x32;
    pub const UUID: u8 = 0x33;
}

/// The header of a document that names no declaration file.
pub(super) const SCHEMALESS: u8 = 0;

/// The string `null` behind a redundant `any`. One more `any` in front stands for each `Some`.
pub(super) const NULL: [u8; 7] = [id::ANY, id::STR, 4, b'n', b'u', b'l', b'l'];

/// How far a scalar's body, or a field's payload, reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    Fixed(u8),
    Varint,
    /// A vuint, then that many bytes.
    Counted,
}

/// The extent of a scalar's body. `None` for any other id.
#[inline]
pub(super) const fn extent(id: u8) -> Option<Extent> {
    Some(match id {
        id::BOOL | id::U8 | id::I8 => Extent::Fixed(1),
        id::U16 | id::I16 => Extent::Fixed(2),
        id::U32 | id::I32 | id::F32 => Extent::Fixed(4),
        id::U64 | id::I64 | id::F64 | id::INST | id::DUR => Extent::Fixed(8),
        id::INST_N => Extent::Fixed(12),
        id::UUID => Extent::Fixed(16),
        id::VUINT | id::VINT => Extent::Varint,
        id::STR | id::BINT | id::PUBLISHED_BINT => Extent::Counted,
        _ => return None,
    })
}

/// Whether `id` is a whole typeid by itself: a scalar's, or `any`.
#[inline(always)]
pub(super) fn is_simple(id: u8) -> bool {
    const SIMPLE: [bool; 256] = {
        let (mut table, mut id) = ([false; 256], 0);
        while id < table.len() {
            table[id] = id as u8 == id::ANY || extent(id as u8).is_some();
            id += 1;
        }
        table
    };
    SIMPLE[usize::from(id)]
}

/// Calls `$then!` with each type that is a single word: its variant, its id and the word.
macro_rules! simple_types {
    ($then:ident) => {
        $then! {
            Any = ANY, "any";
            Bool = BOOL, "bool";
            U8 = U8, "u8";
            U16 = U16, "u16";
            U32 = U32, "u32";
            U64 = U64, "u64";
            I8 = I8, "i8";
            I16 = I16, "i16";
            I32 = I32, "i32";
            I64 = I64, "i64";
            F32 = F32, "f32";
            F64 = F64, "f64";
            Vuint = VUINT, "vuint";
            Vint = VINT, "vint";
            Bint = BINT, "bint";
            Str = STR, "str";
            Inst = INST, "inst";
            InstN = INST_N, "instN";
            Dur = DUR, "dur";
            Uuid = UUID, "uuid";
        }
    };
}
pub(super) use simple_types;

macro_rules! type_name {
    ($($name:ident = $id:ident, $word:literal;)*) => {
        /// The format's word for the type that `id` begins.
        pub(super) fn type_name(id: u8) -> &'static str {
            match id {
                $(id::$id => $word,)*
                id::PUBLISHED_BINT => "bint",
                id::ARR => "arr",
                id::MAP => "map",
                _ => "any",
            }
        }
    };
}
simple_types!(type_name);

/// A valid typeid. Keys are never containers, so it is a chain of `ARR` and `MAP K` up to a simple id.
#[derive(Clone, Copy)]
pub(super) struct Typeid<'a>(&'a [u8]);

impl<'a> Typeid<'a> {
    pub(super) const ANY: Self = Typeid(&[id::ANY]);

    #[inline]
    pub(super) fn id(self) -> u8 {
        self.0[0]
    }

    /// The type of a map's keys.
    #[inline]
    pub(super) fn key(self) -> u8 {
        self.0[1]
    }

    /// The type of an array's items or of a map's values.
    #[inline]
    pub(super) fn inner(self) -> Self {
        Typeid(&self.0[if self.id() == id::MAP { 2 } else { 1 }..])
    }

    pub(super) fn mentions(self, id: u8) -> bool {
        self.0.contains(&id)
    }

    /// Whether this is `arr<u8>`, which stands for bytes and so takes no level of nesting.
    #[inline]
    pub(super) fn is_bytes(self) -> bool {
        self.0 == [id::ARR, id::U8]
    }
}

/// Appends a byte count and the bytes.
#[inline(always)]
pub(super) fn write_counted(out: &mut Vec<u8>, bytes: &[u8]) {
    leb128::write_unsigned(out, bytes.len() as u64);
    out.extend_from_slice(bytes);
}

/// Replaces the vuint at `at` with `count`, moving what follows if their lengths differ.
#[inline]
pub(super) fn patch_count(out: &mut Vec<u8>, at: usize, count: usize) {
    #[inline(never)]
    fn splice(out: &mut Vec<u8>, at: usize, count: usize) {
        let old_len = leb128::read_unsigned(&out[at..]).map_or(0, |(_, len)| len);
        let end = out.len();
        leb128::write_unsigned(out, count as u64);
        let mut digits = [0; leb128::MAX_LEN];
        let digits = &mut digits[..out.len() - end];
        digits.copy_from_slice(&out[end..]);
        out.copy_within(at + old_len..end, at + digits.len());
        out[at..at + digits.len()].copy_from_slice(digits);
        out.truncate(out.len() - old_len);
    }
    match (&mut out[at], u8::try_from(count)) {
        (old @ ..0x80, Ok(count @ ..0x80)) => *old = count,
        _ => splice(out, at, count),
    }
}

/// What a reader was in the middle of, for an error's message.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Header,
    Typeid,
    Count,
    Field,
    Variant,
    Body(u8),
}

impl Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Part::Header => f.write_str("the header"),
            Part::Typeid => f.write_str("a type id"),
            Part::Count => f.write_str("a count"),
            Part::Field => f.write_str("a field"),
            Part::Variant => f.write_str("a variant's tag"),
            Part::Body(id) => write!(f, "a value of type {}", type_name(*id)),
        }
    }
}
