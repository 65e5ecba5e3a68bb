//! Putting a whole result in a file's place, with the effect that the shell's `>` would have.
//!
//! The result grows in a file that has no name, so nothing is left of it however the process ends.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile};

use super::{platform, signals};

pub struct Replacement {
    result: File,
    /// The file that is there, open for writing.
    old: Option<File>,
    /// An absolute path that is no symbolic link.
    destination: PathBuf,
}

impl Replacement {
    pub fn new(destination: PathBuf, old: Option<File>) -> io::Result<Replacement> {
        let result = match platform::nameless_in(folder_of(&destination)) {
            // A file may be writable where its folder is not.
            Err(_) if old.is_some() => tempfile::tempfile(),
            beside => beside,
        }?;
        Ok(Replacement { result, old, destination })
    }

    pub fn writer(&self) -> io::Result<File> {
        self.result.try_clone()
    }

    pub fn commit(self) -> io::Result<()> {
        self.result.sync_all()?;
        signals::put_off_during(|| match (self.rename(), &self.old) {
            (Err(_), Some(old)) => self.overwrite(old),
            (renamed, _) => renamed,
        })
    }

    /// The atomic way. It fails, and changes nothing, where more than the content would differ.
    fn rename(&self) -> io::Result<()> {
        self.resemble_old(&self.result)?;
        let link = |path: &Path| platform::link(&self.result, path);
        let named = match self.beside(link) {
            Ok(linked) => linked.into_temp_path(),
            Err(_) => self.copy()?.into_temp_path(),
        };
        Ok(named.persist(&self.destination)?)
    }

    fn copy(&self) -> io::Result<NamedTempFile> {
        let mut copy = self.beside(|path| platform::create(path, self.old.is_some()))?;
        self.resemble_old(copy.as_file())?;
        (&self.result).rewind()?;
        io::copy(&mut &self.result, copy.as_file_mut())?;
        copy.as_file().sync_all()?;
        Ok(copy)
    }

    fn beside<F>(&self, make: impl FnMut(&Path) -> io::Result<F>) -> io::Result<NamedTempFile<F>> {
        Builder::new().prefix(".polywire-").make_in(folder_of(&self.destination), make)
    }

    fn resemble_old(&self, new: &File) -> io::Result<()> {
        self.old.as_ref().map_or(Ok(()), |old| platform::resemble(new, old))
    }

    /// The part past the old end is written first, so a full disk shows before a byte is lost.
    fn overwrite(&self, mut old: &File) -> io::Result<()> {
        let (old_len, len) = (old.metadata()?.len(), self.result.metadata()?.len());
        let mut copy_part = |start: u64, count: u64| {
            (&self.result).seek(SeekFrom::Start(start))?;
            old.seek(SeekFrom::Start(start))?;
            io::copy(&mut (&self.result).take(count), &mut old)?;
            old.sync_all()
        };
        let (outcome, final_len) = match copy_part(old_len, len.saturating_sub(old_len)) {
            Ok(()) => (copy_part(0, old_len), len),
            failed => (failed, old_len),
        };
        outcome.and(old.set_len(final_len))
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}
