//! What people write in JSON that only JavaScript or JSON5 allows.

use super::{Cursor, is_blank};
use crate::error::Error;

impl Cursor<'_> {
    /// The error for a comment that starts here.
    pub(crate) fn comment(self) -> Option<Error> {
        // A stream's framer stops at the first slash.
        matches!(self.rest(), [b'/', b'/' | b'*', ..] | [b'/'] | [b'#', ..])
            .then(|| Error::syntax("JSON does not allow comments", self.at))
    }

    /// The error that names the slip, if the fault here, outside a string, is a common one.
    #[cold]
    pub(super) fn slip(self) -> Option<Error> {
        let before = self.text.as_bytes().get(..self.at)?;
        if matches!(self.peek(), Some(b']' | b'}')) {
            let comma = before.iter().rposition(|&byte| !is_blank(byte))?;
            return (before[comma] == b',')
                .then(|| Error::syntax("JSON does not allow a trailing comma", comma));
        }
        self.comment().or_else(|| {
            // The fault may be past a sign, or past the `n` that `nan` shares with `null`.
            let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-_".contains(byte);
            let start = self.at - before.iter().rev().take_while(is_in_word).count();
            let end = self.at + self.rest().iter().take_while(is_in_word).count();
            let word = self.text.get(start..end)?;
            let name = word.strip_prefix(['+', '-']).unwrap_or(word);
            let is_float = ["nan", "inf", "infinity"].iter().any(|f| name.eq_ignore_ascii_case(f));
            let is_key = Cursor::new(self.text, end).eat(b':');
            (is_float && !is_key).then(|| {
                Error::syntax(
                    format_args!("JSON does not allow `{word}`: a number must be finite"),
                    start,
                )
            })
        })
    }
}
