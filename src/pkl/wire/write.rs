//! Writing MessagePack in its shortest forms, as Pkl does, and the Pkl values that hold no others.

use super::layout::{self, code, tag};
use crate::error::{Error, Result};
use crate::pkl::types::IntSeq;

#[cold]
fn too_long(len: usize) -> Error {
    Error::data(format_args!("the length {len} is more than MessagePack's {}", u32::MAX))
}

/// A tag and the bytes after it, with one capacity check.
#[inline(always)]
fn tagged<const N: usize>(out: &mut Vec<u8>, tag: u8, bytes: [u8; N]) {
    let mut item = [tag; 9];
    item[1..=N].copy_from_slice(&bytes);
    out.extend_from_slice(&item[..=N]);
}

#[inline]
pub fn bool(out: &mut Vec<u8>, value: bool) {
    out.push(if value { tag::TRUE } else { tag::FALSE });
}

#[inline]
pub fn int(out: &mut Vec<u8>, value: i64) {
    match value {
        -0x20..=0x7f => out.push(value as u8),
        0x80..=0xff => tagged(out, tag::UINT8, [value as u8]),
        0x100..=0xffff => tagged(out, tag::UINT16, (value as u16).to_be_bytes()),
        0x1_0000..=0xffff_ffff => tagged(out, tag::UINT32, (value as u32).to_be_bytes()),
        0x1_0000_0000.. => tagged(out, tag::UINT64, value.to_be_bytes()),
        -0x80..=-0x21 => tagged(out, tag::INT8, [value as u8]),
        -0x8000..=-0x81 => tagged(out, tag::INT16, (value as i16).to_be_bytes()),
        -0x8000_0000..=-0x8001 => tagged(out, tag::INT32, (value as i32).to_be_bytes()),
        _ => tagged(out, tag::INT64, value.to_be_bytes()),
    }
}

#[inline]
pub fn float(out: &mut Vec<u8>, value: f64) {
    tagged(out, tag::FLOAT64, value.to_be_bytes());
}

/// A length of 16 or 32 bits. The tag of the wider one follows `tag16`.
#[inline(never)]
fn wide_len(out: &mut Vec<u8>, tag16: u8, len: usize) -> Result<()> {
    match (u16::try_from(len), u32::try_from(len)) {
        (Ok(len), _) => tagged(out, tag16, len.to_be_bytes()),
        (_, Ok(len)) => tagged(out, tag16 + 1, len.to_be_bytes()),
        _ => return Err(too_long(len)),
    }
    Ok(())
}

#[inline]
pub fn str_header(out: &mut Vec<u8>, len: usize) -> Result<()> {
    match len {
        0..32 => out.push(tag::FIX_STR | len as u8),
        32..256 => tagged(out, tag::STR8, [len as u8]),
        _ => wide_len(out, tag::STR16, len)?,
    }
    Ok(())
}

#[inline]
pub fn str(out: &mut Vec<u8>, text: &str) -> Result<()> {
    str_header(out, text.len())?;
    out.extend_from_slice(text.as_bytes());
    Ok(())
}

/// An array or a map.
#[derive(Clone, Copy)]
pub struct Counted {
    fix: u8,
    wide: u8,
}

pub const ARRAY: Counted = Counted { fix: tag::FIX_ARRAY, wide: tag::ARRAY16 };
pub const MAP: Counted = Counted { fix: tag::FIX_MAP, wide: tag::MAP16 };

impl Counted {
    #[inline]
    pub fn header(self, out: &mut Vec<u8>, len: usize) -> Result<()> {
        if len >= 16 {
            return wide_len(out, self.wide, len);
        }
        out.push(self.fix | len as u8);
        Ok(())
    }

    /// The start of a collection with this `code`.
    #[inline(always)]
    pub fn collection(self, out: &mut Vec<u8>, code: u8, len: usize) -> Result<()> {
        if len >= 16 {
            out.extend_from_slice(&[tag::SLOTS2, code]);
            return wide_len(out, self.wide, len);
        }
        out.extend_from_slice(&[tag::SLOTS2, code, self.fix | len as u8]);
        Ok(())
    }

    /// Replaces the header for `claimed` items that ends at `end`, once the length is known.
    pub fn amend(self, out: &mut Vec<u8>, end: usize, claimed: usize, len: usize) -> Result<()> {
        let start = end
            - match claimed {
                ..16 => 1,
                16..=0xffff => 3,
                _ => 5,
            };
        let items_end = out.len();
        self.header(out, len)?;
        let mut header = [0; 5];
        let header = &mut header[..out.len() - items_end];
        header.copy_from_slice(&out[items_end..]);
        if start + header.len() != end {
            out.copy_within(end..items_end, start + header.len());
        }
        out[start..][..header.len()].copy_from_slice(header);
        out.truncate(out.len() - (end - start));
        Ok(())
    }
}

/// The start of a property, up to its value. For a constant name this is a store of constants.
#[inline(always)]
pub fn property(out: &mut Vec<u8>, name: &str) -> Result<()> {
    if name.len() >= 32 {
        out.extend_from_slice(&[tag::SLOTS3, code::PROPERTY]);
        return str(out, name);
    }
    let mut member = [0; 34];
    member[..3].copy_from_slice(&[tag::SLOTS3, code::PROPERTY, tag::FIX_STR | name.len() as u8]);
    member[3..][..name.len()].copy_from_slice(name.as_bytes());
    out.extend_from_slice(&member[..3 + name.len()]);
    Ok(())
}

/// The start of an object, up to its members.
pub fn object(out: &mut Vec<u8>, class: &[&str], uri: &str, len: usize) -> Result<()> {
    out.extend_from_slice(&[tag::SLOTS4, code::OBJECT]);
    str_header(out, class.iter().map(|part| part.len()).sum())?;
    class.iter().for_each(|part| out.extend_from_slice(part.as_bytes()));
    str(out, uri)?;
    ARRAY.header(out, len)
}

pub fn big_integer(out: &mut Vec<u8>, digits: &str) -> Result<()> {
    object(out, &[layout::BIG_INTEGER_CLASS], layout::BIG_INTEGER_URI, 1)?;
    property(out, layout::BIG_INTEGER_PROPERTY)?;
    str(out, digits)
}

pub fn bytes(out: &mut Vec<u8>, bytes: &[u8]) -> Result<()> {
    out.extend_from_slice(&[tag::SLOTS2, code::BYTES]);
    match u8::try_from(bytes.len()) {
        Ok(len) => tagged(out, tag::BIN8, [len]),
        Err(_) => wide_len(out, tag::BIN16, bytes.len())?,
    }
    out.extend_from_slice(bytes);
    Ok(())
}

/// A Duration or a DataSize.
pub fn quantity(out: &mut Vec<u8>, code: u8, amount: f64, unit: &str) -> Result<()> {
    out.extend_from_slice(&[tag::SLOTS3, code]);
    float(out, amount);
    str(out, unit)
}

pub fn int_seq(out: &mut Vec<u8>, range: IntSeq) {
    out.extend_from_slice(&[tag::SLOTS4, code::INT_SEQ]);
    [range.start(), range.end(), range.step()].into_iter().for_each(|value| int(out, value));
}

pub fn regex(out: &mut Vec<u8>, pattern: &str) -> Result<()> {
    out.extend_from_slice(&[tag::SLOTS2, code::REGEX]);
    str(out, pattern)
}
