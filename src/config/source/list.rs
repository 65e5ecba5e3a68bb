//! What a loader has been given.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::config::evaluator::Module;
use crate::config::tree::Origin;
use crate::data::Data;
use crate::error::Result;

#[derive(Clone)]
pub(crate) enum Source {
    Defaults(Arc<Result<Data>>),
    File {
        path: PathBuf,
        is_optional: bool,
    },
    Document {
        name: PathBuf,
        bytes: Arc<[u8]>,
    },
    Module(Module),
    /// With no variables given, those of the process at the time of loading.
    Environment {
        prefix: String,
        variables: Option<Vec<(OsString, OsString)>>,
    },
    #[cfg(feature = "dotenv")]
    EnvFile {
        path: PathBuf,
        prefix: String,
        is_optional: bool,
    },
    Secrets {
        path: PathBuf,
        is_optional: bool,
    },
    Overrides {
        name: String,
        data: Arc<Result<Data>>,
    },
    Set {
        path: String,
        text: String,
    },
}

impl Source {
    /// The file or folder that is read, if any.
    pub(crate) fn path(&self) -> Option<&Path> {
        match self {
            Source::File { path, .. } | Source::Secrets { path, .. } => Some(path),
            #[cfg(feature = "dotenv")]
            Source::EnvFile { path, .. } => Some(path),
            Source::Module(module) => module.path(),
            _ => None,
        }
    }

    pub(super) fn is_optional(&self) -> bool {
        match self {
            Source::File { is_optional, .. } | Source::Secrets { is_optional, .. } => *is_optional,
            #[cfg(feature = "dotenv")]
            Source::EnvFile { is_optional, .. } => *is_optional,
            _ => false,
        }
    }

    /// Names it, and shows none of its values.
    pub(crate) fn name(&self) -> String {
        match self {
            Source::Defaults(_) => Origin::Defaults.to_string(),
            Source::File { path, .. }
            | Source::Secrets { path, .. }
            | Source::Document { name: path, .. } => path.display().to_string(),
            Source::Module(module) => module.name(),
            Source::Environment { prefix, .. } => format!("{}_*", prefix.trim_end_matches('_')),
            #[cfg(feature = "dotenv")]
            Source::EnvFile { path, .. } => path.display().to_string(),
            Source::Overrides { name, .. } => name.clone(),
            Source::Set { path, .. } => Origin::Set(path.clone()).to_string(),
        }
    }
}
