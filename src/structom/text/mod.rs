//! structom's notation: text with comments, bare keys, times, durations and declared types.
//!
//! ```
//! use std::time::Duration;
//! use polywire::structom::text;
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Server {
//!     port: u16,
//!     timeout: Duration,
//! }
//!
//! let server: Server = text::from_str(r#"{
//!     port: 8_080, // behind the proxy
//!     timeout: dur "1m 30s",
//! }"#)?;
//! assert_eq!(server.timeout, Duration::from_secs(90));
//! assert_eq!(text::to_string(&server)?, "{port:8080,timeout:{secs:90,nanos:0}}");
//! # Ok::<(), polywire::Error>(())
//! ```
//!
//! [`Declared::to_notation`](super::Declared::to_notation) writes a value against a declaration,
//! and [`Document::from_notation`](super::model::Document::from_notation) reads the lossless model.

mod codec;
mod decode;
mod encode;
mod frame;
mod inspect;
pub(super) mod key;
pub(super) mod lex;
mod model;
mod options;
mod wire;

pub use inspect::inspect;
pub use options::Options;

crate::api::format_api!(text "polywire::structom::text");
