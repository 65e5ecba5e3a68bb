//! A request body that is read while it arrives.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use axum::body::BodyDataStream;
use axum::extract::{FromRequest, Request};
use bytes::BytesMut;
use futures_core::Stream;
use serde::de::DeserializeOwned;
use tokio_util::codec::Decoder;

use super::reading;
use crate::error::Error;
use crate::service::{DocumentCodec, Rejection, media};

/// An extractor for a body of documents that stand back to back, as a `Stream` of values.
///
/// It is [`Decoded`](super::Decoded) for each document: the limits, `DefaultBodyLimit` among them,
/// bound one document and not their number. The stream ends after its first error, and a body that
/// breaks off is one.
///
/// ```
/// use futures_util::TryStreamExt;
/// use polywire::service::{Accept, DecodedStream, Encoded, Rejection};
///
/// async fn sum(accept: Accept, mut numbers: DecodedStream<f64>) -> Result<Encoded<f64>, Rejection> {
///     let mut sum = 0.0;
///     while let Some(number) = numbers.try_next().await? {
///         sum += number;
///     }
///     Ok(accept.respond(sum))
/// }
/// ```
#[derive(Debug)]
#[must_use]
pub struct DecodedStream<T> {
    codec: DocumentCodec<T>,
    received: BytesMut,
    /// `None` once it has ended.
    body: Option<BodyDataStream>,
    is_over: bool,
}

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for DecodedStream<T> {
    type Rejection = Rejection;

    async fn from_request(request: Request, _: &S) -> Result<Self, Rejection> {
        let content_type = reading::content_type(&request).map(media::of_each_document);
        let options = reading::options(&request, content_type)?;
        Ok(DecodedStream {
            codec: DocumentCodec::new(options),
            received: BytesMut::new(),
            body: Some(request.into_body().into_data_stream()),
            is_over: false,
        })
    }
}

impl<T: DeserializeOwned> DecodedStream<T> {
    fn poll_document(&mut self, context: &mut Context<'_>) -> Poll<Result<Option<T>, Error>> {
        while let Some(body) = &mut self.body {
            if let Some(value) = self.codec.decode(&mut self.received)? {
                return Poll::Ready(Ok(Some(value)));
            }
            match ready!(Pin::new(body).poll_next(context)) {
                Some(Ok(chunk)) => self.received.extend_from_slice(&chunk),
                Some(Err(error)) => return Poll::Ready(Err(Error::io(io::Error::other(error)))),
                None => self.body = None,
            }
        }
        Poll::Ready(self.codec.decode_eof(&mut self.received))
    }
}

impl<T: DeserializeOwned> Stream for DecodedStream<T> {
    type Item = Result<T, Rejection>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        if self.is_over {
            return Poll::Ready(None);
        }
        let read = ready!(self.poll_document(context));
        self.is_over = !matches!(read, Ok(Some(_)));
        Poll::Ready(read.map_err(Rejection::from).transpose())
    }
}
