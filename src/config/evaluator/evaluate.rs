//! The runs of pkl that one evaluation takes: the project's, the module's, and those that mend a
//! document or learn which files were read.
//!
//! Each has a process of its own, since pkl 0.28 applies a process's first settings to later evaluators.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::de::IgnoredAny;

use super::builder::{Evaluator, Log, Logger};
use super::child::Deadline;
use super::launcher::Launcher;
use super::module::{Module, Source};
use super::project::{Project, RESOLVED_FILE_NAME};
use super::readers::Readers;
use super::server::Server;
use super::session::Session;
use super::settings::Settings;
use super::version::Version;
use super::{cache, render, trace, uri};
use crate::error::{Error, Result};
use crate::limits::Limits;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

impl Evaluator {
    /// Evaluates `module` to a pkl-binary document.
    ///
    /// It fails if the module cannot be read, if pkl cannot be started, dies or passes the timeout,
    /// and with Pkl's own message if Pkl refuses the module.
    pub fn evaluate(&self, module: &Module) -> Result<Vec<u8>> {
        let limits = Limits::new();
        let text = module.open(&limits).inspect_err(|_| {
            module.path().and_then(|path| uri::locate(path).ok()).inspect(|path| self.tell(path));
        });
        text.and_then(|text| self.evaluate_text(module, text, &limits))
            .map_err(|error| error.with_origin(module.name()))
    }

    /// `text` is the module's own, already decoded. The caller adds the module's name to an error.
    pub(in crate::config) fn evaluate_text(
        &self,
        module: &Module,
        text: String,
        limits: &Limits,
    ) -> Result<Vec<u8>> {
        let source = module.source(text, self.project.directory())?;
        let paths = RefCell::new(BTreeSet::from_iter(module.path().map(|_| source.path.clone())));
        let project =
            self.project.find(&source.path, |path| _ = paths.borrow_mut().insert(path.into()))?;
        let mut evaluation = Evaluation {
            evaluator: self,
            launcher: Launcher::new(self.executable.as_deref(), project.as_deref())?,
            readers: Readers::of(self),
            deadline: Deadline::after(self.timeout.unwrap_or(DEFAULT_TIMEOUT)),
            limits: *limits,
            version: OnceCell::new(),
            paths,
        };
        let document = evaluation.in_project(module, source, project.as_deref());
        evaluation.paths.take().iter().for_each(|path| self.tell(path));
        document
    }

    fn tell(&self, path: &Path) {
        self.read_observers.iter().for_each(|observer| observer(path));
    }
}

struct Evaluation<'e> {
    evaluator: &'e Evaluator,
    launcher: Launcher,
    readers: Readers<'e>,
    deadline: Deadline,
    limits: Limits,
    version: OnceCell<Version>,
    /// What was read or looked for.
    paths: RefCell<BTreeSet<PathBuf>>,
}

