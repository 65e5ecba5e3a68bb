//! What errors say.

use std::collections::BTreeMap;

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

every_format!(
    a_wide_integer_names_the_types_that_hold_it,
    an_error_says_what_and_where,
    paths_go_through_variants_and_odd_keys,
    trailing_data_is_refused,
    no_input_is_an_early_end,
    a_huge_string_makes_a_short_message,
);
