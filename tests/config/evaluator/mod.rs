//! The evaluator, with real pkl 0.30.2 and 0.28.2.

mod basics;
#[cfg(all(unix, feature = "cli"))]
mod launching;
#[cfg(unix)]
mod paths;
mod readers;
#[cfg(unix)]
mod reads;
mod rendered;
mod support;
