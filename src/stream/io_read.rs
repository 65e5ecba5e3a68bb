//! Documents from an `io::Read`, gathered one at a time.

use std::io;

use super::source::{BYTE_ORDER_MARK, Source, Until, blanks_before_mark, locate, no_document};
use crate::codec::{Frame, Framer, ReadCodec};
use crate::de::{Lender, Task, check_rest};
use crate::error::{Error, Position, Result};
use crate::limits::Limit;
use crate::text::encoding::{self, Encoding, char_end, missing_bytes};

/// A claimed length is believed only this far ahead of the data.
const LARGEST_READ: usize = 64 * 1024;

/// Input from an [`io::Read`].
///
/// It never takes a byte of the next document, except the one that shows where a bare number or
/// word ends in text.
pub struct IoRead<R> {
    reader: R,
    /// The document so far. Text is UTF-8 here.
    buffer: Vec<u8>,
    /// UTF-16 bytes that are not a whole character yet.
    undecoded: Vec<u8>,
    /// `None` until the first bytes of a text have been seen.
    encoding: Option<Encoding>,
    position: Position,
    byte_offset: usize,
}

impl<R: io::Read> IoRead<R> {
    /// Starts at the reader's current position.
    pub fn new(reader: R) -> Self {
        let (buffer, undecoded) = (Vec::new(), Vec::new());
        IoRead {
            reader,
            buffer,
            undecoded,
            encoding: None,
            position: Position::START,
            byte_offset: 0,
        }
    }

    /// Adds at most `wanted` bytes to the buffer, or one character. False at the end of the input.
    #[inline]
    fn fill(&mut self, wanted: usize) -> Result<bool> {
        let Some(Encoding::Utf16 { big_endian }) = self.encoding else {
            return read_some(&mut self.reader, &mut self.buffer, wanted);
        };
        // Three bytes of UTF-8 may be only two of UTF-16.
        let wanted = (wanted / 3 * 2).max(2 - self.undecoded.len() % 2);
        let more = read_some(&mut self.reader, &mut self.undecoded, wanted)?;
        self.transcode(big_endian)?;
        if !more && !self.undecoded.is_empty() {
            return Err(Error::eof("a UTF-16 character", self.buffer.len()));
        }
        Ok(more)
    }

    fn transcode(&mut self, big_endian: bool) -> Result<()> {
        let mut text = String::new();
        let used = encoding::append_utf16(&self.undecoded, big_endian, &mut text);
        let used =
            used.map_err(|error| error.shift(Position::START.after_bytes(self.buffer.len())))?;
        self.undecoded.drain(..used);
        self.buffer.extend_from_slice(text.as_bytes());
        Ok(())
    }

    fn fill_to(&mut self, len: usize) -> Result<()> {
        while self.buffer.len() < len && self.fill(len - self.buffer.len())? {}
        Ok(())
    }

    fn detect_encoding(&mut self, is_text: bool) -> Result<()> {
        if !is_text || self.encoding.is_some() {
            return Ok(());
        }
        // No document is known to be whole before this many bytes.
        self.fill_to(2)?;
        if self.buffer.starts_with(&[0xef, 0xbb]) {
            self.fill_to(3)?;
        } else if self.buffer.iter().any(|byte| matches!(byte, 0 | 0xff)) {
            self.fill_to(4)?;
        }
        let (encoding, mark) = Encoding::detect(&self.buffer)?;
        self.encoding = Some(encoding);
        self.buffer.drain(..mark);
        self.byte_offset += mark;
        match encoding {
            Encoding::Utf8 => self.position = self.position.after_bytes(mark),
            Encoding::Utf16 { big_endian } => {
                self.undecoded = std::mem::take(&mut self.buffer);
                self.transcode(big_endian)?;
            }
        }
        Ok(())
    }

    /// Gathers the next document, or all that is left, and returns its length.
    fn gather<C: ReadCodec>(&mut self, options: &C, until: Until) -> Result<usize> {
        self.detect_encoding(options.reads_text())?;
        let limits = options.limits_in_force();
        let check_size = |len: usize| {
            if len as u64 > limits.document_size() {
                Err(limits.exceeded(Limit::DocumentSize).at_offset(0))
            } else {
                Ok(len)
            }
        };
        let mut framer = options.new_framer();
        loop {
            match framer.advance(&self.buffer) {
                Frame::Whole(len) if options.reads_text() => {
                    // A framer may stop at a fault in the middle of a character.
                    self.fill_to(len + missing_bytes(&self.buffer[..len]))?;
                    return check_size(char_end(&self.buffer, len));
                }
                Frame::Whole(len) => return check_size(len),
                Frame::Need(wanted) => {
                    check_size(self.buffer.len())?;
                    let is_whole = until == Until::Whole && framer.lacks_only_a_gap(&self.buffer);
                    if is_whole || !self.fill(wanted.max(1))? {
                        return Ok(self.buffer.len());
                    }
                }
            }
        }
    }

    fn consume(&mut self, len: usize, is_text: bool) {
        let bytes = &self.buffer[..len];
        self.byte_offset += match self.encoding {
            Some(Encoding::Utf16 { .. }) => {
                2 * String::from_utf8_lossy(bytes).encode_utf16().count()
            }
            _ => len,
        };
        self.position = self.position.after(bytes, is_text);
        self.buffer.drain(..len);
    }

    #[cold]
    fn place(&self, error: Error, is_text: bool) -> Error {
        locate(error.at_offset(self.buffer.len()), &self.buffer, is_text).shift(self.position)
    }
}

impl<'de, R: io::Read> Source<'de> for IoRead<R> {
    fn document<C: ReadCodec>(
        &mut self,
        options: &C,
        until: Until,
        task: Task<'_, 'de, C>,
    ) -> Result<()> {
        let gathered = loop {
            let gathered = self
                .gather(options, until)
                .map_err(|error| self.place(error, options.reads_text()))?;
            let Some(blanks) = blanks_before_mark(options, &self.buffer) else { break gathered };
            self.consume(blanks + BYTE_ORDER_MARK.len(), true);
            self.position.column -= 1;
        };
        if options.blanks(&self.buffer) == self.buffer.len() {
            self.consume(self.buffer.len(), options.reads_text());
            return Ok(());
        }
        let read = task.first(options, &self.buffer[..gathered], Lender::COPIED);
        let len = read.map_err(|error| error.shift(self.position))?;
        self.consume(len, options.reads_text());
        Ok(())
    }

    fn end<C: ReadCodec>(&mut self, options: &C) -> Result<()> {
        let rest = if options.reads_text() {
            self.gather(options, Until::Whole).map(drop)
        } else {
            self.fill_to(1)
        };
        rest.and_then(|()| check_rest(options, &self.buffer, 0))
            .map_err(|error| self.place(error, options.reads_text()))
    }

    fn byte_offset(&self) -> usize {
        self.byte_offset
    }

    fn eof(&self, is_text: bool) -> Error {
        no_document(self.position, is_text)
    }
}

/// Appends up to `wanted` bytes with one successful read. False at the end of the input.
#[inline]
fn read_some(reader: &mut impl io::Read, buffer: &mut Vec<u8>, wanted: usize) -> Result<bool> {
    let start = buffer.len();
    buffer.resize(start + wanted.min(LARGEST_READ), 0);
    let read = loop {
        match reader.read(&mut buffer[start..]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            read => break read,
        }
    };
    buffer.truncate(start + read.as_ref().map_or(0, |count| *count));
    Ok(read.map_err(Error::io)? > 0)
}
