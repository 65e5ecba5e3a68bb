//! A schema that has been read, and what can be made of it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;

use super::model::{Model, Rank, Scalar};
use super::{Options, names, read, write};
use crate::data::Data;
use crate::error::{Error, Result, clip};
use crate::structom::{Declarations, Directory, Resolver};

/// The types of a Pkl module, a declaration file, a JSON Schema or a Rust type.
///
/// What it writes is the same bytes every time. A type that the target language cannot express is
/// an error that names the type and the field.
///
/// ```no_run
/// // In a build script:
/// let schema = polywire::schema::Schema::load("app.pkl")?.root("Config")?;
/// schema.rerun_if_changed();
/// let out = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
/// std::fs::write(out.join("config.rs"), schema.to_rust()?)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Schema {
    model: Model,
    language: Language,
    /// The file that it was loaded from.
    path: Option<PathBuf>,
    files: BTreeSet<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Language {
    Pkl,
    Structom,
    Json,
}

impl Schema {
    /// Reads a Pkl module (`.pkl`), structom declarations (`.stomd`) or a JSON Schema as schemars
    /// writes it (`.json`). A Pkl module needs the `pkl` executable, and none of its values is
    /// evaluated.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Schema::load_with(path, &Options::new())
    }

    /// [`load`](Self::load) with other options.
    pub fn load_with(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let path = path.as_ref();
        let (note, noted) = mpsc::channel();
        let note = move |path: &Path| drop(note.send(path.to_owned()));
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let read = match extension.to_str() {
            Some("pkl") => read::pkl::read(path, &options.evaluator.clone().on_read(note))
                .map(|model| (model, Language::Pkl)),
            Some("stomd") => declarations(path, options, note)
                .map(|declarations| (read::structom::read(&declarations), Language::Structom)),
            Some("json") => {
                note(path);
                let json = fs::read(path).map_err(Error::io);
                json.and_then(|json| Schema::from_json(&json)).map(|it| (it.model, it.language))
            }
            _ => Err(Error::data("a schema's name ends in .pkl, .stomd or .json")),
        };
        let (model, language) = read.map_err(|error| error.with_origin(path.display()))?;
        let files = noted.try_iter().filter(|path| path.exists());
        let files = files
            .map(|path| std::path::absolute(path).map_err(Error::io))
            .collect::<Result<_>>()?;
        Ok(Schema { model, language, path: Some(path.to_owned()), files })
    }

    /// The types that `T` is made of, as they deserialize.
    pub fn of<T: JsonSchema + ?Sized>() -> Result<Self> {
        let settings =
            SchemaSettings::draft2020_12().with(|it| it.untagged_enum_variant_titles = true);
        let mut json =
            Data::from_serialize(&settings.into_generator().into_root_schema_for::<T>())?;
        // A doc comment's heading would be the title, and the type's name is the one wanted.
        json.as_map_mut().map(|map| map.insert("title", &*T::schema_name()));
        Schema::from_data(&json)
    }

    /// Reads a JSON Schema as schemars writes it.
    pub fn from_json(json: &[u8]) -> Result<Self> {
        Schema::from_data(&crate::json::from_slice(json)?)
    }

    fn from_data(json: &Data) -> Result<Self> {
        let model = read::json::read(json)?;
        Ok(Schema { model, language: Language::Json, path: None, files: BTreeSet::new() })
    }

    /// Names the type of a whole document: a Pkl module's own, or a JSON Schema's. Of declarations,
    /// it chooses the type that a Pkl template stands for.
    ///
    /// It fails if `name` is not in UpperCamelCase, or is not among the declarations.
    pub fn root(mut self, name: &str) -> Result<Self> {
        let (definitions, shown) = (&mut self.model.definitions, clip(name));
        let root = match self.model.root {
            Some(root) if self.language != Language::Structom => {
                let proper = names::type_name(name);
                if proper != name {
                    let why = format!("{shown:?} cannot name a type; `{proper}` could");
                    return Err(Error::data(why));
                }
                // The enums made for its fields are named after it.
                let old = format!("{}.", definitions[root].name);
                let qualifier = definitions[root].qualifier.clone();
                for it in definitions.iter_mut().filter(|it| it.qualifier == qualifier) {
                    if let (Rank::Invented, Some(rest)) = (it.rank, it.name.strip_prefix(&old)) {
                        it.name = format!("{name}.{rest}");
                    }
                }
                root
            }
            _ => definitions
                .iter()
                .position(|it| it.name == name)
                .ok_or_else(|| Error::data(format_args!("no type is declared as {shown:?}")))?,
        };
        (definitions[root].name, self.model.root) = (name.to_owned(), Some(root));
        Ok(self)
    }

    /// One Rust file of derived types, for `mod` or `include!`. It needs serde and this crate.
    pub fn to_rust(&self) -> Result<String> {
        let dynamic = if self.language == Language::Pkl { Scalar::PklAny } else { Scalar::Any };
        self.finish(write::rust::write(&self.model, dynamic))
    }

    /// A Pkl template. A file that amends it loads with [`config`](crate::config).
    pub fn to_pkl(&self) -> Result<String> {
        self.finish(match self.language {
            Language::Pkl => Err(Error::data("this is a Pkl module already")),
            _ => write::pkl::write(&self.model),
        })
    }

    /// structom declarations. Given the text of the `previous` ones, they keep every tag and type
    /// id and reuse none, and a change after which stored data would not read is an error.
    pub fn to_structom(&self, previous: Option<&str>) -> Result<String> {
        self.finish(match self.language {
            Language::Structom => Err(Error::data("these are structom declarations already")),
            _ => write::structom::write(&self.model, previous),
        })
    }

    fn finish(&self, text: Result<String>) -> Result<String> {
        let Some(path) = &self.path else {
            let root = self.model.root.map_or("", |root| &self.model.definitions[root].name);
            return Ok(write::header(root) + &text?);
        };
        let text = text.map_err(|error| error.with_origin(path.display()))?;
        Ok(write::header(&path.file_name().unwrap_or_default().to_string_lossy()) + &text)
    }

    /// The files that were read, and the directories that a glob listed, as absolute paths.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(PathBuf::as_path)
    }

    /// Tells cargo, from a build script, to run it again when one of the [`files`](Self::files)
    /// changes.
    pub fn rerun_if_changed(&self) {
        for file in self.files() {
            // A line break would begin another instruction, and no instruction can hold what is
            // not UTF-8. Cargo watches all that is below a directory.
            let mut names = file.ancestors().filter_map(Path::to_str);
            if let Some(name) = names.find(|name| !name.contains(['\n', '\r'])) {
                println!("cargo::rerun-if-changed={name}");
            }
        }
    }
}

fn declarations(
    path: &Path,
    options: &Options,
    note: impl Fn(&Path) + Send + Sync,
) -> Result<Declarations> {
    let folder = |path: &Path| path.join(".").canonicalize().map_err(Error::io);
    let own = folder(path.parent().unwrap_or(path))?;
    let directory = options.declarations.as_deref().map_or(Ok(own.clone()), folder)?;
    let below = own.strip_prefix(&directory).map_err(|_| {
        Error::data(format_args!(
            "it is not in the declarations directory, {}",
            directory.display()
        ))
    })?;
    let parts: Vec<_> =
        below.iter().chain(path.file_name()).map(|it| it.to_string_lossy()).collect();
    Declarations::load(&parts.join("/"), &|name: &str| {
        note(&directory.join(name));
        Directory::new(&directory).read(name)
    })
}
