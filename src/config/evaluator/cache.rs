//! Where the command `pkl` keeps packages.

use std::env;
use std::path::PathBuf;

use super::version::Version;

pub(super) fn default_dir(version: Version) -> Option<PathBuf> {
    if version < Version::SYSTEM_CACHE {
        return in_home(".pkl/cache");
    }
    let named = |name| env::var_os(name).filter(|path| !path.is_empty()).map(PathBuf::from);
    let on_windows = || named("LOCALAPPDATA").filter(|_| cfg!(windows));
    (named("XDG_CACHE_HOME").map(|cache| cache.join("pkl")))
        .or_else(|| Some(on_windows()?.join("pkl/Cache")))
        .or_else(|| in_home(".cache/pkl"))
}

/// pkl takes the home from the password database, and containers often set `HOME` to another. That
/// one serves if pkl has made no cache.
fn in_home(cache: &str) -> Option<PathBuf> {
    let of_pkl = account_home().map(|home| home.join(cache)).filter(|cache| cache.is_dir());
    of_pkl.or_else(|| Some(env::home_dir()?.join(cache)))
}

#[cfg(unix)]
fn account_home() -> Option<PathBuf> {
    let user = rustix::process::getuid().as_raw().to_string();
    std::fs::read_to_string("/etc/passwd").ok()?.lines().find_map(|line| {
        let mut fields = line.split(':');
        fields.nth(2).filter(|id| *id == user).and(fields.nth(2)).map(PathBuf::from)
    })
}

#[cfg(not(unix))]
fn account_home() -> Option<PathBuf> {
    None
}
