//! The one error type of the crate.

mod messages;
mod path;

use std::fmt::{self, Debug, Display};
use std::io;

#[cfg(feature = "config")]
pub(crate) use messages::describe;
pub(crate) use messages::{clip, nearest};
pub use path::{Path, Segment};

use crate::limits::Limit;

/// `Result` with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong in reading or writing, and where.
///
/// The message holds all of it, as in
/// ``invalid type: string "x", expected u16 at routes[2].port, line 7 column 11``.
pub struct Error(Box<Details>);

/// The broad kind of an [`Error`], as in serde_json.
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

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Io(io::Error),
    #[error("{0}")]
    Syntax(String),
    #[error("{0}")]
    Data(String),
    #[error("missing field `{0}`")]
    MissingField(&'static str),
    #[error("unexpected end of input while reading {0}")]
    Eof(String),
    #[error("{}", .0.explain(*.1))]
    Limit(Limit, u64),
}

impl Error {
    /// The broad kind of this error.
    pub fn classify(&self) -> Category {
        match self.0.cause {
            Cause::Io(_) => Category::Io,
            Cause::Syntax(_) | Cause::Limit(..) => Category::Syntax,
            Cause::Data(_) | Cause::MissingField(_) => Category::Data,
            Cause::Eof(_) => Category::Eof,
        }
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
            Cause::Limit(limit, _) => Some(limit),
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

    /// Wraps a reader's or writer's error. Converting back to [`io::Error`] returns it unchanged.
    #[cold]
    pub fn io(error: io::Error) -> Self {
        Error::new(Cause::Io(error))
    }
}

/// Constructors, and the context added on the way out. The innermost offset and origin win.
impl Error {
    fn new(cause: Cause) -> Self {
        Error(Box::new(Details { cause, place: Place::default() }))
    }

    #[cold]
    pub(crate) fn syntax(message: impl Display, offset: usize) -> Self {
        Error::new(Cause::Syntax(message.to_string())).at_offset(offset)
    }

    /// The input ended at `offset`, inside `what` ("a string").
    #[cold]
    pub(crate) fn eof(what: impl Display, offset: usize) -> Self {
        Error::new(Cause::Eof(what.to_string())).at_offset(offset)
    }

    #[cold]
    pub(crate) fn data(message: impl Display) -> Self {
        Error::new(Cause::Data(message.to_string()))
    }

    #[cold]
    pub(crate) fn over_limit(limit: Limit, allowed: u64) -> Self {
        Error::new(Cause::Limit(limit, allowed))
    }

    #[cold]
    pub(crate) fn at_offset(mut self, offset: usize) -> Self {
        self.0.place.offset.get_or_insert(offset);
        self
    }

    /// Moves an error from a document inside a string to that string's `offset`. The end of such a
    /// document is not the end of the input.
    #[cold]
    pub(crate) fn embedded_at(mut self, offset: usize) -> Self {
        if self.is_eof() {
            self.0.cause = Cause::Syntax(self.0.cause.to_string());
        }
        self.0.place.offset = Some(offset);
        self
    }

    /// Turns an error from reading back what was just written into one about the value.
    #[cold]
    pub(crate) fn on_writing(mut self) -> Self {
        if self.limit().is_none() {
            self.0.cause = Cause::Data(self.0.cause.to_string());
        }
        self.0.place.offset = None;
        self
    }

    /// For an offset into bytes that the caller never saw.
    #[cold]
    pub(crate) fn without_offset(mut self) -> Self {
        self.0.place.offset = None;
        self
    }

    /// Puts one step in front of the path.
    #[cold]
    pub(crate) fn inside(mut self, segment: Segment) -> Self {
        self.0.place.path.prepend(segment);
        self
    }

    #[cold]
    pub(crate) fn at_index(self, index: usize) -> Self {
        self.inside(Segment::Index(index))
    }

    #[cold]
    pub(crate) fn at_name(self, name: &str) -> Self {
        self.inside(Segment::Name(name.to_owned()))
    }

