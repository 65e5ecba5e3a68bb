//! What a reader says of a document that is wrong.

use std::collections::BTreeMap;

use polywire::preszr::model::Document;
use polywire::{Data, preszr};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::support::{message, read, utf16, valid_vectors, vector};

/// The model, a type that reads everything and one that reads nothing all give this message.
#[track_caller]
fn check(text: &str, expected: &str) {
    for error in [
        Document::from_slice(text.as_bytes()).unwrap_err(),
        preszr::from_str::<Data>(text).unwrap_err(),
        preszr::from_str::<IgnoredAny>(text).unwrap_err(),
    ] {
        assert!(error.is_syntax() && error.to_string().starts_with(expected), "{text}: {error}");
    }
}

#[test]
fn each_fault_is_named() {
    for (name, expected) in [
        ("bare-reference", "the reference to cell 1 has no message around it"),
        ("top-level-object", "expected a preszr message, which is an array, found `{`"),
        ("header-only", "the message has a header but no cells"),
        ("version-1", r#"preszr version "1" is not supported, only version "2""#),
        ("header-too-short", "expected the metadata, an object, found `]`"),
        ("key-list-duplicate", r#"the key "Point.v1" is listed twice"#),
        ("key-without-suffix", r#"the key "Point" ends in neither `.S` nor a version"#),
        ("key-map-missing-cell", "the key map names cell 2, but the cells are 1 to 1"),
        ("builtin-index-unused", "cell 1 has the index 42, which no built-in type has"),
        (
            "custom-index-unlisted",
            "cell 1 has the index 101, which is past the end of the key list",
        ),
        ("root-past-end", "the root is cell 2, but the cells are 1 to 1"),
        ("reference-past-end", "a reference names cell 2, but the cells are 1 to 1"),
        ("inline-text", r#"the string "hello" is neither a reference to a cell nor"#),
        ("inline-container", "an array or object must be a cell of its own"),
        ("map-short-pair", "expected a Map entry of the form `[key, value]`, found `]`"),
        ("base64-unpadded", "cell 1 (ArrayBuffer) must hold padded base64 text"),
        ("view-past-end", "cell 2: the Uint8Array ends at byte 3, past its buffer of 2 bytes"),
        (
            "view-misaligned",
            "cell 2: the Uint16Array starts at byte 1, which is not a multiple of 2",
        ),
    ] {
        check(&vector(&format!("invalid/{name}")), expected);
    }
    for (key_map, cells, expected) in [
        ("", "5", "cell 1 (not in the key map) must hold a string, an array or an object"),
        ("", "[],", "JSON does not allow a trailing comma"),
        (r#""1":4.0"#, "[]", r#"expected an index in plain digits below 2^32, found "4.0""#),
        ("", "[] []", "expected `,` or `]` after a cell, found `[`"),
        ("", "[1,]", "JSON does not allow a trailing comma"),
        ("", "[1}", "expected `,` or `]`, found `}`"),
        ("", "[1e999]", "number out of range"),
        ("", r#"["0","some padding"]"#, "a reference names cell 0"),
        ("", r#"["02"],"x""#, r#"the string "02" is neither"#),
        ("", r#"["B007"]"#, r#"the string "B007" is neither"#),
        ("", r#"[],{"orphan":"9"}"#, "a reference names cell 9"),
        (r#""1":4,"1":5"#, "[]", "the key map names cell 1 twice"),
        (r#""1":4"#, "[1]", "expected a Map entry"),
        (r#""1":4"#, "[[1,2,3]]", "expected a Map entry"),
        (r#""1":1"#, r#"[{"1":1},{}]"#, "a symbol key must refer to a symbol"),
        (r#""1":10"#, r#"["a","x"]"#, r#"invalid RegExp flags "x""#),
        (r#""1":11"#, "0.5", "cell 1 (Date) must hold whole milliseconds"),
        (r#""1":11"#, "8640000000000001", "cell 1 (Date) must hold whole milliseconds"),
        (
            r#""1":22,"2":20"#,
            r#"["2",0,0],"""#,
            "cell 1 (Uint8Array) must hold a reference to a buffer",
        ),
        (r#""1":70"#, "1", "cell 1 (Function) must hold `0`"),
    ] {
        check(&message(key_map, cells), expected);
    }
    check(r#"[["2",[],{"1":24},{}],"AQ=="]"#, "cell 1 (Uint16Array) must hold a whole number");
    check(&format!("{} 1", message("", "[]")), "trailing characters");
}

#[test]
fn a_stray_scalar_in_a_map_is_not_taken_for_a_pair() {
    assert!(preszr::from_str::<Vec<u8>>(&message(r#""1":4"#, "[1]")).unwrap_err().is_syntax());
}

#[test]
fn every_truncation_is_an_early_end() {
    for text in valid_vectors().iter().map(|name| vector(name)).filter(|text| text.starts_with('['))
    {
        for len in 0..text.trim_end().len() {
            let error = preszr::from_slice::<Data>(&text.as_bytes()[..len]).unwrap_err();
            assert!(error.is_eof(), "{len} bytes of {text}: {error}");
        }
    }
}

#[test]
fn a_mismatch_has_its_path_and_position() {
    #[derive(Deserialize, Debug)]
    struct Route {
        #[serde(rename = "port")]
        _port: u16,
    }
    let text = message("", "{\"routes\":\"2\"},\r\n[\"3\"],\r\n{\"port\":\"4\"},\r\n\"x\"");
    assert_eq!(
        preszr::from_str::<BTreeMap<String, Vec<Route>>>(&text).unwrap_err().to_string(),
        r#"invalid type: string "x", expected u16 at routes[0].port, line 3 column 9"#
    );
    let by_pair = preszr::to_string(&BTreeMap::from([((1, "a"), -1)])).unwrap();
    let error = preszr::from_str::<BTreeMap<(u8, String), u8>>(&by_pair).unwrap_err();
    assert_eq!(error.path(), r#"[[1, "a"]]"#);
}

#[test]
fn text_is_read_as_people_save_it() {
    let text = format!("\u{feff}{}\r\n\r\n", vector("string-escapes").replace(',', " ,\r\n\t"));
    let utf16 = utf16(&text, u16::to_le_bytes);
    for bytes in [text.as_bytes(), &utf16] {
        assert_eq!(preszr::from_slice::<Data>(bytes).unwrap(), read::<Data>("string-escapes"));
        let written = Document::from_slice(bytes).unwrap().to_vec().unwrap();
        assert_eq!(written, vector("string-escapes").as_bytes());
    }
}

#[test]
fn escapes_that_other_json_writers_choose_are_understood() {
    let text = message(r#""\u0032":20"#, r#"["\u0032","\u0042-1"],"+\/+\/""#);
    assert_eq!(preszr::from_str::<([u8; 3], i8)>(&text).unwrap(), ([251, 255, 191], -1));
}
