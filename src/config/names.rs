//! Key paths, and matching a name whatever its letter case and separators.

use crate::error::{Error, Result, clip};

/// How well a written name fits a known one, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    SameWordsAndSeparators,
    SameWords,
    OtherCase,
    SameLetters,
}

/// What any two names that fit each other have in common.
pub(crate) fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|&c| !is_separator(c)).flat_map(char::to_lowercase)
}

fn fit(written: &str, known: &str) -> Option<Fit> {
    if !letters(written).eq(letters(known)) {
        return None;
    }
    match (words(written) == words(known), written.to_lowercase() == known.to_lowercase()) {
        _ if written == known => Some(Fit::Exact),
        (true, true) => Some(Fit::SameWordsAndSeparators),
        (true, false) => Some(Fit::SameWords),
        (false, true) => Some(Fit::OtherCase),
        // `1_5` may stand for `1.5`, but `15` does not, nor `1` for `-1`.
        (false, false) => letters(written).any(char::is_alphabetic).then_some(Fit::SameLetters),
    }
}

fn is_separator(c: char) -> bool {
    matches!(c, '_' | '-' | '.' | ' ' | '/')
}

/// The lower-case words of a name in any style.
fn words(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut after_lower_case = false;
    for c in name.chars() {
        if is_separator(c) || (c.is_uppercase() && after_lower_case) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| !is_separator(c)) {
            word.extend(c.to_lowercase());
        }
        after_lower_case = c.is_lowercase();
    }
    words
}

pub(crate) fn fits(written: &str, known: &str) -> bool {
    fit(written, known).is_some()
}

/// The candidates that `written` fits best. More than one is a tie.
pub(crate) fn best_fits<T, N: AsRef<str>>(
    written: &str,
    candidates: impl IntoIterator<Item = T>,
    name: impl Fn(&T) -> N,
) -> Vec<T> {
    let fitting: Vec<_> = candidates
        .into_iter()
        .filter_map(|candidate| Some((fit(written, name(&candidate).as_ref())?, candidate)))
        .collect();
    let best = fitting.iter().map(|(fit, _)| *fit).min();
    fitting.into_iter().filter(|(fit, _)| Some(*fit) == best).map(|(_, found)| found).collect()
}

pub(crate) fn ambiguous(written: &str, first: &str, second: &str) -> Error {
    let [written, first, second] = [written, first, second].map(clip);
    Error::data(format_args!(
        "`{written}` is ambiguous: it may mean the key `{first}` or `{second}`; spell it exactly as one of them"
    ))
}

/// The field or variant that `written` stands for.
pub(crate) fn best_fit(written: &str, known: &[&'static str]) -> Option<&'static str> {
    best_fits(written, known.iter().copied(), |name| *name).first().copied()
}

/// `name`, and then its other forms under serde's `rename_all` rules.
pub(crate) fn spellings(name: &str) -> Vec<String> {
    let words = words(name);
    let capitalized = words.iter().map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    });
    let (snake, kebab) = (words.join("_"), words.join("-"));
    let camel = words.iter().take(1).cloned().chain(capitalized.clone().skip(1)).collect();
    let upper = [snake.to_uppercase(), kebab.to_uppercase()];
    let mut spellings = vec![name.to_owned()];
    for spelling in [snake, camel, kebab, capitalized.collect()].into_iter().chain(upper) {
        if !spellings.contains(&spelling) {
            spellings.push(spelling);
        }
    }
    spellings
}

/// The steps of a path written as errors show it: `routes[2].port`, `hosts["a.example"]`.
pub(crate) fn parse_path(path: &str) -> Result<Vec<String>> {
    let mut steps = Vec::new();
    let mut rest = path;
    while steps.is_empty() || !rest.is_empty() {
        let (step, tail) = split_step(rest, steps.is_empty()).ok_or_else(|| {
            Error::data(format_args!(
                "invalid key path {:?}, expected one such as `routes[2].port` or `hosts[\"a.example\"]`",
                clip(path)
            ))
        })?;
        steps.push(step);
        rest = tail;
    }
    Ok(steps)
}

fn split_step(path: &str, is_first: bool) -> Option<(String, &str)> {
    if let Some(quoted) = path.strip_prefix("[\"") {
        let mut step = String::new();
        let mut chars = quoted.chars();
        loop {
            match chars.next()? {
                '"' => return Some((step, chars.as_str().strip_prefix(']')?)),
                '\\' => step.push(chars.next().filter(|c| matches!(c, '"' | '\\'))?),
                other => step.push(other),
            }
        }
    }
    let (step, tail) = match path.strip_prefix('[') {
        Some(bracketed) => bracketed.split_once(']')?,
        None => {
            let path = if is_first { path } else { path.strip_prefix('.')? };
            path.split_at(path.find(['.', '[']).unwrap_or(path.len()))
        }
    };
    (!step.is_empty()).then(|| (step.to_owned(), tail))
}
