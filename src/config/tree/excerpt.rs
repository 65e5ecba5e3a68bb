//! The line that an error is about, with a mark under the place, and no other value in it.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::node::{Kind, Node};

/// Little is shown of a file that is all one line.
const CHARS_AROUND: usize = 40;
const QUOTES: [char; 2] = ['"', '\''];
pub(super) const MASK: &str = "***";

/// `tree` is what the text was read as, if it could be. All that is not known to be a key, the value
/// at `offset` or punctuation is masked.
pub(super) fn draw(text: &str, offset: usize, line: usize, tree: Option<&Node>) -> String {
    let offset = text.floor_char_boundary(offset);
    let start = text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    let end = text[offset..].find(['\n', '\r']).map_or(text.len(), |at| offset + at);
    let text = &text[..end];
    let mut shown = match tree {
        Some(tree) => known_parts(text, start, offset, tree),
        None => first_key(text, start).into_iter().collect(),
    };
    shown.sort_by_key(|part| part.start);
    let (before, after) = (mask(text, start..offset, &shown), mask(text, offset..end, &shown));

    let before = match before.char_indices().nth_back(CHARS_AROUND) {
        Some((start, _)) => format!("…{}", &before[start..]),
        None => before,
    };
    let shown = match after.char_indices().nth(CHARS_AROUND) {
        Some((end, _)) => format!("{before}{}…", &after[..end]),
        None => format!("{before}{after}"),
    };
    let mark = AnnotationKind::Primary.span(before.len()..before.len());
    let snippet = Snippet::source(shown).line_start(line).annotation(mark);
    Renderer::plain().render(&[Group::with_level(Level::ERROR).element(snippet)])
}

/// The keys from `start` on, and the value at `offset` unless it is a container or a key begins there.
fn known_parts(text: &str, start: usize, offset: usize, tree: &Node) -> Vec<Range<usize>> {
    let keys = tree.descendants().flat_map(Node::keys).filter(|key| key.spot.offset >= start);
    let key_part = |key: &Node| {
        let (rest, name) = (text.get(key.spot.offset..)?, key.key_name());
        let quotes = usize::from(rest.starts_with(QUOTES));
        let after = rest[quotes..].strip_prefix(&*name)?;
        (quotes == 0 || after.starts_with(QUOTES))
            .then(|| key.spot.offset..key.spot.offset + name.len() + 2 * quotes)
    };
    let mut parts: Vec<_> = keys.filter_map(key_part).collect();
    // A YAML list may begin where its first item does.
    let outermost = tree.descendants().find(|node| node.spot.offset == offset);
    let is_single = |node: &Node| matches!(node.kind, Kind::Scalar(_) | Kind::Text(_));
    if !parts.iter().any(|key| key.start == offset) && outermost.is_some_and(is_single) {
        parts.push(offset..offset + token_len(&text[offset..]));
    }
    parts
}

/// The length of the quoted string or bare word that `text` begins with. If in doubt it is too short.
fn token_len(text: &str) -> usize {
    match text.chars().next().filter(|first| QUOTES.contains(first)) {
        Some(quote) => text[1..].find(quote).map_or(1, |len| len + 2),
        None => text.find(|c| is_punctuation(c) || c == '#').unwrap_or(text.len()),
    }
}

/// In text that could not be read, only a name that begins its line is known to be a key.
fn first_key(text: &str, start: usize) -> Option<Range<usize>> {
    let rest = text[start..].trim_start_matches([' ', '\t', '{']);
    let (key, after) = rest.split_at(token_len(rest));
    let is_name =
        key.trim_matches(QUOTES).chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    let is_key = [": ", " = "].iter().any(|sign| after.starts_with(sign))
        || key.ends_with(QUOTES) && after.starts_with(':');
    (is_name && is_key).then(|| text.len() - rest.len()..text.len() - after.len())
}

fn is_punctuation(c: char) -> bool {
    c.is_whitespace() || "{}[],:=".contains(c)
}

/// That range of `text`, masked but for the `shown` parts and the punctuation next to them.
fn mask(text: &str, range: Range<usize>, shown: &[Range<usize>]) -> String {
    let (mut masked, mut at) = (String::new(), range.start);
    for part in shown.iter().chain([&(range.end..range.end)]) {
        let (start, end) = (part.start.clamp(at, range.end), part.end.clamp(at, range.end));
        let gap = &text[at..start];
        // A dash begins an item in YAML, and a dot joins keys in TOML.
        let mut hidden = gap.trim_start_matches(is_punctuation);
        while let Some(item) = hidden.strip_prefix("- ") {
            hidden = item.trim_start_matches(is_punctuation);
        }
        masked += &gap[..gap.len() - hidden.len()];
        match hidden.trim_end_matches(is_punctuation) {
            "" | "." => masked += hidden,
            value => masked.extend([MASK, &hidden[value.len()..]]),
        }
        masked += &text[start..end];
        at = end;
    }
    masked
}
