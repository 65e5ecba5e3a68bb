//! How schema files are read.

use std::path::PathBuf;

use crate::config::Evaluator;

/// Settings for [`Schema::load_with`](super::Schema::load_with).
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) evaluator: Evaluator,
    pub(super) declarations: Option<PathBuf>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Options::default()
    }

    /// Sets what runs pkl for a Pkl module.
    #[must_use]
    pub fn evaluator(mut self, evaluator: Evaluator) -> Self {
        self.evaluator = evaluator;
        self
    }

    /// Sets the directory of a `.stomd` file's imports, which holds that file too. The default is
    /// the file's own.
    #[must_use]
    pub fn declarations(mut self, directory: impl Into<PathBuf>) -> Self {
        self.declarations = Some(directory.into());
        self
    }
}
