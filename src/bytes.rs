//! Byte-level shortcuts for the short strings that most documents are made of.

/// Whether two slices are equal. For short ones this is a few loads in place of a call to `memcmp`.
#[inline(always)]
pub(crate) fn same(a: &[u8], b: &[u8]) -> bool {
    #[inline(always)]
    fn same_ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        a.first_chunk::<N>() == b.first_chunk::<N>() && a.last_chunk::<N>() == b.last_chunk::<N>()
    }
    a.len() == b.len()
        && match a.len() {
            8..=16 => same_ends::<8>(a, b),
            4..=7 => same_ends::<4>(a, b),
            2..=3 => same_ends::<2>(a, b),
            17..=32 => same_ends::<16>(a, b),
            _ => a == b,
        }
}

/// The bytes as text, if they are UTF-8.
#[inline]
pub(crate) fn utf8(bytes: &[u8]) -> Option<&str> {
    simdutf8::basic::from_utf8(bytes).ok()
}
