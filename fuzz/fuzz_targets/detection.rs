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

/// Whether notation is also a declared document: a counted `.stomd` name, and then binary data.
fn may_be_declared(bytes: &[u8]) -> bool {
    let parts = bytes.split_first().and_then(|(&len, rest)| rest.split_at_checked(len.into()));
    parts.is_some_and(|(name, rest)| {
        name.ends_with(b".stomd") && rest.iter().any(|&b| b < b' ' && !b.is_ascii_whitespace())
    })
}

fn check_detected(format: Format, bytes: &[u8]) {
    let detection = Format::detect(bytes);
    let is_lookalike = match (format, &detection) {
        // Text that begins with a preszr header is taken for a damaged message.
        (Format::Json | Format::StructomText, Detection::Likely(Format::Preszr)) => true,
        (Format::StructomText, Detection::Likely(Format::Structom)) => may_be_declared(bytes),
        _ => false,
    };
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
