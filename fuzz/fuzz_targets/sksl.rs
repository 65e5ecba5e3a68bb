//! SkSL binaries.

#![no_main]

use polywire::{json, sksl};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(file) = polywire_fuzz::check_sksl(input) else { return };
    let index = file.index();
    assert!(index.iter().all(|definition| index.get(definition.id()).is_some()));

    let json = serde_json::to_vec(&file).unwrap();
    let again: sksl::File = json::Options::new().max_depth(512).from_slice(&json).unwrap();
    assert_eq!(again, file, "the tree differs after JSON");
});
