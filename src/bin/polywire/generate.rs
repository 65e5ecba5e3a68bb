//! `generate`: types from a schema, or a schema from types.

use std::io::ErrorKind;
use std::path::Path;

use polywire::Format;
use polywire::schema::{Options, Schema};

use crate::args::{Generate, Language};
use crate::failure::{Failure, Outcome};
use crate::kind::Kind;
use crate::output::Output;
use crate::settings::Settings;

pub fn run(args: &Generate, settings: &Settings) -> Outcome<()> {
    let out = args.output.as_deref().filter(|path| *path != Path::new("-"));
    let usage = |message: &str| Failure::Usage(message.to_owned());
    let language = args.to.or_else(|| by_extension(out?));
    let language =
        language.ok_or_else(|| usage("say what to write: --to rust, pkl or structom"))?;
    if args.check && out.is_none() {
        return Err(usage("--check needs a file as OUT"));
    }
    let real = out.and_then(|out| out.canonicalize().ok());
    let schema = load(args, settings)?;
    if schema.files().any(|file| real.is_some() && file.canonicalize().ok() == real) {
        return Err(usage("OUT is a part of the schema; give another file"));
    }
    let previous = match out {
        Some(out) if args.check || language == Language::Structom => previous(out)?,
        _ => None,
    };
    let text = match language {
        Language::Rust => schema.to_rust(),
        Language::Pkl => schema.to_pkl(),
        // A file that was only just made, as by `touch`, has no tags to keep.
        Language::Structom => schema.to_structom(previous.as_deref().filter(|it| !it.is_empty())),
    };
    let text = text.map_err(|error| Failure::in_file(&name(&args.schema), error))?;
    match out {
        Some(out) if args.check => match previous {
            Some(previous) if previous == text => Ok(()),
            Some(_) => Err(Failure::in_file(&name(out), "out of date; run this without --check")),
            None => Err(Failure::in_file(&name(out), "missing; run this without --check")),
        },
        _ => {
            let mut output = Output::open(out, Kind::Data(Format::Json))?;
            output.write(text.as_bytes())?;
            output.finish()
        }
    }
}

fn name(path: &Path) -> String {
    path.display().to_string()
}

fn by_extension(path: &Path) -> Option<Language> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "rs" => Some(Language::Rust),
        "pkl" => Some(Language::Pkl),
        "stomd" => Some(Language::Structom),
        _ => None,
    }
}

fn load(args: &Generate, settings: &Settings) -> Outcome<Schema> {
    let mut options = Options::new().evaluator(settings.evaluator.clone());
    if let Some(directory) = &settings.declarations {
        options = options.declarations(directory);
    }
    let schema = Schema::load_with(&args.schema, &options)
        .map_err(|error| Failure::in_file(&name(&args.schema), error))?;
    match &args.root {
        Some(root) => schema.root(root).map_err(|error| Failure::Usage(format!("--root: {error}"))),
        None => Ok(schema),
    }
}

/// The text of `out`, without what an editor or a checkout on Windows adds.
fn previous(out: &Path) -> Outcome<Option<String>> {
    // Reading a pipe or a terminal would wait for input.
    if out.exists() && !out.is_file() {
        return Ok(None);
    }
    match std::fs::read_to_string(out) {
        Ok(text) => Ok(Some(text.trim_start_matches('\u{feff}').replace("\r\n", "\n"))),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Failure::in_file(&name(out), error)),
    }
}
