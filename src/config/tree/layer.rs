//! The layers once they are read, and the way from a node back to its file or variable.

use std::fmt::{self, Display};
use std::path::PathBuf;
use std::sync::Arc;

use super::excerpt;
use super::node::{Node, Spot};
use crate::error::{Error, Position};

/// Where a value came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// [`Loader::defaults`](crate::config::Loader::defaults).
    Defaults,
    /// A file, or a [`document`](crate::config::Loader::document).
    #[non_exhaustive]
    File {
        /// The path or name, as it was given.
        path: PathBuf,
        /// From 1; 0 in Pkl source and in binary files.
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
            Origin::Variable(name) => f.write_str(name),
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
}

#[derive(Clone)]
pub(crate) struct Layer {
    pub(crate) origin: Origin,
    pub(crate) offsets: Offsets,
    /// The bytes in its document, which the expansion ratio goes by.
    pub(crate) size: usize,
}

impl Layer {
    pub(crate) fn new(origin: Origin) -> Self {
        Layer { origin, offsets: Offsets::Meaningless, size: 0 }
    }

    /// Moves `position` on to `offset`, so that a series of origins takes one pass over the text.
    pub(crate) fn origin_at(&self, offset: usize, position: &mut Position) -> Origin {
        match (&self.origin, &self.offsets) {
            (Origin::File { path, .. }, Offsets::Text(text)) => {
                let between = text.as_bytes().get(position.offset..offset.min(text.len()));
                *position = position.after_text(between.unwrap_or_default());
                Origin::File { path: path.clone(), line: position.line, column: position.column }
            }
            _ => self.origin.clone(),
        }
    }

    /// Names this layer in an error whose offset is in it, and shows the line.
    pub(crate) fn claim(&self, mut error: Error) -> Error {
        // One that has an origin is from a file that this one imports.
        if let (Offsets::Text(text), Some(offset), None) =
            (&self.offsets, error.offset(), error.origin())
        {
            error = error.locate(text.as_bytes());
            let excerpt = excerpt::draw(text, offset, error.line());
            error = error.with_note(excerpt);
        }
        error.with_origin(&self.origin)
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
            Some((layer @ Layer { offsets: Offsets::Meaningless, .. }, _)) => layer.claim(error),
            Some((layer, _)) => layer.claim(error.at_offset(spot.offset)),
            None => error.with_note("No file was found, and no variable is set."),
        }
    }
}
