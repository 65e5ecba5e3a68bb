//! Files that earlier releases wrote. Add to them; never write them again.

use polywire::sksl::{self, File};

use crate::support::{read, read_text};

const STEMS: [&str; 6] =
    ["module_v5", "program_v8", "program_v10", "program_v11", "program_v12", "program_v14"];

fn golden(stem: &str, extension: &str) -> String {
    format!("tests/golden/sksl/{stem}.{extension}")
}

#[test]
fn binaries_read_as_their_stored_trees_and_sources() {
    for stem in STEMS {
        let bytes = read(golden(stem, "bin"));
        let stored: File = serde_json::from_slice(&read(golden(stem, "json"))).unwrap();
        assert_eq!(sksl::from_slice(&bytes).unwrap(), stored, "{stem}");
        assert_eq!(sksl::to_vec(&stored).unwrap(), bytes, "{stem}");
        assert_eq!(stored.to_source().unwrap(), read_text(golden(stem, "sksl")), "{stem}");
    }
}

#[test]
fn a_binary_made_from_source_reads_and_prints() {
    let file = sksl::from_slice(&read(golden("from_source_v11", "bin"))).unwrap();
    file.type_check().unwrap();
    assert_eq!(file.to_source().unwrap(), read_text(golden("from_source_v11", "sksl")));
}

#[test]
fn c_arrays_read_as_their_binaries() {
    for stem in ["module_v5", "program_v14"] {
        let [text, binary] = ["dehydrated.sksl", "bin"].map(|form| read(golden(stem, form)));
        assert_eq!(sksl::from_slice(&text).unwrap(), sksl::from_slice(&binary).unwrap(), "{stem}");
    }
}
