//! k's notation: a pattern, a value and a path, on a line each.

#![no_main]

use polywire::kpv2::Options;
use polywire::kpv2::model::{Document, Package, Pattern, Value};
use polywire_fuzz::{ROOMY, check_values, unless_limited};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let options = Options::new().limits(ROOMY);
    let mut lines = input.splitn(3, |&byte| byte == b'\n');
    let mut line = || lines.next().unwrap_or(input);

    let pattern = Pattern::from_notation(line()).ok();
    if let Some(pattern) = &pattern
        && let Some(text) = unless_limited(pattern.to_notation_with(&options))
    {
        assert_eq!(&text.parse::<Pattern>().unwrap(), pattern, "{text}");
    }

    let Ok(mut value) = Value::from_notation(line()) else { return };
    let text = value.to_notation().unwrap();
    assert_eq!(text.parse::<Value>().unwrap(), value, "{text}");

    let document = Document::new(value.pattern(), value.clone());
    let bytes = document.to_vec().expect("a value fits its own pattern");
    assert_eq!(Document::from_slice(&bytes).unwrap(), document);
    check_values(&options.clone().limits(polywire_fuzz::TIGHT).into(), &bytes);

    if let Some(document) = pattern.map(|pattern| Document::new(pattern, value.clone()))
        && let Ok(bytes) = document.to_vec_with(&options)
    {
        assert_eq!(Document::from_slice(&bytes).unwrap(), document);
    }

    if let Ok(path) = str::from_utf8(line())
        && Package::open(&bytes).unwrap().root().follow(path).is_ok()
    {
        value.set(path, &Value::unit()).expect("a path that can be followed can be set");
    }
});
