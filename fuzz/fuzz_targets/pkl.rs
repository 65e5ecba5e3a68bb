//! pkl-binary.

#![no_main]

use polywire::pkl;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    polywire_fuzz::check_format!(pkl, pkl::Options::new(), input);
});
