//! Rust types from Pkl modules and structom declarations, and those schemas from Rust types.
//!
//! ```
//! use polywire::schema::Schema;
//!
//! #[derive(serde::Deserialize, schemars::JsonSchema)]
//! struct Server {
//!     /// Where it listens.
//!     port: u16,
//! }
//!
//! let schema = Schema::of::<Server>()?;
//! assert!(schema.to_pkl()?.contains("/// Where it listens.\nport: UInt16\n"));
//! assert!(schema.to_structom(None)?.contains("[0] port: u16,"));
//! # Ok::<(), polywire::Error>(())
//! ```

// Each reader in `read` makes a `model`, and each writer in `write` spells one.
mod graph;
mod model;
mod names;
mod options;
mod own_types;
mod read;
mod source;
mod write;

pub use self::options::Options;
pub use self::source::Schema;
