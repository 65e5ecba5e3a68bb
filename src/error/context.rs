//! Making errors, and adding context to them on their way out.

use std::fmt::Display;

use super::{Cause, Details, Error, Hint, Limit, Place, Position, Segment};

/// The innermost offset and origin win.
impl Error {
    #[cold]
    pub(crate) fn new(cause: Cause) -> Self {
        Error(Box::new(Details { cause, hint: None, place: Place::default() }))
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
        Error::new(Cause::Other(message.to_string()))
    }

    #[cold]
    pub(crate) fn over_limit(limit: Limit, allowed: u64) -> Self {
        Error::new(Cause::Limit { limit, allowed }).with_hint(match limit {
            Limit::Depth => Hint::MaxDepth,
            Limit::DocumentSize => Hint::MaxDocumentSize,
            Limit::Expansion => Hint::MaxExpansion,
        })
    }

    #[cold]
    pub(crate) fn with_hint(mut self, hint: Hint) -> Self {
        self.0.hint = Some((hint, hint.words("Options")));
        self
    }

    /// Names the type whose methods set the limits, where that is no `Options`.
    #[cold]
    pub(crate) fn limited_by(self, type_name: &str) -> Self {
        match self.hint() {
            Some(hint) => self.reword_hint(hint.words(type_name)),
            None => self,
        }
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
            self.0.cause = Cause::Other(self.0.cause.to_string());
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
        matches!(&self.0.cause, Cause::Other(message) if *message == other.to_string())
    }

    /// Whether this error is `earlier`, with or without more context.
    pub(crate) fn grew_from(&self, earlier: &Error) -> bool {
        self.0.cause.to_string().contains(&earlier.0.cause.to_string())
    }

    /// A copy, for keeping an error that a caller's code may swallow.
    #[cold]
    pub(crate) fn duplicate(&self) -> Self {
        let Details { cause, hint, place } = &*self.0;
        Error(Box::new(Details {
            cause: cause.duplicate(),
            hint: hint.clone(),
            place: place.clone(),
        }))
    }
}

/// For an error of merged layers, whose place is in one of them.
#[cfg(feature = "config")]
impl Error {
    /// Whether the same thing went wrong, wherever that was.
    pub(crate) fn has_reason_of(&self, other: &Error) -> bool {
        self.0.cause.to_string() == other.0.cause.to_string()
    }

    pub(crate) fn with_reason(mut self, cause: Cause) -> Self {
        self.0.cause = cause;
        self
    }

    pub(crate) fn notes_mut(&mut self) -> &mut [String] {
        &mut self.0.place.notes
    }

    pub(crate) fn with_path(mut self, path: super::Path) -> Self {
        self.0.place.path = path;
        self
    }
}
