//! The variables in a `.env` file.
//!
//! The usual crate for these files expands `$word`, to nothing if that is unset, and gives no places.

use foldhash::HashMap;

use super::overrides::Override;
use crate::error::{Error, Position, Result};

const BLANKS: [char; 2] = [' ', '\t'];

/// Those under `prefix`, each with its name and the position of its value. Of a name that comes
/// twice the last counts, as in a shell.
pub(super) fn variables(text: &str, prefix: &str) -> Result<Vec<(Position, Override)>> {
    // A value of several lines must not depend on the editor that saved it.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    read(&text, prefix).map_err(|error| error.locate(text.as_bytes()))
}

fn read(text: &str, prefix: &str) -> Result<Vec<(Position, Override)>> {
    let (mut found, mut position) = (HashMap::default(), Position::START);
    let mut scanner = Scanner { text, at: 0, doubt: None };
    while let Some(name) = scanner.next_name() {
        if name.is_empty() || !scanner.take_sign() {
            // Docker takes a name alone as one to pass on.
            if Override::variable(name, prefix, "").is_none() && scanner.is_at_line_end() {
                continue;
            }
            return Err(Error::syntax("expected `NAME=value` or a `#` comment", scanner.at));
        }
        let start = text.len() - scanner.rest().trim_start_matches(BLANKS).len();
        let (value, doubt) = (scanner.value()?, scanner.doubt.take());
        let Some(variable) = Override::variable(name, prefix, &value) else { continue };
        if let Some((problem, offset)) = doubt {
            let cure = "put the value in single quotes to keep it as it is";
            return Err(Error::syntax(format_args!("{name} {problem}; {cure}"), offset));
        }
        position = position.after_text(&text.as_bytes()[position.offset..start]);
        found.insert(name, (position, variable));
    }
    Ok(found.into_values().collect())
}

struct Scanner<'t> {
    text: &'t str,
    at: usize,
    /// The first thing in the value that other programs would each take in their own way.
    doubt: Option<(&'static str, usize)>,
}

impl<'t> Scanner<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let len = rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    fn take_char(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    /// Passes over blanks, and says whether at most a comment follows them.
    fn is_at_line_end(&mut self) -> bool {
        self.take_while(|c| BLANKS.contains(&c));
        self.rest().is_empty() || self.rest().starts_with(['\n', '#'])
    }

    /// Empty if the next line that has anything begins with no name.
    fn next_name(&mut self) -> Option<&'t str> {
        while self.is_at_line_end() {
            self.take_while(|c| c != '\n');
            self.take_char()?;
        }
        let is_in_name = |c: char| c.is_alphanumeric() || "_.-".contains(c);
        let name = self.take_while(is_in_name);
        let is_export = name == "export" && !self.is_at_line_end() && !self.rest().starts_with('=');
        Some(if is_export { self.take_while(is_in_name) } else { name })
    }

    fn take_sign(&mut self) -> bool {
        self.take_while(|c| BLANKS.contains(&c));
        self.rest().starts_with('=') && self.take_char().is_some()
    }

    fn value(&mut self) -> Result<String> {
        match self.rest().trim_start_matches(BLANKS).chars().next() {
            Some(quote @ ('\'' | '"')) => self.quoted(quote),
            _ => Ok(self.bare().to_owned()),
        }
    }

    fn bare(&mut self) -> &'t str {
        let start = self.at;
        let line = self.take_while(|c| c != '\n');
        let comment = [" #", "\t#"].into_iter().filter_map(|sign| line.find(sign)).min();
        let value = &line[..comment.unwrap_or(line.len())];
        value.match_indices('$').for_each(|(at, _)| self.note_dollar(start + at));
        value.trim_matches(BLANKS)
    }

    fn quoted(&mut self, quote: char) -> Result<String> {
        self.take_while(|c| c != quote);
        let (start, mut value) = (self.at, String::new());
        let unclosed = || Error::syntax("this quote is never closed", start);
        self.take_char();
        loop {
            let at = self.at;
            value.push(match self.take_char().ok_or_else(unclosed)? {
                c if c == quote => break,
                c if quote == '\'' => c,
                '\\' => match self.take_char().ok_or_else(unclosed)? {
                    'n' => '\n',
                    'r' => '\r',
                    't' => '\t',
                    c @ ('\\' | '"' | '$') => c,
                    c => {
                        self.doubt.get_or_insert(("has an unknown escape", at));
                        c
                    }
                },
                '$' => {
                    self.note_dollar(at);
                    '$'
                }
                c => c,
            });
        }
        // A `#` that touches the quote is no comment to a shell.
        if self.rest().starts_with('#') || !self.is_at_line_end() {
            return Err(Error::syntax("expected the end of the line after the quote", self.at));
        }
        Ok(value)
    }

    fn note_dollar(&mut self, at: usize) {
        if self.text[at + 1..]
            .starts_with(|c: char| c.is_ascii_alphanumeric() || "_{($".contains(c))
        {
            self.doubt.get_or_insert(("has a `$`, and nothing is expanded", at));
        }
    }
}
