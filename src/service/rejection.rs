//! Why a request was refused.

use http::StatusCode;

use crate::error::Error;
use crate::format::Format;
use crate::limits::Limit;

/// A request that is refused: a [`status`](Self::status), and a message to send as plain text.
///
/// With the feature `axum` it is such a response.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// 415: `Content-Type` is missing or names no format.
    #[error("expected a Content-Type of {}", media_types(Format::ALL))]
    UnsupportedMediaType,
    /// 406: `Accept` allows no format.
    #[error("expected Accept to allow one of {}", media_types(Format::ALL))]
    NotAcceptable,
    /// 413 if the body is over axum's limit, and 400 if it broke off.
    #[cfg(feature = "axum")]
    #[error(transparent)]
    Body(axum::extract::rejection::BytesRejection),
    /// 400 for bad syntax, 422 for data that does not fit the type, and 413 past the limit on size or
    /// on expansion.
    #[error("cannot read the request body: {0}")]
    Document(Error),
    /// 415 from a service that allows only these formats.
    #[error("expected a Content-Type of {}", media_types(.0))]
    ContentTypeNotAmong(Vec<Format>),
    /// 406 from a service that allows only these formats.
    #[error("expected Accept to allow one of {}", media_types(.0))]
    AcceptNotAmong(Vec<Format>),
    /// 500: the response would lack the options that [`Formats`](super::Formats) has for this format.
    #[cfg(feature = "axum")]
    #[error(
        "the service's options for {0} are out of reach: add `Formats` with `.layer(formats)`, \
         and call `into_response` in the handler's own task"
    )]
    OutsideLayer(Format),
}

fn media_types(formats: &[Format]) -> String {
    formats.iter().map(|format| format.media_type()).collect::<Vec<_>>().join(", ")
}

impl Rejection {
    pub(super) fn unsupported(allowed: Vec<Format>) -> Self {
        if allowed.len() == Format::ALL.len() {
            Rejection::UnsupportedMediaType
        } else {
            Rejection::ContentTypeNotAmong(allowed)
        }
    }

    pub(super) fn not_acceptable(allowed: Vec<Format>) -> Self {
        if allowed.len() == Format::ALL.len() {
            Rejection::NotAcceptable
        } else {
            Rejection::AcceptNotAmong(allowed)
        }
    }

    /// The status of the response. For a framework with a type of its own, take `as_u16()`.
    pub fn status(&self) -> StatusCode {
        match self {
            Rejection::UnsupportedMediaType | Rejection::ContentTypeNotAmong(_) => {
                StatusCode::UNSUPPORTED_MEDIA_TYPE
            }
            Rejection::NotAcceptable | Rejection::AcceptNotAmong(_) => StatusCode::NOT_ACCEPTABLE,
            #[cfg(feature = "axum")]
            Rejection::Body(rejection) => rejection.status(),
            #[cfg(feature = "axum")]
            Rejection::OutsideLayer(_) => StatusCode::INTERNAL_SERVER_ERROR,
            Rejection::Document(error) if error.is_data() => StatusCode::UNPROCESSABLE_ENTITY,
            Rejection::Document(error) => match error.limit() {
                Some(Limit::Expansion | Limit::DocumentSize) => StatusCode::PAYLOAD_TOO_LARGE,
                _ => StatusCode::BAD_REQUEST,
            },
        }
    }
}

/// For an error in reading a body.
impl From<Error> for Rejection {
    fn from(error: Error) -> Self {
        Rejection::Document(error.limited_by("Limits"))
    }
}
