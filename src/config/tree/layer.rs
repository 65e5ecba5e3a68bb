//! The layers once they are read, and the way from a node back to its file or variable.

use std::fmt::{self, Display};
use std::path::PathBuf;
use std::sync::Arc;

use super::node::{Node, Spot};
use super::{excerpt, redact};
use crate::error::{Error, Position};

/// Where a value came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// [`Loader::defaults`](crate::config::Loader::defaults).
    Defaults,
    /// A file of any kind, or a [`document`](crate::config::Loader::document).
    #[non_exhaustive]
    File {
        /// The path or name, as it was given.
        path: PathBuf,
        /// From 1; 0 in Pkl source, binary files and secrets.
        line: usize,
        /// In characters from 1; 0 where there is no line.
        column: usize,
    },
    /// Pkl source that was given as text.
    PklText,
    /// The environment variable of this name.
    Variable(String),
    /// [`Loader::set`](crate::config::Loader::set) with this key path.
    Set(String),
    /// [`Loader::overrides`](crate::config::Loader::overrides) of this name.
    Overrides(String),
}

impl Origin {
    pub(crate) fn file(path: impl Into<PathBuf>) -> Origin {
        Origin::File { path: path.into(), line: 0, column: 0 }
    }
}

/// As errors name it: `app.json:3:11`, `app.pkl`, `APP_PORT`.
impl Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Origin::Defaults => f.write_str("the defaults"),
            Origin::File { path, line: 0, .. } => write!(f, "{}", path.display()),
            Origin::File { path, line, column } => write!(f, "{}:{line}:{column}", path.display()),
            Origin::PklText => f.write_str("Pkl source"),
            Origin::Variable(name) | Origin::Overrides(name) => f.write_str(name),
            Origin::Set(path) => write!(f, "set({path:?})"),
        }
    }
}

/// What a layer's offsets point into.
#[derive(Clone)]
pub(crate) enum Offsets {
    Meaningless,
    Bytes,
    Text(Arc<str>),
    /// The whole layer is at this place in its file.
    #[cfg_attr(
        not(feature = "dotenv"),
        expect(dead_code, reason = "only `.env` files have such layers")
    )]
    Fixed(Position),
}

/// What kind of source a layer is from, where that changes a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Document,
    Pkl,
    Variable,
    EmptyVariable,
    Secret,
    Set,
}

impl Role {
    /// Whether it is named as a variable is, and so may be meant for another program.
    pub(crate) fn is_variable(self) -> bool {
        matches!(self, Role::Variable | Role::EmptyVariable | Role::Secret)
    }
}

#[derive(Clone)]
pub(crate) struct Layer {
    pub(crate) origin: Origin,
    pub(crate) offsets: Offsets,
    /// The bytes in its document, which the expansion ratio goes by.
    pub(crate) size: usize,
    pub(crate) role: Role,
    /// Whether no error may show its values.
    pub(crate) is_secret: bool,
    /// What any error about it should add.
    pub(crate) note: Option<&'static str>,
}

impl Layer {
    pub(crate) fn new(origin: Origin, role: Role, is_secret: bool) -> Self {
        Layer { origin, offsets: Offsets::Meaningless, size: 0, role, is_secret, note: None }
    }

    /// Moves `position` on to `offset`, so that a series of origins takes one pass over the text.
    pub(crate) fn origin_at(&self, offset: usize, position: &mut Position) -> Origin {
        match (&self.origin, &self.offsets) {
            (Origin::File { path, .. }, Offsets::Text(text)) => {
                let between = text.as_bytes().get(position.offset..offset.min(text.len()));
                *position = position.after_text(between.unwrap_or_default());
                Origin::File { path: path.clone(), line: position.line, column: position.column }
            }
            (Origin::File { path, .. }, &Offsets::Fixed(Position { line, column, .. })) => {
                Origin::File { path: path.clone(), line, column }
            }
            _ => self.origin.clone(),
        }
    }

    pub(crate) fn start(&self) -> Origin {
        self.origin_at(0, &mut { Position::START })
    }

    /// Names this layer in an error whose offset is in it, and shows the line.
    pub(crate) fn claim(&self, mut error: Error, tree: Option<&Node>) -> Error {
        // One that has an origin is from a file that this one imports.
        match (&self.offsets, error.offset(), error.origin()) {
            (Offsets::Text(text), Some(offset), None) => {
                error = error.locate(text.as_bytes());
                if !self.is_secret {
                    let excerpt = excerpt::draw(text, offset, error.line(), tree);
                    error = error.with_note(excerpt);
                }
            }
            (&Offsets::Fixed(position), ..) => {
                error = error.without_offset().at_offset(0).locate(&[]).shift(position);
            }
            _ => {}
        }
        let error = self.note.into_iter().fold(error, Error::with_note);
        redact::guard_pkl_message(error, self.is_secret).with_origin(&self.origin)
    }
}

/// All layers, earliest first.
#[derive(Default)]
pub(crate) struct Layers(Vec<(Layer, Node)>);

impl Layers {
    /// The position that the next layer will have.
    pub(crate) fn next(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn push(&mut self, layer: Layer, tree: Node) {
        self.0.push((layer, tree));
    }

    pub(crate) fn trees(&self) -> impl Iterator<Item = &Node> {
        self.0.iter().map(|(_, tree)| tree)
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, (Layer, Node)> {
        self.0.iter()
    }

    pub(crate) fn as_mut_slice(&mut self) -> &mut [(Layer, Node)] {
        &mut self.0
    }

    pub(crate) fn get(&self, spot: Spot) -> Option<&Layer> {
        self.0.get(spot.layer).map(|(layer, _)| layer)
    }

    pub(crate) fn role(&self, spot: Spot) -> Role {
        self.get(spot).map_or(Role::Document, |layer| layer.role)
    }

    pub(crate) fn size(&self) -> usize {
        self.0.iter().map(|(layer, _)| layer.size).sum()
    }

    pub(crate) fn without_trees(&self) -> Vec<Layer> {
        self.0.iter().map(|(layer, _)| layer.clone()).collect()
    }

    /// Moves an error of the merged layers to the place of the node at fault.
    pub(crate) fn place(&self, error: Error, spot: Spot) -> Error {
        let error = error.without_offset();
        match self.0.get(spot.layer) {
            Some((layer @ Layer { offsets: Offsets::Meaningless, .. }, _)) => {
                layer.claim(error, None)
            }
            Some((layer, tree)) => layer.claim(error.at_offset(spot.offset), Some(tree)),
            None => error.with_note("No file was found, and no variable is set."),
        }
    }
}
