//! Streams of documents over tokio.

use std::fmt::{self, Debug};
use std::marker::PhantomData;

use bytes::{Buf, BufMut, BytesMut};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio_util::codec::{Decoder, Encoder};

use crate::codec::{Frame, Framer, ReadCodec};
use crate::error::{Error, Position, Result};
use crate::format::Options;
use crate::limits::Limit;
use crate::text::encoding::{self, Encoding};

/// A tokio-util codec for documents that stand back to back. It reads `T` and writes any value.
///
/// Looking for a document's end resumes where it stopped, so the cost is linear however small the
/// pieces are. Text is UTF-8, and each document written ends in a line feed. A document that
/// is damaged, passes a limit or does not fit `T` is an error, and stays in the buffer. The codec
/// then starts afresh, so a caller may drop it from there and go on.
///
/// ```
/// use polywire::Format;
/// use polywire::service::DocumentCodec;
/// use tokio_util::codec::{Decoder, Encoder};
///
/// let mut codec = DocumentCodec::<Vec<u8>>::new(Format::Pkl);
/// let mut wire = Default::default();
/// codec.encode([1, 2], &mut wire)?;
/// assert_eq!(codec.decode(&mut wire)?, Some(vec![1, 2]));
/// # Ok::<(), polywire::Error>(())
/// ```
pub struct DocumentCodec<T> {
    framing: Framing,
    item: PhantomData<fn() -> T>,
}

/// All that does not depend on the type, so that it is compiled once.
struct Framing {
    options: Options,
    framer: Box<dyn Framer + Send + Sync>,
    /// The length that the framer gave, until that document has been read.
    framed: Option<usize>,
    /// How many bytes the framer has been shown.
    seen: usize,
    position: Position,
}

impl<T> DocumentCodec<T> {
    /// A codec for a [`Format`](crate::Format), or for any format's `Options`.
    pub fn new(options: impl Into<Options>) -> Self {
        let options = options.into();
        let (framer, position) = (options.new_framer(), Position::START);
        let framing = Framing { options, framer, framed: None, seen: 0, position };
        DocumentCodec { framing, item: PhantomData }
    }

    /// Where the last whole document ends.
    pub fn byte_offset(&self) -> usize {
        self.framing.position.offset
    }
}

impl Framing {
    /// Drops a byte order mark. False until enough of a text has come to tell.
    fn begin(&mut self, received: &mut BytesMut) -> Result<bool> {
        if self.position.offset > 0 || !self.options.format().is_text() {
            return Ok(true);
        }
        if matches!(received[..], [] | [_] | [0xef, 0xbb]) {
            return Ok(false);
        }
        let (Encoding::Utf8, mark) = Encoding::detect(received)? else {
            return Err(Error::syntax("the stream is UTF-16; send it as UTF-8", 0));
        };
        received.advance(mark);
        self.position = self.position.after_bytes(mark);
        Ok(true)
    }

    fn check_size(&self, len: usize) -> Result<()> {
        let limits = self.options.limits_in_force();
        if len as u64 > limits.document_size() {
            return Err(limits.exceeded(Limit::DocumentSize).at_offset(self.position.offset));
        }
        Ok(())
    }

    fn restart(&mut self) {
        (self.framer, self.framed, self.seen) = (self.options.new_framer(), None, 0);
    }

    /// How many bytes hold the next document, once they have come.
    fn frame(&mut self, received: &mut BytesMut) -> Result<Option<usize>> {
        if received.len() < self.seen {
            self.restart();
        }
        if !self.begin(received)? {
            return Ok(None);
        }
        self.seen = received.len();
        match self.framed.map_or_else(|| self.framer.advance(received), Frame::Whole) {
            Frame::Need(_) => self.check_size(received.len()).map(|()| None),
            Frame::Whole(len) => {
                self.framed = Some(len);
                self.check_size(len)?;
                let is_text = self.options.format().is_text();
                let end = len + if is_text { encoding::missing_bytes(&received[..len]) } else { 0 };
                Ok((end <= received.len()).then_some(end))
            }
        }
    }

    fn consume(&mut self, received: &mut BytesMut, len: usize) {
        self.position = self.position.after(&received[..len], self.options.format().is_text());
        received.advance(len);
    }
}

impl<T: DeserializeOwned> DocumentCodec<T> {
    /// Reads a document from the first `len` bytes, and removes what it took.
    fn take(&mut self, received: &mut BytesMut, len: usize) -> Result<Option<T>> {
        let framing = &mut self.framing;
        framing.restart();
        let read = framing.options.first_document(&received[..len]);
        let read = read.map_err(|error| error.shift(framing.position))?;
        framing.consume(received, read.as_ref().map_or(len, |(_, used)| *used));
        Ok(read.map(|(value, _)| value))
    }
}

impl<T> Debug for DocumentCodec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DocumentCodec")
            .field("options", &self.framing.options)
            .field("byte_offset", &self.byte_offset())
            .finish_non_exhaustive()
    }
}

impl<T: DeserializeOwned> Decoder for DocumentCodec<T> {
    type Item = T;
    type Error = Error;

    fn decode(&mut self, received: &mut BytesMut) -> Result<Option<T>> {
        match self.framing.frame(received).inspect_err(|_| self.framing.restart())? {
            Some(len) => self.take(received, len),
            None => Ok(None),
        }
    }

    fn decode_eof(&mut self, received: &mut BytesMut) -> Result<Option<T>> {
        match self.decode(received)? {
            None => self.take(received, received.len()),
            whole => Ok(whole),
        }
    }
}

impl<T, V: Serialize> Encoder<V> for DocumentCodec<T> {
    type Error = Error;

    fn encode(&mut self, value: V, output: &mut BytesMut) -> Result<()> {
        output.put_slice(&self.framing.options.to_vec(&value)?);
        if self.framing.options.format().is_text() {
            // Without it, the peer could not tell that a bare number has ended.
            output.put_u8(b'\n');
        }
        Ok(())
    }
}
