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

/// Whether `bytes` are ASCII and not empty. For short ones this is two loads.
///
/// The `unsafe` code in `utf8` relies on it.
#[inline(always)]
pub(crate) fn is_some_ascii(bytes: &[u8]) -> bool {
    #[inline(always)]
    fn ends<const N: usize>(bytes: &[u8]) -> Option<bool> {
        let (first, last) = (bytes.first_chunk::<N>()?, bytes.last_chunk::<N>()?);
        Some(first.iter().zip(last).fold(0, |bits, (a, b)| bits | a | b).is_ascii())
    }
    match bytes.len() {
        4..=7 => ends::<4>(bytes),
        8..=16 => ends::<8>(bytes),
        17..=32 => ends::<16>(bytes),
        33..=64 => ends::<32>(bytes),
        len => Some(len > 0 && bytes.is_ascii()),
    }
    .unwrap_or(false)
}
