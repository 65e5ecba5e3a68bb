//! A response in the format that `Accept` prefers.

use std::cmp::Reverse;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use mediatype::{MediaType, MediaTypeList, ReadParams, names};
use serde::Serialize;

use super::Rejection;
use crate::format::Format;

/// An extractor for the format that the client prefers; [`Decoded`](super::Decoded) has an example.
///
/// The highest `q` wins, then the most specific range, then the earliest. JSON serves a request
/// with no `Accept`, and one that only gives a wildcard. A request that allows no format is
/// refused before the handler runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accept(pub Format);

impl Accept {
    /// The response that holds `value` in this format.
    pub fn respond<T: Serialize>(self, value: T) -> Encoded<T> {
        Encoded { format: self.0, value }
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Accept {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        negotiate(&parts.headers).map(Accept).ok_or(Rejection::NotAcceptable)
    }
}

fn negotiate(headers: &HeaderMap) -> Option<Format> {
    let lists = headers.get_all(header::ACCEPT).iter().filter_map(|value| value.to_str().ok());
    let ranges: Vec<(MediaType<'_>, u16)> = lists
        .flat_map(MediaTypeList::new)
        .flatten()
        .filter_map(|range| quality(&range).map(|quality| (range, quality)))
        .collect();
    if ranges.is_empty() {
        return Some(Format::Json);
    }
    let rank = |format: Format| {
        let matches = ranges.iter().enumerate().filter_map(|(position, (range, quality))| {
            Some((specificity(range, format)?, Reverse(position), *quality))
        });
        // The most specific range sets a format's quality, so that `q=0` can carve it out of a wildcard.
        let (specificity, position, quality) = matches.max()?;
        (quality > 0).then_some((quality, specificity, position))
    };
    // The first of equals, which is JSON.
    Format::ALL
        .iter()
        .filter_map(|&format| Some((rank(format)?, format)))
        .min_by_key(|&(rank, _)| Reverse(rank))
        .map(|(_, format)| format)
}

/// In thousandths; `None` if it is malformed.
fn quality(range: &MediaType<'_>) -> Option<u16> {
    let Some(value) = range.get_param(names::Q) else {
        return Some(1000);
    };
    let quality: f32 = value.unquoted_str().parse().ok()?;
    (0.0..=1.0).contains(&quality).then(|| (quality * 1000.0).round() as u16)
}

/// `None` if `range` does not cover `format`.
fn specificity(range: &MediaType<'_>, format: Format) -> Option<u8> {
    let kind = format.media_type().split('/').next()?;
    match (range.ty.as_str(), range.subty.as_str()) {
        ("*", "*") => Some(0),
        (range_kind, "*") => range_kind.eq_ignore_ascii_case(kind).then_some(1),
        // A client that asks for `application/problem+json` has not asked for plain JSON.
        _ => (range.suffix.is_none()
            && Format::from_media_type(&range.essence().to_string()) == Some(format))
        .then_some(2),
    }
}

/// A response like `axum::Json`, with `Content-Type` and `Vary` set. [`Accept::respond`] makes one.
///
/// A value that the format cannot hold, such as NaN in JSON, gives a 500 with the reason.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Encoded<T> {
    format: Format,
    value: T,
}

impl<T: Serialize> IntoResponse for Encoded<T> {
    fn into_response(self) -> Response {
        let vary = [(header::VARY, "accept")];
        let content_type = match self.format.media_type() {
            text if text.starts_with("text/") => format!("{text}; charset=utf-8"),
            other => other.to_owned(),
        };
        match self.format.to_vec(&self.value) {
            Ok(body) => (vary, [(header::CONTENT_TYPE, content_type)], body).into_response(),
            Err(error) => (
                StatusCode::INTERNAL_SERVER_ERROR,
                vary,
                format!("cannot write the response body: {error}"),
            )
                .into_response(),
        }
    }
}
