//! Documents in the caller's memory.

use super::IoRead;
use super::source::{BYTE_ORDER_MARK, Source, Until, blanks_before_mark, locate, no_document};
use crate::codec::{Frame, Framer, ReadCodec};
use crate::de::{Lender, Task, check_rest};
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
    fn rest(&mut self, is_text: bool) -> Result<&'a [u8]> {
        if is_text && self.position.offset == 0 && self.transcoded.is_none() {
            match Encoding::detect(self.bytes)? {
                (Encoding::Utf8, mark) => self.position = self.position.after_bytes(mark),
                _ => self.transcoded = Some(IoRead::new(self.bytes)),
            }
        }
        Ok(&self.bytes[self.position.offset..])
    }
}

impl<'a> Source<'a> for SliceRead<'a> {
    fn document<C: ReadCodec>(
        &mut self,
        options: &C,
        until: Until,
        task: Task<'_, 'a, C>,
    ) -> Result<()> {
        let mut rest = self.rest(options.reads_text())?;
        if options.reads_text()
            && let Some(transcoded) = &mut self.transcoded
        {
            return transcoded.document(options, until, task);
        }
        while let Some(blanks) = blanks_before_mark(options, rest) {
            self.position =
                self.position.after_text(&rest[..blanks]).after_bytes(BYTE_ORDER_MARK.len());
            rest = &self.bytes[self.position.offset..];
        }
        if options.blanks(rest) == rest.len() {
            self.position = self.position.after(rest, options.reads_text());
            return Ok(());
        }
        // Text is checked for UTF-8 first, and that must not cover the later documents each time.
        if options.reads_text()
            && let Frame::Whole(len) = options.new_framer().advance(rest)
        {
            rest = &rest[..char_end(rest, len)];
        }
        let len = task
            .first(options, rest, Lender::BORROWED)
            .map_err(|error| error.shift(self.position))?;
        let limits = options.limits_in_force();
        if len as u64 > limits.document_size() {
            return Err(locate(
                limits.exceeded(Limit::DocumentSize).at_offset(0),
                rest,
                options.reads_text(),
            )
            .shift(self.position));
        }
        self.position = self.position.after(&rest[..len], options.reads_text());
        Ok(())
    }

    fn end<C: ReadCodec>(&mut self, options: &C) -> Result<()> {
        let rest = self.rest(options.reads_text())?;
        match &mut self.transcoded {
            Some(transcoded) => transcoded.end(options),
            None => check_rest(options, rest, 0)
                .map_err(|error| locate(error, rest, options.reads_text()).shift(self.position)),
        }
    }

    fn byte_offset(&self) -> usize {
        self.transcoded.as_ref().map_or(self.position.offset, Source::byte_offset)
    }

    fn eof(&self, is_text: bool) -> Error {
        self.transcoded.as_ref().map_or_else(
            || no_document(self.position, is_text),
            |transcoded| transcoded.eof(is_text),
        )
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
    fn document<C: ReadCodec>(
        &mut self,
        options: &C,
        until: Until,
        task: Task<'_, 'a, C>,
    ) -> Result<()> {
        self.0.document(options, until, task)
    }

    fn end<C: ReadCodec>(&mut self, options: &C) -> Result<()> {
        self.0.end(options)
    }

    fn byte_offset(&self) -> usize {
        self.0.byte_offset()
    }

    fn eof(&self, is_text: bool) -> Error {
        self.0.eof(is_text)
    }
}
