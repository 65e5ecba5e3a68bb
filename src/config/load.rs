//! A load: the sources are gathered into layers, and the type is read from them.

use std::cell::Cell;
use std::path::PathBuf;

use serde::de::DeserializeOwned;

use super::amend;
use super::loader::Loader;
use super::merge::Hints;
use super::read::{self, Target};
use super::report::Report;
use super::source::Gatherer;
use crate::error::Result;

/// What a load is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Value,
    Report,
    OtherLibrary,
}

impl Loader {
    /// Reads every layer, and then a `T` from them.
    ///
    /// It fails if a layer cannot be read or the result does not fit `T`. The error names the file
    /// or variable, and the key.
    pub fn load<T: DeserializeOwned>(&self) -> Result<T> {
        self.load_as(Purpose::Value, &mut Vec::new()).map(|(value, _)| value)
    }

    /// Like [`load`](Self::load), and also says where each value came from and which keys are unused.
    /// The paths of those keys count against the expansion limit.
    pub fn load_with_report<T: DeserializeOwned>(&self) -> Result<(T, Report)> {
        let (value, report) = self.load_as(Purpose::Report, &mut Vec::new())?;
        Ok((value, report.expect("a load for a report makes one")))
    }

    /// For another library to merge: without null Pkl properties, so that its defaults apply.
    #[cfg(any(feature = "figment", feature = "config-rs"))]
    pub(super) fn load_without_unset<T: DeserializeOwned>(&self) -> Result<T> {
        self.load_as(Purpose::OtherLibrary, &mut Vec::new()).map(|(value, _)| value)
    }

    /// The files and folders that a load reads or looks for, as far as that is known before it.
    #[cfg(feature = "notify")]
    pub(super) fn paths(&self) -> Vec<PathBuf> {
        self.sources.iter().filter_map(|source| source.path().map(Into::into)).collect()
    }

    /// [`load`](Self::load), which adds those paths and the files in those folders to `read`, even if it fails.
    #[cfg(feature = "notify")]
    pub(super) fn load_noting<T: DeserializeOwned>(&self, read: &mut Vec<PathBuf>) -> Result<T> {
        read.extend(self.paths());
        self.load_as(Purpose::Value, read).map(|(value, _)| value)
    }

    fn load_as<T: DeserializeOwned>(
        &self,
        purpose: Purpose,
        listed: &mut Vec<PathBuf>,
    ) -> Result<(T, Option<Report>)> {
        let target = Cell::new(None);
        let report =
            self.fill(&target, purpose, listed).map_err(|error| error.limited_by("Loader"))?;
        Ok((target.into_inner().expect("a load that succeeds leaves its value"), report))
    }

    fn fill(
        &self,
        target: &dyn Target,
        purpose: Purpose,
        listed: &mut Vec<PathBuf>,
    ) -> Result<Option<Report>> {
        let Loader { sources, evaluator, limits, rules } = self;
        let mut gatherer = Gatherer::new(evaluator, *limits, rules)?;
        let gathered = sources.iter().try_for_each(|source| gatherer.add(source));
        listed.append(&mut gatherer.listed);
        gathered?;
        amend::apply(&mut gatherer)?;

        let (layers, mut report) = (gatherer.layers, None);
        let needs_report = purpose == Purpose::Report || rules.denies_unused;
        let hints = Hints { hides_nulls: purpose == Purpose::OtherLibrary, ..Hints::default() };
        read::read(
            &layers,
            target,
            *limits,
            rules.ignores_unknown_variables,
            hints,
            &mut |trace, ignored| {
                report = needs_report.then(|| Report::new(&layers, trace, ignored, limits, rules));
            },
        )?;
        report.transpose()
    }
}
