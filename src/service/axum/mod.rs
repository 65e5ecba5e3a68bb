//! axum's extractors, responses and layer, on top of [`Formats`](super::Formats).

mod accept;
mod decoded_stream;
mod encoded;
mod encoded_stream;
mod extract;
mod layer;
mod reading;

pub use self::accept::Accept;
pub use self::decoded_stream::DecodedStream;
pub use self::encoded::Encoded;
pub use self::encoded_stream::EncodedStream;
pub use self::extract::Decoded;
pub use self::layer::WithFormats;
