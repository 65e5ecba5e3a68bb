//! Serving the formats: content negotiation for axum, and a codec for tokio.

#[cfg(feature = "axum")]
mod accept;
#[cfg(feature = "tokio")]
mod codec;
#[cfg(feature = "axum")]
mod extract;
#[cfg(feature = "axum")]
mod rejection;

#[cfg(feature = "axum")]
pub use accept::{Accept, Encoded};
#[cfg(feature = "tokio")]
pub use codec::DocumentCodec;
#[cfg(feature = "axum")]
pub use extract::Decoded;
#[cfg(feature = "axum")]
pub use rejection::Rejection;
