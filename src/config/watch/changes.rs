//! Waiting for a change to some paths.
//!
//! Directories are watched, not files, since editors and Kubernetes replace a file by renaming.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use notify::event::ModifyKind;
use notify::{Config, Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

use super::ways::Ways;
use crate::error::{Error, Result};

/// A save takes several steps, and is taken to be over after this long without one.
const QUIET: Duration = Duration::from_millis(100);
/// A file that never stops changing is still read this often.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

pub(super) enum Signal {
    Changed(notify::Result<Event>),
    Stop,
}

pub(super) struct Changes {
    signals: Sender<Signal>,
    watcher: Option<RecommendedWatcher>,
    ways: Ways,
}

impl Changes {
    pub(super) fn new(signals: Sender<Signal>) -> Self {
        Changes { signals, watcher: None, ways: Ways::default() }
    }

    /// Watches the ways to `paths` as they are now. After an error it watches what it can.
    pub(super) fn watch(&mut self, paths: &BTreeSet<PathBuf>) -> Result<()> {
        self.ways = Ways::to(paths);
        // A new watcher, since the old one clings to directories that have been renamed.
        let signals = self.signals.clone();
        let send = move |event| drop(signals.send(Signal::Changed(event)));
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let mut watcher = RecommendedWatcher::new(send, config).map_err(cannot_watch)?;
        let mut outcome = Ok(());
        for directory in self.ways.directories() {
            if let Err(cause) = watcher.watch(directory, RecursiveMode::NonRecursive)
                && self.ways.has_file_in(directory)
            {
                outcome = Err(cannot_watch(cause).with_origin(directory.display()));
            }
        }
        self.watcher = Some(watcher);
        if Ways::to(paths) != self.ways {
            // A way changed before its directory was watched.
            let unseen = Event::new(EventKind::Other).set_flag(notify::event::Flag::Rescan);
            let _ = self.signals.send(Signal::Changed(Ok(unseen)));
        }
        outcome
    }

    /// Heeds only `paths`, which are among those that are watched.
    pub(super) fn narrow(&mut self, paths: &BTreeSet<PathBuf>) {
        self.ways.keep(paths);
    }

    fn concerns(&self, event: &notify::Result<Event>) -> bool {
        let Ok(event) = event else { return true };
        let moves_entries = match event.kind {
            // Our own reading must not count.
            EventKind::Access(_) => return false,
            EventKind::Modify(change) => matches!(change, ModifyKind::Name(_)),
            _ => true,
        };
        event.need_rescan()
            || event.paths.iter().any(|path| self.ways.depend_on(path, moves_entries))
    }

    /// Returns true once a change has come and settled, or false when told to stop.
    pub(super) fn wait(&self, signals: &Receiver<Signal>) -> bool {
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

fn cannot_watch(cause: notify::Error) -> Error {
    Error::io(io::Error::other(format!("cannot watch for changes: {cause}")))
}
