//! SkSL source.

#![no_main]

use polywire::sksl::{self, Options};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let looks_like_source = sksl::looks_like_source(input);
    let file = match Options::new().max_depth(32).from_source(input) {
        Ok(file) => file,
        Err(error) => return assert!(error.offset().is_some(), "the error has no place: {error}"),
    };
    assert!(looks_like_source, "source that parses is not recognized");
    assert_eq!(sksl::from_slice(&sksl::to_vec(&file).unwrap()).unwrap(), file);

    // Printing adds casts, which are levels, so the second reading has the default limit.
    let printed = file.to_source().unwrap();
    let again = sksl::from_source(&printed).unwrap_or_else(|error| panic!("{error}\n{printed}"));
    assert_eq!(again.program, file.program);
    // A name that starts like an escaped one is escaped each time.
    if !printed.contains("_esc_") {
        assert_eq!(again.to_source().unwrap(), printed, "the source differs after parsing");
    }
});
