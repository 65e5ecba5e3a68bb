//! What a loader has been given, and reading each as a layer.

mod decoded;
mod document;
#[cfg(feature = "dotenv")]
mod dotenv;
mod gather;
mod list;
mod overrides;
mod pkl;
mod secrets;
#[cfg(feature = "toml")]
mod toml;
#[cfg(feature = "yaml")]
mod yaml;

pub(crate) use self::gather::{Gatherer, PklSource};
pub(crate) use self::list::Source;
