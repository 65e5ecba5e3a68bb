//! The C arrays in which Skia keeps SkSL binaries.

#![no_main]

use polywire::sksl;
use polywire_fuzz::{check_sksl, outcome};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // It must not panic on damaged text either.
    sksl::looks_like(input);
    if let Some(file) = check_sksl(input) {
        let text = sksl::to_c_array(&file, "input").unwrap();
        assert!(sksl::looks_like(text.as_bytes()), "the rewrite is not recognized");
        assert_eq!(outcome(&sksl::from_slice(text.as_bytes())), Ok(&file), "the rewrite differs");
    }
});
