//! Short strings, handled as their first and last few bytes, which may overlap. That takes a few
//! loads and stores in place of a loop and a call to `memcpy`.

use super::scan::special_flags;

/// The longest that is short.
pub(crate) const SHORT: usize = 32;

/// Calls `$work::<N>` with the size of the ends that cover `$len` bytes. False unless that is short.
macro_rules! by_ends {
    ($len:expr, $work:ident($($argument:expr),*)) => {
        match $len {
            8..16 => $work::<8>($($argument),*),
            4..8 => $work::<4>($($argument),*),
            16..=SHORT => $work::<16>($($argument),*),
            2..4 => $work::<2>($($argument),*),
            1 => $work::<1>($($argument),*),
            _ => false,
        }
    };
}

#[inline]
fn ends<const N: usize>(bytes: &[u8]) -> Option<[[u8; N]; 2]> {
    Some([*bytes.first_chunk()?, *bytes.last_chunk()?])
}

/// Whether no byte needs an escape in JSON.
#[inline]
fn is_plain<const N: usize>(ends: &[[u8; N]; 2]) -> bool {
    let (words, rest) = ends.as_flattened().as_chunks();
    let mut padded = [b' '; 8];
    padded[..rest.len()].copy_from_slice(rest);
    let flags = |word: &[u8; 8]| special_flags(u64::from_le_bytes(*word));
    words.iter().fold(flags(&padded), |found, word| found | flags(word)) == 0
}

/// Copies `text` to the start of `room`. True if it is short, not empty, and needs no escape.
#[inline]
pub(crate) fn copy_plain(room: &mut [u8], text: &[u8]) -> bool {
    #[inline]
    fn copy<const N: usize>(room: &mut [u8], text: &[u8]) -> bool {
        ends::<N>(text).is_some_and(|ends| {
            room[..N].copy_from_slice(&ends[0]);
            room[text.len() - N..text.len()].copy_from_slice(&ends[1]);
            is_plain(&ends)
        })
    }
    by_ends!(text.len(), copy(room, text))
}

/// Whether two strings are the same, and are short, not empty, and need no escape.
#[inline]
pub(crate) fn same_plain(a: &[u8], b: &[u8]) -> bool {
    #[inline]
    fn same<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        ends::<N>(a).is_some_and(|of_a| {
            ends::<N>(b).is_some_and(|of_b| of_a[0] == of_b[0] && of_a[1] == of_b[1])
                && is_plain(&of_a)
        })
    }
    a.len() == b.len() && by_ends!(a.len(), same(a, b))
}

#[cfg(test)]
mod tests {
    use super::{SHORT, copy_plain, same_plain};

    #[test]
    fn every_byte_of_every_length_counts() {
        for len in 1..=SHORT + 1 {
            let plain = vec![b'a'; len];
            for (at, byte) in (0..len).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
                let (mut text, mut room) = (plain.clone(), [0; SHORT]);
                text[at] = byte;
                let expected = len <= SHORT && !matches!(byte, 0..0x20 | b'"' | b'\\');
                assert_eq!(copy_plain(&mut room, &text), expected);
                assert!(!expected || room[..len] == text);
                assert_eq!(same_plain(&text, &text), expected);
                assert_eq!(same_plain(&text, &plain), expected && byte == b'a');
            }
        }
    }
}
