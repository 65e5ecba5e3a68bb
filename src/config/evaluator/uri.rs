//! Paths as pkl spells them, and their `file:` URIs.

use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use crate::error::{Error, Result};

/// What Java escapes in a path. pkl loads a module twice if it meets two spellings of its URI.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~')
    .remove(b'!')
    .remove(b'*')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')')
    .remove(b'@')
    .remove(b'&')
    .remove(b'=')
    .remove(b'+')
    .remove(b'$')
    .remove(b',')
    .remove(b';');

/// The absolute path of a file that need not exist. Links stay as they are spelled, as in `pkl eval`,
/// but for one that `..` leads out of: the path must still name the same file.
pub(super) fn locate(path: &Path) -> Result<PathBuf> {
    let mut located = PathBuf::new();
    for part in std::path::absolute(path).map_err(Error::io)?.components() {
        if part != Component::ParentDir {
            located.push(part);
            continue;
        }
        if located.is_symlink() {
            located = located.canonicalize().map_err(Error::io)?;
        }
        located.pop();
    }
    Ok(located)
}

/// Whether another process finds the same file at this path, as it does not at `/dev/stdin`.
pub(super) fn is_same_for_all(absolute: &Path) -> bool {
    const MOST_LINKS: usize = 40;
    let target = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let mut chain = std::iter::successors(Some(absolute.to_owned()), target).take(MOST_LINKS);
    !chain.any(|path| path.starts_with("/dev") || path.starts_with("/proc"))
}

pub(super) fn of_path(absolute: &Path) -> String {
    if cfg!(windows) {
        return of_windows_path(&absolute.to_string_lossy());
    }
    format!("file://{}", percent_encode(absolute.as_os_str().as_encoded_bytes(), ESCAPED))
}

fn of_windows_path(absolute: &str) -> String {
    let path = absolute.replace('\\', "/");
    let host_and_path = match (path.strip_prefix("//?/UNC/"), path.strip_prefix("//?/")) {
        (Some(on_share), _) => on_share.to_owned(),
        (_, Some(on_drive)) => format!("/{on_drive}"),
        _ => path.strip_prefix("//").map_or_else(|| format!("/{path}"), str::to_owned),
    };
    format!("file://{}", percent_encode(host_and_path.as_bytes(), ESCAPED))
}

/// `file://host/share/`, for a file on a Windows share.
pub(super) fn share_of(uri: &str) -> Option<&str> {
    let (host, rest) = uri.strip_prefix("file://")?.split_once('/')?;
    let (_, in_share) = rest.split_once('/').filter(|_| !host.is_empty())?;
    uri.strip_suffix(in_share)
}

/// What stands after the scheme of a URI, unescaped and without an empty host.
pub(super) fn name_in(uri: &str) -> String {
    let rest = uri.split_once(':').map_or(uri, |(_, rest)| rest);
    let rest = rest.strip_prefix("//").filter(|path| path.starts_with('/')).unwrap_or(rest);
    let path = rest.split(['?', '#']).next().unwrap_or(rest);
    percent_decode_str(path).decode_utf8_lossy().into_owned()
}

/// The file that a `file:` URI names. `None` for one on another host, outside Windows.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let name = name_in(uri);
    let path = match name.starts_with("//") {
        true => cfg!(windows).then_some(&*name)?,
        false if cfg!(windows) => name.trim_start_matches('/'),
        false => &name,
    };
    // That drops the `/` which ends a directory's URI.
    Some(Path::new(path).components().collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_drives_and_shares_have_the_uris_that_java_gives_them() {
        for path in [r"C:\my app\a.pkl", r"\\?\C:\my app\a.pkl"] {
            assert_eq!(of_windows_path(path), "file:///C:/my%20app/a.pkl");
            assert_eq!(share_of(&of_windows_path(path)), None);
        }
        for path in [r"\\host\share\a.pkl", r"\\?\UNC\host\share\a.pkl"] {
            assert_eq!(of_windows_path(path), "file://host/share/a.pkl");
            assert_eq!(share_of(&of_windows_path(path)), Some("file://host/share/"));
        }
    }
}
