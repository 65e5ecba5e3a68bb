//! LEB128 integers of up to 64 bits: seven bits a byte, lowest first, the top bit set while more follow.
//!
//! Writing gives the shortest form. Reading also takes padded ones.

use crate::error::Error;

/// The most bytes that a number may take, padding included.
pub(crate) const MAX_LEN: usize = 10;

const MORE: u8 = 0x80;
const MORE_IN_EACH_BYTE: u64 = 0x8080_8080_8080_8080;

/// Why bytes are not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// They end inside it.
    Truncated,
    /// It has an eleventh byte, or bits past the 64th.
    Overflow,
}

impl Fault {
    /// The error for the number at `start` in an input of `input_len` bytes.
    #[cold]
    pub(crate) fn at(self, start: usize, input_len: usize) -> Error {
        match self {
            Fault::Truncated => Error::eof("a varint", input_len),
            Fault::Overflow => Error::syntax("a varint does not fit in 64 bits", start),
        }
    }
}

/// The number that `bytes` begin with, and its length.
#[inline(always)]
pub(crate) fn read_unsigned(bytes: &[u8]) -> Result<(u64, usize), Fault> {
    match bytes.first() {
        Some(&byte) if byte < MORE => Ok((byte.into(), 1)),
        _ => match read_groups(bytes)? {
            (_, MAX_LEN) if bytes[MAX_LEN - 1] > 1 => Err(Fault::Overflow),
            read => Ok(read),
        },
    }
}

/// The same in two's complement, where bit 6 of the last byte is the sign.
#[inline]
pub(crate) fn read_signed(bytes: &[u8]) -> Result<(i64, usize), Fault> {
    let (bits, len) = match bytes.first() {
        Some(&byte) if byte < MORE => (byte.into(), 1),
        _ => read_groups(bytes)?,
    };
    if len == MAX_LEN && !matches!(bytes[MAX_LEN - 1], 0 | 0x7f) {
        return Err(Fault::Overflow);
    }
    let unused = 64_usize.saturating_sub(7 * len);
    Ok(((bits << unused).cast_signed() >> unused, len))
}

/// The low 64 bits of a number, and its length.
#[inline]
fn read_groups(bytes: &[u8]) -> Result<(u64, usize), Fault> {
    if let Some(chunk) = bytes.first_chunk() {
        let word = u64::from_le_bytes(*chunk);
        let last_bytes = !word & MORE_IN_EACH_BYTE;
        if last_bytes != 0 {
            let own_bits = last_bytes ^ (last_bytes - 1);
            return Ok((gather(word & own_bits), last_bytes.trailing_zeros() as usize / 8 + 1));
        }
    }
    read_bytewise(bytes)
}

#[inline(never)]
fn read_bytewise(bytes: &[u8]) -> Result<(u64, usize), Fault> {
    let mut bits = 0;
    for (index, &byte) in bytes.iter().take(MAX_LEN).enumerate() {
        bits |= u64::from(byte & !MORE) << (7 * index);
        if byte < MORE {
            return Ok((bits, index + 1));
        }
    }
    Err(if bytes.len() < MAX_LEN { Fault::Truncated } else { Fault::Overflow })
}

/// Packs the low seven bits of each byte together.
#[inline(always)]
fn gather(word: u64) -> u64 {
    let word = (word & 0x007f_007f_007f_007f) | (word & 0x7f00_7f00_7f00_7f00) >> 1;
    let word = (word & 0x0000_3fff_0000_3fff) | (word & 0x3fff_0000_3fff_0000) >> 2;
    (word & 0x0000_0000_0fff_ffff) | (word & 0x0fff_ffff_0000_0000) >> 4
}

/// Deals the low 56 bits out, seven to a byte.
#[inline(always)]
fn scatter(bits: u64) -> u64 {
    let word = (bits & 0x0000_0000_0fff_ffff) | (bits & 0x00ff_ffff_f000_0000) << 4;
    let word = (word & 0x0000_3fff_0000_3fff) | (word & 0x0fff_c000_0fff_c000) << 2;
    (word & 0x007f_007f_007f_007f) | (word & 0x3f80_3f80_3f80_3f80) << 1
}

/// How many bytes [`write_unsigned`] takes for `value`.
#[inline]
pub(crate) fn unsigned_len(value: u64) -> usize {
    (u64::BITS - (value | 1).leading_zeros()).div_ceil(7) as usize
}

