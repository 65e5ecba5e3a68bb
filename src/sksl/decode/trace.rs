//! Watching a decode.

use std::fmt::Display;

/// Watches a decode. `()` watches nothing, and compiles to nothing.
pub(in crate::sksl) trait Trace {
    /// A command, or a part of the header, begins at this offset.
    fn open(&mut self, _name: &'static str, _offset: usize) {}
    /// What was opened last ends before this offset.
    fn close(&mut self, _offset: usize) {}
    /// What is open holds this value.
    fn detail(&mut self, _value: impl Display) {}
}

impl Trace for () {}
