//! Reading each source into its layers.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::document::{self, Document, is_pkl_source};
use super::list::Source;
use super::overrides::{Override, Value};
use super::{pkl, secrets};
use crate::config::evaluator::{Evaluator, Module};
use crate::config::rules::Rules;
use crate::config::tree::{Kind, Layer, Layers, Node, Origin, Role, Spot, without_values};
use crate::config::{file, names};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Pkl source, and the layer that it is evaluated into.
pub(crate) struct PklSource {
    pub(crate) position: usize,
    pub(crate) module: Module,
    pub(crate) text: String,
}

pub(crate) struct Gatherer<'l> {
    pub(crate) evaluator: &'l Evaluator,
    pub(crate) limits: Limits,
    pub(crate) rules: &'l Rules,
    pub(crate) layers: Layers,
    /// The modules that wait to be amended. Their layers are empty so far.
    pub(crate) waiting: Vec<PklSource>,
    /// The files that were found in a folder.
    pub(crate) listed: Vec<PathBuf>,
    replaced: Vec<Vec<String>>,
}

impl<'l> Gatherer<'l> {
    pub(crate) fn new(evaluator: &'l Evaluator, limits: Limits, rules: &'l Rules) -> Result<Self> {
        let parse = |path: &String| {
            names::parse_path(path)
                .map_err(|error| error.with_origin(format_args!("replace({path:?})")))
        };
        let replaced = rules.replaced.iter().map(parse).collect::<Result<_>>()?;
        Ok(Gatherer {
            evaluator,
            limits,
            rules,
            layers: Layers::default(),
            waiting: Vec::new(),
            listed: Vec::new(),
            replaced,
        })
    }

    pub(crate) fn add(&mut self, source: &Source) -> Result<()> {
        match self.try_add(source) {
            Err(error) if source.is_optional() && source.is_missing(&error) => Ok(()),
            added => added,
        }
    }

    fn try_add(&mut self, source: &Source) -> Result<()> {
        let limits = self.limits;
        let named = |error: Error| error.with_origin(source.name());
        match source {
            Source::Defaults(data) => {
                let data = self.serialized(data).map_err(named)?;
                let tree = Node::from_data(data, Spot::start_of(self.layers.next()));
                self.add_layer(Origin::Defaults, Role::Document, |_, _| Ok(Some(tree)))
            }
            Source::File { path, is_optional } => {
                self.add_document(path, &file::read(path, &limits).map_err(named)?, *is_optional)
            }
            Source::Document { name, bytes } => self.add_document(name, bytes, false),
            Source::Module(module) => {
                let origin = module.path().map_or(Origin::PklText, Origin::file);
                self.add_layer(origin, Role::Pkl, |this, layer| {
                    this.module(module.clone(), module.open(&limits)?, layer).map(Some)
                })
            }
            Source::Environment { prefix, variables } => {
                let variables = variables.clone().unwrap_or_else(|| std::env::vars_os().collect());
                self.add_environment(prefix, &variables)
            }
            #[cfg(feature = "dotenv")]
            Source::EnvFile { path, prefix, .. } => {
                let bytes = file::read(path, &limits).map_err(named)?;
                let text = crate::text::encoding::decode(&bytes).map_err(named)?;
                let variables = super::dotenv::variables(&text, prefix).map_err(named)?;
                let layer = |position| Layer {
                    offsets: crate::config::tree::Offsets::Fixed(position),
                    ..self.layer(Origin::file(path), Role::Variable)
                };
                self.add_variables(
                    variables.into_iter().map(|(at, variable)| (layer(at), variable)).collect(),
                )
            }
            Source::Secrets { path, .. } => self.add_secrets(secrets::list(path).map_err(named)?),
            Source::Overrides { name, data } => {
                let flags =
                    Override::from_data(self.serialized(data).map_err(named)?, &self.replaced);
                let layer = self.layer(Origin::Overrides(name.clone()), Role::Document);
                // They share a position, so that a new tag among them keeps those before it.
                let position = self.layers.next();
                flags.into_iter().try_for_each(|flag| {
                    let tree = flag.into_tree(position, &limits).map_err(named)?;
                    self.push(layer.clone(), tree);
                    Ok(())
                })
            }
            Source::Set { path, text } => {
                let layer = self.layer(Origin::Set(path.clone()), Role::Set);
                self.add_override(layer, Override::at_path(path, text).map_err(named)?)
            }
        }
    }

    /// The tree of a document that Pkl gave for the layer at `position`.
    pub(crate) fn pkl_tree(&self, document: &[u8], position: usize) -> Result<Node> {
        // The offset is in a document that the user never sees.
        let mut tree = pkl::tree(document, position, &self.limits, self.rules.null_clears)
            .map_err(Error::without_offset)?;
        self.mark_replacing(&mut tree);
        Ok(tree)
    }

