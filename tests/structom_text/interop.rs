//! Against the structom crate.

use std::collections::BTreeMap;

use polywire::Data;
use polywire::data::{SignedDuration, Timestamp, Uuid};
use polywire::structom::text;
use serde::{Deserialize, Serialize};
use structom::{FSProvider, ParseOptions, StringifyOptions, Value};

use crate::support::{documents_in, options, vectors};

#[track_caller]
pub fn crate_parse(document: &str) -> Value {
    let provider = FSProvider::new(vectors().join("declared/decls")).unwrap();
    structom::parse(document, &ParseOptions::default(), &provider).expect(document)
}

/// What the crate makes of `document`, by way of its binary.
#[track_caller]
pub fn crate_reading(document: &str) -> Data {
    polywire::structom::from_slice(&structom::encode(&crate_parse(document))).unwrap()
}

#[test]
fn the_crate_parses_what_we_write_of_each_vector() {
    for path in ["", "declared"].into_iter().flat_map(documents_in) {
        let value: Data = options().from_slice(&std::fs::read(&path).unwrap()).unwrap();
        for pretty in [false, true] {
            let written = options().pretty(pretty).to_string(&value).unwrap();
            // The crate sees a null as a string, and widens bytes to integers.
            let plain = written.replace("@null(\"\") ", "").replace("arr<u8> ", "");
            assert_eq!(
                crate_reading(&written),
                text::from_str::<Data>(&plain).unwrap(),
                "{path:?}"
            );
        }
    }
}

#[test]
fn the_crate_parses_awkward_strings_as_values_and_keys() {
    let alphabet = ['\\', '"', '\'', '\n', '\0', '\x1b', '\x7f', '\u{80}', '-', 'a', '🦀'];
    let pairs = alphabet.iter().flat_map(|&a| alphabet.map(|b| [a, b]));
    let texts = pairs.flat_map(|[a, b]| alphabet.map(|c| String::from_iter([a, b, c])));
    let value = Data::from_iter(texts.map(|text| (text.clone(), text)));
    assert_eq!(crate_reading(&text::to_string(&value).unwrap()), value);
}

#[test]
fn the_crate_parses_rich_values_and_keys() {
    let values = [
        Data::Time("+012345-06-07T08:09:10.011Z".parse::<Timestamp>().unwrap()),
        Data::Time("-000001-01-01T00:00:00.000000001Z".parse().unwrap()),
        Data::Duration("-1y 364d 23h 59m 59s 999ms 999us 999ns".parse::<SignedDuration>().unwrap()),
        Data::Uuid(Uuid::from_bytes([0xab; 16])),
        u128::MAX.into(),
        (-5).into(),
        true.into(),
    ];
    let value = Data::from_iter(values.map(|value| (value.clone(), value)));
    assert_eq!(crate_reading(&text::to_string(&value).unwrap()), value);

    let floats = Data::from(vec![1e21, 5e-324, -0.0, f64::MAX, f64::NEG_INFINITY, -f64::NAN]);
    assert_eq!(crate_reading(&text::to_string(&floats).unwrap()), floats);
}

#[test]
fn the_crate_sees_our_marks_as_strings() {
    let written = text::to_string(&BTreeMap::from([((1, "a"), Some(None::<u8>))])).unwrap();
    assert_eq!(crate_reading(&written), Data::from_iter([("[1,\"a\"]", "null")]));
}

#[test]
fn we_read_what_the_crate_prints() {
    // Its printer leaves backslashes unescaped, drops `.0`, and gives variants no type.
    let misprinted = [
        "string_escapes",
        "float_forms",
        "float_extremes",
        "array_typed",
        "local_enum",
        "enum_variant_key",
    ];
    for path in documents_in("") {
        if misprinted.iter().any(|name| path.file_stem().unwrap() == *name) {
            continue;
        }
        let document = std::fs::read_to_string(&path).unwrap();
        for ident in ["", "\t"] {
            let style = StringifyOptions { ident, ..StringifyOptions::default() };
            let printed = structom::stringify(&crate_parse(&document), &style);
            let read: Data = text::from_str(&printed).expect(&printed);
            assert_eq!(read, crate_reading(&document), "{path:?}");
        }
    }
}

#[test]
fn we_read_the_crates_variants_and_whole_floats_into_types() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Fill {
        Clear,
        Solid { alpha: f64 },
    }
    let document = "enum F { Clear, Solid { alpha: f64 } } arr<F> [Clear, Solid { alpha: 1e21 }]";
    let printed = structom::stringify(&crate_parse(document), &StringifyOptions::default());
    assert_eq!(
        text::from_str::<Vec<Fill>>(&printed).unwrap(),
        [Fill::Clear, Fill::Solid { alpha: 1e21 }]
    );
}
