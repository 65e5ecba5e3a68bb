//! Values and documents that do not fit their declaration.

use polywire::structom::model::Document;
use polywire::structom::{Declarations, Declared};
use polywire::{Data, structom};
use serde_json::{Value, json};

use crate::support::{declared, hex, resolving, vector};

#[test]
fn values_that_do_not_fit() {
    let cases = [
        ("u8", json!(256), "invalid value: integer `256` does not fit the declared `u8` at a"),
        ("vuint", json!(-1), "invalid value: integer `-1` does not fit the declared `vuint` at a"),
        (
            "f32",
            json!(1e300),
            "invalid value: floating point `1e300` does not fit the declared `f32` at a",
        ),
        ("i32", json!(1.0), "invalid type: floating point `1.0`, declared as `i32` at a"),
        ("str", json!(1), "invalid type: integer `1`, declared as `str` at a"),
        ("u8", json!("1"), "invalid type: string \"1\", declared as `u8` at a"),
        ("u8", json!(null), "invalid type: null, declared as `u8` at a"),
        ("arr<u8>", json!([1, null]), "invalid type: null, declared as `u8` at a[1]"),
        (
            "map<u8, u8>",
            json!({ "01": 1 }),
            "invalid type: string \"01\", declared as `u8` at a.01",
        ),
        (
            "dur",
            json!("300y"),
            "invalid value: duration `300y` does not fit the declared `dur` at a",
        ),
        (
            "dur",
            json!({ "secs": 1 }),
            "expected a string, or the two fields `secs` and `nanos` at a",
        ),
        (
            "inst",
            json!("2020-01-01T00:00:00.0001Z"),
            "the time `2020-01-01T00:00:00.000100Z` has a part of a millisecond, which needs `instN` in place of `inst` at a",
        ),
        ("struct { x: u8 }", json!({}), "missing field `x`, which `T.a` requires at a"),
        ("struct { x: u8 }", json!([1]), "invalid type: sequence, declared as `T.a` at a"),
        (
            "struct { size: u8 }",
            json!({ "sise": 1 }),
            "`T.a` declares no field `sise` (did you mean `size`?) at a.sise",
        ),
        ("struct { _0: u8 }", json!([1, 2]), "`T.a` declares only 1 fields at a[1]"),
        (
            "enum { On, Off }",
            json!("Broken"),
            "`T.a` declares no variant `Broken`; it has `On`, `Off` at a",
        ),
        (
            "enum { On }",
            json!({ "On": 1 }),
            "invalid type: integer `1`, the variant declares no fields at a.On",
        ),
        (
            "enum { On { x: u8 } }",
            json!("On"),
            "`T.a.On` declares fields, and the value gives only its name at a",
        ),
        (
            "enum { On }",
            json!({}),
            "an enum takes a name, or a map of one entry from a name to its fields at a",
        ),
    ];
    for (ty, value, message) in cases {
        let written = declared(&format!("struct T {{ a: {ty} }}")).to_vec(&json!({ "a": value }));
        assert_eq!(written.unwrap_err().to_string(), message);
    }
    let error = declared("struct T { _0?: u8 }").to_vec(&(Some(None::<u8>),)).unwrap_err();
    assert_eq!(error.to_string(), "invalid type: `Some` of a null, declared as `u8` at [0]");
}

#[test]
fn a_value_must_fill_its_field_exactly() {
    let cases = [
        ("u8", "01 0500", "the value leaves 1 bytes of its field unused at a, offset 3"),
        ("u16", "00 05", "a value of type u16 runs past the end of its field at a, offset 3"),
        (
            "struct { x: u8 }",
            "05 02 01 00",
            "a field runs past the end of its field at a, offset 5",
        ),
        (
            "arr<str>",
            "05 02 05 'x'",
            "a value of type str runs past the end of its field at a[0], offset 5",
        ),
        ("str", "05 01 ff", "a string is not valid UTF-8 at a, offset 3"),
    ];
    for (ty, field, message) in cases {
        let (ty, bytes) =
            (declared(&format!("struct T {{ a: {ty} }}")), hex(&format!("01 {field}")));
        let error = ty.from_slice::<Value>(&bytes).unwrap_err();
        assert_eq!((error.to_string().as_str(), error.is_syntax()), (message, true));
        let error = Document::from_slice_with(&bytes, ty.reading_options()).unwrap_err();
        assert_eq!(error.to_string(), message);
    }
    assert!(
        declared("struct T { a: arr<u16> }").from_slice::<Value>(&hex("01 05 03 010002")).is_err()
    );
}

#[test]
fn headers_that_cannot_be_followed() {
    let error =
        structom::from_slice::<Data>(&vector("declared/pixel.bin")).unwrap_err().to_string();
    assert!(error.starts_with(
        "the document needs the declaration file \"basics.stomd\" (set `Options::resolver`"
    ));

    let message =
        |header: &str| resolving().from_slice::<Data>(&hex(header)).unwrap_err().to_string();
    assert_eq!(
        message("0c 'basics.stomd' 07 00"),
        "\"basics.stomd\" declares no type with id 7 at offset 0"
    );
    assert!(
        message("04 'none' 00 00").starts_with("cannot load the document's declarations: none: ")
    );
    assert!(message("04 '../x' 00 00").contains("leads out of the declarations directory"));

    let ty = declared("enum T { A } enum U { A }").header(true);
    let message = |bytes: &str| ty.from_slice::<Data>(&hex(bytes)).unwrap_err().to_string();
    assert_eq!(
        message("01 't' 01 00"),
        "the document holds type 1 of \"t\", expected `T`, type 0 of \"t\" at offset 0"
    );
    assert_eq!(
        message("00 08 01"),
        "the document is schemaless, expected `T`, type 0 of \"t\" at offset 0"
    );
}

#[test]
fn other_data_is_not_taken_for_a_cut_off_header() {
    for bytes in [&[0xc1; 3][..], &[0x81, 0x20]] {
        let mut stream = structom::Deserializer::from_reader(bytes).into_iter::<Data>();
        for error in
            [structom::from_slice::<Data>(bytes).unwrap_err(), stream.next().unwrap().unwrap_err()]
        {
            assert_eq!(
                error.to_string(),
                "a header cannot name a file of more than 4096 bytes at offset 0"
            );
        }
    }
    let written = |len: usize| {
        let declarations = Declarations::parse(&"n".repeat(len), "enum T { A }").unwrap();
        let ty = Declared::new(&declarations, "T").unwrap();
        ty.to_vec("A").map(|bytes| ty.from_slice::<String>(&bytes).unwrap())
    };
    assert_eq!(written(4096).unwrap(), "A");
    assert!(written(4097).unwrap_err().is_data());
}
