//! A response that is written while it is sent.

use std::fmt::{self, Debug};
use std::pin::Pin;
use std::task::{Context, Poll};

use axum::BoxError;
use axum::body::Body;
use axum::response::{IntoResponse, Response};
use futures_core::Stream;
use serde::Serialize;

use super::encoded::{response, writing_formats};
use crate::format::Format;
use crate::service::Formats;

/// Documents that are ready go out together, in chunks of about this size.
const CHUNK_BYTES: usize = 16 * 1024;

type Written = Poll<Option<Result<Vec<u8>, BoxError>>>;

/// Polls the next value and writes it.
type Producer = Box<dyn FnMut(&mut Context<'_>, &Formats) -> Written + Send>;

/// A response of documents that stand back to back, each text one with a line feed after it.
/// [`Accept::stream`](super::Accept::stream) makes one.
///
/// Values are taken only as fast as the client reads, and the stream is dropped when it leaves.
/// After an error, or a value that the format cannot hold, the body breaks off inside a document
/// and the connection is aborted.
#[must_use]
pub struct EncodedStream {
    format: Format,
    producer: Producer,
}

impl EncodedStream {
    pub(super) fn new<S: Stream + Send + 'static, T: Serialize, E: Into<BoxError>>(
        format: Format,
        items: S,
        value_of: impl Fn(S::Item) -> Result<T, E> + Send + 'static,
    ) -> Self {
        let mut items = Box::pin(items);
        let producer: Producer = Box::new(move |context, formats| {
            let write = |item| Ok(formats.encode(format, &value_of(item).map_err(E::into)?)?);
            items.as_mut().poll_next(context).map(|item| item.map(write))
        });
        EncodedStream { format, producer }
    }
}

impl Debug for EncodedStream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EncodedStream").field("format", &self.format).finish_non_exhaustive()
    }
}

impl IntoResponse for EncodedStream {
    fn into_response(self) -> Response {
        let EncodedStream { format, producer } = self;
        let state = State::Producing(producer);
        let chunks = Chunks { formats: writing_formats(), is_text: format.is_text(), state };
        response(format, Ok(Body::from_stream(chunks)))
    }
}

struct Chunks {
    formats: Formats,
    is_text: bool,
    state: State,
}

enum State {
    Producing(Producer),
    /// The server drops what it has not sent when a body fails, so it first gets a turn to send.
    Flushing(BoxError),
    Failing(BoxError),
    Ended,
}

impl Chunks {
    /// Gathers the documents that are ready, and notes what comes after them.
    fn gather(&mut self, mut producer: Producer, context: &mut Context<'_>) -> Vec<u8> {
        let mut chunk = Vec::new();
        while chunk.len() < CHUNK_BYTES {
            match producer(context, &self.formats) {
                Poll::Pending => break,
                Poll::Ready(None) => return chunk,
                Poll::Ready(Some(Ok(document))) => {
                    chunk.extend_from_slice(&document);
                    chunk.extend(self.is_text.then_some(b'\n'));
                }
                Poll::Ready(Some(Err(error))) => {
                    // HTTP/1.0, and so some proxies, cannot show an abort. No format's document
                    // can end after this byte: it opens an array, or begins a longer number.
                    chunk.push(if self.is_text { b'[' } else { 0x91 });
                    self.state = State::Flushing(error);
                    return chunk;
                }
            }
        }
        self.state = State::Producing(producer);
        chunk
    }
}

impl Stream for Chunks {
    type Item = Result<Vec<u8>, BoxError>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Written {
        match std::mem::replace(&mut self.state, State::Ended) {
            State::Producing(producer) => match self.gather(producer, context) {
                chunk if !chunk.is_empty() => Poll::Ready(Some(Ok(chunk))),
                _ if matches!(self.state, State::Ended) => Poll::Ready(None),
                _ => Poll::Pending,
            },
            State::Flushing(error) => {
                self.state = State::Failing(error);
                context.waker().wake_by_ref();
                Poll::Pending
            }
            State::Failing(error) => Poll::Ready(Some(Err(error))),
            State::Ended => Poll::Ready(None),
        }
    }
}
