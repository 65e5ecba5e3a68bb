//! The options that a request is read with.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{Context, Poll};

use axum::RequestExt;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::Request;
use http::header;

use super::layer;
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
    fallback = match body_limit(request) {
        Some(bytes) => fallback
            .max_document_size(bytes)
            .max_expansion(bytes.saturating_mul(EXPANSION_PER_BODY_BYTE)),
        None => fallback.max_document_size(u64::MAX),
    };
    let options =
        layer::of_request(request.extensions()).reading_options_or(content_type, fallback)?;
    Ok(match request.extensions().get::<Limits>() {
        Some(limits) => options.limits(limits.max_document_size(fallback.document_size())),
        None => options,
    })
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
