//! A request body in the format that `Content-Type` names.

use std::convert::Infallible;
use std::ops::{Deref, DerefMut};
use std::pin::Pin;
use std::task::{Context, Poll};

use axum::RequestExt;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{FromRequest, Request};
use axum::http::header;
use serde::de::DeserializeOwned;

use super::Rejection;
use crate::format::Format;
use crate::limits::Limits;

/// How many times the body limit a request may expand to. A value counts as 16 bytes, so a body
/// of one-byte values needs all of it.
const EXPANSION_PER_BODY_BYTE: u64 = 16;

/// An extractor like `axum::Json`, for a body in any format.
///
/// As with `Json`, a request with no `Content-Type` is refused, and `DefaultBodyLimit` bounds the
/// body. Its data may expand to 16 times that limit. A layer of `axum::Extension(Limits)` replaces
/// the limits on depth and expansion.
///
/// ```
/// use axum::Router;
/// use axum::routing::post;
/// use polywire::service::{Accept, Decoded, Encoded};
///
/// async fn sum(accept: Accept, Decoded(numbers): Decoded<Vec<f64>>) -> Encoded<f64> {
///     accept.respond(numbers.iter().sum())
/// }
///
/// let app: Router = Router::new().route("/sum", post(sum));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Decoded<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Decoded<T> {
    type Rejection = Rejection;

    async fn from_request(request: Request, state: &S) -> Result<Self, Rejection> {
        let content_type =
            request.headers().get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
        let format = content_type
            .and_then(Format::from_media_type)
            .ok_or(Rejection::UnsupportedMediaType)?;
        let limits = request.extensions().get::<Limits>().copied().unwrap_or_else(|| {
            match body_limit(&request) {
                Some(bytes) => {
                    Limits::new().max_expansion(bytes.saturating_mul(EXPANSION_PER_BODY_BYTE))
                }
                None => Limits::new(),
            }
        });
        let body = Bytes::from_request(request, state).await.map_err(Rejection::Body)?;
        let read = format.options().limits(limits).from_slice(&body);
        read.map(Decoded).map_err(|error| Rejection::Document(error.limited_by("Limits")))
    }
}

/// axum keeps the limit private, but shows it as the size hint of a body of unknown length.
fn body_limit(request: &Request) -> Option<u64> {
    let mut probe = Request::new(Body::new(UnknownLength));
    *probe.extensions_mut() = request.extensions().clone();
    probe.into_limited_body().size_hint().upper()
}

struct UnknownLength;

impl HttpBody for UnknownLength {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(
        self: Pin<&mut Self>,
        _: &mut Context<'_>,
    ) -> Poll<Option<Result<http_body::Frame<Bytes>, Infallible>>> {
        Poll::Ready(None)
    }
}

impl<T> Deref for Decoded<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Decoded<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
