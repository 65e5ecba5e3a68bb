//! The options that a request is read with.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{Context, Poll};

use axum::RequestExt;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::Request;
use http::header;

use super::layer;
use crate::codec::ReadCodec;
use crate::format::Options;
use crate::limits::Limits;
use crate::service::Rejection;

/// How many times the body limit a request may expand to. A value counts as 16 bytes, so a body
/// of one-byte values needs all of it.
const EXPANSION_PER_BODY_BYTE: u64 = 16;

pub(super) fn content_type(request: &Request) -> Option<&str> {
    request.headers().get(header::CONTENT_TYPE)?.to_str().ok()
}

/// The options for each document in the body of `request`.
pub(super) fn options(request: &Request, content_type: Option<&str>) -> Result<Options, Rejection> {
    let mut fallback = Limits::new();
    if let Some(times) = Limits::untrusted().expansion_ratio() {
        fallback = fallback.max_expansion_ratio(times);
    }
    let body_limit = body_limit(request);
    if let Some(bytes) = body_limit {
        fallback = fallback.max_expansion(bytes.saturating_mul(EXPANSION_PER_BODY_BYTE));
    }
    let options = layer::of_request(request.extensions())
        .reading_options_or(content_type, fallback.max_document_size(u64::MAX))?;
    let own = *options.limits_in_force();
    // Nothing else holds a stream's documents to the body limit.
    let size = own.document_size().min(body_limit.unwrap_or(u64::MAX));
    let limits = request.extensions().get::<Limits>().unwrap_or(&own);
    Ok(options.limits(limits.max_document_size(size)))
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
