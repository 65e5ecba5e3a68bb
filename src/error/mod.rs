//! The one error type of the crate.

mod cause;
mod context;
mod hint;
mod messages;
mod path;
mod position;
mod words;

use std::fmt::{self, Debug, Display};
use std::io;

pub use cause::{Cause, Found, Limit};
pub use hint::Hint;
pub use path::{Path, Segment};
pub(crate) use position::Position;
pub(crate) use words::{clip, nearest};

/// `Result` with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong in reading or writing, and where.
///
/// ```
/// let error = polywire::json::from_str::<Vec<u16>>("[80,\n true]").unwrap_err();
/// assert_eq!(error.to_string(), "invalid type: boolean `true`, expected u16 at [1], line 2 column 2");
/// assert!(error.is_data() && error.path() == "[1]" && error.offset() == Some(6));
/// ```
pub struct Error(Box<Details>);

/// The broad kind of an [`Error`], as in serde_json. Matches on it may be exhaustive, as they are there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    /// The reader or writer failed.
    Io,
    /// The input breaks the format's rules, or a limit.
    Syntax,
    /// The data does not fit the type, or the value does not fit the format.
    Data,
    /// The input ended too soon.
    Eof,
}

struct Details {
    cause: Cause,
    /// With the words that the message has for it.
    hint: Option<(Hint, String)>,
    place: Place,
}

#[derive(Clone, Default)]
struct Place {
    origin: Option<String>,
    path: Path,
    offset: Option<usize>,
    line: usize,
    column: usize,
    notes: Vec<String>,
}

impl Error {
    /// The broad kind of this error.
    pub fn classify(&self) -> Category {
        match self.0.cause {
            Cause::Io(_) => Category::Io,
            Cause::Syntax(_) | Cause::Trailing { .. } | Cause::Limit { .. } => Category::Syntax,
            Cause::Eof(_) => Category::Eof,
            _ => Category::Data,
        }
    }

    /// What went wrong, as data.
    pub fn reason(&self) -> &Cause {
        &self.0.cause
    }

    /// What would cure it, if a setting or a different call would.
    pub fn hint(&self) -> Option<Hint> {
        self.0.hint.as_ref().map(|(hint, _)| *hint)
    }

    /// Replaces the message's words for the [`hint`](Self::hint), if there is one.
    #[must_use]
    pub fn reword_hint(mut self, words: impl Display) -> Self {
        if let Some((_, old_words)) = &mut self.0.hint {
            *old_words = words.to_string();
        }
        self
    }

    /// Whether this is [`Category::Io`].
    pub fn is_io(&self) -> bool {
        self.classify() == Category::Io
    }

    /// Whether this is [`Category::Syntax`].
    pub fn is_syntax(&self) -> bool {
        self.classify() == Category::Syntax
    }

    /// Whether this is [`Category::Data`].
    pub fn is_data(&self) -> bool {
        self.classify() == Category::Data
    }

    /// Whether this is [`Category::Eof`].
    pub fn is_eof(&self) -> bool {
        self.classify() == Category::Eof
    }

    /// The line in text input, from 1; 0 when there is none.
    pub fn line(&self) -> usize {
        self.0.place.line
    }

    /// The column in text input, in characters from 1; 0 when there is none.
    pub fn column(&self) -> usize {
        self.0.place.column
    }

    /// The byte offset in the input, from 0. For UTF-16 input it counts the text's UTF-8 bytes.
    pub fn offset(&self) -> Option<usize> {
        self.0.place.offset
    }

    /// The part of the value that failed; empty at the root.
    pub fn path(&self) -> &Path {
        &self.0.place.path
    }

    /// The file or variable that the input came from, when it is known.
    pub fn origin(&self) -> Option<&str> {
        self.0.place.origin.as_deref()
    }

    /// The limit that was passed, if that is the cause.
    pub fn limit(&self) -> Option<Limit> {
        match self.0.cause {
            Cause::Limit { limit, .. } => Some(limit),
            _ => None,
        }
    }

    /// The kind of the reader's or writer's own error, if that is the cause.
    pub fn io_error_kind(&self) -> Option<io::ErrorKind> {
        match &self.0.cause {
            Cause::Io(error) => Some(error.kind()),
            _ => None,
        }
    }

    /// The same with no offset, line or column.
    #[cfg(feature = "json")]
    pub(crate) fn without_position(mut self) -> Self {
        (self.0.place.offset, self.0.place.line, self.0.place.column) = (None, 0, 0);
        self
    }

    /// Wraps a reader's or writer's error. Converting back to [`io::Error`] returns it unchanged.
    #[cold]
    pub fn io(error: io::Error) -> Self {
        Error::new(Cause::Io(error))
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Place { origin, path, offset, line, column, notes } = &self.0.place;
        match origin {
            Some(origin) if *line > 0 => write!(f, "{origin}:{line}:{column}: ")?,
            Some(origin) => write!(f, "{origin}: ")?,
            None => {}
        }
        Display::fmt(&self.0.cause, f)?;
        if let Some((_, words)) = &self.0.hint {
            write!(f, " ({words})")?;
        }
        let mut joint = " at";
        if !path.is_empty() {
            write!(f, " at {path}")?;
            joint = ",";
        }
        match offset {
            Some(offset) if *line == 0 => write!(f, "{joint} offset {offset}")?,
            _ if *line > 0 && origin.is_none() => write!(f, "{joint} line {line} column {column}")?,
            _ => {}
        }
        notes.iter().try_for_each(|note| write!(f, "\n{note}"))
    }
}

impl Debug for Error {
    // `unwrap` and `?` in `main` print this, so it keeps an excerpt's line breaks.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({:?}: {self})", self.classify())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.source()
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Error::io(error)
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match error.0.cause {
            Cause::Io(own) if error.0.place.origin.is_none() => return own,
            Cause::Io(ref own) => own.kind(),
            Cause::Eof(_) => io::ErrorKind::UnexpectedEof,
            _ => io::ErrorKind::InvalidData,
        };
        io::Error::new(kind, error)
    }
}
