//! Where a conversion goes. A file is replaced only by a whole result.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::failure::{Failure, Outcome};
use crate::kind::Kind;
use crate::terminal;

pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    replacement: Option<Replacement>,
    is_terminal: bool,
}

/// A file beside the destination, which is deleted if it is dropped.
struct Replacement {
    file: File,
    path: TempPath,
    destination: PathBuf,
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
        let (name, old) = (path.display().to_string(), fs::metadata(path).ok());
        // A device or a pipe cannot be replaced.
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Output::new(name, File::options().write(true).open(path)?, None));
        }
        // A symbolic link stays one.
        let destination = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let create = |path: &Path| File::create_new(path);
        let folder = destination.parent().unwrap_or(&destination);
        let (file, path) =
            tempfile::Builder::new().prefix(".polywire-").make_in(folder, create)?.into_parts();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Output::new(name, file.try_clone()?, Some(Replacement { file, path, destination })))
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
        let Some(Replacement { file, path, destination }) = self.replacement else {
            return Ok(());
        };
        file.sync_all()
            .and_then(|()| Ok(path.persist(destination)?))
            .map_err(|error| Failure::writing(&self.name, error))
    }
}
