//! Finding the end of one value in a stream.

use super::is_blank;
use crate::codec::{Frame, Framer};
use crate::text::scan::find_special;

/// Frames one JSON value by counting brackets outside strings.
#[derive(Debug, Default)]
pub struct ValueFramer {
    /// The first byte not looked at yet.
    at: usize,
    depth: usize,
    within: Within,
}

#[derive(Clone, Copy, Debug, Default)]
enum Within {
    #[default]
    Structure,
    String,
    Escape,
    /// A number that is the whole value. Only the byte after it shows its end.
    Number,
    /// The letters that a bare `true`, `false` or `null` still lacks.
    Word(&'static [u8]),
}

impl Framer for ValueFramer {
    fn advance(&mut self, received: &[u8]) -> Frame {
        loop {
            if matches!(self.within, Within::String) {
                self.at = find_special(received, self.at);
            }
            let Some(&byte) = received.get(self.at) else {
                return Frame::Need(match self.within {
                    Within::Structure | Within::Number => self.depth.max(1),
                    Within::String => self.depth + 1,
                    Within::Escape => self.depth + 2,
                    Within::Word(letters) => letters.len(),
                });
            };
            if matches!(self.within, Within::Number)
                && !matches!(byte, b'0'..=b'9' | b'.' | b'e' | b'E' | b'+' | b'-')
            {
                // The decoder needs to see a byte that cuts a number short, to tell that from the end.
                let cut_short = !received[self.at - 1].is_ascii_digit();
                return Frame::Whole(self.at + usize::from(cut_short));
            }
            self.at += 1;
            match self.after(byte) {
                Some(within) => self.within = within,
                None => return Frame::Whole(self.at),
            }
        }
    }
}

impl ValueFramer {
    /// `None` if `byte` ends the value or is a fault.
    #[inline]
    fn after(&mut self, byte: u8) -> Option<Within> {
        match (self.within, byte) {
            (Within::Structure, b'"') | (Within::Escape, _) => Some(Within::String),
            (Within::Structure, b'[' | b'{') => {
                self.depth += 1;
                Some(Within::Structure)
            }
            (Within::Structure, b']' | b'}') => {
                self.depth = self.depth.checked_sub(1)?;
                (self.depth > 0).then_some(Within::Structure)
            }
            (Within::Structure, _) if self.depth > 0 || is_blank(byte) => Some(Within::Structure),
            (Within::Structure, b'-' | b'0'..=b'9') | (Within::Number, _) => Some(Within::Number),
            (Within::Structure, b't') => Some(Within::Word(b"rue")),
            (Within::Structure, b'f') => Some(Within::Word(b"alse")),
            (Within::Structure, b'n') => Some(Within::Word(b"ull")),
            (Within::String, b'"') if self.depth > 0 => Some(Within::Structure),
            (Within::String, b'\\') => Some(Within::Escape),
            (Within::Word([next, rest @ ..]), _) if byte == *next && !rest.is_empty() => {
                Some(Within::Word(rest))
            }
            _ => None,
        }
    }
}
