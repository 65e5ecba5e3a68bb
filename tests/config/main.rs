//! Loading configuration: files, layers, overrides, errors and the Pkl evaluator.
#![cfg(feature = "config")]

mod amending;
mod buffered;
mod enums;
#[cfg(feature = "dotenv")]
mod env_files;
mod errors;
mod evaluator;
#[cfg(unix)]
mod fake_pkl;
mod files;
mod integrations;
mod layers;
mod limits;
mod options;
mod overrides;
mod pkl_values;
mod projects;
mod report;
mod secrets;
mod support;
#[cfg(feature = "toml")]
mod toml;
mod unions;
mod user_reports;
#[cfg(feature = "notify")]
mod watch;
#[cfg(feature = "yaml")]
mod yaml;
