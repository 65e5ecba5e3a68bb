//! KPV2 packages.

#![no_main]

use polywire::kpv2::model::{Document, Pattern, Value};
use polywire::kpv2::{self, Options};
use polywire_fuzz::{TIGHT, check_format, unless_limited};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(model) = check_format!(kpv2, Options::new(), input) else { return };
    assert_eq!(Document::from_slice(&model.to_vec().unwrap()).unwrap(), model);
    assert!(model.to_dot().starts_with("digraph"));

    let tight = Options::new().limits(TIGHT);
    if let Some(text) = unless_limited(model.pattern.to_notation_with(&tight)) {
        assert_eq!(text.parse::<Pattern>().unwrap(), model.pattern, "{text}");
    }
    if let Some(text) = unless_limited(model.value.to_notation_with(&tight)) {
        assert_eq!(text.parse::<Value>().unwrap(), model.value, "{text}");
    }
});
