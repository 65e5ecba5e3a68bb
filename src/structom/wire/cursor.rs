//! Reading typeids and scalar bodies, with every check that the format asks for.

use super::{NULL, Part, Typeid, id, is_simple};
use crate::data::{Integer, SignedDuration, Timestamp, Uuid};
use crate::de::{Piece, Scalar};
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::primitives::leb128::{self, Fault};
use crate::structom::conventions;

/// A place in a document.
#[derive(Clone, Copy)]
pub(in crate::structom) struct Cursor<'a> {
    /// What may be read next: a part of `input`.
    pub rest: &'a [u8],
    /// Whether `rest` ends with a declared field, so that running out is no cut-off document.
    pub in_field: bool,
    input: &'a [u8],
    pub max_depth: usize,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub fn new(input: &'a [u8], max_depth: usize) -> Self {
        Cursor { rest: input, in_field: false, input, max_depth }
    }

    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.rest.as_ptr().addr() - self.input.as_ptr().addr()
    }

    /// A cursor at an offset that this one has passed.
    pub fn back_at(&self, offset: usize) -> Self {
        Cursor::new(self.input, self.max_depth).advanced(offset)
    }

    #[inline]
    pub fn advanced(mut self, len: usize) -> Self {
        self.rest = &self.rest[len..];
        self
    }

    #[cold]
    fn ran_out(&self, part: Part) -> Error {
        let end = self.offset() + self.rest.len();
        if self.in_field {
            Error::syntax(format_args!("{part} runs past the end of its field"), end)
        } else {
            Error::eof(part, end)
        }
    }

    #[cold]
    pub fn too_deep(&self) -> Error {
        Error::over_limit(Limit::Depth, self.max_depth as u64).at_offset(self.offset())
    }

    #[inline]
    pub fn take(&mut self, len: usize, part: Part) -> Result<&'a [u8]> {
        let (taken, rest) = self.rest.split_at_checked(len).ok_or_else(|| self.ran_out(part))?;
        self.rest = rest;
        Ok(taken)
    }

    #[inline]
    fn fixed<const N: usize>(&mut self, id: u8) -> Result<[u8; N]> {
        let (body, rest) =
            self.rest.split_first_chunk().ok_or_else(|| self.ran_out(Part::Body(id)))?;
        self.rest = rest;
        Ok(*body)
    }

    #[inline(always)]
    fn varint<T>(&mut self, read: std::result::Result<(T, usize), Fault>, part: Part) -> Result<T> {
        match read {
            Ok((value, len)) => {
                *self = self.advanced(len);
                Ok(value)
            }
            Err(Fault::Truncated) => Err(self.ran_out(part)),
            Err(fault) => Err(fault.at(self.offset(), self.input.len())),
        }
    }

    #[inline]
    pub fn vuint(&mut self, part: Part) -> Result<u64> {
        self.varint(leb128::read_unsigned(self.rest), part)
    }

    #[inline]
    fn vint(&mut self) -> Result<i64> {
        self.varint(leb128::read_signed(self.rest), Part::Body(id::VINT))
    }

    /// A count, which is only a claim. Every body takes a byte, so a false one runs out of input.
    #[inline]
    pub fn count(&mut self, part: Part) -> Result<usize> {
        self.vuint(part).map(|count| count.try_into().unwrap_or(usize::MAX))
    }

    /// A byte count and that many bytes.
    #[inline]
    pub fn counted(&mut self, part: Part) -> Result<&'a [u8]> {
        let len = self.count(part)?;
        self.take(len, part)
    }

    /// `bytes`, which the cursor has just passed, as text.
    #[inline]
    pub fn text(&self, bytes: &'a [u8]) -> Result<&'a str> {
        crate::primitives::utf8::check(bytes).ok_or_else(|| {
            let valid = str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len);
            Error::syntax("a string is not valid UTF-8", self.offset() - bytes.len() + valid)
        })
    }

    /// `bytes`, which the cursor has just passed, as a bint.
    pub fn integer(&self, bytes: &[u8]) -> Result<Integer> {
        Integer::from_signed_bytes_le(bytes)
            .map_err(|error| error.at_offset(self.offset() - bytes.len()))
    }

    #[inline]
    pub fn str(&mut self) -> Result<&'a str> {
        let bytes = self.counted(Part::Body(id::STR))?;
        self.text(bytes)
    }

    fn bint(&mut self) -> Result<Integer> {
        let bytes = self.counted(Part::Body(id::BINT))?;
        self.integer(bytes)
    }

    #[inline]
    fn bool(&mut self) -> Result<bool> {
        match self.fixed(id::BOOL)? {
            [byte @ (0 | 1)] => Ok(byte == 1),
            [byte] => Err(Error::syntax(
                format_args!("invalid bool 0x{byte:02x}, expected 0 or 1"),
                self.offset() - 1,
            )),
        }
    }

    fn inst(&mut self) -> Result<Timestamp> {
        self.fixed(id::INST).map(i64::from_le_bytes).map(Timestamp::from_unix_millis)
    }

    fn inst_n(&mut self) -> Result<Timestamp> {
        let millis = i64::from_le_bytes(self.fixed(id::INST_N)?);
        let (at, nanos) = (self.offset(), u32::from_le_bytes(self.fixed(id::INST_N)?));
        conventions::inst_from_parts(millis, nanos).ok_or_else(|| {
            let message = format_args!("an instN has {nanos} nanoseconds within one millisecond");
            Error::syntax(message, at)
        })
    }

    fn dur(&mut self) -> Result<SignedDuration> {
        self.fixed(id::DUR).map(i64::from_le_bytes).map(conventions::dur_from_nanos)
    }

    /// The body of the scalar type `id`.
    #[inline(always)]
    pub fn scalar(&mut self, id: u8) -> Result<Scalar<'a, 'static>> {
        Ok(match id {
            id::STR => Scalar::Str(Piece::Input(self.str()?)),
            id::VUINT => Scalar::U64(self.vuint(Part::Body(id))?),
            id::F64 => Scalar::F64(f64::from_le_bytes(self.fixed(id)?)),
            _ => return self.other_scalar(id),
        })
    }

    fn other_scalar(&mut self, id: u8) -> Result<Scalar<'a, 'static>> {
        Ok(match id {
            id::BOOL => Scalar::Bool(self.bool()?),
            id::U8 => Scalar::U64(u8::from_le_bytes(self.fixed(id)?).into()),
            id::U16 => Scalar::U64(u16::from_le_bytes(self.fixed(id)?).into()),
            id::U32 => Scalar::U64(u32::from_le_bytes(self.fixed(id)?).into()),
            id::U64 => Scalar::U64(u64::from_le_bytes(self.fixed(id)?)),
            id::I8 => Scalar::I64(i8::from_le_bytes(self.fixed(id)?).into()),
            id::I16 => Scalar::I64(i16::from_le_bytes(self.fixed(id)?).into()),
            id::I32 => Scalar::I64(i32::from_le_bytes(self.fixed(id)?).into()),
            id::I64 => Scalar::I64(i64::from_le_bytes(self.fixed(id)?)),
            id::VINT => Scalar::I64(self.vint()?),
            id::F32 => Scalar::F32(f32::from_le_bytes(self.fixed(id)?)),
            id::BINT | id::PUBLISHED_BINT => Scalar::Integer(self.bint()?),
            id::INST => Scalar::Time(self.inst()?),
            id::INST_N => Scalar::Time(self.inst_n()?),
            id::DUR => Scalar::Duration(self.dur()?),
            id::UUID => Scalar::Uuid(Uuid::from_bytes(self.fixed(id)?)),
            _ => return Err(unknown_id(id, self.offset())),
        })
    }

    /// Passes over redundant `any` ids and returns their number. Each after the first takes a level.
    #[inline]
    pub fn redundant_anys(&mut self) -> Result<usize> {
        let mut count = 0;
        while let [id::ANY, rest @ ..] = self.rest {
            if count > self.max_depth {
                return Err(self.too_deep());
            }
            (self.rest, count) = (rest, count + 1);
        }
        Ok(count)
    }

    /// Passes over the word of a null marker, if it follows. Its `any` ids have been read.
    #[inline]
    pub fn null_word(&mut self) -> bool {
        match self.rest.strip_prefix(&NULL[1..]) {
            Some(rest) => {
                self.rest = rest;
                true
            }
            None => self.rest.starts_with(&[id::STR, 0x84]) && self.padded_null_word(),
        }
    }

    #[cold]
    fn padded_null_word(&mut self) -> bool {
        let mut ahead = self.advanced(1);
        let found = ahead.str().is_ok_and(|word| word == conventions::NULL_WORD);
        if found {
            *self = ahead;
        }
        found
    }

    #[inline]
    pub fn typeid(&mut self) -> Result<Typeid<'a>> {
        let (mut ahead, mut levels) = (*self, 0);
        loop {
            let (at, id) = (ahead.offset(), ahead.take(1, Part::Typeid)?[0]);
            match id {
                _ if is_simple(id) => break,
                id::ARR | id::MAP if levels >= self.max_depth.max(1) => {
                    return Err(ahead.too_deep());
                }
                id::ARR => {}
                id::MAP => drop(ahead.key_id()?),
                _ => return Err(unknown_id(id, at)),
            }
            levels += 1;
        }
        self.take(ahead.offset() - self.offset(), Part::Typeid).map(Typeid)
    }

    /// The typeid of a map's key, or of all its keys.
    #[inline]
    pub fn key_id(&mut self) -> Result<u8> {
        let at = self.offset();
        match self.take(1, Part::Typeid)?[0] {
            id if is_simple(id) => Ok(id),
            id::ARR | id::MAP => Err(Error::syntax("a map key cannot be an array or a map", at)),
            id => Err(unknown_id(id, at)),
        }
    }
}

#[cold]
fn unknown_id(id: u8, offset: usize) -> Error {
    Error::syntax(format_args!("unknown type id 0x{id:02x}"), offset)
}
