//! The search for the bytes that interrupt a quoted string.

const ONES: u64 = u64::from_le_bytes([1; 8]);

/// Where the first `"`, `\` or byte below 0x20 at or after `from` is, or else `bytes.len()`.
#[inline(always)]
pub(crate) fn find_special(bytes: &[u8], from: usize) -> usize {
    let mut rest = bytes.get(from..).unwrap_or_default();
    while let Some((word, after)) = rest.split_first_chunk() {
        if let Some(found) = first_special(u64::from_le_bytes(*word)) {
            return bytes.len() - rest.len() + found;
        }
        rest = after;
    }
    let found = first_special(padded(rest)).unwrap_or(rest.len());
    bytes.len() - rest.len() + found
}

#[inline(always)]
fn first_special(word: u64) -> Option<usize> {
    let flags = special_flags(word);
    (flags != 0).then(|| flags.trailing_zeros() as usize / 8)
}

/// The high bit of each special byte. A subtraction's borrow can flag a plain byte, but only above
/// one that is rightly flagged.
#[inline]
pub(super) fn special_flags(word: u64) -> u64 {
    // Flipping bit 1 moves the quote to 0x20, just above the control bytes, and keeps those below.
    let quote_or_control = (word ^ (ONES * 0x02)).wrapping_sub(ONES * 0x21);
    let backslash = (word ^ (ONES * u64::from(b'\\'))).wrapping_sub(ONES);
    (quote_or_control | backslash) & !word & (ONES * 0x80)
}

/// Fewer than eight bytes as a word, filled up with zeros, which count as special.
#[inline(always)]
fn padded(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [first, last] = [first, last].map(|half| u64::from(u32::from_le_bytes(*half)));
        first | last << (8 * (len - 4))
    } else if len > 0 {
        let placed = |index: usize| u64::from(bytes[index]) << (8 * index);
        placed(0) | placed(len / 2) | placed(len - 1)
    } else {
        0
    }
}

#[cfg(test)]
mod tests {
    use super::find_special;

    #[test]
    fn finds_every_special_byte_at_every_position() {
        for filler in [b' ', b'!', b'#', b']', 0x7f, 0x80, 0xa2, 0xdc, 0xff] {
            for len in 1..20 {
                for (position, byte) in (0..len).flat_map(|at| (0..=255).map(move |b| (at, b))) {
                    let mut bytes = vec![filler; len];
                    bytes[position] = byte;
                    let special = matches!(byte, 0..0x20 | b'"' | b'\\');
                    assert_eq!(find_special(&bytes, 0), if special { position } else { len });
                    assert_eq!(find_special(&bytes, position + 1), len);
                }
            }
        }
    }
}
