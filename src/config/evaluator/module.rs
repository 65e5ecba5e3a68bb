//! What is evaluated.

use std::fmt::{self, Debug};
use std::path::{Path, PathBuf};

use super::uri::{self, locate};
use crate::config::file;
use crate::error::Result;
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
    pub(super) is_rendered: bool,
    pub(super) derivation: Option<Derivation>,
}

/// Source of ours around the module's expression, and the texts that it reads as `polywire:N`.
#[derive(Clone)]
pub(super) struct Derivation {
    before: String,
    after: String,
    pub(super) data: Vec<String>,
}

#[derive(Clone)]
enum Content {
    File(PathBuf),
    Text(String),
}

/// A module as pkl is given it.
#[derive(Clone)]
pub(super) struct Source {
    /// Absolute.
    pub(super) path: PathBuf,
    pub(super) text: String,
    /// Whether the file at `path` holds just that text, so that pkl can open it as `pkl eval` does.
    /// It then knows the module under every path that leads to it.
    pub(super) is_on_disk: bool,
    pub(super) expression: String,
}

impl Module {
    /// The module in a file, whatever its extension. It may be UTF-8 or UTF-16, with or without a
    /// byte order mark.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Module::of(Content::File(path.into()))
    }

    /// A module given as text. It imports as a file in the evaluator's
    /// [`project`](super::Evaluator::project) would, or else one in the working directory.
    pub fn text(source: impl Into<String>) -> Self {
        Module::of(Content::Text(source.into()))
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

    /// Applies the module's output converters to the value, as `pkl eval` does.
    ///
    /// Before pkl 0.30, a module that has converters goes by way of JSON: it loses its classes, and
    /// a Duration or a DataSize that no converter takes is an error.
    #[must_use]
    pub fn rendered(mut self) -> Self {
        self.is_rendered = true;
        self
    }

    /// The same module without its converters.
    pub(in crate::config) fn unrendered(&self) -> Module {
        Module { is_rendered: false, ..self.clone() }
    }

    /// Evaluates `{before}({expression}){after}` in place of the expression. That source can import
    /// the standard library and read `data[N]` as `read("polywire:N").text`, whatever a project allows.
    pub(crate) fn derived(&self, before: &str, after: &str, data: Vec<String>) -> Module {
        let derivation = Derivation { before: before.to_owned(), after: after.to_owned(), data };
        Module { derivation: Some(derivation), ..self.clone() }
    }

    fn of(content: Content) -> Self {
        Module { content, expression: None, is_rendered: false, derivation: None }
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
        let is_on_disk = self.path().is_some()
            && path.to_str().is_some()
            && uri::is_same_for_all(&path)
            && path.metadata().is_ok_and(|file| file.is_file() && file.len() == text.len() as u64)
            && std::fs::read(&path).is_ok_and(|bytes| bytes == text.as_bytes());
        let own = self.expression.as_deref().unwrap_or("output.value");
        let expression = match &self.derivation {
            // The expression may end in a comment.
            Some(Derivation { before, after, .. }) => format!("{before}({own}\n){after}"),
            None => own.to_owned(),
        };
        Ok(Source { path, text, is_on_disk, expression })
    }
}

/// Shows no source text, since it may hold secrets.
impl Debug for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Module")
            .field("name", &self.name())
            .field("expression", &self.expression)
            .field("is_rendered", &self.is_rendered)
            .finish()
    }
}
