//! The line that an error is about, with a mark under the place.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// Config holds secrets, so no other line is shown, and little of a file that is all one line.
const CHARS_AROUND: usize = 40;

pub(crate) fn draw(text: &str, offset: usize, line: usize) -> String {
    let (before, after) = text.split_at(text.floor_char_boundary(offset));
    let before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    let after = after.split(['\n', '\r']).next().unwrap_or_default();
    let before = match before.char_indices().nth_back(CHARS_AROUND) {
        Some((start, _)) => format!("…{}", &before[start..]),
        None => before.to_owned(),
    };
    let shown = match after.char_indices().nth(CHARS_AROUND) {
        Some((end, _)) => format!("{before}{}…", &after[..end]),
        None => format!("{before}{after}"),
    };
    let mark = AnnotationKind::Primary.span(before.len()..before.len());
    let snippet = Snippet::source(shown).line_start(line).annotation(mark);
    Renderer::plain().render(&[Group::with_level(Level::ERROR).element(snippet)])
}
