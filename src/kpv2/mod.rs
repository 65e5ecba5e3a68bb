//! KPV2, the binary package format that the k language had in April 2026. No tagged release of k
//! reads it.
//!
//! A package holds a pattern, which names every field and tag once, and a value in which equal
//! parts are stored once. It has only products and unions, so numbers, strings and lists follow
//! k's conventions, or the smaller ones of [`Profile::Compact`]. Reading takes either.
//!
//! ```
//! use polywire::kpv2;
//!
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! struct Reading {
//!     sensor: String,
//!     values: Vec<i32>,
//! }
//!
//! let reading = Reading { sensor: "roof".into(), values: vec![21, -3] };
//! let bytes = kpv2::to_vec(&reading)?;
//! assert_eq!(kpv2::from_slice::<Reading>(&bytes)?, reading);
//! # Ok::<(), polywire::Error>(())
//! ```

mod conventions;
mod decode;
mod encode;
mod frame;
mod inspect;
pub mod model;
mod options;
mod wire;

pub use inspect::inspect;
pub use options::{Options, Profile};

crate::api::format_api!(binary "polywire::kpv2");
