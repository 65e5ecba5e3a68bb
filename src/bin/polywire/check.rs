//! `polywire check`.

use std::io::{BufReader, Write};
use std::path::Path;

use polywire::structom::{Declarations, Directory};
use polywire::{Data, Format};

use crate::args::Check;
use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::model::validate;
use crate::settings::Settings;
use crate::terminal::{self, Styles};
use crate::{kind, stream};

pub fn run(args: &Check, settings: &Settings) -> Outcome<()> {
    let (mut stdout, Styles { good, .. }) = terminal::stdout();
    let mut outcome = Ok(());
    for path in &args.files {
        let input = Input::new(Some(path));
        let checked = if args.stream {
            stream::check(&input, settings)
        } else {
            check(path, &input, settings)
        };
        let said = checked.and_then(|kind| {
            let name = terminal::one_line(&input.name);
            writeln!(stdout, "{name}: {good}ok{good:#} ({kind})")
                .and_then(|()| stdout.flush())
                .map_err(Failure::stdout)
        });
        match said {
            Err(usage @ Failure::Usage(_)) => return Err(usage),
            Err(failure @ Failure::Data(_)) => {
                failure.report();
                outcome = Err(Failure::Reported);
            }
            // Past a closed pipe, the status still has to cover the files that are left.
            _ => {}
        }
    }
    outcome
}

/// Returns what the file is.
fn check(path: &Path, input: &Input<'_>, settings: &Settings) -> Outcome<String> {
    if input.is_json_lines(settings) {
        let mut documents =
            settings.of(Format::Json).documents::<_, Data>(BufReader::new(input.open()?.0));
        documents
            .try_for_each(|document| document.map(drop))
            .map_err(|error| input.failure(error))?;
        return Ok("JSON Lines".to_owned());
    }
    if settings.from.is_none() && kind::extension(path).as_deref() == Some("stomd") {
        return check_declarations(path, input, settings)
            .map(|()| "structom declarations".to_owned());
    }
    let (kind, content) = input.read(settings)?;
    validate(&content, settings).map_err(|error| input.failure_of(&content, error))?;
    Ok(kind.to_string())
}

/// Imports resolve in `--declarations`, or else beside the file.
fn check_declarations(path: &Path, input: &Input<'_>, settings: &Settings) -> Outcome<()> {
    let canonical = |path: &Path| path.canonicalize().map_err(|error| input.failure(error));
    let file = canonical(path)?;
    let root = canonical(settings.declarations.as_deref().or(file.parent()).unwrap_or(&file))?;
    let below = file
        .strip_prefix(&root)
        .map_err(|_| input.failure("the file is outside --declarations"))?;
    let name = below.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
    Declarations::load(&name, &Directory::new(root)).map(drop).map_err(|error| input.failure(error))
}
