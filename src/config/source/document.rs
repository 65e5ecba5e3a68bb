//! Finding a file's format, and reading it as a tree.

use std::path::Path;
use std::sync::Arc;

use super::{decoded, pkl};
use crate::config::file;
use crate::config::rules::Rules;
use crate::config::tree::{Layer, Node, Offsets, Role, without_values};
use crate::error::{Error, Result};
use crate::format::{Detection, Format};
use crate::limits::Limits;
use crate::structom::{self, Directory};
use crate::text::encoding;

/// A file that is not Pkl source, on its way to be the layer at `position`.
pub(super) struct Document<'d> {
    pub(super) path: &'d Path,
    pub(super) position: usize,
    pub(super) limits: Limits,
    pub(super) rules: &'d Rules,
}

impl Document<'_> {
    /// `None` if the text has no value in it.
    pub(super) fn read(&self, bytes: &[u8], layer: &mut Layer) -> Result<Option<Node>> {
        layer.size = bytes.len();
        let feature = match () {
            () if has_extension(self.path, &["toml"]) => "toml",
            () if has_extension(self.path, &["yaml", "yml"]) => "yaml",
            () => return self.in_own_format(bytes, layer).map(Some),
        };
        // No feature may change what a call does, so content that loads without it still does.
        if !bytes.trim_ascii().is_empty()
            && let Ok(tree) = self.in_own_format(bytes, layer)
        {
            return Ok(Some(tree));
        }
        // A string of several lines must not depend on the editor that saved it.
        let text: Arc<str> = file::text(bytes)?.replace("\r\n", "\n").into();
        layer.offsets = Offsets::Text(Arc::clone(&text));
        #[cfg(any(feature = "toml", feature = "yaml"))]
        let builder = &mut decoded::Builder::new(&self.limits, text.len(), self.position);
        #[cfg(feature = "toml")]
        if feature == "toml" {
            return self.explain(&text, super::toml::tree(&text, builder).map(Some));
        }
        #[cfg(feature = "yaml")]
        if feature == "yaml" {
            return self.explain(&text, super::yaml::tree(&text, builder));
        }
        Err(Error::data(format_args!("such a file needs polywire's cargo feature `{feature}`")))
    }

    fn in_own_format(&self, bytes: &[u8], layer: &mut Layer) -> Result<Node> {
        let format = Format::from_path(self.path).map_or_else(|| detect(bytes), Ok)?;
        let text: Option<Arc<str>> =
            format.is_text().then(|| file::text(bytes)).transpose()?.map(Arc::from);
        layer.offsets = text.clone().map_or(Offsets::Bytes, Offsets::Text);
        let tree = self.guard(self.decode(format, text.as_deref().map_or(bytes, str::as_bytes)))?;
        if format == Format::Pkl {
            (layer.offsets, layer.role) = (Offsets::Meaningless, Role::Pkl);
        }
        Ok(tree)
    }

    fn decode(&self, format: Format, bytes: &[u8]) -> Result<Node> {
        let Document { path, position, limits, rules } = *self;
        let beside = || Directory::new(path.parent().unwrap_or(path));
        let options = match format {
            Format::Pkl => return pkl::tree(bytes, position, &limits, rules.null_clears),
            Format::Structom => structom::Options::new().resolver(beside()).into(),
            Format::StructomText => structom::text::Options::new().resolver(beside()).into(),
            _ => format.options(),
        };
        decoded::tree(options, bytes, position, &limits)
    }

    /// Text pasted from a page may have a space that looks right and is not.
    #[cfg(any(feature = "toml", feature = "yaml"))]
    fn explain<T>(&self, text: &str, parsed: Result<T>) -> Result<T> {
        self.guard(parsed).map_err(|error| {
            match text.lines().position(|line| line.contains('\u{a0}')) {
                Some(line) if error.is_syntax() && error.limit().is_none() => error
                    .with_note(format_args!("Line {} has a no-break space (U+00A0).", line + 1)),
                _ => error,
            }
        })
    }

    /// A parser's message may quote the text.
    fn guard<T>(&self, parsed: Result<T>) -> Result<T> {
        if self.rules.redacts { parsed.map_err(without_values) } else { parsed }
    }
}

pub(super) fn is_pkl_source(path: &Path) -> bool {
    has_extension(path, &["pkl", "pcf"])
}

fn has_extension(path: &Path, known: &[&str]) -> bool {
    path.extension()
        .is_some_and(|extension| known.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

/// Whether a file has nothing but blanks and comments, of any format's kind.
pub(super) fn is_blank(path: &Path, bytes: &[u8]) -> bool {
    let may_be_text = Format::from_path(path).is_none_or(Format::is_text);
    let Some(text) = encoding::decode(bytes).ok().filter(|_| may_be_text) else {
        return bytes.is_empty();
    };
    let mut rest = text.trim_start();
    loop {
        rest = match rest.strip_prefix("/*").and_then(|comment| comment.split_once("*/")) {
            Some((_, after)) => after.trim_start(),
            None if rest.starts_with('#') || rest.starts_with("//") => {
                rest.split_once(['\n', '\r']).map_or("", |(_, after)| after.trim_start())
            }
            None => return rest.is_empty(),
        };
    }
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
        "{problem}; give the file one of the extensions .pkl, .{}, .toml, .yaml",
        extensions.join(", .")
    )))
}
