//! Identifiers from any text.

use deunicode::deunicode_with_tofu;
use foldhash::HashSet;
use heck::ToSnakeCase;

use super::model::Model;

/// Punctuation that only stands between words, unless a name has nothing else.
const SEPARATORS: &str = " _-./:,'\"`()[]{}";

const SIGNS: &str = " space !not \"quote #hash $dollar %percent &and 'tick (open )close *star \
    +plus ,comma -minus .dot /slash :colon ;semicolon <less =equal >greater ?question @at [open \
    \\backslash ]close ^caret _underscore `tick {open |or }close ~tilde";

fn sign(c: char) -> &'static str {
    let name = SIGNS.split(' ').find_map(|entry| entry.strip_prefix(c));
    name.unwrap_or("space")
}

/// At least one word of lower-case ASCII. The first begins with a letter.
pub(super) fn words(text: &str) -> Vec<String> {
    let text = deunicode_with_tofu(text, " ");
    let has_words = text.contains(|c: char| c.is_ascii_graphic() && !SEPARATORS.contains(c));
    let spelled = text.chars().map(|c| match c {
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        _ if has_words && (SEPARATORS.contains(c) || c.is_control()) => " ".to_owned(),
        _ => format!(" {} ", sign(c)),
    });
    let snake = match spelled.collect::<String>().to_snake_case() {
        none if none.is_empty() => "empty".to_owned(),
        number if number.starts_with(|c: char| c.is_ascii_digit()) => format!("n{number}"),
        snake => snake,
    };
    snake.split('_').map(str::to_owned).collect()
}

/// `text` in UpperCamelCase. Digits of two words stay apart, so that `1.0` is not `10`.
pub(super) fn camel(text: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut name = String::new();
    for word in words(text) {
        if name.ends_with(is_digit) && word.starts_with(is_digit) {
            name.push('_');
        }
        name += &word[..1].to_ascii_uppercase();
        name += &word[1..];
    }
    name
}

/// `text` itself if it can name a type in every language. All that `camel` gives can, so that a
/// type is found again under its name in the previous declarations.
pub(super) fn type_name(text: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let is_gap = |at: usize| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit);
    let is_fit = text.starts_with(|c: char| c.is_ascii_uppercase())
        && text.char_indices().all(|(at, c)| c.is_ascii_alphanumeric() || (c == '_' && is_gap(at)));
    match if is_fit { text.to_owned() } else { camel(text) } {
        keyword if keyword == "Self" => "SelfType".to_owned(),
        name => name,
    }
}

/// The names that are taken in one scope.
#[derive(Default)]
pub(super) struct Scope(pub HashSet<String>);

impl Scope {
    /// `wanted`, with a number if it is taken.
    pub fn claim(&mut self, wanted: &str) -> String {
        let gap = if wanted.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}{gap}{number}");
        }
        name
    }

    /// A name for each of the model's definitions.
    pub fn claim_types(&mut self, model: &Model) -> Vec<String> {
        let mut ranked: Vec<_> = model.definitions.iter().enumerate().collect();
        ranked.sort_by_key(|(_, it)| (it.rank, type_name(&it.name) != it.name));
        let mut names = vec![String::new(); ranked.len()];
        for (id, definition) in ranked {
            let mut name = type_name(&definition.name);
            if self.0.contains(&name) && !definition.qualifier.is_empty() {
                name.insert_str(0, &type_name(&definition.qualifier));
            }
            names[id] = self.claim(&name);
        }
        names
    }
}
