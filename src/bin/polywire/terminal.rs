//! Text for a person: colour where it is wanted, and nothing from a file that a terminal would obey.

use std::io::{self, BufWriter, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};

const ERROR: Style = AnsiColor::Red.on_default().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();

/// The styles of standard output, which are all plain unless it is a terminal.
#[derive(Default)]
pub struct Styles {
    pub faint: Style,
    pub good: Style,
    pub kind: Style,
}

pub fn stdout() -> (BufWriter<Box<dyn Write>>, Styles) {
    if !io::stdout().is_terminal() {
        return (BufWriter::new(Box::new(io::stdout())), Styles::default());
    }
    let styles = Styles {
        faint: Style::new().dimmed(),
        good: AnsiColor::Green.on_default(),
        kind: AnsiColor::Cyan.on_default(),
    };
    // This stream honours `NO_COLOR`.
    (BufWriter::new(Box::new(anstream::stdout())), styles)
}

pub fn error(message: &str) {
    say(ERROR, "error", message);
}

pub fn warning(message: &str) {
    say(WARNING, "warning", message);
}

fn say(style: Style, label: &str, message: &str) {
    // `Auto` alone would let `CLICOLOR_FORCE` colour a pipe.
    let choice = if io::stderr().is_terminal() { ColorChoice::Auto } else { ColorChoice::Never };
    let mut stderr = AutoStream::new(io::stderr(), choice);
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
