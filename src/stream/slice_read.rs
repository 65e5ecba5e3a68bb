//! Documents in the caller's memory.

use super::IoRead;
use super::source::{Source, locate, no_document};
use crate::codec::{Codec, Frame, Framer};
use crate::de::{Action, Input, check_end};
use crate::error::{Error, Position, Result};
use crate::limits::Limit;
use crate::text::encoding::{Encoding, char_end};

/// Input from a slice of bytes.
pub struct SliceRead<'a> {
    bytes: &'a [u8],
    position: Position,
    /// UTF-16 cannot be lent, so it takes the way of a reader.
    transcoded: Option<IoRead<&'a [u8]>>,
}

impl<'a> SliceRead<'a> {
    /// Starts at the beginning of `bytes`.
    pub fn new(bytes: &'a [u8]) -> Self {
        SliceRead { bytes, position: Position::START, transcoded: None }
    }

    /// The bytes not read yet, less a byte order mark.
    fn rest<C: Codec>(&mut self) -> Result<&'a [u8]> {
        if C::Input::IS_TEXT && self.position.offset == 0 && self.transcoded.is_none() {
            match Encoding::detect(self.bytes)? {
                (Encoding::Utf8, mark) => self.position = self.position.after_bytes(mark),
                _ => self.transcoded = Some(IoRead::new(self.bytes)),
            }
        }
        Ok(&self.bytes[self.position.offset..])
    }
}

impl<'a> Source<'a> for SliceRead<'a> {
    fn document<C: Codec, A: Action<'a>>(
        &mut self,
        options: &C,
        action: A,
    ) -> Result<Option<A::Output>> {
        let mut rest = self.rest::<C>()?;
        if C::Input::IS_TEXT
            && let Some(transcoded) = &mut self.transcoded
        {
            return transcoded.document(options, action);
        }
        if C::blank_len(rest) == rest.len() {
            self.position = self.position.after(rest, C::Input::IS_TEXT);
            return Ok(None);
        }
        // Text is checked for UTF-8 first, and that must not cover the later documents each time.
        if C::Input::IS_TEXT
            && let Frame::Whole(len) = options.framer().advance(rest)
        {
            rest = &rest[..char_end(rest, len)];
        }
        let (value, len) =
            C::Input::lent(options, rest, action).map_err(|error| error.shift(self.position))?;
        let limits = options.current_limits();
        if len as u64 > limits.document_size() {
            return Err(locate::<C>(limits.exceeded(Limit::DocumentSize).at_offset(0), rest)
                .shift(self.position));
        }
        self.position = self.position.after(&rest[..len], C::Input::IS_TEXT);
        Ok(Some(value))
    }

    fn end<C: Codec>(&mut self, options: &C) -> Result<()> {
        let rest = self.rest::<C>()?;
        match &mut self.transcoded {
            Some(transcoded) => transcoded.end(options),
            None => check_end::<C>(rest, 0)
                .map_err(|error| locate::<C>(error, rest).shift(self.position)),
        }
    }

    fn byte_offset(&self) -> usize {
        self.transcoded.as_ref().map_or(self.position.offset, Source::byte_offset)
    }

    fn eof<C: Codec>(&self) -> Error {
        self.transcoded.as_ref().map_or_else(|| no_document::<C>(self.position), Source::eof::<C>)
    }
}

/// Input from a string.
pub struct StrRead<'a>(SliceRead<'a>);

impl<'a> StrRead<'a> {
    /// Starts at the beginning of `text`.
    pub fn new(text: &'a str) -> Self {
        StrRead(SliceRead::new(text.as_bytes()))
    }
}

impl<'a> Source<'a> for StrRead<'a> {
    fn document<C: Codec, A: Action<'a>>(
        &mut self,
        options: &C,
        action: A,
    ) -> Result<Option<A::Output>> {
        self.0.document(options, action)
    }

    fn end<C: Codec>(&mut self, options: &C) -> Result<()> {
        self.0.end(options)
    }

    fn byte_offset(&self) -> usize {
        self.0.byte_offset()
    }

    fn eof<C: Codec>(&self) -> Error {
        self.0.eof::<C>()
    }
}
