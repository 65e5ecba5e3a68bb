//! Other projects' data files.

use std::path::PathBuf;

use polywire::kpv2;
use serde_json::Value;

use crate::support::profiles;

#[test]
#[ignore = "needs the JSON corpora in the folder that POLYWIRE_CORPUS names"]
fn the_json_corpora_survive_both_profiles() {
    let folder =
        PathBuf::from(std::env::var_os("POLYWIRE_CORPUS").expect("POLYWIRE_CORPUS is set"))
            .join("json");
    let mut paths: Vec<_> =
        folder.join("accept").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
    assert_eq!(paths.len(), 95);
    paths
        .extend(["twitter.json", "citm_catalog.json", "canada.json"].map(|name| folder.join(name)));
    for path in paths {
        let value: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        for options in profiles() {
            let read: Value = kpv2::from_slice(&options.to_vec(&value).unwrap()).unwrap();
            assert!(read == value, "{}", path.display());
        }
    }
}
