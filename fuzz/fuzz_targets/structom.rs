//! structom binary, schemaless and declared.

#![no_main]

use std::sync::LazyLock;

use polywire::structom::{self, Options};
use polywire_fuzz::{check_format, check_structom_model, resolve};

/// Kept, so that each declaration file is parsed once.
static OPTIONS: LazyLock<Options> = LazyLock::new(|| Options::new().resolver(resolve));

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(model) = check_format!(structom, OPTIONS.clone(), input) {
        check_structom_model(&model, resolve);
    }
});
