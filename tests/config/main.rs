//! Loading configuration: files, layers, overrides, errors and the Pkl evaluator.
#![cfg(feature = "config")]

mod buffered;
mod enums;
mod errors;
mod evaluator;
#[cfg(unix)]
mod fake_pkl;
mod files;
mod integrations;
mod layers;
mod limits;
mod overrides;
mod pkl_values;
mod projects;
mod report;
mod support;
mod user_reports;
#[cfg(feature = "notify")]
mod watch;
