//! Regular expressions, as text. They are never compiled or checked.

use std::fmt::{self, Display};

use super::Data;
use crate::error::{Error, Result, clip};
use crate::marker;

/// A regular expression. As a field it is a Pkl Regex or a JavaScript RegExp, and a string elsewhere.
///
/// A bare pattern, as Pkl has, prints as itself. One from JavaScript prints as `/source/flags`.
/// Read from a string, that form is taken for a JavaScript one.
///
/// ```
/// assert_eq!(polywire::data::Regex::with_flags("^a+", "i").to_string(), "/^a+/i");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Regex {
    source: String,
    flags: Option<String>,
}

impl Regex {
    /// A bare pattern.
    pub fn new(source: impl Into<String>) -> Self {
        Regex { source: source.into(), flags: None }
    }

    /// A JavaScript regular expression; `flags` may be empty.
    pub fn with_flags(source: impl Into<String>, flags: impl Into<String>) -> Self {
        Regex { source: source.into(), flags: Some(flags.into()) }
    }

    /// The pattern.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// JavaScript's flags, or `None` for a bare pattern.
    pub fn flags(&self) -> Option<&str> {
        self.flags.as_deref()
    }

    /// Reads `/source/flags`.
    pub(crate) fn from_literal(text: &str) -> Result<Self> {
        let parts = text.strip_prefix('/').and_then(|rest| rest.rsplit_once('/'));
        let parts = parts.filter(|(_, flags)| flags.chars().all(|flag| "dgimsuvy".contains(flag)));
        parts.map(|(source, flags)| Regex::with_flags(source, flags)).ok_or_else(|| {
            Error::data(format_args!("invalid regular expression {:?}, expected `/source/flags` with flags among `dgimsuvy`", clip(text)))
        })
    }

    pub(crate) fn marker(&self) -> &'static str {
        if self.flags.is_some() { marker::REGEX_LITERAL } else { marker::REGEX }
    }

    pub(super) fn from_data(data: &Data) -> Result<Self> {
        match data {
            Data::Regex(regex) => Ok((**regex).clone()),
            Data::String(text) => {
                Ok(Regex::from_literal(text).unwrap_or_else(|_| Regex::new(text)))
            }
            _ => Err(data.mismatch("a regular expression")),
        }
    }
}

impl Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.flags {
            Some(flags) => write!(f, "/{}/{flags}", self.source),
            None => f.write_str(&self.source),
        }
    }
}
