//! `PklProject`: finding it, and the dependencies and settings in it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rmpv::Value;
use serde_derive::Deserialize;

use super::message::Fields;
use super::uri::locate;
use crate::error::Result;

pub(super) const FILE_NAME: &str = "PklProject";
pub(super) const RESOLVED_FILE_NAME: &str = "PklProject.deps.json";

/// Which project an evaluation uses.
#[derive(Clone, Debug, Default)]
pub(super) enum ProjectChoice {
    #[default]
    Nearest,
    In(PathBuf),
    None,
}

impl ProjectChoice {
    pub(super) fn directory(&self) -> Option<&Path> {
        match self {
            ProjectChoice::In(directory) => Some(directory),
            ProjectChoice::Nearest | ProjectChoice::None => None,
        }
    }

    /// The project file for the module at this absolute path. `note` is told where one was sought.
    pub(super) fn find(&self, module: &Path, note: impl Fn(&Path)) -> Result<Option<PathBuf>> {
        match self {
            ProjectChoice::Nearest => {
                let paths = module.ancestors().skip(1).map(|directory| directory.join(FILE_NAME));
                Ok(paths.inspect(|path| note(path)).find(|path| path.is_file()))
            }
            ProjectChoice::In(directory) => locate(&directory.join(FILE_NAME)).map(Some),
            ProjectChoice::None => Ok(None),
        }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Project {
    #[serde(skip)]
    directory: PathBuf,
    project_file_uri: String,
    dependencies: BTreeMap<String, Dependency>,
    evaluator_settings: Option<ProjectSettings>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ProjectSettings {
    pub(super) external_properties: Option<BTreeMap<String, String>>,
    pub(super) env: Option<BTreeMap<String, String>>,
    pub(super) allowed_modules: Option<Vec<String>>,
    pub(super) allowed_resources: Option<Vec<String>>,
    pub(super) no_cache: Option<bool>,
    pub(super) module_path: Option<Vec<PathBuf>>,
    pub(super) module_cache_dir: Option<PathBuf>,
    pub(super) root_dir: Option<PathBuf>,
    pub(super) http: Option<Http>,
    timeout: Option<Duration>,
}

#[derive(Deserialize)]
pub(super) struct Http {
    proxy: Option<Proxy>,
    /// From pkl 0.29.
    rewrites: Option<BTreeMap<String, String>>,
    /// From pkl 0.32: by a glob of URLs, then by name.
    headers: Option<BTreeMap<String, BTreeMap<String, HeaderValues>>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Proxy {
    address: Option<String>,
    no_proxy: Vec<String>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum HeaderValues {
    One(String),
    Many(Vec<String>),
}

impl Http {
    pub(super) fn to_fields(&self) -> Fields {
        let list = |texts: &[String]| texts.iter().map(String::as_str).collect::<Value>();
        let proxy = self.proxy.as_ref().and_then(|proxy| {
            let fields = Fields::default().with("address", proxy.address.as_deref()?);
            Some(fields.with("noProxy", list(&proxy.no_proxy)))
        });
        let named = |headers: &BTreeMap<String, HeaderValues>| {
            Fields::from_iter(headers.iter().map(|(name, values)| match values {
                HeaderValues::One(value) => (name, list(std::slice::from_ref(value))),
                HeaderValues::Many(values) => (name, list(values)),
            }))
        };
        let headers = (self.headers.as_ref())
            .map(|by_url| Fields::from_iter(by_url.iter().map(|(url, all)| (url, named(all)))));
        Fields::default()
            .with_some("proxy", proxy)
            .with_some("rewrites", self.rewrites.clone().map(Fields::from_iter))
            .with_some("headers", headers)
    }
}

/// The variants are named after Pkl's classes.
#[derive(Deserialize)]
#[serde(rename_all_fields = "camelCase")]
enum Dependency {
    #[serde(rename = "RemoteDependency")]
    Remote { uri: String, checksums: Option<Checksums> },
    #[serde(rename = "pkl.Project")]
    Local { project_file_uri: String, package: Package, dependencies: BTreeMap<String, Dependency> },
}

#[derive(Deserialize)]
struct Checksums {
    sha256: String,
}

#[derive(Deserialize)]
struct Package {
    uri: String,
}

impl Project {
    /// Reads the value of the project file at `path`.
    pub(super) fn from_slice(document: &[u8], path: &Path) -> Result<Project> {
        let directory = path.parent().unwrap_or(path).to_owned();
        Ok(Project { directory, ..crate::pkl::from_slice(document)? })
    }

    pub(super) fn directory(&self) -> &Path {
        &self.directory
    }

    pub(super) fn settings(&self) -> Option<&ProjectSettings> {
        self.evaluator_settings.as_ref()
    }

    pub(super) fn timeout(&self) -> Option<Duration> {
        self.settings()?.timeout
    }

    pub(super) fn to_fields(&self) -> Fields {
        local_fields(&self.project_file_uri, &self.dependencies)
    }
}

fn local_fields(project_file_uri: &str, dependencies: &BTreeMap<String, Dependency>) -> Fields {
    let dependencies = dependencies.iter().map(|(name, dependency)| (name, dependency.to_fields()));
    Fields::default()
        .with("type", "local")
        .with("projectFileUri", project_file_uri)
        .with("dependencies", dependencies.collect::<Fields>())
}

impl Dependency {
    fn to_fields(&self) -> Fields {
        match self {
            Dependency::Remote { uri, checksums } => {
                let checksums =
                    checksums.as_ref().map(|sums| Fields::default().with("sha256", &*sums.sha256));
                Fields::default()
                    .with("type", "remote")
                    .with("packageUri", &**uri)
                    .with_some("checksums", checksums)
            }
            Dependency::Local { project_file_uri, package, dependencies } => {
                local_fields(project_file_uri, dependencies).with("packageUri", &*package.uri)
            }
        }
    }
}