/// The bytes of `value`, the first one lowest, and how many they are.
#[inline(always)]
pub(crate) fn packed(value: u32) -> (u64, usize) {
    if value < 1 << 14 {
        let (low, high) = (u64::from(value & 0x7f), u64::from(value >> 7));
        let more = u64::from(high != 0);
        return (low | more << 7 | high << 8, 1 + more as usize);
    }
    let len = unsigned_len(value.into());
    (scatter(value.into()) | MORE_IN_EACH_BYTE & ((1 << (8 * (len - 1))) - 1), len)
}

/// Appends `value`.
#[inline(always)]
pub(crate) fn write_unsigned(out: &mut Vec<u8>, value: u64) {
    if value < MORE.into() {
        out.push(value as u8);
    } else {
        write_groups(out, value, (value >> 63) as u8, unsigned_len(value));
    }
}

/// Appends `value` in two's complement.
#[inline(always)]
pub(crate) fn write_signed(out: &mut Vec<u8>, value: i64) {
    let sign = value >> 63;
    if (-64..64).contains(&value) {
        out.push(value as u8 & !MORE);
    } else {
        let len = unsigned_len((value ^ sign).cast_unsigned() << 1);
        write_groups(out, value.cast_unsigned(), sign as u8 & !MORE, len);
    }
}

/// Appends `len` groups of `bits`, two or more. `tenth` is the byte that ends the longest form.
#[inline]
fn write_groups(out: &mut Vec<u8>, bits: u64, tenth: u8, len: usize) {
    let (word, end) = (scatter(bits) | MORE_IN_EACH_BYTE, out.len() + len);
    if len <= 8 {
        // A whole word and a cut cost less than a copy of varying length.
        out.extend_from_slice(&(word ^ 1 << (8 * len - 1)).to_le_bytes());
    } else {
        let ninth = (bits >> 56) as u8 & !MORE;
        out.extend_from_slice(&word.to_le_bytes());
        out.extend_from_slice(&[if len == MAX_LEN { ninth | MORE } else { ninth }, tenth]);
    }
    out.truncate(end);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written<T>(write: fn(&mut Vec<u8>, T), value: T) -> Vec<u8> {
        let mut out = Vec::new();
        write(&mut out, value);
        out
    }

    #[test]
    fn known_bytes() {
        assert_eq!(written(write_unsigned, 624_485), [0xe5, 0x8e, 0x26]);
        assert_eq!(written(write_signed, -123_456), [0xc0, 0xbb, 0x78]);
        assert_eq!(written(write_signed, -65), [0xbf, 0x7f]);
        assert_eq!(written(write_signed, 64), [0xc0, 0x00]);
        assert_eq!(read_unsigned(&[0x85, 0x80, 0x00]), Ok((5, 3)));
        assert_eq!(read_signed(&[0xfe, 0xff, 0x7f]), Ok((-2, 3)));
    }

    #[test]
    fn every_length_reads_back_with_or_without_bytes_after_it() {
        let edges = (0..64).flat_map(|bit| [1_u64 << bit, (1 << bit) - 1]).flat_map(|n| [n, !n]);
        for (value, tail) in edges.flat_map(|value| [(value, &[][..]), (value, &[0xff; 9])]) {
            let unsigned = written(write_unsigned, value);
            assert_eq!(unsigned.len(), unsigned_len(value));
            assert_eq!(read_unsigned(&[&unsigned, tail].concat()), Ok((value, unsigned.len())));
            assert_eq!(read_unsigned(&unsigned[..unsigned.len() - 1]), Err(Fault::Truncated));

            let signed = written(write_signed, value.cast_signed());
            let read = read_signed(&[&signed, tail].concat());
            assert_eq!(read, Ok((value.cast_signed(), signed.len())));
        }
    }

    #[test]
    fn more_than_64_bits_is_refused() {
        let ending = |last: u8| [&[0xff; 9][..], &[last, 0]].concat();
        assert_eq!(read_unsigned(&ending(0x02)), Err(Fault::Overflow));
        assert_eq!(read_unsigned(&ending(0x81)), Err(Fault::Overflow));
        assert_eq!(read_signed(&ending(0x01)), Err(Fault::Overflow));
        assert_eq!(read_signed(&ending(0x7e)), Err(Fault::Overflow));
    }
}
