//! Numbers as JavaScript prints them.

use super::MAX_SAFE_INTEGER;
use crate::primitives::float;

pub(super) const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// Digits with no sign and no leading zero, as cell numbers and array indexes are written.
pub(crate) fn parse_index(text: &str) -> Option<u32> {
    matches!(text.as_bytes(), [b'0'] | [b'1'..=b'9', ..]).then(|| text.parse().ok())?
}

pub(super) const EIGHT_DIGITS: u32 = 100_000_000;

/// The values of the eight digits of a number below 10^8, the first in the lowest byte.
#[inline(always)]
fn digit_values(value: u32) -> u64 {
    // Each step halves every lane, dividing by multiplication.
    let fours = u64::from(value / 10_000) | u64::from(value % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (twos - tens * 10) << 8
}

/// The same as text with no leading zero, and its length.
#[inline(always)]
pub(super) fn packed_digits(value: u32) -> (u64, usize) {
    let digits = digit_values(value);
    let leading_zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    ((digits | ZEROS) >> (8 * leading_zeros), 8 - leading_zeros)
}

/// Appends the first `len` bytes of `block`. A copy of fixed size needs no call to `memcpy`.
#[inline(always)]
pub(crate) fn append_block<const N: usize>(out: &mut Vec<u8>, block: [u8; N], len: usize) {
    let end = out.len() + len;
    out.extend_from_slice(&block);
    out.truncate(end);
}

/// Whether `len` bytes can be added without growing. A function that leaves growing to another
/// makes no call, and so need not save its registers.
#[inline(always)]
pub(crate) fn has_room(out: &Vec<u8>, len: usize) -> bool {
    out.capacity() - out.len() >= len
}

/// Appends a number below 10^16, as every safe integer is.
#[inline(always)]
pub(super) fn write_digits(out: &mut Vec<u8>, value: u64) {
    #[inline(always)]
    fn write_leading(out: &mut Vec<u8>, value: u32) {
        if value < 10 {
            out.push(b'0' + value as u8);
        } else {
            let (digits, len) = packed_digits(value);
            append_block(out, digits.to_le_bytes(), len);
        }
    }
    let split = u64::from(EIGHT_DIGITS);
    if value < split {
        return write_leading(out, value as u32);
    }
    write_leading(out, (value / split) as u32);
    out.extend_from_slice(&(digit_values((value % split) as u32) | ZEROS).to_le_bytes());
}

/// Appends a number, or a BigInt where a number would not be exact.
#[inline(always)]
pub(crate) fn write_u64(out: &mut Vec<u8>, value: u64) {
    if value <= MAX_SAFE_INTEGER {
        write_digits(out, value);
    } else {
        write_big_int(out, itoa::Buffer::new().format(value));
    }
}

/// As [`write_u64`].
#[inline]
pub(crate) fn write_i64(out: &mut Vec<u8>, value: i64) {
    if value.unsigned_abs() > MAX_SAFE_INTEGER {
        return write_big_int(out, itoa::Buffer::new().format(value));
    }
    if value < 0 {
        out.push(b'-');
    }
    write_digits(out, value.unsigned_abs());
}

#[inline(never)]
pub(crate) fn write_big_int(out: &mut Vec<u8>, digits: &str) {
    out.extend_from_slice(b"\"B");
    out.extend_from_slice(digits.as_bytes());
    out.push(b'"');
}

/// Appends a float's slot. It ends in `.0` if it would otherwise read back as an integer.
#[inline]
pub(crate) fn write_f64(out: &mut Vec<u8>, value: f64) {
    // In this range zmij and JavaScript both print without an exponent.
    if (1e-4..1e15).contains(&value.abs()) {
        out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
    } else {
        write_unusual(out, value);
    }
}

fn write_unusual(out: &mut Vec<u8>, value: f64) {
    let text = match value {
        f64::INFINITY => "\"Infinity\"",
        f64::NEG_INFINITY => "\"-Infinity\"",
        _ if value.is_nan() => "\"NaN\"",
        0.0 if value.is_sign_negative() => "\"-0\"",
        0.0 => "0.0",
        _ => return restyle(out, zmij::Buffer::new().format_finite(value)),
    };
    out.extend_from_slice(text.as_bytes());
}

/// Appends an `f32`'s own shortest digits, as serde_json does.
pub(crate) fn write_f32(out: &mut Vec<u8>, value: f32) {
    if value.is_normal() || value.is_subnormal() {
        let mut buffer = zmij::Buffer::new();
        let shortest = buffer.format_finite(value);
        // JavaScript and serde's buffer go through an `f64`, and rounding twice can miss.
        if fast_float2::parse::<f64, _>(shortest).is_ok_and(|wide| wide as f32 == value) {
            return restyle(out, shortest);
        }
    }
    write_f64(out, float::widen(value));
}

/// Lays out the digits of a float other than zero by JavaScript's rules.
fn restyle(out: &mut Vec<u8>, shortest: &str) {
    let (mantissa, exponent) = shortest.split_once('e').unwrap_or((shortest, "0"));
    let unsigned = mantissa.trim_start_matches('-');
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let all_digits = || whole.bytes().chain(fraction.bytes());
    let leading_zeros = all_digits().take_while(|&digit| digit == b'0').count();
    // How many digits stand before the decimal point; not above zero for a value below one.
    let point = whole.len() as isize - leading_zeros as isize + exponent.parse().unwrap_or(0);

    let start = out.len();
    if unsigned.len() < mantissa.len() {
        out.push(b'-');
    }
    let first_digit = out.len();
    if (-5..=0).contains(&point) {
        out.extend_from_slice(&b"0.00000"[..2 + point.unsigned_abs()]);
    }
    out.extend(all_digits().skip(leading_zeros));
    while out.pop_if(|digit| *digit == b'0').is_some() {}

    let point_at = first_digit.saturating_add_signed(point);
    match point {
        -5..=0 => {}
        1..=21 if point_at < out.len() => out.insert(point_at, b'.'),
        1..=21 => {
            out.resize(point_at, b'0');
            let text = String::from_utf8_lossy(&out[start..]);
            if text.parse::<u64>().is_ok() || text.parse::<i64>().is_ok() {
                out.extend_from_slice(b".0");
            }
        }
        _ => {
            if out.len() > first_digit + 1 {
                out.insert(first_digit + 1, b'.');
            }
            out.extend_from_slice(if point > 0 { b"e+" } else { b"e-" });
            write_digits(out, (point - 1).unsigned_abs() as u64);
        }
    }
}
