//! Errors for a token that is out of place, with what to write instead.

use std::fmt::Display;

use super::Cursor;
use crate::error::{Error, clip};

impl Cursor<'_> {
    /// The error for finding something other than `expected` at the cursor.
    #[cold]
    #[inline(never)]
    pub(crate) fn unexpected(&self, expected: &str) -> Error {
        let advice = match self.next_char().unwrap_or_default() {
            '#' => "comments start with `//`",
            '=' if expected.contains("`:`") => "write `:` in place of `=`",
            ';' if expected.contains("`,`") => "write `,` in place of `;`",
            ';' => "remove it",
            '`' | '“' | '”' | '„' | '‘' | '’' => {
                "write strings between straight quotes, `\"`"
            }
            '\u{feff}' => "a byte order mark may stand only at the start of the text",
            next if next.is_whitespace() => "replace it with a plain space",
            next if next.is_alphanumeric() && !next.is_ascii() => "put text beyond ASCII in quotes",
            _ => "",
        };
        self.unexpected_because(expected, advice)
    }

    /// The same, with the caller's own advice.
    #[cold]
    pub(super) fn unexpected_because(&self, expected: &str, advice: &str) -> Error {
        // A last slash may be half of a comment's opening.
        let Some(next) = self.next_char().filter(|_| self.rest() != b"/") else {
            return Error::eof(format_args!("notation; expected {expected}"), self.text.len());
        };
        let found = match { *self }.name() {
            Some(word) => format!("`{}`", clip(word)),
            None if matches!(next, '"' | '\'') => "a string".to_owned(),
            None if next.is_ascii_graphic() || next.is_alphanumeric() => format!("`{next}`"),
            None => format!("U+{:04X}", u32::from(next)),
        };
        let joint = if advice.is_empty() { "" } else { "; " };
        Error::syntax(
            format_args!("expected {expected}, found {found}{joint}{advice}"),
            self.offset,
        )
    }

    pub(super) fn next_char(&self) -> Option<char> {
        self.text.get(self.offset..)?.chars().next()
    }

    /// The error for a bad token from `start` up to the cursor. If the input ends there, the token
    /// may only have been cut short.
    #[cold]
    pub(crate) fn bad_or_cut(&self, what: &str, message: impl Display, start: usize) -> Error {
        if self.at_end() {
            Error::eof(format_args!("{what}: {message}"), start)
        } else {
            Error::syntax(message, start)
        }
    }
}
