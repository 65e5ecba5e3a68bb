//! The settings that an evaluator is created with: the caller's, then the project's, then ours.
//!
//! `pkl server` applies none of the command line's defaults, and no `PklProject`.

use std::collections::btree_map::Keys;
use std::env;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use rmpv::Value;

use super::builder::Evaluator;
use super::message::Fields;
use super::project::{Http, Project, ProjectSettings};
use super::readers::{OWN_SCHEME, Readers};
use super::uri;
use crate::error::{Error, Result};

/// Java fetches `file://host/...` over the network.
const LOCAL_FILE: &str = "file:(///|/)(?!/)";
/// A package that is not in the cache is downloaded as an `https:` resource, and checked as one.
const LOCAL: [&str; 4] = [LOCAL_FILE, "modulepath:", "package:", "projectpackage:"];
const REMOTE: [&str; 2] = ["https:", "file:"];
const MODULES: [&str; 2] = ["pkl:", "repl:"];
const RESOURCES: [&str; 2] = ["env:", "prop:"];

pub(super) struct Settings<'e> {
    evaluator: &'e Evaluator,
    project: Option<&'e Project>,
    root_dir: Option<PathBuf>,
    cache_dir: Option<PathBuf>,
    pub(super) module_paths: Vec<PathBuf>,
}

impl<'e> Settings<'e> {
    pub(super) fn new(
        evaluator: &'e Evaluator,
        project: Option<&'e Project>,
        default_cache_dir: impl FnOnce() -> Option<PathBuf>,
    ) -> Self {
        let asked = asked_by(project);
        let in_project = |path: &PathBuf| project.map(|project| project.directory().join(path));
        let root_dir = evaluator.root_dir.clone().or_else(|| in_project(asked.root_dir.as_ref()?));
        let cache_dir = evaluator.cache_dir.clone().or_else(|| match &asked.module_cache_dir {
            _ if asked.no_cache == Some(true) => None,
            Some(directory) => in_project(directory),
            None => default_cache_dir(),
        });
        let module_paths = asked.module_path.iter().flatten().filter_map(in_project).collect();
        Settings { evaluator, project, root_dir, cache_dir, module_paths }
    }

    /// Whether pkl might refuse to open the caller's module itself.
    pub(super) fn may_refuse(&self, module: &Path) -> bool {
        let is_inside = |root: &PathBuf| {
            let real = module.canonicalize().ok().zip(root.canonicalize().ok());
            real.is_some_and(|(module, root)| module.starts_with(root))
        };
        asked_by(self.project).allowed_modules.is_some()
            || !self.root_dir.as_ref().is_none_or(is_inside)
    }

    /// The request for an evaluator of the module at this absolute path.
    pub(super) fn to_fields(&self, module: &Path, readers: &Readers<'_>) -> Result<Fields> {
        let (evaluator, asked) = (self.evaluator, asked_by(self.project));
        let mut properties = asked.external_properties.clone().unwrap_or_default();
        properties.extend(evaluator.properties.clone());
        let environment: Fields = match evaluator.environment.clone().or_else(|| asked.env.clone())
        {
            Some(variables) => variables.into_iter().collect(),
            None => env::vars_os()
                .filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()))
                .collect(),
        };
        let module_paths: Vec<_> =
            self.module_paths.iter().map(|path| path_value(path)).collect::<Result<_>>()?;
        let http = asked.http.as_ref().filter(|_| evaluator.allow_network);

        let remote = REMOTE.into_iter().filter(|_| evaluator.allow_network);
        let share = uri::share_of(&uri::of_path(module)).map(literal);
        let places: Vec<_> =
            LOCAL.into_iter().chain(remote).map(str::to_owned).chain(share).collect();
        let patterns = |builtin: [&str; 2], schemes: Keys<'_, String, _>| {
            let schemes = schemes.map(|scheme| literal(&format!("{scheme}:")));
            places.iter().cloned().chain(builtin.map(str::to_owned)).chain(schemes).collect()
        };
        let mut modules = narrowed(
            patterns(MODULES, evaluator.module_readers.keys()),
            asked.allowed_modules.as_deref(),
        );
        let mut resources = narrowed(
            patterns(RESOURCES, evaluator.resource_readers.keys()),
            asked.allowed_resources.as_deref(),
        );
        if readers.serves_own_scheme() {
            modules.extend(["pkl:".to_owned(), format!("{OWN_SCHEME}:")]);
            resources.extend(["prop:pkl\\.outputFormat$".to_owned(), format!("{OWN_SCHEME}:")]);
        }

        // pkl downloads a module before it checks the allow list, unless the scheme is a client's.
        let closed = if evaluator.allow_network { &["http"][..] } else { &["http", "https"] };
        let closed = closed.iter().flat_map(|scheme| in_every_case(scheme));

        Ok(Fields::default()
            .with("allowedModules", Value::from_iter(modules))
            .with("allowedResources", Value::from_iter(resources))
            .with("clientResourceReaders", readers.resource_specs())
            .with("clientModuleReaders", readers.module_specs(closed))
            .with("env", environment)
            .with("properties", properties.into_iter().collect::<Fields>())
            .with("modulePaths", module_paths)
            .with_some("rootDir", self.root_dir.as_deref().map(path_value).transpose()?)
            .with_some("cacheDir", self.cache_dir.as_deref().map(path_value).transpose()?)
            .with_some("http", http.map(Http::to_fields))
            .with_some("project", self.project.map(Project::to_fields)))
    }
}

fn asked_by(project: Option<&Project>) -> &ProjectSettings {
    static UNSET: LazyLock<ProjectSettings> = LazyLock::new(ProjectSettings::default);
    project.and_then(Project::settings).unwrap_or(&UNSET)
}

/// The patterns for what may be read. A project can narrow ours, and never widen them.
fn narrowed(ours: Vec<String>, asked: Option<&[String]>) -> Vec<String> {
    let Some(asked) = asked else { return ours };
    let ours = ours.join("|");
    // Every expression is evaluated as this module.
    let expression = "repl:text".to_owned();
    // Pkl has checked that each pattern is a regex by itself, so none can close our group.
    asked.iter().map(|pattern| format!("(?={ours})(?:{pattern})")).chain([expression]).collect()
}

/// pkl matches a client's scheme exactly, and its own in any letter case.
fn in_every_case(scheme: &str) -> Vec<String> {
    scheme.chars().fold(vec![String::new()], |starts, letter| {
        let both =
            |start| [letter, letter.to_ascii_uppercase()].map(|next| format!("{start}{next}"));
        starts.iter().flat_map(both).collect()
    })
}

/// The pattern for URIs that begin with `text`.
fn literal(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' => c.to_string(),
        _ => format!("\\x{{{:x}}}", u32::from(c)),
    });
    escaped.collect()
}

fn path_value(path: &Path) -> Result<Value> {
    let absolute = std::path::absolute(path).map_err(Error::io)?;
    absolute.to_str().map(Value::from).ok_or_else(|| {
        Error::data(format_args!("pkl cannot take the path {}, which is not UTF-8", path.display()))
    })
}