    fn mark_replacing(&self, tree: &mut Node) {
        self.replaced.iter().for_each(|path| tree.mark_replacing(path));
    }

    fn serialized(&self, data: &Result<Data>) -> Result<Data> {
        let guard = |error| if self.rules.redacts { without_values(error) } else { error };
        data.as_ref().cloned().map_err(|error| guard(error.duplicate()))
    }

    fn layer(&self, origin: Origin, role: Role) -> Layer {
        Layer::new(origin, role, self.rules.redacts)
    }

    /// `read` gives `None` for a layer that is left out.
    fn add_layer(
        &mut self,
        origin: Origin,
        role: Role,
        read: impl FnOnce(&mut Self, &mut Layer) -> Result<Option<Node>>,
    ) -> Result<()> {
        let mut layer = self.layer(origin, role);
        if let Some(tree) = read(self, &mut layer).map_err(|error| layer.claim(error, None))? {
            self.push(layer, tree);
        }
        Ok(())
    }

    fn push(&mut self, layer: Layer, mut tree: Node) {
        self.mark_replacing(&mut tree);
        self.layers.push(layer, tree);
    }

    fn add_document(&mut self, path: &Path, bytes: &[u8], is_optional: bool) -> Result<()> {
        self.add_layer(Origin::file(path), Role::Document, |this, layer| {
            let tree = if bytes.is_empty() || is_optional && document::is_blank(path, bytes) {
                None
            } else if is_pkl_source(path) {
                Some(this.module(Module::file(path), file::text(bytes)?, layer)?)
            } else {
                let (position, limits, rules) = (this.layers.next(), this.limits, this.rules);
                Document { path, position, limits, rules }.read(bytes, layer)?
            };
            if tree.is_none() && !is_optional { Err(file::empty()) } else { Ok(tree) }
        })
    }

    fn module(&mut self, module: Module, text: String, layer: &mut Layer) -> Result<Node> {
        let position = self.layers.next();
        layer.role = Role::Pkl;
        if self.rules.amends_pkl {
            self.waiting.push(PklSource { position, module, text });
            return Ok(Spot::start_of(position).node(Kind::Unset));
        }
        let document = self.evaluator.evaluate_text(&module, text, &self.limits)?;
        layer.size = document.len();
        self.pkl_tree(&document, position)
    }

    fn add_environment(&mut self, prefix: &str, variables: &[(OsString, OsString)]) -> Result<()> {
        let mut found = Vec::new();
        for (name, value) in variables {
            let shown = name.to_string_lossy();
            let Some(variable) = Override::variable(&shown, prefix, &value.to_string_lossy())
            else {
                continue;
            };
            if let Some((part, _)) =
                [("name", name), ("value", value)].iter().find(|(_, text)| text.to_str().is_none())
            {
                let error = Error::data(format_args!("the variable's {part} is not valid UTF-8"));
                return Err(error.with_origin(shown));
            }
            found
                .push((self.layer(Origin::Variable(shown.into_owned()), Role::Variable), variable));
        }
        self.add_variables(found)
    }

    fn add_secrets(&mut self, files: Vec<PathBuf>) -> Result<()> {
        self.listed.extend_from_slice(&files);
        let mut found = Vec::new();
        for path in files {
            let mut layer = Layer::new(Origin::file(&path), Role::Secret, true);
            if let Some(secret) =
                secrets::read(&path, &self.limits).map_err(|error| layer.claim(error, None))?
            {
                layer.note = matches!(secret.value, Value::Data(_))
                    .then_some("The file is not UTF-8 text, so it can only be read as bytes.");
                found.push((layer, secret));
            }
        }
        self.add_variables(found)
    }

    /// Each comes after those that it lies within. Their own order is arbitrary, and the result must not be.
    fn add_variables(&mut self, mut variables: Vec<(Layer, Override)>) -> Result<()> {
        variables.sort_by(|(_, a), (_, b)| (a.steps.len(), &a.name).cmp(&(b.steps.len(), &b.name)));
        variables.into_iter().try_for_each(|(layer, variable)| self.add_override(layer, variable))
    }

    fn add_override(&mut self, mut layer: Layer, change: Override) -> Result<()> {
        if layer.role == Role::Variable
            && matches!(&change.value, Value::Text(text) if text.is_empty())
        {
            layer.role = Role::EmptyVariable;
        }
        let tree = change
            .into_tree(self.layers.next(), &self.limits)
            .map_err(|error| layer.claim(error, None))?;
        self.push(layer, tree);
        Ok(())
    }
}

impl Source {
    /// Whether its own file or folder is not there, as against one that it leads to.
    fn is_missing(&self, error: &Error) -> bool {
        error.io_error_kind() == Some(ErrorKind::NotFound)
            && self.path().is_some_and(|path| !path.exists())
    }
}
