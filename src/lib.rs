//! serde for pkl-binary, preszr, KPV2 and structom.

mod api;
mod bytes;
mod codec;
pub mod data;
mod de;
pub mod error;
mod float;
pub mod inspect;
#[cfg(feature = "json")]
mod json_value;
#[cfg(any(feature = "kpv2", feature = "structom"))]
mod leb128;
mod limits;
mod marker;
mod scratch;
mod ser;
pub mod stream;
mod text;
pub mod with;

#[cfg(feature = "config")]
pub mod config;
#[cfg(any(
    feature = "json",
    feature = "kpv2",
    feature = "pkl",
    feature = "preszr",
    feature = "structom"
))]
pub mod format;
#[cfg(feature = "json")]
pub mod json;
#[cfg(feature = "kpv2")]
pub mod kpv2;
#[cfg(feature = "pkl")]
pub mod pkl;
#[cfg(feature = "preszr")]
pub mod preszr;
#[cfg(any(feature = "axum", feature = "tokio"))]
pub mod service;
#[cfg(feature = "sksl")]
pub mod sksl;
#[cfg(feature = "structom")]
pub mod structom;

pub use data::Data;
pub use error::{Error, Result};
#[cfg(any(
    feature = "json",
    feature = "kpv2",
    feature = "pkl",
    feature = "preszr",
    feature = "structom"
))]
pub use format::Format;
pub use limits::{Limit, Limits};
