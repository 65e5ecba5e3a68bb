//! The builder that lists the layers.

use std::ffi::OsString;
use std::fmt::{self, Debug};
use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;

use super::evaluator::{Evaluator, Module};
use super::rules::Rules;
use super::source::Source;
use crate::data::Data;
use crate::limits::Limits;

/// Loads one value from layers: defaults, files, secrets, environment variables and flags.
///
/// Later layers win. Maps merge by key and lists are replaced. Nothing is read before
/// [`load`](Self::load), which reports every fault and can be called again.
///
/// ```
/// use std::time::Duration;
///
/// #[derive(serde::Deserialize)]
/// #[serde(rename_all = "camelCase")]
/// struct App { port: u16, read_timeout: Duration, hosts: Vec<String> }
///
/// let app: App = polywire::config::Loader::new()
///     .document("defaults.json", r#"{ "port": 80, "readTimeout": "5s", "hosts": [] }"#)
///     .optional_file("local.json")
///     .env_from("APP", [("APP_READ_TIMEOUT", "1500ms"), ("APP_HOSTS", "a,b")])
///     .set("port", "9000")
///     .load()?;
///
/// assert_eq!((app.port, app.read_timeout), (9000, Duration::from_millis(1500)));
/// assert_eq!(app.hosts, ["a", "b"]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Loader {
    pub(super) sources: Vec<Source>,
    pub(super) evaluator: Evaluator,
    pub(super) limits: Limits,
    pub(super) rules: Rules,
}

impl Loader {
    crate::api::limit_setters!();

    /// Adds a layer with all that `value` serializes. It belongs first, since later layers win.
    #[must_use]
    pub fn defaults<T: Serialize + ?Sized>(self, value: &T) -> Self {
        self.with(Source::Defaults(Arc::new(Data::from_serialize(value))))
    }

    /// Adds a file, whose format is found as for [`load`](super::load).
    #[must_use]
    pub fn file(self, path: impl Into<PathBuf>) -> Self {
        self.with(Source::File { path: path.into(), is_optional: false })
    }

    /// Adds a file if it exists and has more than blanks and comments. Any other fault of it is still an error.
    #[must_use]
    pub fn optional_file(self, path: impl Into<PathBuf>) -> Self {
        self.with(Source::File { path: path.into(), is_optional: true })
    }

    /// Adds `content` as if it were the file `name`, such as one built in with `include_bytes!`.
    #[must_use]
    pub fn document(self, name: impl Into<PathBuf>, content: impl AsRef<[u8]>) -> Self {
        self.with(Source::Document { name: name.into(), bytes: content.as_ref().into() })
    }

    /// Adds Pkl source that is text, or one expression in a module.
    #[must_use]
    pub fn module(self, module: Module) -> Self {
        self.with(Source::Module(module))
    }

    /// Adds the environment variables that begin with `prefix` and `_`.
    ///
    /// Two underscores separate keys: `APP_SERVER__MAX_BODY` sets `server.max_body`, whether that
    /// is spelt so, `maxBody` or `max-body`. The text is read as the type of its field, and
    /// empty text that the type cannot take changes nothing.
    #[must_use]
    pub fn env(self, prefix: impl Into<String>) -> Self {
        self.with(Source::Environment { prefix: prefix.into(), variables: None })
    }

    /// Like [`env`](Self::env), with these variables in place of the process's.
    #[must_use]
    pub fn env_from<N: Into<OsString>, V: Into<OsString>>(
        self,
        prefix: impl Into<String>,
        variables: impl IntoIterator<Item = (N, V)>,
    ) -> Self {
        let variables = variables.into_iter().map(|(name, value)| (name.into(), value.into()));
        self.with(Source::Environment {
            prefix: prefix.into(),
            variables: Some(variables.collect()),
        })
    }

    /// Like [`env`](Self::env), with the variables in a `.env` file. The process's stay as they are.
    ///
    /// Nothing is expanded, so under the prefix `$NAME` is an error unless it is in single quotes.
    #[cfg(feature = "dotenv")]
    #[must_use]
    pub fn env_file(self, path: impl Into<PathBuf>, prefix: impl Into<String>) -> Self {
        self.with(Source::EnvFile { path: path.into(), prefix: prefix.into(), is_optional: false })
    }

