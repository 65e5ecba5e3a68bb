//! k's text for patterns, values and paths. Nothing here recurses.

mod lexer;
mod parse;
mod print;

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::str::FromStr;

use lexer::Lexer;

use super::{Pattern, Value};
use crate::error::{Error, Result, clip};
use crate::kpv2::Options;
use crate::text::encoding::with_text;

impl Pattern {
    /// Parses k's notation from a file's bytes, which may have a byte order mark or be UTF-16. For a
    /// string, use [`str::parse`]. An error gives the line and column.
    ///
    /// A name that no `=` defines stands for `(...)`.
    pub fn from_notation(text: &[u8]) -> Result<Self> {
        with_text(text, parse::pattern)
    }

    /// Prints k's notation on one line. A node that is used twice is named after its number on the
    /// wire. It fails if the text would pass the expansion limit.
    pub fn to_notation(&self) -> Result<String> {
        self.to_notation_with(&Options::new())
    }

    /// [`to_notation`](Self::to_notation) with these limits.
    pub fn to_notation_with(&self, options: &Options) -> Result<String> {
        print::pattern(self, &options.limits)
    }
}

impl Value {
    /// Parses k's notation from a file's bytes, as [`Pattern::from_notation`] does.
    pub fn from_notation(text: &[u8]) -> Result<Self> {
        with_text(text, parse::value)
    }

    /// Prints k's notation on one line. That spells out every shared part, so it fails, before
    /// printing any, if the text would pass the expansion limit.
    pub fn to_notation(&self) -> Result<String> {
        self.to_notation_with(&Options::new())
    }

    /// [`to_notation`](Self::to_notation) with these limits.
    pub fn to_notation_with(&self, options: &Options) -> Result<String> {
        print::value(self, &options.limits)
    }
}

impl FromStr for Pattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Pattern::from_notation(text.as_bytes())
    }
}

impl FromStr for Value {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Value::from_notation(text.as_bytes())
    }
}

/// One step of a path.
pub(super) enum Step<'t> {
    Field(Cow<'t, str>),
    Tag(Cow<'t, str>),
    Index(usize),
}

impl Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Step::Field(label) => write!(f, "field {:?}", clip(label)),
            Step::Tag(tag) => write!(f, "tag {:?}", clip(tag)),
            Step::Index(index) => write!(f, "element {index}"),
        }
    }
}

/// Hands each `.label`, `/tag` and `[index]` of `path` to `take`.
pub(super) fn each_step(path: &str, mut take: impl FnMut(Step<'_>) -> Result<()>) -> Result<()> {
    let mut lexer = Lexer::new(path);
    while let Some(step) = parse::step(&mut lexer).map_err(|error| error.locate(path.as_bytes()))? {
        take(step)?;
    }
    Ok(())
}
