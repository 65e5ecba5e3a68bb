//! JSON, against serde_json. What serde_json reads, every format must read the same.

#![no_main]

use polywire::json::{self, Options};
use polywire_fuzz::{Sample, TIGHT, check_outline, check_values, rewritten, writers};
use serde::de::IgnoredAny;
use serde_json::Value;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let options = Options::new().limits(TIGHT);
    check_values(&options.clone().into(), input);

    let skipped = options.from_slice::<IgnoredAny>(input);
    let outline = json::inspect(input, &options);
    // Skipping does not recurse, so only the outline meets the depth limit. As in serde_json, it
    // also passes over bad UTF-8 in a string.
    let passed_bad_text = skipped.is_ok() && str::from_utf8(input).is_err();
    if outline.error.as_ref().is_none_or(|error| error.limit().is_none() && !passed_bad_text) {
        check_outline(&outline, skipped.as_ref().err());
    }

    let ours = options.from_slice::<Value>(input);
    let Ok(theirs) = serde_json::from_slice::<Value>(input) else {
        let may_be_marked_or_utf16 = input.contains(&0) || !input[..input.len().min(1)].is_ascii();
        assert!(ours.is_err() || may_be_marked_or_utf16, "only serde_json refuses it");
        return;
    };
    match ours {
        Ok(ours) => assert_eq!(ours, theirs),
        // serde_json rounds an integer past 64 bits, which has 19 digits or more.
        Err(_) if input.windows(19).any(|run| run.iter().all(u8::is_ascii_digit)) => {}
        Err(error) => assert!(error.limit().is_some(), "only serde_json reads it: {error}"),
    }

    let text = serde_json::to_string(&theirs).unwrap();
    if let Ok(expected) = serde_json::from_str::<Sample>(&text) {
        for options in writers() {
            if let Some(sample) = rewritten::<Sample>(&options, &theirs) {
                assert_eq!(sample, expected, "{options:?} differs from serde_json");
            }
        }
    }
});
