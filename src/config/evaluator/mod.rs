//! Evaluating Pkl source with the `pkl` executable.

mod module;
mod process;
mod project;
mod session;
mod settings;

use std::collections::BTreeMap;
use std::fmt::{self, Debug};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

pub use self::module::Module;
use self::process::Deadline;
use self::project::{Project, ProjectChoice};
use self::settings::Settings;
use crate::error::Result;
use crate::limits::Limits;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

type Logger = dyn Fn(&Log<'_>) + Send + Sync;
type ResourceReader = dyn Fn(&str) -> io::Result<Vec<u8>> + Send + Sync;

/// Turns Pkl source into pkl-binary, by running `pkl server`.
///
/// Each evaluation has a process of its own, which is gone when the call returns. A module may read
/// files, environment variables and properties; the network only after
/// [`allow_network`](Self::allow_network). To load a type, give the evaluator to a
/// [`Loader`](super::Loader).
///
/// ```no_run
/// use polywire::config::{Evaluator, Module};
///
/// let evaluator = Evaluator::new().property("stage", "prod");
/// let bytes = evaluator.evaluate(&Module::text(r#"stage = read("prop:stage")"#))?;
/// let value: polywire::Data = polywire::pkl::from_slice(&bytes)?;
/// assert_eq!(value["stage"].as_str(), Some("prod"));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Evaluator {
    executable: Option<PathBuf>,
    timeout: Option<Duration>,
    properties: BTreeMap<String, String>,
    environment: Option<BTreeMap<String, String>>,
    allow_network: bool,
    root_dir: Option<PathBuf>,
    cache_dir: Option<PathBuf>,
    project: ProjectChoice,
    logger: Option<Arc<Logger>>,
    resource_readers: BTreeMap<String, Arc<ResourceReader>>,
}

/// A message from `trace(...)`, or a warning such as the use of something deprecated.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Log<'a> {
    /// False for a trace.
    pub is_warning: bool,
    /// For a trace, the expression and its value.
    pub message: &'a str,
    /// The URI of the module that logged it.
    pub module: &'a str,
}

impl Evaluator {
    /// The defaults.
    pub fn new() -> Self {
        Evaluator::default()
    }

    /// Sets the `pkl` to run. The default is the one that `PKL_EXEC` names, else the one on `PATH`.
    #[must_use]
    pub fn executable(mut self, path: impl Into<PathBuf>) -> Self {
        self.executable = Some(path.into());
        self
    }

    /// Sets how long an evaluation may take before pkl is killed. The default is 30 seconds.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Sets what `read("prop:NAME")` gives.
    #[must_use]
    pub fn property(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.properties.insert(name.into(), value.into());
        self
    }

    /// Sets all that `read("env:NAME")` can see, in place of this process's environment.
    #[must_use]
    pub fn environment<N: Into<String>, V: Into<String>>(
        mut self,
        variables: impl IntoIterator<Item = (N, V)>,
    ) -> Self {
        let variables = variables.into_iter().map(|(name, value)| (name.into(), value.into()));
        self.environment = Some(variables.collect());
        self
    }

    /// Lets modules import and read `https:` URIs, and download packages that are not in the cache.
    #[must_use]
    pub fn allow_network(mut self, allow: bool) -> Self {
        self.allow_network = allow;
        self
    }

    /// Refuses imports and reads of files outside `directory`.
    #[must_use]
    pub fn root_dir(mut self, directory: impl Into<PathBuf>) -> Self {
        self.root_dir = Some(directory.into());
        self
    }

    /// Sets where packages are kept. The default is `~/.pkl/cache`.
    #[must_use]
    pub fn cache_dir(mut self, directory: impl Into<PathBuf>) -> Self {
        self.cache_dir = Some(directory.into());
        self
    }

    /// Uses the `PklProject` in `directory`. The default is the nearest one at or above the module.
    #[must_use]
    pub fn project(mut self, directory: impl Into<PathBuf>) -> Self {
        self.project = ProjectChoice::In(directory.into());
        self
    }

    /// Uses no `PklProject`.
    #[must_use]
    pub fn no_project(mut self) -> Self {
        self.project = ProjectChoice::None;
        self
    }

    /// Passes traces and warnings to `logger`. By default they are dropped.
    #[must_use]
    pub fn on_log(mut self, logger: impl Fn(&Log<'_>) + Send + Sync + 'static) -> Self {
        self.logger = Some(Arc::new(logger));
        self
    }

    /// Serves `read("SCHEME:...")` from `reader`, which is given the whole URI.
    ///
    /// The reader runs on the thread that evaluates, and the timeout cannot interrupt it.
    #[must_use]
    pub fn resource_reader(
        mut self,
        scheme: impl Into<String>,
        reader: impl Fn(&str) -> io::Result<Vec<u8>> + Send + Sync + 'static,
    ) -> Self {
        self.resource_readers.insert(scheme.into(), Arc::new(reader));
        self
    }

    /// Evaluates `module` to a pkl-binary document.
    ///
    /// It fails if the module cannot be read, if pkl cannot be started, dies or passes the timeout,
    /// and with Pkl's own message if Pkl refuses the module.
    pub fn evaluate(&self, module: &Module) -> Result<Vec<u8>> {
        let limits = Limits::new();
        module
            .open(&limits)
            .and_then(|text| self.evaluate_text(module, text, &limits))
            .map_err(|error| error.with_origin(module.name()))
    }

    /// `text` is the module's own, already decoded. The caller adds the module's name to an error.
    pub(super) fn evaluate_text(
        &self,
        module: &Module,
        text: String,
        limits: &Limits,
    ) -> Result<Vec<u8>> {
        let mut deadline = Deadline::after(self.timeout.unwrap_or(DEFAULT_TIMEOUT));
        let source = module.source(text, self.project.directory())?;
        let project = match self.project.find(&source.path)? {
            Some(path) => Some(self.read_project(&path, deadline, limits)?),
            None => None,
        };
        if self.timeout.is_none()
            && let Some(timeout) = project.as_ref().and_then(Project::timeout)
        {
            deadline = Deadline::after(timeout);
        }
        let settings = Settings::new(self, project.as_ref())?;
        session::evaluate(self, settings, source, deadline, limits).and_then(session::check_whole)
    }

    /// It takes a process of its own: pkl 0.28 applies a process's first settings to later evaluators.
    fn read_project(&self, path: &Path, deadline: Deadline, limits: &Limits) -> Result<Project> {
        let read = || {
            let module = Module::file(path);
            let source = module.source(module.open(limits)?, None)?;
            let settings = Settings::new(self, None)?;
            Project::from_slice(&session::evaluate(self, settings, source, deadline, limits)?, path)
        };
        read().map_err(|error| error.with_origin(path.display()))
    }
}

/// Shows no property or variable, since they may be secrets.
impl Debug for Evaluator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Evaluator")
            .field("executable", &self.executable)
            .field("timeout", &self.timeout)
            .field("allow_network", &self.allow_network)
            .field("project", &self.project)
            .finish_non_exhaustive()
    }
}
