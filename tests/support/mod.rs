//! Helpers that the test binaries share. Each has them in its module `support`.
#![allow(dead_code, reason = "no binary uses all of them")]

use std::path::{Path, PathBuf};
use std::{env, fs, thread};

use quickcheck::{Arbitrary, Gen};

/// A path below `tests/`. An absolute one stays as it is.
pub fn test_path(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(path)
}

/// The content of the file at [`test_path`].
#[track_caller]
pub fn test_file(path: impl AsRef<Path>) -> Vec<u8> {
    let path = test_path(path);
    fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The files with this extension in the folder at [`test_path`], sorted. There is at least one.
#[track_caller]
pub fn files_in(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let folder = test_path(folder);
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|end| end == extension)).collect();
    assert!(!files.is_empty(), "no .{extension} file in {}", folder.display());
    files.sort();
    files
}

/// The names of [`files_in`] the folder, without their extension.
#[track_caller]
pub fn stems_in(folder: impl AsRef<Path>, extension: &str) -> impl Iterator<Item = String> {
    let files = files_in(folder, extension).into_iter();
    files.map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned())
}

/// The folder of other projects' files.
pub fn corpus() -> PathBuf {
    let folder = env::var_os("POLYWIRE_CORPUS").expect("POLYWIRE_CORPUS names the upstream files");
    std::path::absolute(folder).unwrap()
}

/// The 95 files that every JSON parser must accept, and the three large corpora.
pub fn json_files() -> Vec<PathBuf> {
    let folder = corpus().join("json");
    let mut files = files_in(folder.join("accept"), "json");
    assert_eq!(files.len(), 95);
    files
        .extend(["twitter.json", "citm_catalog.json", "canada.json"].map(|name| folder.join(name)));
    files
}

/// Runs `test` on a thread with the stack that the limits are promised for.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

/// A random number below `bound`.
pub fn below(bound: usize, random: &mut Gen) -> usize {
    usize::arbitrary(random) % bound
}

/// `text` in UTF-16, with `u16::to_le_bytes` or `u16::to_be_bytes` as the `order`.
pub fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}
