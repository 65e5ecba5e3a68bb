//! Typed configuration from Pkl source, TOML, YAML, JSON or any of the crate's formats, in layers.
//!
//! [`load`] reads one file. A [`Loader`] merges defaults, files, environment variables and
//! overrides, and its [`Report`] says where each value came from. Pkl source is run by an
//! [`Evaluator`], which needs the `pkl` executable; nothing else does.

// A load runs through four folders: `source` reads each layer into a `tree`, and `read` gives the
// type what `merge` makes of the trees at each place.

mod amend;
#[cfg(feature = "config-rs")]
mod config_rs;
mod evaluator;
#[cfg(feature = "figment")]
mod figment;
mod file;
mod load;
mod loader;
mod merge;
mod names;
mod read;
mod report;
mod rules;
mod source;
mod tree;
mod warning;
#[cfg(feature = "notify")]
mod watch;

use std::path::Path;

use serde::de::DeserializeOwned;

pub use self::evaluator::{Evaluator, Log, Module};
pub use self::loader::Loader;
pub use self::report::{Report, UnusedKey};
pub use self::tree::Origin;
pub use self::warning::Warning;
#[cfg(feature = "notify")]
pub use self::watch::Watched;
use crate::error::Result;

/// Reads a `T` from one file.
///
/// A `.pkl` file is evaluated as Pkl source, and `.toml`, `.yaml` and `.yml` files need the features
/// `toml` and `yaml`. Any other is read in the [`Format`](crate::Format) of
/// its extension, in any letter case, or else of its content. An error names the file, the key and,
/// in text other than Pkl source, the line.
///
/// ```
/// #[derive(serde::Deserialize)]
/// struct App { port: u16 }
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("app.stom");
/// std::fs::write(&path, "{ port: 8080 }")?;
///
/// let app: App = polywire::config::load(&path)?;
/// assert_eq!(app.port, 8080);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn load<T: DeserializeOwned>(path: impl AsRef<Path>) -> Result<T> {
    Loader::new().file(path.as_ref()).load()
}
