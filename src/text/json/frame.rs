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
    /// A number or a word that is the whole value. Only the byte after it shows its end.
    Bare,
}

/// Whether `byte` may go on a number or a word, and so cannot begin the next document.
#[inline]
pub(crate) fn is_in_bare_value(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'+' | b'-' | b'_')
}

impl Framer for ValueFramer {
    fn advance(&mut self, received: &[u8]) -> Frame {
        loop {
            if matches!(self.within, Within::String) {
                self.at = find_special(received, self.at);
            }
            let Some(&byte) = received.get(self.at) else {
                return Frame::Need(match self.within {
                    Within::Structure | Within::Bare => self.depth.max(1),
                    Within::String => self.depth + 1,
                    Within::Escape => self.depth + 2,
                });
            };
            if matches!(self.within, Within::Bare) && !is_in_bare_value(byte) {
                // The decoder needs to see a byte that cuts a value short, to tell that from the end.
                let bare = received[..self.at].trim_ascii_start();
                let is_whole = matches!(bare, [.., b'0'..=b'9'] | b"true" | b"false" | b"null");
                return Frame::Whole(self.at + usize::from(!is_whole));
            }
            self.at += 1;
            match self.after(byte) {
                Some(within) => self.within = within,
                None => return Frame::Whole(self.at),
            }
        }
    }

    fn lacks_only_a_gap(&self, received: &[u8]) -> bool {
        let before_word = ["true", "false", "null"]
            .iter()
            .find_map(|word| received.strip_suffix(word.as_bytes()));
        matches!(self.within, Within::Bare)
            && before_word.is_some_and(|before| before.last().copied().is_none_or(is_blank))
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
            (Within::Structure | Within::Bare, _) if is_in_bare_value(byte) => Some(Within::Bare),
            (Within::String, b'"') if self.depth > 0 => Some(Within::Structure),
            (Within::String, b'\\') => Some(Within::Escape),
            _ => None,
        }
    }
}
