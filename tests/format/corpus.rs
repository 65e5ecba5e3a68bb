use polywire::{Format, Limits};
use serde_json::Value;

use crate::support::json_files;

#[test]
#[ignore = "needs the JSON corpora in the folder that POLYWIRE_CORPUS names"]
fn the_json_corpora_survive_every_format() {
    let compact = polywire::kpv2::Options::new().profile(polywire::kpv2::Profile::Compact);
    let formats: Vec<_> =
        Format::ALL.iter().map(|format| format.options()).chain([compact.into()]).collect();
    // As text, so that 1.0 differs from 1 and -0.0 from 0.0.
    let exact = |mut value: Value| {
        value.sort_all_objects();
        value.to_string()
    };
    for path in json_files() {
        let text = std::fs::read(&path).unwrap();
        let value: Value = serde_json::from_slice(&text).unwrap();
        let expected = exact(value.clone());
        assert!(exact(Format::Json.from_slice(&text).unwrap()) == expected, "{}", path.display());
        for options in formats
            .iter()
            .flat_map(|options| [options.clone(), options.clone().limits(Limits::untrusted())])
        {
            let read = options.from_slice(&options.to_vec(&value).unwrap()).unwrap();
            assert!(exact(read) == expected, "{} in {}", path.display(), options.format());
        }
    }
}
