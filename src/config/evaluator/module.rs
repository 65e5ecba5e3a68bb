//! What is evaluated, and the URI that pkl knows it by.

use std::fmt::{self, Debug};
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};

use crate::config::file;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Pkl source to evaluate: a file or text, whole or one expression in it.
///
/// ```
/// let port = polywire::config::Module::file("app.pkl").expression("server.port");
/// ```
#[derive(Clone)]
pub struct Module {
    content: Content,
    expression: Option<String>,
}

#[derive(Clone)]
enum Content {
    File(PathBuf),
    Text(String),
}

/// A module as pkl is given it.
pub(super) struct Source {
    /// Absolute.
    pub(super) path: PathBuf,
    pub(super) text: String,
    pub(super) expression: String,
}

impl Module {
    /// The module in a file, whatever its extension. It may be UTF-8 or UTF-16, with or without a
    /// byte order mark.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Module { content: Content::File(path.into()), expression: None }
    }

    /// A module given as text. It imports as a file in the evaluator's
    /// [`project`](super::Evaluator::project) would, or else one in the working directory.
    pub fn text(source: impl Into<String>) -> Self {
        Module { content: Content::Text(source.into()), expression: None }
    }

    /// [`text`](Self::text) in any encoding that a file may have. It fails for another, or if blank.
    pub fn from_slice(source: &[u8]) -> Result<Self> {
        file::text(source).map(Module::text)
    }

    /// Evaluates `expression` inside the module. The default is `output.value`.
    #[must_use]
    pub fn expression(mut self, expression: impl Into<String>) -> Self {
        self.expression = Some(expression.into());
        self
    }

    pub(in crate::config) fn path(&self) -> Option<&Path> {
        match &self.content {
            Content::File(path) => Some(path),
            Content::Text(_) => None,
        }
    }

    pub(in crate::config) fn name(&self) -> String {
        self.path().map_or_else(|| "Pkl source".to_owned(), |path| path.display().to_string())
    }

    /// The module's text, without the byte order mark that pkl would refuse.
    pub(in crate::config) fn open(&self, limits: &Limits) -> Result<String> {
        match &self.content {
            Content::File(path) => file::text(&file::read(path, limits)?),
            Content::Text(text) => Ok(text.strip_prefix('\u{feff}').unwrap_or(text).to_owned()),
        }
    }

    pub(super) fn source(&self, text: String, project: Option<&Path>) -> Result<Source> {
        let path = match &self.content {
            Content::File(path) => locate(path)?,
            Content::Text(_) => locate(&project.unwrap_or(Path::new(".")).join("text"))?,
        };
        let expression = self.expression.as_deref().unwrap_or("output.value").to_owned();
        Ok(Source { path, text, expression })
    }
}

/// Shows no source text, since it may hold secrets.
impl Debug for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Module")
            .field("name", &self.name())
            .field("expression", &self.expression)
            .finish()
    }
}

/// The absolute path of a file that need not exist. Its directory is resolved, because a URI takes
/// `..` by its spelling even after a link.
pub(super) fn locate(path: &Path) -> Result<PathBuf> {
    let path = std::path::absolute(path).map_err(Error::io)?;
    Ok(match (path.parent().map(Path::canonicalize), path.file_name()) {
        (Some(Ok(directory)), Some(name)) => directory.join(name),
        _ => path,
    })
}

/// pkl exits on a URI with a character that Java's parser refuses, so nearly all are escaped.
pub(super) fn file_uri(absolute: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b':')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_')
        .remove(b'~');
    if cfg!(windows) {
        let path = absolute.to_string_lossy().replace('\\', "/");
        let path = path.strip_prefix("//?/").unwrap_or(&path);
        return format!("file:///{}", percent_encode(path.as_bytes(), ESCAPED));
    }
    format!("file://{}", percent_encode(absolute.as_os_str().as_encoded_bytes(), ESCAPED))
}
