//! Serving the formats.
//!
//! [`Formats`] says what a service takes and gives, and has the plain functions for any HTTP
//! framework or client. The feature `axum` adds extractors and responses on top of them, and the
//! feature `tokio` a codec for streams.

#[cfg(feature = "axum")]
mod axum;
#[cfg(feature = "tokio")]
mod codec;
#[cfg(feature = "service")]
mod formats;
#[cfg(feature = "service")]
mod media;
#[cfg(feature = "service")]
mod rejection;

#[cfg(feature = "axum")]
pub use self::axum::{Accept, Decoded, DecodedStream, Encoded, EncodedStream, WithFormats};
#[cfg(feature = "tokio")]
pub use self::codec::DocumentCodec;
#[cfg(feature = "service")]
pub use self::{formats::Formats, media::content_type, rejection::Rejection};
