//! The settings for reading and writing notation.

use std::sync::Arc;

use super::encode::{Indent, Style};
use crate::limits::Limits;
use crate::structom::Resolver;

/// How notation is read and written.
///
/// ```
/// use polywire::structom::text::Options;
///
/// #[derive(serde::Serialize)]
/// struct Server {
///     port: u16,
///     proxy: Option<String>,
/// }
///
/// let tidy = Options::new().pretty(true).omit_none(true);
/// assert_eq!(tidy.to_string(&Server { port: 80, proxy: None })?, "{\n  port: 80\n}");
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) as_json: bool,
    pub(super) style: Style,
    pub(super) resolver: Option<Arc<dyn Resolver>>,
}

impl Options {
    /// Writes each item and entry on a line of its own, indented by two spaces unless
    /// [`indent`](Self::indent) says otherwise.
    #[must_use]
    pub fn pretty(mut self, pretty: bool) -> Self {
        self.style.pretty = pretty;
        self
    }

    /// Writes as [`pretty`](Self::pretty) does, with this many spaces for each level.
    ///
    /// ```
    /// let options = polywire::structom::text::Options::new();
    /// assert_eq!(options.clone().indent(4).to_string(&[1])?, "[\n    1\n]");
    /// assert_eq!(options.indent_with_tabs().to_string(&[1])?, "[\n\t1\n]");
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[must_use]
    pub fn indent(mut self, spaces: u8) -> Self {
        self.style.indent = Indent { byte: b' ', width: spaces };
        self.pretty(true)
    }

    /// Writes as [`pretty`](Self::pretty) does, with a tab for each level.
    #[must_use]
    pub fn indent_with_tabs(mut self) -> Self {
        self.style.indent = Indent { byte: b'\t', width: 1 };
        self.pretty(true)
    }

    /// Leaves out struct fields that are `None`.
    ///
    /// It is off by default, since a field whose `#[serde(default)]` is not `None` would read back
    /// as that default. serde hands over a struct with a flattened field as a map, whose entries
    /// are all kept.
    #[must_use]
    pub fn omit_none(mut self, omit: bool) -> Self {
        self.style.omit_none = omit;
        self
    }

    /// Writes a null as `null`, which the structom crate rejects, in place of `@null("") "null"`.
    /// Both are always read.
    #[must_use]
    pub fn bare_null(mut self, bare: bool) -> Self {
        self.style.bare_null = bare;
        self
    }

    /// Sets where the files that a document imports come from. Without a resolver, an `import` is
    /// an error.
    ///
    /// ```
    /// use polywire::structom::{Directory, text::Options};
    ///
    /// let folder = tempfile::tempdir()?;
    /// std::fs::write(folder.path().join("net.stomd"), "enum Scheme { Http, Https }")?;
    ///
    /// let options = Options::new().resolver(Directory::new(folder.path()));
    /// assert_eq!(options.from_str::<String>(r#"import "net.stomd" Scheme.Https"#)?, "Https");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn resolver(mut self, resolver: impl Resolver + 'static) -> Self {
        self.resolver = Some(Arc::new(resolver));
        self
    }
}
