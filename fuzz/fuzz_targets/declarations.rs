//! A structom declaration file, then a zero byte and a value of one of its types, with no header.

#![no_main]

use std::sync::Arc;

use polywire::structom::{self, Declarations, Declared};
use polywire_fuzz::{check_format, check_structom_model, resolve};

const NAME: &str = "input.stomd";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(2, |&byte| byte == 0);
    let source = parts.next().unwrap_or_default().to_vec();
    let body = parts.next().unwrap_or(&[0]);

    let parsed = str::from_utf8(&source).map(|text| Declarations::parse(NAME, text));
    let resolver = Arc::new(move |name: &str| match name {
        NAME => Ok(source.clone()),
        _ => resolve(name),
    });
    let loaded = Declarations::load(NAME, &resolver);
    if let Ok(Ok(parsed)) = parsed {
        assert!(parsed.type_names().eq(loaded.as_ref().expect("what parses loads").type_names()));
    }

    let Ok(declarations) = loaded else { return };
    for name in declarations.type_names().take(4) {
        let declared = Declared::new(&declarations, name).expect("a listed type can be found");
        let options = declared.clone().header(false).reading_options().clone();
        if let Some(mut model) = check_format!(structom, options.clone(), body) {
            model.declared = Some(declared);
            check_structom_model(&model, Arc::clone(&resolver));
        }
    }
});
