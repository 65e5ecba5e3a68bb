//! Evaluating Pkl source with the `pkl` executable.
//!
//! `evaluate` decides which runs of pkl a module needs. Each run is a `session` with a `server`,
//! which a `launcher` starts, under `settings` and with `readers` to answer pkl's requests.

mod builder;
mod cache;
mod child;
mod evaluate;
mod launcher;
mod message;
mod module;
mod project;
mod readers;
mod render;
mod server;
mod session;
mod settings;
mod trace;
mod uri;
mod version;

pub use self::builder::{Evaluator, Log};
pub use self::module::Module;
