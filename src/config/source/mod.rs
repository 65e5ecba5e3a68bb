//! What a loader has been given, and reading each as a layer.

mod decoded;
mod overrides;
mod pkl;

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use self::overrides::Override;
use super::evaluator::{Evaluator, Module};
use super::file;
use super::tree::{Layer, Layers, Node, Offsets, Origin, Spot};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::format::{Detection, Format};
use crate::limits::Limits;
use crate::structom::Directory;
use crate::{json, kpv2, preszr, structom};

#[derive(Clone)]
pub(crate) enum Source {
    Defaults(Arc<Result<Data>>),
    File {
        path: PathBuf,
        is_optional: bool,
    },
    Document {
        name: PathBuf,
        bytes: Arc<[u8]>,
    },
    Module(Module),
    /// With no variables given, those of the process at the time of loading.
    Environment {
        prefix: String,
        variables: Option<Vec<(OsString, OsString)>>,
    },
    Set {
        path: String,
        text: String,
    },
}

impl Source {
    /// The file that is read, if any.
    #[cfg(any(feature = "figment", feature = "notify"))]
    pub(crate) fn file(&self) -> Option<&Path> {
        match self {
            Source::File { path, .. } => Some(path),
            Source::Module(module) => module.path(),
            _ => None,
        }
    }

    /// Names it, and shows none of its values.
    pub(crate) fn name(&self) -> String {
        match self {
            Source::Defaults(_) => Origin::Defaults.to_string(),
            Source::File { path, .. } | Source::Document { name: path, .. } => {
                path.display().to_string()
            }
            Source::Module(module) => module.name(),
            Source::Environment { prefix, .. } => format!("{}_*", prefix.trim_end_matches('_')),
            Source::Set { path, .. } => Origin::Set(path.clone()).to_string(),
        }
    }
}

/// Reads sources into layers.
pub(crate) struct Gatherer<'l> {
    pub(crate) evaluator: &'l Evaluator,
    pub(crate) limits: Limits,
    pub(crate) layers: Layers,
}

impl Gatherer<'_> {
    pub(crate) fn add(&mut self, source: &Source) -> Result<()> {
        let limits = self.limits;
        match source {
            Source::Defaults(data) => self.add_layer(Origin::Defaults, |this, _| match &**data {
                Ok(data) => Ok(Node::from_data(data.clone(), Spot::start_of(this.layers.next()))),
                Err(error) => Err(error.duplicate()),
            }),
            Source::File { path, is_optional } => match file::read(path, &limits) {
                Err(error)
                    if *is_optional && error.io_error_kind() == Some(ErrorKind::NotFound) =>
                {
                    Ok(())
                }
                read => self.add_layer(Origin::file(path), |this, layer| {
                    this.document(path, &read?, layer)
                }),
            },
            Source::Document { name, bytes } => {
                self.add_layer(Origin::file(name), |this, layer| this.document(name, bytes, layer))
            }
            Source::Module(module) => {
                let origin = module.path().map_or(Origin::PklText, Origin::file);
                self.add_layer(origin, |this, layer| {
                    this.evaluate(module, module.open(&limits)?, layer)
                })
            }
            Source::Environment { prefix, variables } => {
                let variables = variables.clone().unwrap_or_else(|| std::env::vars_os().collect());
                Override::from_variables(prefix, &variables)?.into_iter().try_for_each(
                    |(name, value)| {
                        self.add_layer(Origin::Variable(name), |this, _| {
                            value.into_tree(this.layers.next(), &limits)
                        })
                    },
                )
            }
            Source::Set { path, text } => self.add_layer(Origin::Set(path.clone()), |this, _| {
                Override::at_path(path, text)?.into_tree(this.layers.next(), &limits)
            }),
        }
    }

    fn add_layer(
        &mut self,
        origin: Origin,
        read: impl FnOnce(&Self, &mut Layer) -> Result<Node>,
    ) -> Result<()> {
        let mut layer = Layer::new(origin);
        let tree = read(self, &mut layer).map_err(|error| layer.claim(error))?;
        self.layers.push(layer, tree);
        Ok(())
    }

    fn evaluate(&self, module: &Module, text: String, layer: &mut Layer) -> Result<Node> {
        let document = self.evaluator.evaluate_text(module, text, &self.limits)?;
        layer.size = document.len();
        // The offset is in a document that the user never sees.
        pkl::tree(&document, self.layers.next(), &self.limits).map_err(Error::without_offset)
    }

    fn document(&self, path: &Path, bytes: &[u8], layer: &mut Layer) -> Result<Node> {
        if bytes.is_empty() {
            return Err(file::empty());
        }
        if is_pkl_source(path) {
            return self.evaluate(&Module::file(path), file::text(bytes)?, layer);
        }
        let format = Format::from_path(path).map_or_else(|| detect(bytes), Ok)?;
        let text: Option<Arc<str>> =
            format.is_text().then(|| file::text(bytes)).transpose()?.map(Arc::from);
        let bytes = text.as_deref().map_or(bytes, str::as_bytes);
        layer.size = bytes.len();
        layer.offsets = text.clone().map_or(Offsets::Bytes, Offsets::Text);

        let (position, limits) = (self.layers.next(), self.limits);
        let beside = || Directory::new(path.parent().unwrap_or(path));
        match format {
            Format::Json => decoded::tree(&json::Options::new().limits(limits), bytes, position),
            Format::Preszr => decoded::tree(
                &preszr::Options::new().long_integers().limits(limits),
                bytes,
                position,
            ),
            Format::Kpv2 => decoded::tree(&kpv2::Options::new().limits(limits), bytes, position),
            Format::Structom => decoded::tree(
                &structom::Options::new().limits(limits).resolver(beside()),
                bytes,
                position,
            ),
            Format::StructomText => {
                let options = structom::text::Options::new().limits(limits).resolver(beside());
                decoded::tree(&options, bytes, position)
            }
            Format::Pkl => {
                let tree = pkl::tree(bytes, position, &limits)?;
                layer.offsets = Offsets::Meaningless;
                Ok(tree)
            }
        }
    }
}

pub(crate) fn is_pkl_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        ["pkl", "pcf"].iter().any(|known| extension.eq_ignore_ascii_case(known))
    })
}

fn detect(bytes: &[u8]) -> Result<Format> {
    let problem = match Format::detect(bytes) {
        Detection::Certain(format) | Detection::Likely(format) => return Ok(format),
        Detection::Ambiguous(formats) => {
            let names: Vec<_> = formats.iter().map(|format| format.name()).collect();
            format!("the content could be {}", names.join(" or "))
        }
        Detection::Unknown if bytes.trim_ascii().is_empty() => return Err(file::empty()),
        Detection::Unknown => "neither the extension nor the content shows the format".to_owned(),
    };
    let extensions: Vec<_> = Format::ALL.iter().map(|format| format.extension()).collect();
    Err(Error::data(format_args!(
        "{problem}; give the file one of the extensions .pkl, .{}",
        extensions.join(", .")
    )))
}
