//! The directory entries that opening a path passes through.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

/// Where Linux takes links for a loop.
const MOST_LINKS: usize = 40;

/// The way to each of some paths.
#[derive(Default, PartialEq)]
pub(super) struct Ways(BTreeMap<PathBuf, Way>);

/// Each entry is named by its real directory, as events name it.
#[derive(PartialEq)]
struct Way {
    /// The directories and links that are passed, and the last entry: the path's own, or the first
    /// that is missing.
    entries: Vec<PathBuf>,
    end: End,
}

#[derive(PartialEq)]
enum End {
    File,
    Directory,
    Missing,
}

impl Ways {
    pub(super) fn to(paths: &BTreeSet<PathBuf>) -> Ways {
        Ways(paths.iter().map(|path| (path.clone(), Way::to(path))).collect())
    }

    pub(super) fn keep(&mut self, paths: &BTreeSet<PathBuf>) {
        self.0.retain(|path, _| paths.contains(path));
    }

    /// Those in which a change could matter.
    pub(super) fn directories(&self) -> BTreeSet<&Path> {
        let passed = self.0.values().flat_map(|way| &way.entries).filter_map(|at| at.parent());
        passed.chain(self.ends(End::Directory)).collect()
    }

    /// Such a directory has to be watched. One that is only passed may well be closed to us.
    pub(super) fn has_file_in(&self, directory: &Path) -> bool {
        self.ends(End::File).any(|file| file.parent() == Some(directory) && file.exists())
    }

    /// Whether a change at `path` matters. `moves_entries` if it came, went or was renamed.
    pub(super) fn depend_on(&self, path: &Path, moves_entries: bool) -> bool {
        let is_declarations = path.extension().is_some_and(|extension| extension == "stomd");
        let is_passed = || self.0.values().any(|way| way.entries.iter().any(|entry| entry == path));
        let is_listed = || self.ends(End::Directory).any(|listed| path.parent() == Some(listed));
        self.ends(End::File)
            .any(|file| file == path || is_declarations && file.parent() == path.parent())
            || moves_entries && (is_passed() || is_listed())
    }

    fn ends(&self, end: End) -> impl Iterator<Item = &Path> {
        let ways = self.0.values().filter(move |way| way.end == end);
        ways.filter_map(|way| way.entries.last().map(PathBuf::as_path))
    }
}

impl Way {
    fn to(path: &Path) -> Way {
        let mut way = Way { entries: Vec::new(), end: End::Missing };
        let mut links_left = MOST_LINKS;
        let real = std::path::absolute(path).ok();
        if let Some(real) = real.and_then(|path| way.walk(PathBuf::new(), &path, &mut links_left)) {
            way.end = if real.is_dir() { End::Directory } else { End::File };
            way.entries.push(real);
        }
        way
    }

    /// Goes along `path` from the real directory `at`. Returns the real path, if it exists.
    fn walk(&mut self, mut at: PathBuf, path: &Path, links_left: &mut usize) -> Option<PathBuf> {
        for part in path.components() {
            match part {
                Component::Prefix(_) | Component::RootDir => at.push(part),
                Component::CurDir => {}
                Component::ParentDir => _ = at.pop(),
                Component::Normal(name) => {
                    let entry = at.join(name);
                    self.entries.push(entry.clone());
                    at = if entry.symlink_metadata().ok()?.is_symlink() {
                        *links_left = links_left.checked_sub(1)?;
                        self.walk(at, &entry.read_link().ok()?, links_left)?
                    } else {
                        entry
                    };
                }
            }
        }
        Some(at)
    }
}
