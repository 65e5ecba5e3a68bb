//! Files from the upstream tools, and files composed from the specification.

use std::path::Path;

use polywire::data::Integer;
use polywire::structom::model::Document;
use polywire::structom::{Deserializer, Options};
use polywire::{Data, structom};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

use crate::support::{all_binaries, binaries, resolving, vector};

/// The expected files spell durations as text, which is how `Data` shows them to serde_json.
fn check_against_json(options: &Options, path: &Path, bytes: &[u8]) -> bool {
    let data: Data = options.from_slice(bytes).unwrap_or_else(|error| panic!("{path:?}: {error}"));
    options.from_slice::<IgnoredAny>(bytes).unwrap();
    let Ok(json) = std::fs::read(path.with_extension("json")) else { return false };
    let expected: Value = serde_json::from_slice(&json).unwrap();
    let has_duration = data.to_string().contains("duration(");
    let read = if has_duration {
        serde_json::to_value(&data).unwrap()
    } else {
        options.from_slice(bytes).unwrap()
    };
    assert_eq!(read, expected, "{path:?}");
    true
}

#[test]
fn schemaless_files_read_as_their_json() {
    let files = [binaries("."), binaries("spec")].concat();
    let compared =
        files.iter().filter(|(path, bytes)| check_against_json(&Options::new(), path, bytes));
    assert_eq!((compared.count(), files.len()), (67, 72));
}

#[test]
fn declared_files_read_as_their_json() {
    let (files, options) = (binaries("declared"), resolving());
    let compared = files.iter().filter(|(path, bytes)| check_against_json(&options, path, bytes));
    assert_eq!(compared.count(), 16);
}

#[test]
fn files_that_json_cannot_hold() {
    let read = |name| structom::from_slice::<Integer>(&vector(name)).unwrap();
    assert_eq!(read("spec/bint_1e_large.bin"), Integer::from(1_u128 << 100));
    assert_eq!(read("spec/bint_1f_negative.bin"), Integer::from(i128::MIN));
    let large: Vec<u128> = structom::from_slice(&vector("bint_large.bin")).unwrap();
    assert_eq!(large, [1 << 64, u128::MAX]);

    let floats: Vec<f64> = structom::from_slice(&vector("float_nonfinite.bin")).unwrap();
    assert_eq!(floats[..3], [f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY]);
    assert!(floats[3].is_nan());

    let some_none: Option<Option<u8>> =
        structom::from_slice(&vector("spec/null_some.bin")).unwrap();
    assert_eq!(some_none, Some(None));
}

#[test]
fn the_crates_form_of_a_variant_reads_as_an_enum() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(deny_unknown_fields)]
    enum Fill {
        Solid { rgb: u32, alpha: u8 },
    }
    let fill: Fill = structom::from_slice(&vector("enum_variant_key.bin")).unwrap();
    assert_eq!(fill, Fill::Solid { rgb: 255, alpha: 9 });
}

#[test]
fn all_files_read_as_one_stream_that_takes_no_byte_too_many() {
    let (files, options) = (all_binaries(), resolving());
    let stream: Vec<u8> = files.iter().flat_map(|(_, bytes)| bytes.clone()).collect();
    let mut rest = &stream[..];
    for (path, bytes) in &files {
        let before = rest.len();
        let mut deserializer = Deserializer::from_reader(&mut rest).with_options(options.clone());
        let read = Data::deserialize(&mut deserializer).unwrap();
        assert_eq!(read, options.from_slice::<Data>(bytes).unwrap(), "{path:?}");
        assert_eq!(before - rest.len(), bytes.len(), "{path:?}");
    }
}

#[test]
fn every_prefix_is_a_cut_off_document() {
    let options = resolving();
    for (path, bytes) in all_binaries() {
        for prefix in (1..bytes.len().min(400)).map(|len| &bytes[..len]) {
            let mut stream = Deserializer::from_reader(prefix).with_options(options.clone());
            let errors = [
                options.from_slice::<Data>(prefix).unwrap_err(),
                options.from_slice::<IgnoredAny>(prefix).unwrap_err(),
                Document::from_slice_with(prefix, &options).unwrap_err(),
                Data::deserialize(&mut stream).unwrap_err(),
            ];
            for error in errors {
                assert!(error.is_eof(), "{path:?} cut to {}: {error}", prefix.len());
            }
        }
    }
}
