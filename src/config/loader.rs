//! The builder that lists the layers.

use std::cell::Cell;
use std::ffi::OsString;
use std::fmt::{self, Debug};
use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::evaluator::{Evaluator, Module};
use super::merge::Hints;
use super::read::{self, Target};
use super::report::Report;
use super::source::{Gatherer, Source};
use super::tree::Layers;
use crate::data::Data;
use crate::error::Result;
use crate::limits::Limits;

/// Loads one value from layers: defaults, files, environment variables and single overrides.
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
    limits: Limits,
}

/// What a load is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Value,
    Report,
    OtherLibrary,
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

    /// Adds a file if it exists. Any other fault of it is still an error.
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
    /// is spelt so, `maxBody` or `max-body`. The text is read as the type of its field.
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

    /// Reads every layer, and then a `T` from them.
    ///
    /// It fails if a layer cannot be read or the result does not fit `T`. The error names the file
    /// or variable, and the key.
    pub fn load<T: DeserializeOwned>(&self) -> Result<T> {
        self.load_as(Purpose::Value).map(|(value, _)| value)
    }

    /// Like [`load`](Self::load), and also says where each value came from and which keys are unused.
    /// The paths of those keys count against the expansion limit.
    pub fn load_with_report<T: DeserializeOwned>(&self) -> Result<(T, Report)> {
        let (value, report) = self.load_as(Purpose::Report)?;
        Ok((value, report.expect("a load for a report makes one")))
    }

    /// For another library to merge: without null Pkl properties, so that its defaults apply.
    #[cfg(any(feature = "figment", feature = "config-rs"))]
    pub(super) fn load_without_unset<T: DeserializeOwned>(&self) -> Result<T> {
        self.load_as(Purpose::OtherLibrary).map(|(value, _)| value)
    }

    /// The sources' names, in order.
    pub(super) fn names(&self) -> Vec<String> {
        self.sources.iter().map(Source::name).collect()
    }

    fn load_as<T: DeserializeOwned>(&self, purpose: Purpose) -> Result<(T, Option<Report>)> {
        let target = Cell::new(None);
        let report = self.fill(&target, purpose).map_err(|error| error.limited_by("Loader"))?;
        Ok((target.into_inner().expect("a load that succeeds leaves its value"), report))
    }

    fn fill(&self, target: &dyn Target, purpose: Purpose) -> Result<Option<Report>> {
        let mut gatherer =
            Gatherer { evaluator: &self.evaluator, limits: self.limits, layers: Layers::default() };
        self.sources.iter().try_for_each(|source| gatherer.add(source))?;
        let (layers, mut report) = (gatherer.layers, None);
        let hints = Hints { hides_nulls: purpose == Purpose::OtherLibrary, ..Hints::default() };
        read::read(&layers, target, self.limits, hints, &mut |trace, ignored| {
            report = (purpose == Purpose::Report)
                .then(|| Report::new(&layers, trace, ignored, &self.limits));
        })?;
        report.transpose()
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
            .finish()
    }
}
