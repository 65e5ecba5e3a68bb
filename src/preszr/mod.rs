//! preszr: a JavaScript object graph, flattened into one JSON array.
//!
//! This module has serde_json's API. It writes what preszr 2.1 and later read, and also reads
//! what 2.0 wrote.
//!
//! ```
//! use polywire::preszr;
//!
//! #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
//! struct User {
//!     id: u64,
//!     name: String,
//! }
//!
//! let user = User { id: 1 << 60, name: "Ada".into() };
//! let text = preszr::to_string(&user)?;
//! assert_eq!(text, r#"[["2",[],{},{},1],{"id":"B1152921504606846976","name":"2"},"Ada"]"#);
//! assert_eq!(preszr::from_str::<User>(&text)?, user);
//! # Ok::<(), polywire::Error>(())
//! ```
//!
//! An object that is referred to twice reads as two copies, and a cycle is an error unless the type
//! leaves the back reference out. [`Shared`] and [`Weak`] keep both. [`Options::class`] ties a type
//! to a JavaScript class, and [`model`] holds any message as the graph that it is.

mod decode;
mod encode;
mod inspect;
pub mod model;
mod options;
mod pointers;
mod shared;
mod wire;

pub use inspect::inspect;
pub use options::Options;
pub use pointers::{Shared, Weak};
pub use wire::ClassKey;

crate::api::format_api!(json "polywire::preszr");
