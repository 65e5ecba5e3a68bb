//! Learning which files a module needs.
//!
//! pkl does not say, so the module is evaluated once more with us serving the scheme `file`. That
//! run's value is dropped: only pkl's own reading of files gives the value of `pkl eval`.

use std::collections::BTreeSet;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::readers::{Entry, Reader, Readers, Serve};
use super::uri;
use crate::config::file;
use crate::limits::Limits;

/// Before pkl 0.31.1 a reader cannot say that a resource is missing, so it gives this content.
const MISSING: &[u8] = b"\0";
/// Stands in for the keyword `read?`, and turns that content into null. It has no quotes, so a string
/// that it lands in stays a string.
const OPTIONAL_READ: &str = "((uri) -> let (found = read?(uri)) \
    if (found is Typed && found.text == 0.toChar()) null else found).apply";

/// `readers`, and ours for files, which tell `note` of each path.
pub(super) fn readers<'e>(
    mut readers: Readers<'e>,
    note: &'e dyn Fn(&Path),
    limits: Limits,
) -> Readers<'e> {
    let noted = move |uri: &str| -> io::Result<PathBuf> {
        let path = uri::to_path(uri).ok_or(ErrorKind::Unsupported)?;
        note(&path);
        Ok(path)
    };
    let read = move |uri: &str| -> io::Result<Vec<u8>> {
        let path = noted(uri)?;
        // A pipe has given its content to the first run, and would now block past any timeout.
        if !path.metadata()?.is_file() {
            return Err(ErrorKind::Unsupported.into());
        }
        Ok(file::read(&path, &limits)?)
    };
    let reader = |read: Serve<'e, Vec<u8>>| Reader {
        read,
        list: Some(Rc::new(move |uri| Ok(entries(&noted(uri)?)))),
        has_directories: true,
    };
    let module = move |uri: &str| Ok(source(&String::from_utf8_lossy(&read(uri)?)).into_bytes());
    let resource = move |uri: &str| match read(uri) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(MISSING.to_vec()),
        read => read,
    };
    readers.modules.entry("file").or_insert(reader(Rc::new(module)));
    readers.resources.entry("file").or_insert(reader(Rc::new(resource)));
    readers
}

/// A module's text as this run needs it.
pub(super) fn source(text: &str) -> String {
    let (mut traced, mut copied) = (String::new(), 0);
    for (start, keyword) in text.match_indices("read?") {
        let end = start + keyword.len();
        let is_in_name = text[..start].ends_with(|c: char| c.is_alphanumeric() || "_$".contains(c));
        if !is_in_name && text[end..].trim_start().starts_with('(') {
            traced.extend([&text[copied..start], OPTIONAL_READ]);
            copied = end;
        }
    }
    traced + &text[copied..]
}

/// Tells `note` of an entry of the module path and all that is below it, which pkl lists whole.
pub(super) fn module_path(root: &Path, note: &dyn Fn(&Path)) {
    let mut waiting = vec![root.to_owned()];
    while let Some(path) = waiting.pop() {
        note(&path);
        if path == root || !path.is_symlink() {
            waiting.extend(path.read_dir().into_iter().flatten().flatten().map(|at| at.path()));
        }
    }
}

/// What a glob sees in a directory: no links, and nothing if it is missing.
fn entries(directory: &Path) -> BTreeSet<Entry> {
    let entries = directory.read_dir().into_iter().flatten().flatten().filter_map(|entry| {
        let kind = entry.file_type().ok().filter(|kind| !kind.is_symlink())?;
        Some(Entry { name: entry.file_name().into_string().ok()?, is_directory: kind.is_dir() })
    });
    entries.collect()
}
