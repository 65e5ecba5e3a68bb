//! Which command runs pkl, and in which directory.

use std::ffi::{OsStr, OsString};
use std::hash::{BuildHasher, RandomState};
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use super::child::Child;
use super::project;
use crate::error::{Error, Hint, Result};

pub(super) struct Launcher {
    program: OsString,
    arguments: Vec<OsString>,
    place: Place,
}

/// On starting, `pkl server` runs the project at or above its working directory, outside all of our
/// settings. So it starts where there is none.
enum Place {
    Here,
    Above(PathBuf),
    /// A temporary directory whose empty project hides the one at the root of the file system.
    Screened(PathBuf),
}

impl Launcher {
    /// `project` is the file that the evaluation uses.
    pub(super) fn new(executable: Option<&Path>, project: Option<&Path>) -> Result<Launcher> {
        let mut words = match executable {
            Some(path) => vec![path.into()],
            None => env::var_os("PKL_EXEC").map(command_words).unwrap_or_default(),
        }
        .into_iter();
        let program = words.next().unwrap_or_else(|| "pkl".into());
        Ok(Launcher { program, arguments: words.collect(), place: Place::find(project)? })
    }

    pub(super) fn start(&self, argument: &str) -> Result<Child> {
        let mut command = match &self.place {
            Place::Here => {
                let mut command = Command::new(&self.program);
                command.args(&self.arguments);
                command
            }
            Place::Above(directory) | Place::Screened(directory) => self.command_in(directory),
        };
        command.arg(argument);
        Child::start(command).map_err(|cause| cannot_start(&self.program, &cause))
    }

    /// The command, with every path in it still leading where it does from here.
    fn command_in(&self, directory: &Path) -> Command {
        let anchored =
            |path: &Path| path::absolute(Path::new(".").join(path)).unwrap_or(path.into());
        let program = Path::new(&self.program);
        let is_on_path = program.components().count() == 1;
        let mut command = Command::new(if is_on_path { program.into() } else { anchored(program) });
        for argument in self.arguments.iter().map(Path::new) {
            command.arg(if argument.is_file() { anchored(argument) } else { argument.into() });
        }
        if let Some(search) = env::var_os("PATH")
            && let Ok(search) = env::join_paths(env::split_paths(&search).map(|at| anchored(&at)))
        {
            command.env("PATH", search);
        }
        command.current_dir(directory);
        command
    }
}

impl Place {
    fn find(chosen: Option<&Path>) -> Result<Place> {
        let working = env::current_dir();
        let start = working.as_deref().unwrap_or(Path::new(path::MAIN_SEPARATOR_STR));
        let outermost = start.ancestors().filter(|at| at.join(project::FILE_NAME).exists()).last();
        match outermost.map(Path::parent) {
            None if working.is_ok() => Ok(Place::Here),
            None => Ok(Place::Above(start.into())),
            Some(Some(parent)) => Ok(Place::Above(parent.into())),
            Some(None) => Place::screened().or_else(|cause| match chosen.and_then(Path::parent) {
                // As in a container that cannot write, and has the caller's own project at its root.
                Some(root) if Some(root) == outermost => Ok(Place::Above(root.into())),
                _ => Err(Error::io(cause).with_note(
                    "pkl would run the PklProject at the root of the file system, so it needs a \
                     temporary directory to start in. Set TMPDIR, or move that project.",
                )),
            }),
        }
    }

    fn screened() -> io::Result<Place> {
        let name = format!("polywire-{:x}", RandomState::new().hash_one(()));
        let directory = path::absolute(env::temp_dir().join(name))?;
        fs::create_dir(&directory)?;
        let file = directory.join(project::FILE_NAME);
        let place = Place::Screened(directory);
        fs::write(file, "amends \"pkl:Project\"\n").map(|()| place)
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        if let Place::Screened(directory) = self {
            let _ = fs::remove_dir_all(directory);
        }
    }
}

/// A path, blanks and all, or else a command whose words may be quoted.
fn command_words(command: OsString) -> Vec<OsString> {
    let is_path = |text: &str| {
        ["", env::consts::EXE_SUFFIX].iter().any(|end| Path::new(&format!("{text}{end}")).is_file())
    };
    let Some(text) = command.to_str().filter(|text| !is_path(text)) else { return vec![command] };
    let (mut words, mut quote) = (vec![String::new()], None);
    for next in text.chars() {
        match (quote, next) {
            (None, '"' | '\'') => quote = Some(next),
            (Some(open), _) if next == open => quote = None,
            (None, _) if next.is_whitespace() => words.push(String::new()),
            _ => words.last_mut().into_iter().for_each(|word| word.push(next)),
        }
    }
    words.into_iter().filter(|word| !word.is_empty()).map(OsString::from).collect()
}

fn cannot_start(program: &OsStr, cause: &io::Error) -> Error {
    let message = format!("cannot run the pkl executable `{}`: {cause}", program.display());
    Error::io(io::Error::new(cause.kind(), message)).with_hint(Hint::Executable).with_note(
        "Install pkl (see https://pkl-lang.org/main/current/pkl-cli/#installation) and put it on \
         PATH, or name it in PKL_EXEC.\n\
         To do without it here, load a file made elsewhere by `polywire convert FILE --to \
         pkl-binary -o OUT`.",
    )
}
