//! structom's notation, with imports and declarations.

#![no_main]

use polywire::structom::model::Document;
use polywire::structom::text::{self, Options};
use polywire_fuzz::{TIGHT, check_outline, check_structom_model, check_values, outcome, resolve};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let options = Options::new().limits(TIGHT).resolver(resolve);
    let data = check_values(&options.clone().into(), input);
    let model = Document::from_notation_with(input, &options);
    check_outline(&text::inspect(input, &options), model.as_ref().err());
    if let Some(data) = &data {
        let model = model.as_ref().expect("what reads as data reads as a model");
        assert_eq!(outcome(&model.deserialize_into()), Ok(data), "the model differs");
    }
    if let Ok(model) = &model {
        check_structom_model(model, resolve);
    }
});
