//! Responses: one value, or a refusal.

use axum::body::Body;
use axum::response::{IntoResponse, Response};
use http::{StatusCode, header};
use serde::Serialize;

use super::layer::{self, WrittenWithDefaults};
use crate::error::Result;
use crate::format::Format;
use crate::service::{Formats, Rejection, content_type};

const VARY: [(header::HeaderName, &str); 1] = [(header::VARY, "accept")];

/// A response like `axum::Json`, with `Content-Type` and `Vary` set.
/// [`Accept::respond`](super::Accept::respond) makes one.
///
/// A value that the format cannot hold, such as NaN in JSON, gives a 500 with the reason.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Encoded<T> {
    pub(super) format: Format,
    pub(super) value: T,
}

impl<T: Serialize> IntoResponse for Encoded<T> {
    fn into_response(self) -> Response {
        let body = writing_formats().encode(self.format, &self.value);
        response(self.format, body.map(Body::from))
    }
}

pub(super) fn writing_formats() -> Formats {
    layer::current().unwrap_or_default()
}

/// The response for a `body` that was written by [`writing_formats`].
pub(super) fn response(format: Format, body: Result<Body>) -> Response {
    let mut response = match body {
        Ok(body) => (VARY, [(header::CONTENT_TYPE, content_type(format))], body).into_response(),
        Err(error) => {
            let reason = plain(format!("cannot write the response body: {error}"));
            (StatusCode::INTERNAL_SERVER_ERROR, VARY, reason).into_response()
        }
    };
    if layer::current().is_none() {
        response.extensions_mut().insert(WrittenWithDefaults(format));
    }
    response
}

impl IntoResponse for Rejection {
    fn into_response(self) -> Response {
        let vary = (self.status() == StatusCode::NOT_ACCEPTABLE).then_some(VARY);
        (self.status(), vary, plain(self.to_string())).into_response()
    }
}

/// A reason may quote the request, so no browser may take it for anything but text.
fn plain(reason: String) -> impl IntoResponse {
    ([(header::X_CONTENT_TYPE_OPTIONS, "nosniff")], reason)
}
