//! Choosing a format at run time, JSON, and what must hold across all formats.

#![cfg(feature = "config")]

mod adapters;
mod corpus;
mod detection;
mod erased;
mod golden;
mod hand_written;
mod json;
mod migrating;
mod names;
#[path = "../support/mod.rs"]
mod support;
