//! The settings that an evaluator is created with: the caller's, then the project's, then ours.
//!
//! `pkl server` applies none of the command line's defaults, and reads no `PklProject` itself.

use std::env;
use std::path::{Path, PathBuf};

use rmpv::Value;

use super::Evaluator;
use super::project::{Project, ProjectSettings};
use super::session::Fields;
use crate::error::{Error, Result};

/// Java fetches `file://host/...` over the network.
const LOCAL_FILE: &str = "file:(///|/)(?!/)";
/// A package that is not in the cache is downloaded as an `https:` resource, and checked as one.
const LOCAL: [&str; 4] = [LOCAL_FILE, "modulepath:", "package:", "projectpackage:"];
const REMOTE: [&str; 2] = ["https:", "file:"];
const MODULES: [&str; 2] = ["pkl:", "repl:"];
const RESOURCES: [&str; 2] = ["env:", "prop:"];

pub(super) struct Settings(Fields);

impl Settings {
    pub(super) fn new(evaluator: &Evaluator, project: Option<&Project>) -> Result<Self> {
        let unset = ProjectSettings::default();
        let asked = project.and_then(Project::settings).unwrap_or(&unset);
        let in_project = |path: &PathBuf| project.map(|project| project.directory().join(path));

        let schemes = evaluator.resource_readers.keys().map(String::as_str);
        let readers = schemes.clone().map(reader);
        // pkl downloads a module before it checks the allow list, unless the scheme is a client's.
        let closed = if evaluator.allow_network { &["http"][..] } else { &["http", "https"] };
        let closed = closed.iter().flat_map(|scheme| in_every_case(scheme));
        let guards = closed.map(|scheme| reader(&scheme).with("isLocal", false));
        let resources = RESOURCES.map(str::to_owned).into_iter().chain(schemes.map(scheme_pattern));
        let modules = MODULES.map(str::to_owned);

        let mut properties = asked.external_properties.clone().unwrap_or_default();
        properties.extend(evaluator.properties.clone());
        let environment: Fields = match evaluator.environment.clone().or_else(|| asked.env.clone())
        {
            Some(variables) => variables.into_iter().collect(),
            None => env::vars_os()
                .filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()))
                .collect(),
        };

        let root_dir = evaluator.root_dir.clone().or_else(|| in_project(asked.root_dir.as_ref()?));
        let cache_dir = evaluator.cache_dir.clone().or_else(|| match &asked.module_cache_dir {
            _ if asked.no_cache == Some(true) => None,
            Some(directory) => in_project(directory),
            None => Some(env::home_dir()?.join(".pkl").join("cache")),
        });
        let module_paths = asked.module_path.iter().flatten().filter_map(in_project);
        let module_paths: Vec<_> =
            module_paths.map(|path| path_value(&path)).collect::<Result<_>>()?;

        let fields = Fields::default()
            .with("allowedModules", allowed(evaluator, modules, asked.allowed_modules.as_deref()))
            .with(
                "allowedResources",
                allowed(evaluator, resources, asked.allowed_resources.as_deref()),
            )
            .with("clientResourceReaders", readers.collect::<Value>())
            .with("clientModuleReaders", guards.collect::<Value>())
            .with("env", environment)
            .with("properties", properties.into_iter().collect::<Fields>())
            .with("modulePaths", module_paths)
            .with_some("rootDir", root_dir.as_deref().map(path_value).transpose()?)
            .with_some("cacheDir", cache_dir.as_deref().map(path_value).transpose()?)
            .with_some("project", project.map(Project::to_fields));
        Ok(Settings(fields))
    }

    pub(super) fn into_fields(self) -> Fields {
        self.0
    }
}

/// The patterns for what may be read. A project can narrow them, and never widen them.
fn allowed(
    evaluator: &Evaluator,
    own: impl IntoIterator<Item = String>,
    asked: Option<&[String]>,
) -> Value {
    let remote = REMOTE.into_iter().filter(|_| evaluator.allow_network);
    let patterns = LOCAL.into_iter().chain(remote).map(str::to_owned).chain(own);
    let Some(asked) = asked else { return patterns.collect() };
    let ours = patterns.collect::<Vec<_>>().join("|");
    // Every expression is evaluated as this module.
    let expression = "repl:text".to_owned();
    // Pkl has checked that each pattern is a regex by itself, so none can close our group.
    asked.iter().map(|pattern| format!("(?={ours})(?:{pattern})")).chain([expression]).collect()
}

fn reader(scheme: &str) -> Fields {
    Fields::default()
        .with("scheme", scheme)
        .with("hasHierarchicalUris", false)
        .with("isGlobbable", false)
}

/// pkl matches a client's scheme exactly, and its own in any letter case.
fn in_every_case(scheme: &str) -> Vec<String> {
    scheme.chars().fold(vec![String::new()], |starts, letter| {
        let both =
            |start| [letter, letter.to_ascii_uppercase()].map(|next| format!("{start}{next}"));
        starts.iter().flat_map(both).collect()
    })
}

fn scheme_pattern(scheme: &str) -> String {
    let escaped = scheme.chars().map(|c| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' => c.to_string(),
        _ => format!("\\x{{{:x}}}", u32::from(c)),
    });
    escaped.chain([":".to_owned()]).collect()
}

fn path_value(path: &Path) -> Result<Value> {
    let absolute = std::path::absolute(path).map_err(Error::io)?;
    absolute.to_str().map(Value::from).ok_or_else(|| {
        Error::data(format_args!("pkl cannot take the path {}, which is not UTF-8", path.display()))
    })
}