    /// Names the file or variable that the input came from.
    #[cold]
    pub(crate) fn with_origin(mut self, origin: impl Display) -> Self {
        self.0.place.origin.get_or_insert_with(|| origin.to_string());
        self
    }

    /// Adds text on lines of its own, such as an excerpt or a cure.
    #[cold]
    pub(crate) fn with_note(mut self, note: impl Display) -> Self {
        self.0.place.notes.push(note.to_string());
        self
    }

    /// Works out the line and column from the offset into `text`, unless they are known.
    #[cold]
    pub(crate) fn locate(mut self, text: &[u8]) -> Self {
        let place = &mut self.0.place;
        if let (Some(offset), 0) = (place.offset, place.line) {
            let position = Position::START.after_text(&text[..offset.min(text.len())]);
            (place.line, place.column) = (position.line, position.column);
        }
        self
    }

    /// Makes the position count from the start of a stream in which the document began at `start`.
    #[cold]
    pub(crate) fn shift(mut self, start: Position) -> Self {
        let place = &mut self.0.place;
        // An origin means that the position is in another file, such as an import.
        if place.origin.is_none() {
            place.offset = place.offset.map(|offset| offset.saturating_add(start.offset));
            if place.line == 1 {
                place.column += start.column - 1;
            }
            if place.line > 0 {
                place.line += start.line - 1;
            }
        }
        self
    }

    /// The field that the type needed and the input lacks, if that is the cause.
    pub(crate) fn missing_field_name(&self) -> Option<&'static str> {
        match self.0.cause {
            Cause::MissingField(name) => Some(name),
            _ => None,
        }
    }

    /// Whether this error is only `other`'s message, passed through `de::Error::custom`.
    pub(crate) fn is_text_of(&self, other: &Error) -> bool {
        matches!(&self.0.cause, Cause::Data(message) if *message == other.to_string())
    }

    /// Whether this error is `earlier`, with or without more context.
    pub(crate) fn grew_from(&self, earlier: &Error) -> bool {
        self.0.cause.to_string().contains(&earlier.0.cause.to_string())
    }

    /// A copy, for keeping an error that a caller's code may swallow.
    #[cold]
    pub(crate) fn duplicate(&self) -> Self {
        let cause = match &self.0.cause {
            Cause::Io(error) => Cause::Io(io::Error::new(error.kind(), error.to_string())),
            Cause::Syntax(message) => Cause::Syntax(message.clone()),
            Cause::Data(message) => Cause::Data(message.clone()),
            Cause::MissingField(name) => Cause::MissingField(name),
            Cause::Eof(what) => Cause::Eof(what.clone()),
            Cause::Limit(limit, allowed) => Cause::Limit(*limit, *allowed),
        };
        Error(Box::new(Details { cause, place: self.0.place.clone() }))
    }
}

/// For an error of merged layers, whose place is in one of them.
#[cfg(feature = "config")]
impl Error {
    /// What went wrong, without where.
    pub(crate) fn message(&self) -> String {
        self.0.cause.to_string()
    }

    pub(crate) fn with_path(mut self, path: Path) -> Self {
        self.0.place.path = path;
        self
    }
}

/// A place in the input. Binary input only advances the offset.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub(crate) offset: usize,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl Position {
    pub(crate) const START: Position = Position { offset: 0, line: 1, column: 1 };

    pub(crate) fn after_bytes(self, count: usize) -> Position {
        Position { offset: self.offset.saturating_add(count), ..self }
    }

    pub(crate) fn after_text(self, text: &[u8]) -> Position {
        let count_chars = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        let column = match memchr::memrchr(b'\n', text) {
            Some(newline) => 1 + count_chars(&text[newline + 1..]),
            None => self.column + count_chars(text),
        };
        let line = self.line + memchr::memchr_iter(b'\n', text).count();
        Position { line, column, ..self.after_bytes(text.len()) }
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
