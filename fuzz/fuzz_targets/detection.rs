//! Telling a format from content.

#![no_main]

use polywire::format::Detection;
use polywire::{Data, Format};
use polywire_fuzz::{TIGHT, writers};
use serde::de::IgnoredAny;

fn candidates(detection: &Detection) -> Vec<Format> {
    match detection {
        Detection::Certain(format) => vec![*format],
        Detection::Ambiguous(formats) => formats.clone(),
        _ => Vec::new(),
    }
}

/// Whether a document of `format` may be reported as the narrower `found`.
fn covers(format: Format, found: Format) -> bool {
    use Format::{Json, Preszr, StructomText};
    found == format || matches!((format, found), (StructomText, Json | Preszr) | (Json, Preszr))
}

fn check_detected(format: Format, bytes: &[u8]) {
    let detection = Format::detect(bytes);
    // Text that begins with a preszr header is taken for a damaged message.
    let is_lookalike = matches!(format, Format::Json | Format::StructomText)
        && detection == Detection::Likely(Format::Preszr);
    assert!(
        is_lookalike || candidates(&detection).iter().any(|&found| covers(format, found)),
        "{format} is detected as {detection:?}: {}",
        bytes.escape_ascii()
    );
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    for format in candidates(&Format::detect(input)) {
        format.from_slice::<IgnoredAny>(input).expect("a detected format is whole");
    }
    for &format in Format::ALL {
        let Ok(data) = format.options().limits(TIGHT).from_slice::<Data>(input) else { continue };
        check_detected(format, input);
        for options in writers() {
            if let Ok(bytes) = options.to_vec(&data) {
                check_detected(options.format(), &bytes);
            }
        }
    }
});
