//! Reading MessagePack.

use super::layout::tag;
use crate::error::{Error, Result};
use crate::primitives::float;

/// A position in a document. Each `try_*` method consumes a whole item or changes nothing.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    input: &'a [u8],
    /// Always a part of `input`.
    pub rest: &'a [u8],
}

#[inline(always)]
pub fn is_str(first: u8) -> bool {
    matches!(first, 0xa0..=0xbf | tag::STR8..=tag::STR32)
}

/// Splits off a big-endian number of `N` bytes.
#[inline(always)]
fn split_number<const N: usize>(bytes: &[u8]) -> Option<(u64, &[u8])> {
    let (digits, rest) = bytes.split_first_chunk::<N>()?;
    let mut wide = [0; 8];
    wide[8 - N..].copy_from_slice(digits);
    Some((u64::from_be_bytes(wide), rest))
}

/// Splits off as many bytes as a length of `N` bytes says.
#[inline(always)]
fn split_counted<const N: usize>(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (len, rest) = split_number::<N>(bytes)?;
    rest.split_at_checked(len as usize)
}

impl<'a> Cursor<'a> {
    #[inline]
    pub fn new(input: &'a [u8]) -> Self {
        Cursor { input, rest: input }
    }

    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.rest.as_ptr().addr() - self.input.as_ptr().addr()
    }

    /// A cursor at an earlier `offset` of the same document.
    pub fn at(&self, offset: usize) -> Self {
        Cursor { input: self.input, rest: &self.input[offset..] }
    }

    #[inline(always)]
    fn take<T>(&mut self, split: Option<(T, &'a [u8])>) -> Option<T> {
        let (value, rest) = split?;
        self.rest = rest;
        Some(value)
    }

    /// Consumes exactly these bytes.
    #[inline(always)]
    pub fn eat<const N: usize>(&mut self, expected: [u8; N]) -> bool {
        self.take(self.rest.split_first_chunk().filter(|(found, _)| **found == expected)).is_some()
    }

    #[inline(always)]
    pub fn try_bool(&mut self) -> Option<bool> {
        self.take(match self.rest {
            [first @ (tag::FALSE | tag::TRUE), rest @ ..] => Some((*first == tag::TRUE, rest)),
            _ => None,
        })
    }

    /// An integer in one of the unsigned forms.
    #[inline(always)]
    pub fn try_unsigned(&mut self) -> Option<u64> {
        let (&first, rest) = self.rest.split_first()?;
        self.take(match first {
            0..=0x7f => Some((first.into(), rest)),
            tag::UINT8 => split_number::<1>(rest),
            tag::UINT16 => split_number::<2>(rest),
            tag::UINT32 => split_number::<4>(rest),
            tag::UINT64 => split_number::<8>(rest),
            _ => None,
        })
    }

    /// An integer in any form, if it fits.
    #[inline]
    pub fn try_int(&mut self) -> Option<i64> {
        let mut ahead = *self;
        if let Some(unsigned) = ahead.try_unsigned() {
            return self.take(i64::try_from(unsigned).ok().map(|value| (value, ahead.rest)));
        }
        let (&first, rest) = self.rest.split_first()?;
        let ((bits, rest), width) = match first {
            0xe0.. => ((first.into(), rest), 8),
            tag::INT8 => (split_number::<1>(rest)?, 8),
            tag::INT16 => (split_number::<2>(rest)?, 16),
            tag::INT32 => (split_number::<4>(rest)?, 32),
            tag::INT64 => (split_number::<8>(rest)?, 64),
            _ => return None,
        };
        self.rest = rest;
        Some((bits << (64 - width)).cast_signed() >> (64 - width))
    }

    #[inline(always)]
    pub fn try_float64(&mut self) -> Option<f64> {
        self.take(match self.rest.split_first_chunk::<9>()? {
            ([tag::FLOAT64, bits @ ..], rest) => Some((f64::from_be_bytes(*bits), rest)),
            _ => None,
        })
    }

    #[inline]
    pub fn try_float(&mut self) -> Option<f64> {
        match self.rest.split_first_chunk::<5>()? {
            ([tag::FLOAT32, bits @ ..], rest) => {
                self.take(Some((float::widen(f32::from_be_bytes(*bits)), rest)))
            }
            _ => self.try_float64(),
        }
    }

    /// A string's bytes, which may not be UTF-8.
    #[inline(always)]
    pub fn try_raw_str(&mut self) -> Option<&'a [u8]> {
        let (&first, rest) = self.rest.split_first()?;
        self.take(match first {
            0xa0..=0xbf => rest.split_at_checked(usize::from(first & 0x1f)),
            tag::STR8 => split_counted::<1>(rest),
            tag::STR16 => split_counted::<2>(rest),
            tag::STR32 => split_counted::<4>(rest),
            _ => None,
        })
    }

    #[inline]
    pub fn try_str(&mut self) -> Option<&'a str> {
        let mut ahead = *self;
        let text = crate::primitives::utf8::check(ahead.try_raw_str()?)?;
        self.rest = ahead.rest;
        Some(text)
    }

    pub fn try_bin(&mut self) -> Option<&'a [u8]> {
        let (&first, rest) = self.rest.split_first()?;
        self.take(match first {
            tag::BIN8 => split_counted::<1>(rest),
            tag::BIN16 => split_counted::<2>(rest),
            tag::BIN32 => split_counted::<4>(rest),
            _ => None,
        })
    }

    /// A count that is either small or backed by a byte of input for each item.
    #[inline(always)]
    fn try_count(&mut self, fix: u8, wide: u8) -> Option<u32> {
        let (&first, rest) = self.rest.split_first()?;
        if first & 0xf0 == fix {
            return self.take(Some((u32::from(first & 0x0f), rest)));
        }
        let (count, rest) = match first.wrapping_sub(wide) {
            0 => split_number::<2>(rest)?,
            1 => split_number::<4>(rest)?,
            _ => return None,
        };
        self.take((count <= rest.len() as u64).then_some((count as u32, rest)))
    }

    #[inline(always)]
    pub fn try_array(&mut self) -> Option<u32> {
        self.try_count(tag::FIX_ARRAY, tag::ARRAY16)
    }

    #[inline(always)]
    pub fn try_map(&mut self) -> Option<u32> {
        self.try_count(tag::FIX_MAP, tag::MAP16)
    }

    /// Reads with one of the `try_*` methods, and explains why if it declines.
    #[inline(always)]
    pub fn expect<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<T>,
        what: &str,
    ) -> Result<T> {
        read(self).ok_or_else(|| self.unexpected(what))
    }

    /// The error for not finding `what` here.
    #[cold]
    pub fn unexpected(&self, what: &str) -> Error {
        let extent = Extent::of(self.rest);
        if extent.bytes + extent.items > self.rest.len() as u64 {
            return Error::eof(what, self.input.len());
        }
        let mut ahead = *self;
        if let Some(raw) = ahead.try_raw_str()
            && let Err(fault) = str::from_utf8(raw)
        {
            let offset = ahead.offset() - raw.len() + fault.valid_up_to();
            return Error::syntax("invalid UTF-8 in a string", offset);
        }
        let found = match self.rest[0] {
            tag::NIL => "nil",
            tag::FALSE | tag::TRUE => "a boolean",
            tag::FLOAT32 | tag::FLOAT64 => "a float",
            0..=0x7f | 0xe0.. | tag::UINT8..=tag::INT64 => "an integer",
            0x80..=0x8f | tag::MAP16 | tag::MAP32 => "a MessagePack map",
            0x90..=0x9f | tag::ARRAY16 | tag::ARRAY32 => "a MessagePack array",
            0xa0..=0xbf | tag::STR8..=tag::STR32 => "a string",
            tag::BIN8..=tag::BIN32 => "a MessagePack bin",
            tag::EXT8..=tag::EXT32 | tag::FIX_EXT1..=tag::FIX_EXT16 => "a MessagePack extension",
            0xc1 => "the unused byte 0xc1",
        };
        Error::syntax(format_args!("expected {what}, found {found}"), self.offset())
    }

    /// Passes over `count` MessagePack items of any kind and depth.
    #[inline]
    pub fn skip_items(&mut self, count: u32) -> Result<()> {
        let mut left = u64::from(count);
        while left > 0 {
            let extent = Extent::of(self.rest);
            if !extent.is_valid || extent.bytes > self.rest.len() as u64 {
                return Err(self.unexpected("a value"));
            }
            self.rest = &self.rest[extent.bytes as usize..];
            left = (left - 1).saturating_add(extent.items);
        }
        Ok(())
    }
}

