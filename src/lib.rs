//! serde for pkl-binary, preszr, KPV2 and structom, behind serde_json's API.
//!
//! ```
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! struct Route {
//!     path: String,
//!     port: u16,
//! }
//!
//! let route = Route { path: "/api".into(), port: 8080 };
//! let bytes = polywire::pkl::to_vec(&route)?;
//! assert_eq!(polywire::pkl::from_slice::<Route>(&bytes)?, route);
//! # Ok::<(), polywire::Error>(())
//! ```
//!
//! - [`pkl`], [`preszr`], [`kpv2`], [`structom`], [`structom::text`] and [`json`] each have
//!   serde_json's functions and types, and an `Options`. The `model` module of a format keeps
//!   what serde cannot say.
//! - [`Format`] chooses among them at run time, and [`service`] serves them.
//! - [`Data`] is a dynamic value for more than JSON holds, and [`with`] gives a field a format's
//!   native type.
//! - [`config`] loads typed configuration from files, the environment and Pkl source.
//! - [`schema`] makes Rust types from Pkl and structom schemas, and those from Rust types.
//! - [`sksl`] reads and writes Skia's SkSL, as source or binary, through an AST.
//!
//! Every failure is an [`Error`] that says what and where, and [`Limits`] bound hostile input.

// The core serves every format, so a build with only some leaves parts of it unused.
#![cfg_attr(
    not(all(feature = "config", feature = "sksl")),
    allow(dead_code, unused_imports, unused_macros)
)]
// The docs link to items of every feature.
#![cfg_attr(not(feature = "axum"), allow(rustdoc::broken_intra_doc_links))]

#[cfg(any(feature = "kpv2", feature = "preszr"))]
mod allowance;
mod api;
mod codec;
pub mod data;
mod de;
pub mod error;
pub mod inspect;
#[cfg(feature = "json")]
mod json_value;
mod limits;
mod marker;
mod primitives;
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
#[cfg(feature = "schema")]
pub mod schema;
#[cfg(any(feature = "service", feature = "tokio"))]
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

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
