//! The evaluator's settings.

use std::collections::BTreeMap;
use std::fmt::{self, Debug};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::project::ProjectChoice;
use super::version::Version;

pub(super) type Logger = dyn Fn(&Log<'_>) + Send + Sync;
pub(super) type ReadFn = dyn Fn(&str) -> io::Result<Vec<u8>> + Send + Sync;
type NamesFn = dyn Fn() -> io::Result<Vec<String>> + Send + Sync;
type ReadObserver = dyn Fn(&Path) + Send + Sync;

/// Turns Pkl source into pkl-binary, by running `pkl server`.
///
/// Each evaluation has a process of its own, which is gone when the call returns. A module may read
/// files, environment variables and properties; the network only after
/// [`allow_network`](Self::allow_network). To load a type, give the evaluator to a
/// [`Loader`](crate::config::Loader).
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
    pub(super) executable: Option<PathBuf>,
    /// The executable's, once it has been asked. Clones share it.
    pub(super) version: Arc<OnceLock<Version>>,
    pub(super) timeout: Option<Duration>,
    pub(super) properties: BTreeMap<String, String>,
    pub(super) environment: Option<BTreeMap<String, String>>,
    pub(super) allow_network: bool,
    pub(super) root_dir: Option<PathBuf>,
    pub(super) cache_dir: Option<PathBuf>,
    pub(super) project: ProjectChoice,
    pub(super) logger: Option<Arc<Logger>>,
    pub(super) read_observers: Vec<Arc<ReadObserver>>,
    pub(super) resource_readers: BTreeMap<String, Arc<ReadFn>>,
    pub(super) module_readers: BTreeMap<String, Arc<ReadFn>>,
    pub(super) reader_names: BTreeMap<String, Arc<NamesFn>>,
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

    /// Sets the `pkl` to run. The default is the command in `PKL_EXEC`, which may have arguments,
    /// else the `pkl` on `PATH`.
    #[must_use]
    pub fn executable(mut self, path: impl Into<PathBuf>) -> Self {
        self.executable = Some(path.into());
        self.version = Arc::default();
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
    /// The project's `http` settings then apply.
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

    /// Sets where packages are kept. The default is where this version of pkl keeps them.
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

    /// Tells `observer` of every path that an evaluation depends on, also when it fails: the module,
    /// its project, what was imported or read, what was looked for and is missing, and the
    /// directories that a glob listed. Paths are absolute, and their links are not resolved.
    ///
    /// pkl does not report these, so each module is evaluated a second time to learn them.
    /// Observers add up, and do not replace each other.
    ///
    /// ```no_run
    /// // In a build script:
    /// let evaluator = polywire::config::Evaluator::new().on_read(|path| {
    ///     if path.is_file() {
    ///         println!("cargo::rerun-if-changed={}", path.display());
    ///     }
    /// });
    /// ```
    #[must_use]
    pub fn on_read(mut self, observer: impl Fn(&Path) + Send + Sync + 'static) -> Self {
        self.read_observers.push(Arc::new(observer));
        self
    }

    /// Serves `read("SCHEME:...")` from `reader`, which is given the whole URI. From pkl 0.31.1, an
    /// error of the kind [`NotFound`](io::ErrorKind::NotFound) makes `read?` give null.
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

    /// Serves `import "SCHEME:/..."` and `amends` from `reader`, which is given the whole URI and
    /// runs as a [resource reader](Self::resource_reader) does. Such modules can import each other by
    /// relative paths.
    #[must_use]
    pub fn module_reader(
        mut self,
        scheme: impl Into<String>,
        reader: impl Fn(&str) -> io::Result<String> + Send + Sync + 'static,
    ) -> Self {
        let bytes = move |uri: &str| reader(uri).map(String::into_bytes);
        self.module_readers.insert(scheme.into(), Arc::new(bytes));
        self
    }

    /// Lets `read*` and `import*` glob over the readers of `scheme`. `names` gives all that they
    /// have, each as it stands after `SCHEME:` and not escaped: `db-password`, `/teams/web.pkl`.
    #[must_use]
    pub fn reader_names(
        mut self,
        scheme: impl Into<String>,
        names: impl Fn() -> io::Result<Vec<String>> + Send + Sync + 'static,
    ) -> Self {
        self.reader_names.insert(scheme.into(), Arc::new(names));
        self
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
