//! Where a document comes from, and what format it is in.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use polywire::config::Module;
use polywire::error::Cause;
use polywire::{Format, sksl};

use crate::failure::{Failure, Fault, Outcome};
use crate::k;
use crate::kind::{self, Kind};
use crate::settings::Settings;

/// A file, or standard input.
pub struct Input<'a> {
    path: Option<&'a Path>,
    pub name: String,
}

/// A whole document. Source and k's notation have become binaries here.
pub enum Content {
    Data(Format, Vec<u8>),
    Sksl(Vec<u8>),
}

impl<'a> Input<'a> {
    pub fn new(path: Option<&'a Path>) -> Self {
        let path = path.filter(|path| *path != Path::new("-"));
        Input {
            path,
            name: path
                .map_or_else(|| "standard input".to_owned(), |path| path.display().to_string()),
        }
    }

    pub fn failure(&self, cause: impl Fault) -> Failure {
        Failure::in_file(&self.name, cause)
    }

    /// The failure of reading `content` as one document, which may be the first of a stream.
    pub fn failure_of(&self, content: &Content, error: polywire::Error) -> Failure {
        let goes_on =
            matches!((error.reason(), content), (Cause::Trailing { .. }, Content::Data(..)));
        let help = if goes_on { "\nhelp: for several documents, use --stream" } else { "" };
        Failure::Data(error.in_file(&self.name) + help)
    }

    /// Whether its name says that it holds a document on each line.
    pub fn is_json_lines(&self, settings: &Settings) -> bool {
        self.path.is_some_and(kind::is_json_lines)
            && settings.from.is_none_or(|from| from == Kind::Data(Format::Json))
    }

    /// The reader, and its length if it is a regular file.
    pub fn open(&self) -> Outcome<(Box<dyn Read>, Option<u64>)> {
        let Some(path) = self.path else {
            return Ok((Box::new(io::stdin()), None));
        };
        let file = File::open(path).map_err(|error| self.failure(error))?;
        let len = file
            .metadata()
            .ok()
            .filter(|metadata| metadata.is_file())
            .map(|metadata| metadata.len());
        Ok((Box::new(file), len))
    }

    /// The format that the flags or the extension give.
    pub fn named_kind(&self, settings: &Settings) -> Option<Kind> {
        settings.from.or_else(|| Kind::of_path(self.path?))
    }

    /// The format that is named, else the one that `bytes` show.
    pub fn kind(&self, settings: &Settings, bytes: &[u8]) -> Outcome<Kind> {
        match self.named_kind(settings) {
            // Skia keeps its binaries as C arrays named `.dehydrated.sksl`.
            Some(Kind::SkslSource) if self.is_sksl_binary(bytes) => Ok(Kind::SkslBinary),
            Some(kind) => Ok(kind),
            None => Kind::of_content(bytes).map_err(|cause| self.failure(cause)),
        }
    }

    /// The name counts only where the content is damaged, and settles which error that gets.
    fn is_sksl_binary(&self, bytes: &[u8]) -> bool {
        sksl::looks_like(bytes)
            || self.path.is_some_and(kind::is_dehydrated) && !sksl::looks_like_source(bytes)
    }

    fn bytes(&self, limit: u64) -> Outcome<Vec<u8>> {
        let mut bytes = Vec::new();
        match self.open()?.0.take(limit.saturating_add(1)).read_to_end(&mut bytes) {
            Ok(len) if len as u64 <= limit => Ok(bytes),
            Ok(_) => Err(self.failure(format_args!(
                "the input is larger than the document size limit of {limit} bytes \
                 (raise it with `--max-document-size`)"
            ))),
            Err(error) => Err(self.failure(error)),
        }
    }

    pub fn read(&self, settings: &Settings) -> Outcome<(Kind, Content)> {
        let bytes = self.bytes(settings.limits.document_size())?;
        let kind = self.kind(settings, &bytes)?;
        let content = match kind {
            Kind::Data(format) => Content::Data(format, bytes),
            Kind::KValue => {
                let package = k::package(&bytes, &settings.kpv2);
                Content::Data(Format::Kpv2, package.map_err(|error| self.failure(error))?)
            }
            Kind::KPattern => {
                let help = "it is given to convert with --pattern";
                return Err(Failure::Usage(format!("{kind} holds no value; {help}")));
            }
            Kind::SkslBinary => Content::Sksl(bytes),
            Kind::SkslSource => {
                let file = settings.sksl.from_source(&bytes);
                let binary = file.and_then(|file| settings.sksl.to_vec(&file));
                Content::Sksl(binary.map_err(|error| self.failure(error))?)
            }
            Kind::PklSource => {
                let module = match self.path.filter(|path| path.is_file()) {
                    Some(path) => Ok(Module::file(path)),
                    None => Module::from_slice(&bytes),
                };
                let binary = module.and_then(|module| match &settings.selection {
                    Some(selection) => selection.evaluate(&settings.evaluator, module, &self.name),
                    None => settings.evaluator.evaluate(&module),
                });
                Content::Data(Format::Pkl, binary.map_err(|error| self.failure(error))?)
            }
        };
        Ok((kind, content))
    }
}
