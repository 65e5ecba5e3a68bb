//! Loading again when a file changes.
//!
//! Directories are watched, not files, since editors and Kubernetes replace a file by renaming.

use std::collections::BTreeSet;
use std::fmt::{self, Debug};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, PoisonError, RwLock};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};
use serde::de::DeserializeOwned;

use super::Loader;
use super::source::{Source, is_pkl_source};
use crate::error::{Error, Result};

/// A save takes several steps, and is taken to be over after this long without one.
const QUIET: Duration = Duration::from_millis(100);
/// A file that never stops changing is still read this often.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

enum Signal {
    Changed(notify::Result<Event>),
    Stop,
}

/// A value that follows its files, from [`Loader::watch`]. Dropping it stops that.
pub struct Watched<T> {
    current: Arc<RwLock<Arc<T>>>,
    signals: Sender<Signal>,
    thread: Option<JoinHandle<()>>,
}

impl<T> Watched<T> {
    /// The last value that loaded without an error.
    pub fn current(&self) -> Arc<T> {
        Arc::clone(&self.current.read().unwrap_or_else(PoisonError::into_inner))
    }
}

impl<T> Debug for Watched<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watched").finish_non_exhaustive()
    }
}

/// Waits for a reload that is under way, so that neither pkl nor the callback outlives it.
impl<T> Drop for Watched<T> {
    fn drop(&mut self) {
        let _ = self.signals.send(Signal::Stop);
        if let Some(worker) = self.thread.take()
            && worker.thread().id() != thread::current().id()
        {
            let _ = worker.join();
        }
    }
}

impl Loader {
    /// Loads a `T` now, and again whenever one of the files changes, or a Pkl module or structom
    /// declaration file beside one.
    ///
    /// `on_reload` is called on a background thread with each new value or error. After an error
    /// the last good value stays. It fails if the first load does, or if watching cannot start.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("ports.json");
    /// # std::fs::write(&path, "[80]")?;
    /// let ports = polywire::config::Loader::new().file(path).watch::<Vec<u16>>(|reload| {
    ///     if let Err(error) = reload {
    ///         eprintln!("keeping the old ports: {error}");
    ///     }
    /// })?;
    /// assert_eq!(*ports.current(), [80]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn watch<T: DeserializeOwned + Send + Sync + 'static>(
        self,
        mut on_reload: impl FnMut(Result<Arc<T>>) + Send + 'static,
    ) -> Result<Watched<T>> {
        let (signals, received) = mpsc::channel();
        // Before the first load, so that no change falls between the two.
        let mut files =
            Files::watch(self.sources.iter().filter_map(Source::file), signals.clone())?;
        let current = Arc::new(RwLock::new(Arc::new(self.load::<T>()?)));
        let shared = Arc::clone(&current);
        let follow = move || {
            while files.wait_for_change(&received) {
                if let Err(error) = files.follow() {
                    on_reload(Err(error));
                }
                on_reload(self.load().map(Arc::new).inspect(|value| {
                    *shared.write().unwrap_or_else(PoisonError::into_inner) = Arc::clone(value);
                }));
            }
        };
        let thread = thread::Builder::new().name("config reload".to_owned()).spawn(follow);
        Ok(Watched { current, signals, thread: Some(thread.map_err(Error::io)?) })
    }
}

struct Files {
    watcher: RecommendedWatcher,
    given: Vec<PathBuf>,
    /// Each file by its resolved directory, and by the end of its links.
    resolved: BTreeSet<PathBuf>,
    directories: BTreeSet<PathBuf>,
}

impl Files {
    fn watch<'p>(paths: impl Iterator<Item = &'p Path>, signals: Sender<Signal>) -> Result<Files> {
        let given = paths.map(std::path::absolute).collect::<io::Result<_>>().map_err(Error::io)?;
        let watcher =
            notify::recommended_watcher(move |event| drop(signals.send(Signal::Changed(event))));
        let watcher = watcher.map_err(cannot_watch)?;
        let mut files =
            Files { watcher, given, resolved: BTreeSet::new(), directories: BTreeSet::new() };
        files.follow()?;
        Ok(files)
    }

    fn resolve(&self) -> BTreeSet<PathBuf> {
        let in_real_directory = |path: &Path| {
            path.ancestors().skip(1).find_map(|directory| {
                Some(directory.canonicalize().ok()?.join(path.strip_prefix(directory).ok()?))
            })
        };
        let both =
            self.given.iter().flat_map(|path| [in_real_directory(path), path.canonicalize().ok()]);
        both.flatten().collect()
    }

    /// Watches where the files are now. For a directory that is missing, its nearest ancestor.
    fn follow(&mut self) -> Result<()> {
        self.resolved = self.resolve();
        let nearest = |path: &PathBuf| {
            path.ancestors().skip(1).find(|path| path.is_dir()).map(Path::to_owned)
        };
        let directories: BTreeSet<_> = self.resolved.iter().filter_map(nearest).collect();
        for stale in self.directories.difference(&directories) {
            let _ = self.watcher.unwatch(stale);
        }
        self.directories = directories;
        // Even one that is watched already, since it may have been replaced.
        self.directories.iter().try_for_each(|directory| {
            let watched = self.watcher.watch(directory, RecursiveMode::NonRecursive);
            watched.map_err(|error| cannot_watch(error).with_origin(directory.display()))
        })
    }

    fn concerns(&self, event: &notify::Result<Event>) -> bool {
        let is_ours = |path: &PathBuf| {
            self.resolved.iter().any(|file| file.starts_with(path) || may_import(file, path))
        };
        match event {
            // Our own reading must not count.
            Ok(event) if event.kind.is_access() => false,
            Ok(event) => {
                event.need_rescan()
                    || event.paths.iter().any(is_ours)
                    || self.resolve() != self.resolved
            }
            Err(_) => true,
        }
    }

    /// Returns true once a change has come and settled, or false when told to stop.
    fn wait_for_change(&self, signals: &Receiver<Signal>) -> bool {
        // When the first and the latest change came.
        let mut changes: Option<(Instant, Instant)> = None;
        loop {
            let due = changes.map(|(first, latest)| (latest + QUIET).min(first + LONGEST_WAIT));
            let wait =
                due.map_or(Duration::MAX, |due| due.saturating_duration_since(Instant::now()));
            match signals.recv_timeout(wait) {
                Ok(Signal::Stop) | Err(RecvTimeoutError::Disconnected) => return false,
                Ok(Signal::Changed(event)) if !wait.is_zero() => {
                    if self.concerns(&event) {
                        let now = Instant::now();
                        changes = Some((changes.map_or(now, |(first, _)| first), now));
                    }
                }
                Ok(Signal::Changed(_)) | Err(RecvTimeoutError::Timeout) => return true,
            }
        }
    }
}

fn may_import(file: &Path, other: &Path) -> bool {
    let is_project =
        other.file_stem().is_some_and(|stem| stem == "PklProject" || stem == "PklProject.deps");
    let is_declarations = other.extension().is_some_and(|extension| extension == "stomd");
    if is_pkl_source(file) { is_pkl_source(other) || is_project } else { is_declarations }
}

fn cannot_watch(cause: notify::Error) -> Error {
    Error::io(io::Error::other(format!("cannot watch for changes: {cause}")))
}
