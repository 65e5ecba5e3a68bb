//! Text for a person: colour where it is wanted, and nothing from a file that a terminal would obey.

use std::io::{self, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};

pub const FAINT: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const KIND: Style = AnsiColor::Cyan.on_default();
const ERROR: Style = AnsiColor::Red.on_default().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();

/// `Auto` alone would let `CLICOLOR_FORCE` colour a pipe.
fn choice(stream: &impl IsTerminal) -> ColorChoice {
    if stream.is_terminal() { ColorChoice::Auto } else { ColorChoice::Never }
}

/// Standard output, for text with styles in it.
pub fn stdout() -> impl Write {
    io::BufWriter::new(AutoStream::new(io::stdout(), choice(&io::stdout())))
}

pub fn error(message: &str) {
    say(ERROR, "error", message);
}

pub fn warning(message: &str) {
    say(WARNING, "warning", message);
}

fn say(style: Style, label: &str, message: &str) {
    let mut stderr = AutoStream::new(io::stderr(), choice(&io::stderr()));
    // There is nowhere left to report a failure.
    let _ = writeln!(stderr, "{style}{label}:{style:#} {}", lines(message));
}

/// Escapes control characters, but for line feeds and tabs.
pub fn lines(text: &str) -> String {
    escape(text, &['\n', '\t'])
}

pub fn one_line(text: &str) -> String {
    escape(text, &[])
}

fn escape(text: &str, allowed: &[char]) -> String {
    let reorders_text = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if (c.is_control() || reorders_text(c)) && !allowed.contains(&c) {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}
