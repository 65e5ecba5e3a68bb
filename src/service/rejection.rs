//! Why a request was refused.

use axum::extract::rejection::BytesRejection;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

use crate::error::Error;
use crate::format::Format;
use crate::limits::Limit;

/// A request that [`Decoded`](super::Decoded) or [`Accept`](super::Accept) refuses. As a response
/// it is its status and its message in plain text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// 415: `Content-Type` is missing or names no format.
    #[error("expected a Content-Type of {}", media_types())]
    UnsupportedMediaType,
    /// 406: `Accept` allows no format.
    #[error("expected Accept to allow one of {}", media_types())]
    NotAcceptable,
    /// 413 if the body is over axum's limit, and 400 if it broke off.
    #[error(transparent)]
    Body(BytesRejection),
    /// 400 for bad syntax, 422 for data that does not fit the type, and 413 past the expansion limit.
    #[error("cannot read the request body: {0}")]
    Document(Error),
}

fn media_types() -> String {
    Format::ALL.iter().map(|format| format.media_type()).collect::<Vec<_>>().join(", ")
}

impl Rejection {
    /// The status of the response.
    pub fn status(&self) -> StatusCode {
        match self {
            Rejection::UnsupportedMediaType => StatusCode::UNSUPPORTED_MEDIA_TYPE,
            Rejection::NotAcceptable => StatusCode::NOT_ACCEPTABLE,
            Rejection::Body(rejection) => rejection.status(),
            Rejection::Document(error) if error.is_data() => StatusCode::UNPROCESSABLE_ENTITY,
            Rejection::Document(error) => match error.limit() {
                Some(Limit::Expansion | Limit::DocumentSize) => StatusCode::PAYLOAD_TOO_LARGE,
                _ => StatusCode::BAD_REQUEST,
            },
        }
    }
}

impl IntoResponse for Rejection {
    fn into_response(self) -> Response {
        let vary = matches!(self, Rejection::NotAcceptable).then_some([(header::VARY, "accept")]);
        // The message quotes the request, so no browser may take it for anything but text.
        (self.status(), vary, [(header::X_CONTENT_TYPE_OPTIONS, "nosniff")], self.to_string())
            .into_response()
    }
}
