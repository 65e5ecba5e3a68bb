//! Loading again when a file changes.

mod changes;
mod ways;

use std::collections::BTreeSet;
use std::fmt::{self, Debug};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, PoisonError, RwLock};
use std::thread::{self, JoinHandle};

use serde::de::DeserializeOwned;

use self::changes::{Changes, Signal};
use super::loader::Loader;
use crate::error::{Error, Result};

/// How often a load is repeated because it read a file that was not being watched yet.
const MOST_REPEATS: usize = 3;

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
    /// Loads a `T` now, and again whenever a file that it needed changes: a layer, whatever Pkl
    /// imported or read, a structom declaration file beside one, or a link or directory on the way.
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
        let mut reloader = Reloader::new(self, signals.clone());
        let (watching, first) = reloader.load::<T>();
        watching?;
        let current = Arc::new(RwLock::new(Arc::new(first?)));
        let shared = Arc::clone(&current);
        let follow = move || {
            while reloader.changes.wait(&received) {
                let (watching, value) = reloader.load();
                if let Err(error) = watching {
                    on_reload(Err(error));
                }
                on_reload(value.map(Arc::new).inspect(|value| {
                    *shared.write().unwrap_or_else(PoisonError::into_inner) = Arc::clone(value);
                }));
            }
        };
        let thread = thread::Builder::new().name("config reload".to_owned()).spawn(follow);
        Ok(Watched { current, signals, thread: Some(thread.map_err(Error::io)?) })
    }
}

struct Reloader {
    loader: Loader,
    /// The paths that the evaluator has reported since the last load.
    evaluated: Receiver<PathBuf>,
    /// What the last load needed. After a failure, what those before it needed too.
    paths: BTreeSet<PathBuf>,
    changes: Changes,
}

impl Reloader {
    fn new(loader: Loader, signals: Sender<Signal>) -> Self {
        let (report, evaluated) = mpsc::channel();
        let evaluator =
            loader.evaluator.clone().on_read(move |path| drop(report.send(path.into())));
        let paths = loader.paths().into_iter().collect();
        let loader = loader.evaluator(evaluator);
        Reloader { loader, evaluated, paths, changes: Changes::new(signals) }
    }

    /// Whether watching works, and the value. A file must be watched before it is read, or a change
    /// could fall between the two. So a load that meets new files is repeated.
    fn load<T: DeserializeOwned>(&mut self) -> (Result<()>, Result<T>) {
        let mut repeats = 0;
        loop {
            let watching = self.changes.watch(&self.paths);
            let mut read = Vec::new();
            let value = self.loader.load_noting(&mut read);
            let needed: BTreeSet<_> = read.into_iter().chain(self.evaluated.try_iter()).collect();
            let has_new = !needed.is_subset(&self.paths);
            if has_new || value.is_err() {
                self.paths.extend(needed);
            } else {
                self.changes.narrow(&needed);
                self.paths = needed;
            }
            if !has_new {
                return (watching, value);
            }
            if repeats == MOST_REPEATS {
                return (self.changes.watch(&self.paths), value);
            }
            repeats += 1;
        }
    }
}
