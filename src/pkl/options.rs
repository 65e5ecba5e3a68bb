//! The settings of pkl-binary.

use std::sync::Arc;

use super::wire;
use crate::error::{Error, Result, clip};
use crate::limits::Limits;

pub(super) const DEFAULT_MODULE_NAME: &str = "rust";
pub(super) const DEFAULT_MODULE_URI: &str = "rust:serde";

/// Limits, the module that structs are written as classes of, and what a null property means.
///
/// ```
/// use polywire::pkl::{Options, model::Document};
///
/// #[derive(serde::Serialize)]
/// struct Server {
///     port: u16,
/// }
///
/// let options = Options::new().module("example.Web", "file:///config/web.pkl")?;
/// let document = Document::from_slice(&options.to_vec(&Server { port: 80 })?)?;
/// assert_eq!(document.root.as_object().unwrap().class.name, "example.Web#Server");
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) as_json: bool,
    pub(super) module: Option<Arc<Module>>,
    pub(super) null_is_absent: bool,
}

#[derive(Debug)]
pub(super) struct Module {
    pub(super) name: String,
    pub(super) uri: String,
}

impl Options {
    /// Sets the module that structs are written as classes of; by default `rust`, at `rust:serde`.
    ///
    /// A struct `Server` becomes `NAME#Server`. A struct that is renamed to `name` itself becomes
    /// the module object, and one whose name holds a `#` keeps that name.
    ///
    /// It fails if `name` is blank or holds a `#`, or if `uri` is not an absolute, percent-encoded
    /// URI. `pkl:base` and the scheme `polywire` are reserved.
    pub fn module(mut self, name: impl Into<String>, uri: impl Into<String>) -> Result<Self> {
        let (name, uri) = (name.into(), uri.into());
        let invalid = |what, text: &str, why| {
            Err(Error::data(format_args!("invalid module {what} {:?}: {why}", clip(text))))
        };
        if name.trim().is_empty() || name.contains('#') {
            return invalid("name", &name, "it must not be blank or hold a `#`");
        }
        if !is_absolute_uri(&uri) {
            return invalid("URI", &uri, "expected one such as `file:///my%20app/config.pkl`");
        }
        if uri == wire::BASE_URI || uri.starts_with(wire::RESERVED_SCHEME) {
            return invalid("URI", &uri, "it is reserved");
        }
        self.module = Some(Arc::new(Module { name, uri }));
        Ok(self)
    }

    /// Reads a property that is null as if it were not there, as in Pkl's JSON output, so that
    /// `#[serde(default)]` applies to it. Null entries and elements stay.
    ///
    /// It is off by default, since a `None` that was written would come back as the field's default.
    #[must_use]
    pub fn null_is_absent(mut self, absent: bool) -> Self {
        self.null_is_absent = absent;
        self
    }

    pub(super) fn module_name(&self) -> &str {
        self.module.as_ref().map_or(DEFAULT_MODULE_NAME, |module| &module.name)
    }
}

/// Whether `uri` has a scheme and only such characters as every URI parser takes.
fn is_absolute_uri(uri: &str) -> bool {
    let Some((scheme, rest)) = uri.split_once(':') else { return false };
    let (body, fragment) = rest.split_once('#').unwrap_or((rest, ""));
    let is_allowed = |c: char| c.is_alphanumeric() || "-._~:/?@!$&'()*+,;=%".contains(c);
    let is_escape = |tail: &str| {
        tail.as_bytes()
            .first_chunk::<2>()
            .is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit))
    };
    scheme.starts_with(|c: char| c.is_ascii_alphabetic())
        && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
        && !matches!(body, "" | "//")
        && body.chars().chain(fragment.chars()).all(is_allowed)
        && rest.split('%').skip(1).all(is_escape)
}