/// How far one MessagePack item reaches.
pub struct Extent {
    /// Its header and payload. If the header is cut off, only the header.
    pub bytes: u64,
    /// The items that follow as its content.
    pub items: u64,
    pub is_valid: bool,
}

impl Extent {
    /// The extent of the item that `input` begins with.
    #[inline]
    pub fn of(input: &[u8]) -> Extent {
        let Some((&first, rest)) = input.split_first() else {
            return Extent { bytes: 1, items: 0, is_valid: true };
        };
        let count = |split: Option<(u64, &[u8])>| split.map_or(0, |(count, _)| count);
        let (payload, items) = match first {
            0x80..=0x8f => (0, 2 * u64::from(first & 0x0f)),
            0x90..=0x9f => (0, u64::from(first & 0x0f)),
            0xa0..=0xbf => (u64::from(first & 0x1f), 0),
            tag::UINT8 | tag::INT8 => (1, 0),
            tag::UINT16 | tag::INT16 => (2, 0),
            tag::UINT32 | tag::INT32 | tag::FLOAT32 => (4, 0),
            tag::UINT64 | tag::INT64 | tag::FLOAT64 => (8, 0),
            tag::STR8 | tag::BIN8 => (1 + count(split_number::<1>(rest)), 0),
            tag::STR16 | tag::BIN16 => (2 + count(split_number::<2>(rest)), 0),
            tag::STR32 | tag::BIN32 => (4 + count(split_number::<4>(rest)), 0),
            tag::EXT8 => (2 + count(split_number::<1>(rest)), 0),
            tag::EXT16 => (3 + count(split_number::<2>(rest)), 0),
            tag::EXT32 => (5 + count(split_number::<4>(rest)), 0),
            tag::FIX_EXT1..=tag::FIX_EXT16 => (1 + (1 << (first - tag::FIX_EXT1)), 0),
            tag::ARRAY16 => (2, count(split_number::<2>(rest))),
            tag::ARRAY32 => (4, count(split_number::<4>(rest))),
            tag::MAP16 => (2, 2 * count(split_number::<2>(rest))),
            tag::MAP32 => (4, 2 * count(split_number::<4>(rest))),
            _ => (0, 0),
        };
        Extent { bytes: 1 + payload, items, is_valid: first != 0xc1 }
    }
}
