//! The documents in `tests/vectors/structom`.

use std::fs;

use polywire::Data;
use polywire::structom::{self, text};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

use crate::support::{documents_in, options, refusal, utf16, valid_documents, vectors};

fn vector(name: &str) -> String {
    fs::read_to_string(vectors().join(name)).unwrap()
}

#[test]
fn each_document_gives_its_json() {
    let mut compared = 0;
    for (path, document) in valid_documents() {
        options().from_str::<IgnoredAny>(&document).unwrap();
        let Ok(json) = fs::read(path.with_extension("json")) else { continue };
        // The JSON spells durations as text, as `Data` does.
        let read: Value = match document.contains("dur \"") {
            true => serde_json::to_value(options().from_str::<Data>(&document).unwrap()).unwrap(),
            false => options().from_str(&document).unwrap(),
        };
        assert_eq!(read, serde_json::from_slice::<Value>(&json).unwrap(), "{path:?}");
        compared += 1;
    }
    assert_eq!(compared, 64);
}

#[test]
fn each_document_equals_the_binary_that_the_crate_made_of_it() {
    for path in documents_in("").into_iter().filter(|path| !path.ends_with("enum_variant_key.stom"))
    {
        if let Ok(binary) = fs::read(path.with_extension("bin")) {
            // The crate widens bytes to integers.
            let document = fs::read_to_string(&path).unwrap().replace("arr<u8>", "");
            let read: Data = text::from_str(&document).unwrap();
            assert_eq!(read, structom::from_slice::<Data>(&binary).unwrap(), "{path:?}");
        }
    }
}

#[test]
fn values_beyond_json() {
    let big: Vec<u128> = text::from_str(&vector("bint_large.stom")).unwrap();
    assert_eq!(big, [1 << 64, u128::MAX]);

    let floats: [f64; 4] = text::from_str(&vector("float_nonfinite.stom")).unwrap();
    assert_eq!(floats[..3], [f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY]);
    assert!(floats[3].is_nan());

    #[derive(Debug, PartialEq, Deserialize)]
    enum Fill {
        Solid { rgb: u32, alpha: u8 },
    }
    let fill: Fill = text::from_str(&vector("enum_variant_key.stom")).unwrap();
    assert_eq!(fill, Fill::Solid { rgb: 255, alpha: 9 });
}

#[test]
fn each_invalid_document_is_refused_with_a_position() {
    let paths = documents_in("invalid");
    assert_eq!(paths.len(), 21);
    for path in paths {
        let error = refusal(&fs::read_to_string(&path).unwrap());
        assert!(error.line() > 0 && error.column() > 0, "{path:?}: {error}");
    }
}

#[test]
fn the_way_a_file_was_saved_changes_nothing() {
    for (path, document) in valid_documents() {
        let expected: Data = options().from_str(&document).unwrap();
        let windows =
            format!("\u{feff}{}\r\n", document.replace("\r\n", "\n").replace('\n', "\r\n"));
        let utf16 = utf16(&windows, u16::to_le_bytes);
        for bytes in [utf16, windows.into_bytes()] {
            assert_eq!(options().from_slice::<Data>(&bytes).unwrap(), expected, "{path:?}");
        }
    }
}

#[test]
fn a_container_that_is_cut_short_is_an_early_end() {
    for (path, document) in valid_documents() {
        let whole = document.trim_end();
        if !whole.ends_with(['}', ']', '"']) || whole.len() > 2000 {
            continue;
        }
        for (len, _) in whole.char_indices() {
            let error = options().from_str::<Data>(&whole[..len]).unwrap_err();
            assert!(error.is_eof(), "{path:?} cut at {len}: {error}");
        }
    }
}
