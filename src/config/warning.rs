//! Layers that load, but likely not as they were meant.

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

use super::tree::{Layers, Origin};
use crate::pkl::model::TypeName;

/// One of [`Report::warnings`](crate::config::Report::warnings).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// Two Pkl layers amend one template. Each has all of the template's defaults, so those in the
    /// later layer undo what the earlier one sets.
    #[non_exhaustive]
    SharedTemplate {
        /// The template's module name.
        template: String,
        /// The layer whose settings are lost.
        earlier: Origin,
        /// The layer that undoes them.
        later: Origin,
    },
}

/// A line for a log.
impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Warning::SharedTemplate { template, earlier, later } = self;
        write!(
            f,
            "{later} and {earlier} both amend `{template}`, whose defaults undo what {earlier} sets; \
             let {later} amend {earlier}, and load only {later}"
        )
    }
}

pub(super) fn find(layers: &Layers) -> Vec<Warning> {
    let modules = layers.iter().filter_map(|(layer, tree)| {
        let map = tree.as_map().filter(|map| !map.is_dynamic)?;
        // Only a module's class has no `#`.
        Some((&layer.origin, map.class.as_deref().filter(|class| !class.name.contains('#'))?))
    });
    let amending: Vec<_> = modules.filter(|(origin, class)| !declares(origin, class)).collect();
    let warning = |(position, &(earlier, class)): (usize, &(&Origin, &TypeName))| {
        let &(later, _) = amending[position + 1..].iter().find(|(_, other)| *other == class)?;
        Some(Warning::SharedTemplate {
            template: class.name.clone(),
            earlier: earlier.clone(),
            later: later.clone(),
        })
    };
    amending.iter().enumerate().filter_map(warning).collect()
}

/// Whether the module at `origin` is the one that declares `class`, and so amends nothing.
fn declares(origin: &Origin, class: &TypeName) -> bool {
    let uri = percent_decode_str(&class.module_uri).decode_utf8_lossy();
    let Some(declared) = uri.strip_prefix("file://") else { return false };
    let declared =
        Path::new(if cfg!(windows) { declared.trim_start_matches('/') } else { declared });
    let resolved = |path: &Path| -> Option<PathBuf> {
        let path = std::path::absolute(path).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    match origin {
        Origin::File { path, .. } => {
            resolved(path) == resolved(declared) && path.file_name() == declared.file_name()
        }
        // Text is evaluated under a name that no file has.
        _ => !declared.exists(),
    }
}
