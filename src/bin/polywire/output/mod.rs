//! Where a conversion goes. A file is replaced only by a whole result.

mod platform;
mod replacement;
mod signals;

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use self::replacement::Replacement;
use crate::failure::{Failure, Outcome};
use crate::kind::Kind;
use crate::terminal;

/// More symbolic links in a row than any system follows.
const MOST_LINKS: usize = 256;

pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    replacement: Option<Replacement>,
    is_terminal: bool,
}

impl Output {
    pub fn open(path: Option<&Path>, kind: Kind) -> Outcome<Output> {
        let output = match path.filter(|path| *path != Path::new("-")) {
            None => Output::new("standard output".to_owned(), io::stdout(), None),
            Some(path) => Output::create(path)
                .map_err(|error| Failure::writing(&path.display().to_string(), error))?,
        };
        if output.is_terminal && !kind.is_text() {
            return Err(Failure::Usage(format!(
                "{kind} is binary, so it is not written to a terminal; use -o FILE or a pipe"
            )));
        }
        Ok(output)
    }

    fn new(
        name: String,
        writer: impl Write + IsTerminal + 'static,
        replacement: Option<Replacement>,
    ) -> Output {
        Output {
            name,
            is_terminal: writer.is_terminal(),
            writer: BufWriter::new(Box::new(writer)),
            replacement,
        }
    }

    fn create(path: &Path) -> io::Result<Output> {
        let name = path.display().to_string();
        let destination = follow_links(path)?;
        if let Some(folder) = descriptors_beside(&destination) {
            let is_ours = fs::canonicalize("/dev/fd").is_ok_and(|ours| ours == folder);
            // Opening it anew would not go on where its other writers have got to.
            return Ok(match destination.file_name().and_then(|number| number.to_str()) {
                Some("1") if is_ours => Output::new(name, io::stdout(), None),
                Some("2") if is_ours => Output::new(name, io::stderr(), None),
                _ => Output::new(name, File::options().append(true).open(path)?, None),
            });
        }
        // This is refused where `>` would be, and changes nothing yet.
        let old = match File::options().write(true).open(path) {
            // A device or a pipe cannot be replaced.
            Ok(device) if !device.metadata()?.is_file() => {
                return Ok(Output::new(name, device, None));
            }
            Ok(old) => Some(old),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let replacement = Replacement::new(destination, old)?;
        Ok(Output::new(name, replacement.writer()?, Some(replacement)))
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub fn write(&mut self, document: &[u8]) -> Outcome<()> {
        let written = if self.is_terminal {
            writeln!(
                self.writer,
                "{}",
                terminal::lines(String::from_utf8_lossy(document).trim_end_matches('\n'))
            )
        } else {
            self.writer.write_all(document)
        };
        written.map_err(|error| Failure::writing(&self.name, error))
    }

    pub fn flush(&mut self) -> Outcome<()> {
        self.writer.flush().map_err(|error| Failure::writing(&self.name, error))
    }

    pub fn finish(mut self) -> Outcome<()> {
        self.flush()?;
        let committed = self.replacement.map_or(Ok(()), Replacement::commit);
        committed.map_err(|error| Failure::writing(&self.name, error))
    }
}

/// Where symbolic links lead: to a file that need not exist, or to an open descriptor.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) if descriptors_beside(&path).is_none() => path.set_file_name(target),
            _ => break,
        }
    }
    Ok(path)
}

/// The folder of `path`, if it lists a process's open descriptors.
fn descriptors_beside(path: &Path) -> Option<PathBuf> {
    let folder = fs::canonicalize(path.parent()?).ok()?;
    let is_in_proc = folder.starts_with("/proc") && folder.ends_with("fd");
    (is_in_proc || folder == Path::new("/dev/fd")).then_some(folder)
}
