//! Other projects' data files.

use polywire::kpv2;
use serde_json::Value;

use crate::support::{json_files, profiles};

#[test]
#[ignore = "needs the JSON corpora in the folder that POLYWIRE_CORPUS names"]
fn the_json_corpora_survive_both_profiles() {
    for path in json_files() {
        let value: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        for options in profiles() {
            let read: Value = kpv2::from_slice(&options.to_vec(&value).unwrap()).unwrap();
            assert!(read == value, "{}", path.display());
        }
    }
}
