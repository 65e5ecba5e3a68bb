//! The format that `Accept` prefers.

use std::convert::Infallible;

use axum::BoxError;
use axum::extract::FromRequestParts;
use futures_core::Stream;
use http::header;
use http::request::Parts;
use serde::Serialize;

use super::encoded::writing_formats;
use super::{Encoded, EncodedStream, layer};
use crate::format::Format;
use crate::service::Rejection;

/// An extractor for the format that the client prefers; [`Decoded`](super::Decoded) has an example.
///
/// It chooses as [`Formats::negotiate`](crate::service::Formats::negotiate) does. A request that
/// allows no format is refused before the handler runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accept(pub Format);

impl Accept {
    /// The response that holds `value` in this format.
    pub fn respond<T: Serialize>(self, value: T) -> Encoded<T> {
        Encoded { format: self.0, value }
    }

    /// The response that holds a document for each of `values`.
    ///
    /// ```
    /// use polywire::service::{Accept, EncodedStream};
    ///
    /// async fn squares(accept: Accept) -> EncodedStream {
    ///     accept.stream(futures_util::stream::iter((0..1_000_000_u64).map(|n| n * n)))
    /// }
    /// ```
    pub fn stream<S>(self, values: S) -> EncodedStream
    where
        S: Stream<Item: Serialize> + Send + 'static,
    {
        EncodedStream::new(self.0, values, Ok::<_, Infallible>)
    }

    /// The same for a stream that can fail. Its first error breaks the response off.
    pub fn try_stream<S, T, E>(self, values: S) -> EncodedStream
    where
        S: Stream<Item = Result<T, E>> + Send + 'static,
        T: Serialize,
        E: Into<BoxError>,
    {
        EncodedStream::new(self.0, values, |value| value)
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Accept {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        let formats = layer::of_request(&parts.extensions);
        let values = parts.headers.get_all(header::ACCEPT).iter();
        let format = formats.negotiate(values.filter_map(|value| value.to_str().ok()))?;
        // Formats that came as a plain `Extension` cannot reach the response.
        if !formats.writes_like(&writing_formats(), format) {
            return Err(Rejection::OutsideLayer(format));
        }
        Ok(Accept(format))
    }
}
