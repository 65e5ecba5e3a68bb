//! Taking values out of an error.

use super::excerpt::MASK;
use crate::error::{Cause, Error, Found};

const PKL_HEADING: &str = "–– Pkl Error ––";
const WITHHELD: &str = "the details are withheld, since they may quote a secret";

/// The same error with no value in its cause. Free text may hold anything, so none of it stays.
pub(crate) fn without_values(error: Error) -> Error {
    let kind = |found: &Found| match found {
        Found::Null | Found::Seq | Found::Map => found.clone(),
        Found::Bool(_) => Found::Other("a boolean".into()),
        Found::Integer(_) => Found::Other("an integer".into()),
        Found::Float(_) => Found::Other("a float".into()),
        Found::Str(_) => Found::Other("a string".into()),
        Found::Other(_) => Found::Other("a value".into()),
    };
    let cause = match error.reason() {
        Cause::WrongType { found, expected } => {
            Cause::WrongType { found: kind(found), expected: expected.clone() }
        }
        Cause::WrongValue { found, expected } => {
            Cause::WrongValue { found: kind(found), expected: expected.clone() }
        }
        Cause::UnknownVariant { known, .. } => Cause::UnknownVariant { name: MASK.into(), known },
        Cause::Syntax(_) => Cause::Syntax(format!("invalid syntax ({WITHHELD})")),
        Cause::Other(_) => Cause::Other(format!("invalid value ({WITHHELD})")),
        _ => return error,
    };
    error.with_reason(cause)
}

/// Masks the source lines in a message of Pkl's, or for a secret keeps only what cannot hold a value.
pub(crate) fn guard_pkl_message(mut error: Error, is_secret: bool) -> Error {
    for note in error.notes_mut().iter_mut().filter(|note| note.contains(PKL_HEADING)) {
        *note = if is_secret { outline(note) } else { mask_source_lines(note) };
    }
    error
}

/// What went wrong, if Pkl says it in one of the forms that quote only the schema, and where.
fn outline(message: &str) -> String {
    let problem = message.lines().skip_while(|line| *line != PKL_HEADING).nth(1).filter(|line| {
        let starts = ["Type constraint `", "Tried to read property `", "Cannot assign to "];
        starts.iter().any(|start| line.starts_with(start))
            || line.starts_with("Expected value of type `")
                && line.split_once("`, but got ").is_some_and(|(_, got)| got.starts_with("type `"))
    });
    let frames = message.lines().filter(|line| line.starts_with("at ") && line.contains(" (file:"));
    let withheld = format!("({WITHHELD})");
    let lines = [PKL_HEADING].into_iter().chain(problem).chain([&*withheld]).chain(frames);
    lines.collect::<Vec<_>>().join("\n")
}

/// A frame is a numbered line of source, a line of carets, and its place.
fn mask_source_lines(message: &str) -> String {
    let frame = |paragraph: &str| {
        let mut lines: Vec<_> = paragraph.lines().map(mask_container).collect();
        for index in 1..lines.len() {
            if let (Some(first), true) =
                (lines[index].find('^'), lines[index].trim().bytes().all(|b| b == b'^'))
            {
                lines[index - 1] =
                    mask_literals(&lines[index - 1], first..lines[index].trim_end().len());
            }
        }
        lines.join("\n")
    };
    // Those of an amendment are in source that the user never sees.
    let is_generated = |text: &str| text.contains("polywire") && text.ends_with("(repl:text)");
    let paragraphs = message.split("\n\n").filter(|text| !is_generated(text));
    paragraphs.map(frame).collect::<Vec<_>>().join("\n\n")
}

/// Pkl prints an object or a collection with all that is in it: `Value: new Db { password = "a" }`.
fn mask_container(line: &str) -> String {
    let is_container = |value: &str| {
        ["new ", "List(", "Set(", "Map(", "Pair("].iter().any(|start| value.starts_with(start))
    };
    match line.split_once(": ") {
        Some((label, value)) if is_container(value) && !label.contains('|') => {
            format!("{label}: {MASK}")
        }
        _ => line.to_owned(),
    }
}

/// Stars out strings, numbers and comments, but for those in the `marked` columns, and keeps the width.
fn mask_literals(line: &str, marked: std::ops::Range<usize>) -> String {
    let chars: Vec<_> = line.chars().collect();
    let code_start = chars.iter().position(|&c| c == '|').map_or(0, |bar| bar + 1);
    // A whole object is not one value.
    let keeps_marked = !chars.iter().take(marked.end).skip(marked.start).any(|c| "{,".contains(*c));
    // Interpolation, escapes and other delimiters can hide where a string ends.
    let mut is_lost = false;
    let (mut in_string, mut in_number, mut previous) = (false, false, ' ');
    let mut masked = String::from_iter(&chars[..code_start]);
    for (column, &c) in chars.iter().enumerate().skip(code_start) {
        is_lost |= match in_string {
            true => previous == '\\' && c == '"',
            false => previous == '#' || previous == '/' && "/*".contains(c),
        };
        in_string ^= c == '"';
        let in_name = previous.is_alphanumeric() || previous == '_';
        in_number =
            c.is_ascii_digit() && !in_name || in_number && (c.is_alphanumeric() || c == '_');
        let is_literal = is_lost || in_number || in_string && c != '"';
        masked.push(if is_literal && !(keeps_marked && marked.contains(&column)) {
            '*'
        } else {
            c
        });
        previous = c;
    }
    masked
}
