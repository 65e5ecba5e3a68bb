//! Doc comments that rustdoc shows as they were meant, and never runs.

use crate::schema::write::comments;

/// Prose and plain lists stay Markdown. Whatever else might be code goes in a `text` block.
pub(super) fn comment(doc: &str, indent: &str) -> String {
    let lines = comments::lines(doc);
    let (mut rest, mut blocks) = (&lines[..], Vec::new());
    while let [first, after @ ..] = rest {
        if first.is_empty() {
            rest = after;
        } else if let Some(fence) = fence(first) {
            let end = after.iter().position(|line| line.trim_start().starts_with(fence));
            let (code, after) = after.split_at(end.unwrap_or(after.len()));
            blocks.push(as_text(code));
            rest = after.get(1..).unwrap_or_default();
        } else {
            let end = rest.iter().position(|line| line.is_empty() || fence(line).is_some());
            let paragraph;
            (paragraph, rest) = rest.split_at(end.unwrap_or(rest.len()));
            blocks.push(as_prose(paragraph).unwrap_or_else(|| as_text(paragraph)));
        }
    }
    comments::block(blocks.join(&String::new()), indent)
}

/// The run of backticks or tildes with which `line` opens a block of code.
fn fence(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let mark = line.chars().next().filter(|c| "`~".contains(*c))?;
    let (run, rest) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (run.len() >= 3 && !rest.contains('`')).then_some(run)
}

fn as_text(lines: &[String]) -> Vec<String> {
    let mut fence = "```".to_owned();
    while lines.iter().any(|line| line.contains(&fence)) {
        fence.push('`');
    }
    [&[format!("{fence}text")], lines, &[fence]].concat()
}

/// The width of the marker, if `line` is an item of a list.
fn marker(line: &str) -> Option<usize> {
    let after_digits = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let marks = if after_digits.len() < line.len() { ".)" } else { "-*+" };
    let rest = after_digits.strip_prefix(|c| marks.contains(c))?;
    (rest.is_empty() || rest.starts_with(' ')).then(|| line.len().min(line.len() - rest.len() + 1))
}

/// `None` if the paragraph has more structure than one level of list.
fn as_prose(paragraph: &[String]) -> Option<Vec<String>> {
    let (mut lines, mut hanging) = (Vec::new(), 0);
    for line in paragraph {
        let (start, text) = match marker(line) {
            Some(width) => {
                hanging = width;
                (line[..width].to_owned(), &line[width..])
            }
            None if hanging > 0 => (" ".repeat(hanging), line.trim_start()),
            None => (String::new(), &**line),
        };
        if text.starts_with([' ', '>', '|']) || marker(text).is_some() || fence(text).is_some() {
            return None;
        }
        lines.push(start + &inline(text));
    }
    Some(lines)
}

/// Code spans and links to the web stay. Other brackets would link to Rust items, and `<` would
/// begin HTML.
fn inline(line: &str) -> String {
    let (mut text, mut rest) = (String::new(), line);
    while let Some(first) = rest.chars().next() {
        let up_to = |end: char| Some(&rest[..rest[1..].find(end)? + 2]);
        let (taken, written) = match first {
            '`' if let Some(span) = up_to('`').filter(|it| it.len() > 2) => {
                // A backtick right after it would make its end a longer run.
                let is_whole = !rest[span.len()..].starts_with('`');
                if is_whole { (span.len(), span.to_owned()) } else { (1, "\\`".to_owned()) }
            }
            '<' if let Some(link) = up_to('>').filter(|it| url(&it[1..]).len() + 2 == it.len()) => {
                (link.len(), link.to_owned())
            }
            '[' if let Some(link) = up_to(')').filter(|link| is_link(link)) => {
                (link.len(), link.to_owned())
            }
            // Pkl and Rust both refer to an item so.
            '[' if let Some(name) = up_to(']').filter(|it| is_reference(it, &text)) => {
                (name.len(), format!("`{}`", name.trim_matches(['[', ']', '`'])))
            }
            '\\' | '`' | '<' | '[' | ']' => (1, format!("\\{first}")),
            _ if !url(rest).is_empty() => (url(rest).len(), format!("<{}>", url(rest))),
            _ => (first.len_utf8(), first.to_string()),
        };
        text += &written;
        rest = &rest[taken..];
    }
    text
}

/// The URL that `text` begins with, or nothing.
fn url(text: &str) -> &str {
    let is_url = text.starts_with("https://") || text.starts_with("http://");
    let ends = [' ', '<', '>', '(', ')', ']', '"', '`'];
    let url = is_url.then(|| text.split(ends).next()).flatten().unwrap_or_default();
    url.trim_end_matches(['.', ',', ';', ':'])
}

/// Whether `text` is `[words](URL)`.
fn is_link(text: &str) -> bool {
    text[1..].split_once("](").is_some_and(|(words, target)| {
        !words.contains(['[', ']', '<', '\\'])
            && target.len() > 1
            && url(target).len() + 1 == target.len()
    })
}

/// Whether `text` is `[name]`, and no index into what came `before`.
fn is_reference(text: &str, before: &str) -> bool {
    let name = text[1..text.len() - 1].trim_matches('`');
    (before.is_empty() || before.ends_with([' ', '(']))
        && name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || "_.:()".contains(c))
}
