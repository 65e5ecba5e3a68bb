//! structom's two binary forms.
#![cfg(feature = "structom")]

mod support;
mod vectors;
mod writing;
