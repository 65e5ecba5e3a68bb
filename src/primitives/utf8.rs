//! Checking that bytes are UTF-8. This is the crate's only `unsafe` code.
//!
//! Most strings are short and ASCII. Testing their high bits takes two loads, where a validator
//! takes a call and a loop. That saves 10% of reading the benchmark's small messages from structom
//! into a type that borrows.

use crate::primitives::bytes::is_some_ascii;

/// From this length on, the validator uses vector instructions.
const SHORT: usize = 64;

/// The bytes as text, if they are UTF-8.
#[inline]
pub(crate) fn check(bytes: &[u8]) -> Option<&str> {
    if bytes.len() < SHORT && is_some_ascii(bytes) {
        // SAFETY: every byte is below 0x80, and ASCII is UTF-8.
        #[expect(unsafe_code, reason = "see the module's documentation")]
        return Some(unsafe { str::from_utf8_unchecked(bytes) });
    }
    simdutf8::basic::from_utf8(bytes).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_bad_byte_is_found_at_every_position_of_every_length() {
        for len in 0..=2 * super::SHORT {
            let ascii = vec![b'a'; len];
            assert_eq!(super::check(&ascii).map(str::len), Some(len));
            for position in 0..len {
                let mut bytes = ascii.clone();
                bytes[position] = 0x80;
                assert_eq!(super::check(&bytes), None, "{position} of {len}");
            }
        }
    }
}
