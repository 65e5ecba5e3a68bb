//! Errors about a node of the tree.

use std::fmt::Display;

use crate::error::{Error, Result};

/// Adds a step to the path of an error. Paths are those of the tree's serde form.
pub(super) trait At {
    fn at(self, name: &str) -> Self;
    fn at_item(self, position: usize) -> Self;
}

impl<T> At for Result<T> {
    fn at(self, name: &str) -> Self {
        self.map_err(|error| error.at_name(name))
    }

    fn at_item(self, position: usize) -> Self {
        self.map_err(|error| error.at_index(position))
    }
}

pub(super) fn ensure(holds: bool, otherwise: impl Display) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::data(otherwise)) }
}