impl Evaluation<'_> {
    fn in_project(
        &mut self,
        module: &Module,
        source: Source,
        project: Option<&Path>,
    ) -> Result<Vec<u8>> {
        let project = match project {
            Some(path) => {
                Some(self.project(path).map_err(|error| error.with_origin(path.display()))?)
            }
            None => None,
        };
        if self.evaluator.timeout.is_none()
            && let Some(timeout) = project.as_ref().and_then(Project::timeout)
        {
            self.deadline = Deadline::after(timeout);
        }
        self.traced_document(module, source, project.as_ref())
    }

    fn project(&mut self, path: &Path) -> Result<Project> {
        self.note(path);
        self.note(&path.with_file_name(RESOLVED_FILE_NAME));
        let module = Module::file(path);
        let source = module.source(module.open(&self.limits)?, None)?;
        Project::from_slice(&self.traced_document(&module, source, None)?, path)
    }

    fn traced_document(
        &mut self,
        module: &Module,
        mut source: Source,
        project: Option<&Project>,
    ) -> Result<Vec<u8>> {
        let settings =
            Settings::new(self.evaluator, project, || cache::default_dir(self.version()));
        source.is_on_disk &= !settings.may_refuse(&source.path);
        if module.is_rendered {
            source.expression = render::expression(&source.expression, true, self.version());
        }
        let document = self.document(module, &source, &settings);
        // A pkl that died or hung would do so again.
        if !self.evaluator.read_observers.is_empty() && !document.as_ref().is_err_and(Error::is_io)
        {
            self.deadline = Deadline::after(self.deadline.allowed);
            let traced = self.trace(module, &source, &settings);
            if let (Ok(_), Err(error), Some(logger)) = (&document, traced, self.logger()) {
                let message = format!(
                    "some of the files that this module reads are not known: {}",
                    error.reason()
                );
                logger(&Log {
                    is_warning: true,
                    message: &message,
                    module: &uri::of_path(&source.path),
                });
            }
        }
        document
    }

    fn document(
        &self,
        module: &Module,
        source: &Source,
        settings: &Settings<'_>,
    ) -> Result<Vec<u8>> {
        let readers = self.readers_for(module, module.is_rendered);
        let result = self.run(source, settings, &readers, self.logger())?;
        if module.is_rendered {
            return render::document(result, self.version()).and_then(check_whole);
        }
        check_whole(result).or_else(|malformed| {
            if self.version() < Version::BINARY_RENDERER {
                return Err(malformed);
            }
            // The renderer can be made to count members right.
            let expression = render::expression(&source.expression, false, self.version());
            let source = Source { expression, ..source.clone() };
            let result = self.run(&source, settings, &self.readers_for(module, true), None)?;
            render::document(result, self.version()).and_then(check_whole).or(Err(malformed))
        })
    }

    fn trace(&self, module: &Module, source: &Source, settings: &Settings<'_>) -> Result<()> {
        let note = |path: &Path| self.note(path);
        settings.module_paths.iter().for_each(|root| trace::module_path(root, &note));
        let readers =
            trace::readers(self.readers_for(module, module.is_rendered), &note, self.limits);
        let (text, expression) = (trace::source(&source.text), trace::source(&source.expression));
        let source = Source { path: source.path.clone(), text, is_on_disk: false, expression };
        self.run(&source, settings, &readers, None).map(drop)
    }

    fn readers_for<'m>(&'m self, module: &'m Module, renders: bool) -> Readers<'m> {
        let readers: Readers<'m> = self.readers.clone();
        if !renders && module.derivation.is_none() {
            return readers;
        }
        readers.with_own(move |name| match name.parse::<usize>() {
            Ok(index) => module.derivation.as_ref()?.data.get(index).map(String::as_str),
            Err(_) => render::module(name),
        })
    }

    fn run(
        &self,
        source: &Source,
        settings: &Settings<'_>,
        readers: &Readers<'_>,
        logger: Option<&Logger>,
    ) -> Result<Vec<u8>> {
        let settings = settings.to_fields(&source.path, readers)?;
        let server = Server::start(&self.launcher, self.deadline, self.limits)?;
        let (version, allows_network) = (&|| self.version(), self.evaluator.allow_network);
        Session { server, readers, logger, version, allows_network }.evaluate(settings, source)
    }

    fn version(&self) -> Version {
        let known = &self.evaluator.version;
        let ask =
            || Version::ask(&self.launcher, self.deadline).map(|new| *known.get_or_init(|| new));
        *self.version.get_or_init(|| known.get().copied().or_else(ask).unwrap_or(Version::ASSUMED))
    }

    fn logger(&self) -> Option<&Logger> {
        self.evaluator.logger.as_deref()
    }

    fn note(&self, path: &Path) {
        self.paths.borrow_mut().insert(path.to_owned());
    }
}

/// Refuses the broken documents that pkl itself writes, and names the cure.
fn check_whole(document: Vec<u8>) -> Result<Vec<u8>> {
    match crate::pkl::from_slice::<IgnoredAny>(&document) {
        Err(error) if error.limit().is_none() => {
            Err(Error::data(format_args!("pkl wrote a malformed document: {error}")).with_note(
                "Before 0.30, pkl cannot write an object that has a computed `local`. Upgrade pkl, \
                 move the `local` out of the block, or use `let`.",
            ))
        }
        _ => Ok(document),
    }
}