    /// [`env_file`](Self::env_file), if the file exists.
    #[cfg(feature = "dotenv")]
    #[must_use]
    pub fn optional_env_file(self, path: impl Into<PathBuf>, prefix: impl Into<String>) -> Self {
        self.with(Source::EnvFile { path: path.into(), prefix: prefix.into(), is_optional: true })
    }

    /// Adds a folder with a file for each value, as Docker and Kubernetes mount secrets.
    ///
    /// A file is named as a variable is after its prefix, such as `db__password`, and its final
    /// line break is dropped. Hidden files and folders are passed over. No error shows its values.
    #[must_use]
    pub fn secrets_dir(self, path: impl Into<PathBuf>) -> Self {
        self.with(Source::Secrets { path: path.into(), is_optional: false })
    }

    /// [`secrets_dir`](Self::secrets_dir), if the folder exists.
    #[must_use]
    pub fn optional_secrets_dir(self, path: impl Into<PathBuf>) -> Self {
        self.with(Source::Secrets { path: path.into(), is_optional: true })
    }

    /// Adds a struct of flags, in which `None` changes nothing. Errors and origins call it `name`.
    ///
    /// Its fields match as variables do, whatever their letter case and separators.
    #[must_use]
    pub fn overrides<T: Serialize + ?Sized>(self, name: impl Into<String>, value: &T) -> Self {
        self.with(Source::Overrides {
            name: name.into(),
            data: Arc::new(Data::from_serialize(value)),
        })
    }

    /// Sets the value at a path such as `routes[2].port` or `hosts["a.example"]`. Its text is read
    /// as a variable's is.
    #[must_use]
    pub fn set(self, path: impl Into<String>, value: impl ToString) -> Self {
        self.with(Source::Set { path: path.into(), text: value.to_string() })
    }

    /// Sets how Pkl source is evaluated, in every layer.
    #[must_use]
    pub fn evaluator(mut self, evaluator: Evaluator) -> Self {
        self.evaluator = evaluator;
        self
    }

    /// Makes each layer that has a map at `path` replace that of the layers before it, and not merge
    /// with it. A variable for one key inside it still changes only that key.
    #[must_use]
    pub fn replace(mut self, path: impl Into<String>) -> Self {
        self.rules.replaced.push(path.into());
        self
    }

    /// Applies the layers after a Pkl module as an amendment of it, so that its types, constraints
    /// and derived properties see them, and they may supply what it requires.
    ///
    /// Their values go in as data, never as source. An error names the layer that caused it.
    #[must_use]
    pub fn amend_pkl(mut self, amend: bool) -> Self {
        self.rules.amends_pkl = amend;
        self
    }

    /// Makes a Pkl property that is null turn a setting off, as JSON's `null` does. By default it
    /// counts as not set.
    #[must_use]
    pub fn null_clears(mut self, clears: bool) -> Self {
        self.rules.null_clears = clears;
        self
    }

    /// Passes over variables and secrets that match no field, even under `deny_unknown_fields` or
    /// [`deny_unused`](Self::deny_unused). Kubernetes sets such variables as `APP_SERVICE_HOST`.
    #[must_use]
    pub fn ignore_unknown_variables(mut self, ignore: bool) -> Self {
        self.rules.ignores_unknown_variables = ignore;
        self
    }

    /// Makes an error of every [unused key](super::Report::unused).
    #[must_use]
    pub fn deny_unused(mut self, deny: bool) -> Self {
        self.rules.denies_unused = deny;
        self
    }

    /// Keeps every value out of errors, even the one at fault. They still say where, and what was
    /// expected.
    #[must_use]
    pub fn redact(mut self, redact: bool) -> Self {
        self.rules.redacts = redact;
        self
    }

    /// The sources' names, in order.
    pub(super) fn names(&self) -> Vec<String> {
        self.sources.iter().map(Source::name).collect()
    }

    fn with(mut self, source: Source) -> Self {
        self.sources.push(source);
        self
    }
}

/// Shows no value, since it may be a secret.
impl Debug for Loader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loader")
            .field("sources", &self.names())
            .field("evaluator", &self.evaluator)
            .field("limits", &self.limits)
            .field("rules", &self.rules)
            .finish()
    }
}
