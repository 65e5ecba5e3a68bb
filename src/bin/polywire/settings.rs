//! The library's options, as the flags set them.

use std::path::PathBuf;
use std::time::Duration;

use polywire::config::Evaluator;
use polywire::structom::{self, Directory};
use polywire::{Format, Limits, format, json, kpv2, pkl, preszr, sksl};

use crate::args::{Command, Profile, Reading};
use crate::failure::{Failure, Outcome};
use crate::kind::Kind;
use crate::pkl_source::Selection;
use crate::terminal;

#[derive(Clone)]
pub struct Settings {
    pub from: Option<Kind>,
    pub limits: Limits,
    pub declarations: Option<PathBuf>,
    pub evaluator: Evaluator,
    /// Only `convert` has one.
    pub selection: Option<Selection>,
    pub json: json::Options,
    pub pkl: pkl::Options,
    pub preszr: preszr::Options,
    pub kpv2: kpv2::Options,
    pub structom: structom::Options,
    pub notation: structom::text::Options,
    pub sksl: sksl::Options,
}

impl Settings {
    pub fn new(reading: &Reading) -> Outcome<Settings> {
        let limits = reading.limits();
        let mut settings = Settings {
            from: reading.from,
            limits,
            declarations: reading.declarations.clone(),
            evaluator: Evaluator::new()
                .allow_network(reading.allow_network)
                .on_log(|log| terminal::warning(&format!("pkl says: {}", log.message))),
            selection: None,
            json: json::Options::new().limits(limits),
            pkl: pkl::Options::new().limits(limits),
            preszr: preszr::Options::new().limits(limits),
            kpv2: kpv2::Options::new().limits(limits),
            structom: structom::Options::new().limits(limits),
            notation: structom::text::Options::new().limits(limits),
            sksl: sksl::Options::new().limits(limits),
        };
        if let Some(seconds) = reading.timeout {
            settings.evaluator = settings.evaluator.timeout(Duration::from_secs(seconds.into()));
        }
        if let Some(path) = &reading.declarations {
            path.read_dir()
                .map_err(|error| Failure::in_file(&path.display().to_string(), error))?;
            settings.structom = settings.structom.resolver(Directory::new(path));
            settings.notation = settings.notation.resolver(Directory::new(path));
        }
        Ok(settings)
    }

    pub fn for_command(mut self, command: &Command) -> Settings {
        let evaluating = match command {
            Command::Convert(args) => {
                self.selection = Some(args.selection.clone());
                &args.evaluating
            }
            Command::Check(args) => &args.evaluating,
            Command::Inspect(args) => &args.evaluating,
            Command::Generate(args) => &args.evaluating,
            Command::Completions { .. } => return self,
        };
        self.evaluator = evaluating.apply(self.evaluator);
        self
    }

    pub fn for_writing(mut self, pretty: bool, profile: Option<Profile>) -> Settings {
        self.json = self.json.pretty(pretty);
        self.preszr = self.preszr.pretty(pretty);
        self.notation = self.notation.pretty(pretty);
        if let Some(Profile::Compact) = profile {
            self.kpv2 = self.kpv2.profile(kpv2::Profile::Compact);
        }
        self
    }

    pub fn of(&self, format: Format) -> format::Options {
        match format {
            Format::Json => self.json.clone().into(),
            Format::Pkl => self.pkl.clone().into(),
            Format::Preszr => self.preszr.clone().into(),
            Format::Kpv2 => self.kpv2.clone().into(),
            Format::Structom => self.structom.clone().into(),
            Format::StructomText => self.notation.clone().into(),
            other => other.options().limits(self.limits),
        }
    }
}
