//! Other projects' JSON files, from the folder that `POLYWIRE_CORPUS` names.

use std::path::PathBuf;

/// The 95 files that every parser must accept, and the three large corpora.
pub fn json_files() -> Vec<PathBuf> {
    let corpus = std::env::var_os("POLYWIRE_CORPUS").expect("POLYWIRE_CORPUS is set");
    let folder = PathBuf::from(corpus).join("json");
    let mut files: Vec<_> =
        folder.join("accept").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(files.len(), 95);
    assert!(files.iter().all(|file| file.extension().is_some_and(|end| end == "json")));
    files
        .extend(["twitter.json", "citm_catalog.json", "canada.json"].map(|name| folder.join(name)));
    files
}
