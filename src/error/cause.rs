//! What went wrong, as data.

use std::fmt::{self, Display};
use std::io;

use serde::de::Unexpected;

use super::words::{clip, nearest};

/// What went wrong, without where. [`Error::reason`](super::Error::reason) returns it.
///
/// Text from the input is cut to 80 characters. `expected` is the type's own words for what it takes.
///
/// ```
/// use polywire::error::{Cause, Found};
///
/// let error = polywire::json::from_str::<u16>("true").unwrap_err();
/// assert!(matches!(error.reason(), Cause::WrongType { found: Found::Bool(true), .. }));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line covers its fields")]
pub enum Cause {
    /// The reader or writer failed.
    #[error(transparent)]
    Io(io::Error),
    /// The input breaks the format's rules.
    #[error("{0}")]
    Syntax(String),
    /// The input ended inside this.
    #[error("unexpected end of input while reading {0}")]
    Eof(String),
    /// More follows a whole document.
    #[error("trailing {} after the document", if *.is_text { "characters" } else { "bytes" })]
    #[non_exhaustive]
    Trailing { is_text: bool },
    /// A limit of `allowed` levels or bytes was passed.
    #[error("{}", .limit.explain(*.allowed))]
    #[non_exhaustive]
    Limit { limit: Limit, allowed: u64 },
    /// The value is of a kind that the type does not take.
    #[error("invalid type: {found}, expected {expected}")]
    #[non_exhaustive]
    WrongType { found: Found, expected: String },
    /// The value is of the right kind, but the type refuses it.
    #[error("invalid value: {found}, expected {expected}")]
    #[non_exhaustive]
    WrongValue { found: Found, expected: String },
    /// A sequence or a map has `found` items.
    #[error("invalid length {found}, expected {expected}")]
    #[non_exhaustive]
    WrongLength { found: usize, expected: String },
    /// A key is none of the struct's `known` fields.
    #[error("{}", unknown_name("field", .name, .known))]
    #[non_exhaustive]
    UnknownField { name: String, known: &'static [&'static str] },
    /// A name is none of the enum's `known` variants.
    #[error("{}", unknown_name("variant", .name, .known))]
    #[non_exhaustive]
    UnknownVariant { name: String, known: &'static [&'static str] },
    /// The input has this field twice.
    #[error("duplicate field `{0}`")]
    DuplicateField(&'static str),
    /// The input lacks this field.
    #[error("missing field `{0}`")]
    MissingField(&'static str),
    /// Any other way in which data and type do not fit, such as a type's own message.
    #[error("{0}")]
    Other(String),
}

impl Cause {
    /// `io::Error` cannot be cloned, so its copy keeps only the kind and the words.
    pub(super) fn duplicate(&self) -> Cause {
        use Cause::*;
        match self {
            Io(error) => Io(io::Error::new(error.kind(), error.to_string())),
            Syntax(message) => Syntax(message.clone()),
            Eof(what) => Eof(what.clone()),
            &Trailing { is_text } => Trailing { is_text },
            &Limit { limit, allowed } => Limit { limit, allowed },
            WrongType { found, expected } => {
                WrongType { found: found.clone(), expected: expected.clone() }
            }
            WrongValue { found, expected } => {
                WrongValue { found: found.clone(), expected: expected.clone() }
            }
            WrongLength { found, expected } => {
                WrongLength { found: *found, expected: expected.clone() }
            }
            UnknownField { name, known } => UnknownField { name: name.clone(), known },
            UnknownVariant { name, known } => UnknownVariant { name: name.clone(), known },
            DuplicateField(name) => DuplicateField(name),
            MissingField(name) => MissingField(name),
            Other(message) => Other(message.clone()),
        }
    }
}

fn unknown_name(kind: &str, name: &str, known: &[&str]) -> String {
    let choice = match known {
        [] => format!("there are no {kind}s"),
        [only] => format!("expected `{only}`"),
        [first, second] => format!("expected `{first}` or `{second}`"),
        _ => format!("expected one of `{}`", known.join("`, `")),
    };
    let guess = nearest(name, known.iter().copied());
    let guess = guess.map(|guess| format!(" (did you mean `{guess}`?)")).unwrap_or_default();
    format!("unknown {kind} `{}`, {choice}{guess}", name.escape_debug())
}

/// The value that a type refused.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Found {
    /// A null or a unit.
    Null,
    /// A boolean.
    Bool(bool),
    /// An integer of up to 64 bits.
    Integer(i128),
    /// A float.
    Float(f64),
    /// A string.
    Str(String),
    /// A sequence.
    Seq,
    /// A map.
    Map,
    /// Anything else, in words.
    Other(String),
}

impl From<Unexpected<'_>> for Found {
    fn from(found: Unexpected<'_>) -> Self {
        match found {
            Unexpected::Unit => Found::Null,
            Unexpected::Bool(value) => Found::Bool(value),
            Unexpected::Unsigned(number) => Found::Integer(number.into()),
            Unexpected::Signed(number) => Found::Integer(number.into()),
            Unexpected::Float(number) => Found::Float(number),
            Unexpected::Str(text) => Found::Str(clip(text).into_owned()),
            Unexpected::Seq => Found::Seq,
            Unexpected::Map => Found::Map,
            other => Found::Other(other.to_string()),
        }
    }
}

impl Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Found::Null => f.write_str("null"),
            Found::Bool(value) => write!(f, "boolean `{value}`"),
            Found::Integer(number) => write!(f, "integer `{number}`"),
            Found::Float(number) => {
                write!(f, "floating point `{}`", zmij::Buffer::new().format(*number))
            }
            Found::Str(text) => write!(f, "string {text:?}"),
            Found::Seq => f.write_str("sequence"),
            Found::Map => f.write_str("map"),
            Found::Other(words) => f.write_str(words),
        }
    }
}

/// Which of the [`Limits`](crate::Limits) an [`Error`](super::Error) is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::max_depth`](crate::Limits::max_depth).
    Depth,
    /// [`Limits::max_document_size`](crate::Limits::max_document_size).
    DocumentSize,
    /// [`Limits::max_expansion`](crate::Limits::max_expansion), or
    /// [its ratio](crate::Limits::max_expansion_ratio) to the document's size.
    Expansion,
}

impl Limit {
    fn explain(self, allowed: u64) -> String {
        let (excess, unit) = match self {
            Limit::Depth => ("nesting is deeper than the depth", "levels"),
            Limit::DocumentSize => ("document is larger than the document size", "bytes"),
            Limit::Expansion => ("data expands past the expansion", "bytes"),
        };
        format!("{excess} limit of {allowed} {unit}")
    }
}
