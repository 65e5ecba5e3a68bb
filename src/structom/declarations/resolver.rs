//! Where declaration files come from.

use std::fmt::{self, Debug};
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use crate::error::clip;

/// A source of declaration files. No file is ever read except through one.
///
/// [`Directory`] reads them from disk, and any function of the right signature is one too.
///
/// ```
/// use std::io;
/// use polywire::structom::Declarations;
///
/// let built_in = |name: &str| match name {
///     "point.stomd" => Ok("struct Point { x: i32, y: i32 }".into()),
///     _ => Err(io::ErrorKind::NotFound.into()),
/// };
/// assert!(Declarations::load("point.stomd", &built_in).is_ok());
/// assert!(Declarations::load("line.stomd", &built_in).unwrap_err().is_io());
/// ```
pub trait Resolver: Send + Sync {
    /// The content of the file `name`.
    ///
    /// The name may come from a document. It is always a relative path with `/` between its parts,
    /// none of which is empty, `.` or `..`, and it has no `\`, `:` or control character.
    fn read(&self, name: &str) -> io::Result<Vec<u8>>;
}

impl<F: Fn(&str) -> io::Result<Vec<u8>> + Send + Sync> Resolver for F {
    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        self(name)
    }
}

impl<R: Resolver + ?Sized> Resolver for Arc<R> {
    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        R::read(self, name)
    }
}

impl Debug for dyn Resolver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("dyn Resolver")
    }
}

/// A [`Resolver`] for the files below one directory.
///
/// It refuses absolute paths, URLs, and any `..` or symbolic link that leads outside, and reads
/// only regular files of up to 16 MiB. See [`Declarations::load`](super::Declarations::load) for
/// an example.
#[derive(Clone, Debug)]
pub struct Directory {
    root: PathBuf,
}

impl Directory {
    const LARGEST_FILE: u64 = 16 << 20;

    /// A resolver for `path`, which is not opened until a file is asked for.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Directory { root: path.into() }
    }
}

impl Resolver for Directory {
    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        let refused = |cause: String| io::Error::new(io::ErrorKind::PermissionDenied, cause);
        let name = normalize(name, "").map_err(refused)?;
        // The parent of a bare file name is the empty path, which stands for the current directory.
        let root = self.root.join(".").canonicalize()?;
        let path = root.join(name).canonicalize()?;
        if !path.starts_with(&root) {
            return Err(refused("a symbolic link leads out of the declarations directory".into()));
        }
        // Opening a pipe would block.
        if !path.metadata()?.is_file() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "it is not a regular file"));
        }
        let mut bytes = Vec::new();
        File::open(path)?.take(Self::LARGEST_FILE + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > Self::LARGEST_FILE {
            let cause = format!("it is larger than the limit of {} bytes", Self::LARGEST_FILE);
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, cause));
        }
        Ok(bytes)
    }
}

/// The one name of the file that `importer` calls `path`, or why there is none.
pub(super) fn normalize(path: &str, importer: &str) -> Result<String, String> {
    let refuse = |cause: &str| Err(format!("the file name {:?} {cause}", clip(path)));
    if path.contains("://") {
        return refuse("is a URL; only files in the declarations directory can be read");
    }
    if path.starts_with('/') || path.contains(':') {
        return refuse("is absolute or has a `:`; give a path within the declarations directory");
    }
    if path.contains('\\') {
        return refuse("has a backslash; write `/` between its parts");
    }
    if path.contains(char::is_control) {
        return refuse("has a control character");
    }
    let mut parts = Vec::new();
    if path.starts_with("./") || path.starts_with("../") {
        parts.extend(importer.split('/'));
        parts.pop();
    }
    for part in path.split('/').filter(|part| !matches!(*part, "" | ".")) {
        if part != ".." {
            parts.push(part);
        } else if parts.pop().is_none() {
            return refuse("leads out of the declarations directory");
        }
    }
    if parts.is_empty() { refuse("names no file") } else { Ok(parts.join("/")) }
}
