//! How a router's [`Formats`] reach its handlers.
//!
//! Extractors find them in the request's extensions. A response is made with no request in sight,
//! so it finds them in a task-local that is set while the handler runs.

use std::pin::Pin;
use std::task::{Context, Poll};

use axum::response::{IntoResponse, Response};
use http::{Extensions, Request};
use tower_layer::Layer;
use tower_service::Service;

use crate::format::Format;
use crate::service::{Formats, Rejection};

tokio::task_local! {
    static CURRENT: Formats;
}

/// A middleware may have rebuilt the request without its extensions.
pub(super) fn of_request(extensions: &Extensions) -> Formats {
    extensions.get().cloned().or_else(current).unwrap_or_default()
}

/// The formats of the layer that this task is running under.
pub(super) fn current() -> Option<Formats> {
    CURRENT.try_with(Formats::clone).ok()
}

/// Marks a response that was written outside any layer, and so with the default options.
#[derive(Clone, Copy)]
pub(super) struct WrittenWithDefaults(pub Format);

/// The service that [`Formats`] makes as a layer. The innermost one applies.
///
/// Its handlers can also take an `Extension<Formats>`.
#[derive(Clone, Debug)]
pub struct WithFormats<S> {
    formats: Formats,
    inner: S,
}

impl<S> Layer<S> for Formats {
    type Service = WithFormats<S>;

    fn layer(&self, inner: S) -> WithFormats<S> {
        WithFormats { formats: self.clone(), inner }
    }
}

impl<S, B> Service<Request<B>> for WithFormats<S>
where
    S: Service<Request<B>, Response: IntoResponse, Future: Send + 'static>,
{
    type Response = Response;
    type Error = S::Error;
    type Future = Pin<Box<dyn Future<Output = Result<Response, S::Error>> + Send>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, mut request: Request<B>) -> Self::Future {
        let formats = self.formats.clone();
        request.extensions_mut().insert(formats.clone());
        let responding = self.inner.call(request);
        Box::pin(CURRENT.scope(formats.clone(), async move {
            let mut response = responding.await?.into_response();
            Ok(match response.extensions_mut().remove() {
                Some(WrittenWithDefaults(format)) if formats.options_of(format).is_some() => {
                    Rejection::OutsideLayer(format).into_response()
                }
                _ => response,
            })
        }))
    }
}
