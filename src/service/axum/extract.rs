//! A request body in the format that `Content-Type` names.

use std::ops::{Deref, DerefMut};

use axum::body::Bytes;
use axum::extract::{FromRequest, OptionalFromRequest, Request};
use http::header;
use serde::de::DeserializeOwned;

use super::reading;
use crate::format::Options;
use crate::service::{Rejection, formats};

/// An extractor like `axum::Json`, for a body in any format.
///
/// As with `Json`, a request with no `Content-Type` is refused, or is `None` for an
/// `Option<Decoded<T>>`, and `DefaultBodyLimit` bounds the body. Its data may expand by the ratio of
/// [`Limits::untrusted`](crate::Limits::untrusted), and to 16 times the body limit at most. A
/// layer of [`Formats`](crate::service::Formats) sets the formats and can replace the limits, and
/// one of `axum::Extension(Limits)` replaces those on depth and expansion.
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

    async fn from_request(request: Request, _: &S) -> Result<Self, Rejection> {
        let (options, body) = receive(request).await?;
        formats::read(&options, &body).map(Decoded)
    }
}

impl<T: DeserializeOwned, S: Send + Sync> OptionalFromRequest<S> for Decoded<T> {
    type Rejection = Rejection;

    async fn from_request(request: Request, state: &S) -> Result<Option<Self>, Rejection> {
        if !request.headers().contains_key(header::CONTENT_TYPE) {
            return Ok(None);
        }
        <Self as FromRequest<S>>::from_request(request, state).await.map(Some)
    }
}

/// All that does not depend on the type, so that it is compiled once.
async fn receive(request: Request) -> Result<(Options, Bytes), Rejection> {
    let options = reading::options(&request, reading::content_type(&request))?;
    Ok((options, Bytes::from_request(request, &()).await.map_err(Rejection::Body)?))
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
