//! The framing of a declared struct's fields, which needs no declaration.

use super::{Cursor, Extent, Part};
use crate::error::{Error, Result};
use crate::primitives::leb128;

/// The low bits of a field's header, which tell how long its payload is.
pub(in crate::structom) mod mlen {
    pub const BITS: u32 = 3;
    pub const VARINT: u8 = 4;
    pub const COUNTED: u8 = 5;
}

/// A field as it lies on the wire.
pub(in crate::structom) struct RawField<'a> {
    pub tag: u64,
    pub mlen: u8,
    pub payload: &'a [u8],
}

impl RawField<'_> {
    /// Appends the field, unless its parts contradict each other.
    pub fn write(&self, out: &mut Vec<u8>) -> Result<()> {
        let RawField { tag, mlen, payload } = *self;
        let fits = match Extent::of_header(mlen.into()).filter(|_| mlen < 1 << mlen::BITS) {
            Some(Extent::Fixed(len)) => payload.len() == usize::from(len),
            Some(Extent::Varint) => varint_len(payload) == Some(payload.len()),
            extent => extent.is_some(),
        };
        if !fits || tag.leading_zeros() < mlen::BITS {
            let len = payload.len();
            let message =
                format_args!("no field has tag {tag}, length code {mlen} and these {len} bytes");
            return Err(Error::data(message));
        }
        leb128::write_unsigned(out, field_header(tag, mlen));
        if mlen == mlen::COUNTED {
            leb128::write_unsigned(out, payload.len() as u64);
        }
        out.extend_from_slice(payload);
        Ok(())
    }
}

impl Extent {
    /// The extent that the low bits of `header` stand for. `None` if they are reserved.
    #[inline(always)]
    pub fn of_header(header: u64) -> Option<Extent> {
        match mlen_of(header) {
            mlen @ ..mlen::VARINT => Some(Extent::Fixed(1 << mlen)),
            mlen::VARINT => Some(Extent::Varint),
            mlen::COUNTED => Some(Extent::Counted),
            _ => None,
        }
    }
}

#[inline(always)]
fn mlen_of(header: u64) -> u8 {
    (header % (1 << mlen::BITS)) as u8
}

pub(in crate::structom) fn field_header(tag: u64, mlen: u8) -> u64 {
    tag << mlen::BITS | u64::from(mlen)
}

/// The length of the varint that `bytes` begin with, of either sign, if it ends in time.
#[inline(always)]
pub(in crate::structom) fn varint_len(bytes: &[u8]) -> Option<usize> {
    bytes[..bytes.len().min(leb128::MAX_LEN)]
        .iter()
        .position(|byte| *byte < 0x80)
        .map(|last| last + 1)
}

/// The payload of the field that `bytes` begin with and the bytes after it, if its header is
/// `expected` and both that and any length take one byte.
#[inline(always)]
pub(in crate::structom) fn short_field(bytes: &[u8], expected: u64) -> Option<(&[u8], &[u8])> {
    let [header @ ..0x80, rest @ ..] = bytes else { return None };
    if u64::from(*header) != expected {
        return None;
    }
    match (Extent::of_header((*header).into())?, rest) {
        (Extent::Fixed(len), _) => rest.split_at_checked(len.into()),
        (Extent::Counted, [len @ ..0x80, rest @ ..]) => rest.split_at_checked((*len).into()),
        (Extent::Counted, _) => None,
        (Extent::Varint, _) => rest.split_at_checked(varint_len(rest)?),
    }
}

impl<'a> Cursor<'a> {
    /// Passes over one field.
    #[inline(always)]
    pub fn field(&mut self) -> Result<RawField<'a>> {
        let (offset, header) = (self.offset(), self.vuint(Part::Field)?);
        let len = match Extent::of_header(header) {
            Some(Extent::Fixed(len)) => len.into(),
            Some(Extent::Counted) => self.count(Part::Field)?,
            // Reading a varint that does not end gives the error for it.
            Some(Extent::Varint) => {
                varint_len(self.rest).map_or_else(|| self.count(Part::Field), Ok)?
            }
            None => return Err(reserved_mlen(header, offset)),
        };
        let payload = self.take(len, Part::Field)?;
        Ok(RawField { tag: header >> mlen::BITS, mlen: mlen_of(header), payload })
    }

    /// Reads nothing but `part` until [`leave`](Self::leave).
    #[inline(always)]
    pub fn enter(&mut self, part: &'a [u8]) {
        (self.rest, self.in_field) = (part, true);
    }

    /// Passes over all that is left of that part, and returns it.
    #[inline(always)]
    pub fn pass_rest(&mut self) -> &'a [u8] {
        let all = self.rest;
        self.rest = &all[all.len()..];
        all
    }

    /// Goes on at `after`, provided that the part entered has been used up.
    #[inline(always)]
    pub fn leave(&mut self, after: &'a [u8]) -> Result<()> {
        if !self.rest.is_empty() {
            return Err(self.unfilled());
        }
        self.rest = after;
        Ok(())
    }

    #[cold]
    fn unfilled(&self) -> Error {
        let message =
            format_args!("the value leaves {} bytes of its field unused", self.rest.len());
        Error::syntax(message, self.offset())
    }
}

#[cold]
fn reserved_mlen(header: u64, offset: usize) -> Error {
    let (tag, mlen) = (header >> mlen::BITS, mlen_of(header));
    Error::syntax(
        format_args!("the field with tag {tag} has the reserved length code {mlen}"),
        offset,
    )
}
