//! Errors for a value that does not belong where it stands, with what to write instead.

use std::fmt::Display;

use super::state::{Decoder, Types};
use crate::error::{Error, clip};
use crate::structom::declarations::{Type, is_item_keyword};
use crate::structom::text::lex::{Cursor, KEYWORDS, is_name_start};

impl Decoder<'_> {
    #[cold]
    pub(super) fn mismatch(&self, expected: Type, found: impl Display, offset: usize) -> Error {
        let expected = self.schema().spell(expected);
        Error::syntax(format_args!("expected `{}`, found {found}", clip(&expected)), offset)
    }

    /// For the string at the cursor.
    #[cold]
    pub(super) fn misplaced_string(&self, expected: Type) -> Error {
        let advice = match expected {
            Type::Inst | Type::InstN | Type::Dur | Type::Uuid => {
                format!("; write `{}` before it", self.schema().spell(expected))
            }
            Type::Enum(_) => "; write the variant's name without quotes".to_owned(),
            _ => String::new(),
        };
        self.mismatch(expected, format_args!("a string{advice}"), self.cursor.offset())
    }

    /// For a `word` that is no value. `next` is at the token after it.
    #[cold]
    pub(super) fn unknown_word(
        &self,
        word: &str,
        next: Cursor<'_>,
        expected: Type,
        offset: usize,
    ) -> Error {
        let (Types { schema, scope, .. }, shown) = (self.types(), clip(word));
        let mut after = next;
        let advice = match (word, &*word.to_ascii_lowercase(), next.peek()) {
            (_, _, b':' | b'=') => "entries stand in braces, as in `{ name: value }`".to_owned(),
            (_, lower @ ("true" | "false" | "nan" | "inf"), _) => format!("write `{lower}`"),
            (_, "infinity", _) => "write `inf`".to_owned(),
            (_, "null" | "nil" | "none" | "undefined", _) if expected != Type::Str => {
                format!("write `null`, or `\"{shown}\"` for a string")
            }
            ("inst" | "instN" | "dur" | "uuid", ..) => format!("a string must follow `{word}`"),
            ("arr", ..) => "write the type of the items too, as in `arr<u8> [1, 2]`".to_owned(),
            ("map", ..) => "write both types too, as in `map<str, u8> { a: 1 }`".to_owned(),
            _ if is_item_keyword(word) && (next.at_string() || is_name_start(next.peek())) => {
                format!("`{word}` may stand only before the document's value")
            }
            _ if Type::builtin(word).is_some() && next.peek().is_ascii_digit() => {
                "a number takes no type before it".to_owned()
            }
            (.., b'{') => return Error::syntax(scope.explain_unknown(schema, None, word), offset),
            (.., b'.') if !scope.is_empty() && after.dotted_name().is_ok() => {
                return Error::syntax(scope.explain_unknown(schema, None, word), offset);
            }
            _ if !matches!(expected, Type::Any | Type::Str) => {
                format!("expected `{}`", clip(&schema.spell(expected)))
            }
            _ => format!("for a string write `\"{shown}\"`"),
        };
        let message = format!("`{shown}` is not a value; {advice}");
        // Only the first word of a text can be known not to be the start of a longer one.
        let may_be_cut = offset > 0 || KEYWORDS.iter().any(|keyword| keyword.starts_with(word));
        if may_be_cut && (self.cursor.at_end() || next.at_end() && KEYWORDS.contains(&word)) {
            Error::eof(format_args!("a value: {message}"), offset)
        } else {
            Error::syntax(message, offset)
        }
    }
}
