//! The generic types behind each format's `Serializer`, `Deserializer` and `StreamDeserializer`.
//!
//! Their first parameter is a format's `Options`. Use them through the aliases in a format's module.

mod deserializer;
#[cfg(any(feature = "json", feature = "preszr"))]
mod formatter;
mod io_read;
mod serializer;
mod slice_read;
mod source;

pub use deserializer::{Deserializer, StreamDeserializer};
pub use io_read::IoRead;
pub(crate) use serializer::NoFormatter;
pub use serializer::Serializer;
pub use slice_read::{SliceRead, StrRead};
pub use source::Read;
