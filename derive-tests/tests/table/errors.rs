//! What errors say.

use std::collections::BTreeMap;

use polywire::error::{Cause, Found, Hint};
use polywire::{Error, Limits};
use polywire_derive_tests::{Wire, every_format};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::data_model::Shape;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Pool {
    size: u16,
}

type App = BTreeMap<String, Vec<Pool>>;

#[track_caller]
fn check<F: Wire>(error: Error, cause: &str, path: &str) {
    let place = match error.offset().expect("an offset") {
        _ if F::IS_TEXT => format!("line {} column {}", error.line(), error.column()),
        offset => format!("offset {offset}"),
    };
    assert_eq!(error.to_string(), format!("{cause} at {path}, {place}"));
    assert_eq!(error.path(), path);
    assert!(error.is_data());
    assert_eq!(error.line() > 0, F::IS_TEXT);
}

fn an_error_says_what_and_where<F: Wire>() {
    let read =
        |second: Value| F::convert::<App>(&json!({"pools": [{"size": 1}, second]})).unwrap_err();
    check::<F>(read(json!({})), "missing field `size`", "pools[1]");
    check::<F>(
        read(json!({"size": "big"})),
        "invalid type: string \"big\", expected u16",
        "pools[1].size",
    );
    check::<F>(
        read(json!({"size": 70000})),
        "invalid value: integer `70000`, expected u16",
        "pools[1].size",
    );
    check::<F>(
        read(json!({"sise": 1})),
        "unknown field `sise`, expected `size` (did you mean `size`?)",
        "pools[1].sise",
    );
}

fn paths_go_through_variants_and_odd_keys<F: Wire>() {
    let null_for_u16 = "invalid type: null, expected u16";
    check::<F>(
        F::convert::<Shape>(&json!({"Nested": {"Box": {"width": null}}})).unwrap_err(),
        null_for_u16,
        "Nested.Box.width",
    );
    let odd = BTreeMap::from([("a.b\n", BTreeMap::from([(7, ())]))]);
    check::<F>(
        F::convert::<BTreeMap<String, BTreeMap<u8, u16>>>(&odd).unwrap_err(),
        null_for_u16,
        r#"["a.b\n"][7]"#,
    );
}

fn trailing_data_is_refused<F: Wire>() {
    let mut bytes = F::write(&[5_u8]).unwrap();
    let len = bytes.len();
    bytes.push(b'1');
    for error in [
        F::read::<[u8; 1]>(&bytes).unwrap_err(),
        F::from_reader::<[u8; 1]>(Limits::new(), &mut &bytes[..]).unwrap_err(),
    ] {
        assert!(error.is_syntax() && error.to_string().contains("trailing"), "{error}");
        assert_eq!(error.offset(), Some(len));
    }
}

fn no_input_is_an_early_end<F: Wire>() {
    assert!(F::read::<Value>(&[]).unwrap_err().is_eof());
    assert!(F::read_seed(std::marker::PhantomData::<Value>, &[]).unwrap_err().is_eof());
}

fn a_huge_string_makes_a_short_message<F: Wire>() {
    let error = F::convert::<u8>(&"é".repeat(10_000)).unwrap_err();
    assert!(error.to_string().len() < 300, "{error}");
}

fn a_wide_integer_names_the_types_that_hold_it<F: Wire>() {
    let error = F::convert::<Value>(&u128::MAX).unwrap_err();
    assert!(error.is_data() && error.to_string().contains("`polywire::Data`"), "{error}");
}

fn of_two_readings_the_error_that_got_further_is_reported<F: Wire>() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Codes<K: Ord> {
        codes: BTreeMap<K, u8>,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Part<K: Ord> {
        #[serde(flatten)]
        rest: Codes<K>,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Whole<K: Ord> {
        part: Part<K>,
        port: u16,
    }
    #[derive(serde::Serialize)]
    struct Written {
        part: BTreeMap<&'static str, BTreeMap<u16, u8>>,
        port: u32,
    }
    let written = Written { part: [("codes", [(404, 1)].into())].into(), port: 70_000 };
    // String keys fail in the first reading, and number keys would fail in a second.
    assert_eq!(F::convert::<Whole<String>>(&written).unwrap_err().path(), "port");
    assert_eq!(F::convert::<Whole<u16>>(&written).unwrap_err().path(), "port");
}

fn an_error_has_its_cause_as_data<F: Wire>() {
    let error = |value: Value| F::convert::<Pool>(&value).unwrap_err();
    assert!(matches!(
        error(json!({ "size": true })).reason(),
        Cause::WrongType { found: Found::Bool(true), expected, .. } if expected == "u16"
    ));
    assert!(matches!(
        error(json!({ "size": -1 })).reason(),
        Cause::WrongValue { found: Found::Integer(-1), .. }
    ));
    assert!(matches!(
        error(json!({ "sise": 1 })).reason(),
        Cause::UnknownField { name, known: ["size"], .. } if name == "sise"
    ));
    assert!(matches!(error(json!({})).reason(), Cause::MissingField("size")));
    let unknown = F::convert::<Shape>("Blob").unwrap_err();
    assert!(matches!(unknown.reason(), Cause::UnknownVariant { name, .. } if name == "Blob"));

    let deep = F::write_within(Limits::new().max_depth(1), &[[1]]).unwrap_err();
    assert_eq!(deep.hint(), Some(Hint::MaxDepth));
    assert!(deep.reword_hint("use --deep").to_string().contains("1 levels (use --deep)"));
}

every_format!(
    of_two_readings_the_error_that_got_further_is_reported,
    an_error_has_its_cause_as_data,
    a_wide_integer_names_the_types_that_hold_it,
    an_error_says_what_and_where,
    paths_go_through_variants_and_odd_keys,
    trailing_data_is_refused,
    no_input_is_an_early_end,
    a_huge_string_makes_a_short_message,
);
