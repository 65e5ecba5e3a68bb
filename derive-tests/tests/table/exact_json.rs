//! A `RawValue` is the very text in JSON, and the value that it spells in the other formats.

use std::collections::BTreeMap;
use std::time::Duration;

use polywire::{Data, Format, json};
use polywire_derive_tests::{Wire, every_format};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

const LONG_INTEGER: &str = "1234567890123456789012345678901234567890123";

fn raw(text: &str) -> Box<RawValue> {
    RawValue::from_string(text.to_owned()).unwrap()
}

#[derive(Debug, Serialize, Deserialize)]
struct Envelope<R> {
    body: R,
    id: u8,
}

#[test]
fn a_raw_value_is_the_very_text_both_ways() {
    let repeated = r#"{"b": 1.10, "b": 0.1234567890123456789012}"#;
    for body in [repeated, LONG_INTEGER, "1e400", r#""\u0061\ud800""#, "[ ]", "null"] {
        let text = format!(r#"{{"body":{body},"id":7}}"#);
        let lent: Envelope<&RawValue> = json::from_str(&text).unwrap();
        let chosen: Envelope<&RawValue> = Format::Json.from_slice(text.as_bytes()).unwrap();
        let boxed: Envelope<Box<RawValue>> = json::from_reader(text.as_bytes()).unwrap();
        assert_eq!([lent.body.get(), chosen.body.get(), boxed.body.get()], [body; 3]);
        assert_eq!(json::to_string(&lent).unwrap(), text);
        assert_eq!(Format::Json.to_vec(&boxed).unwrap(), text.as_bytes());
        assert_eq!(json::to_vec_pretty(&lent).unwrap(), serde_json::to_vec_pretty(&lent).unwrap());
    }
}

#[test]
fn bad_input_in_a_raw_value_has_its_path_and_position() {
    let error = json::from_str::<Envelope<&RawValue>>("{\"body\": [1,\n x]}").unwrap_err();
    assert!(error.is_syntax() && error.path() == "body", "{error}");
    assert_eq!((error.line(), error.column()), (2, 2));
}

#[test]
fn a_struct_that_takes_a_reserved_name_cannot_write_other_json() {
    #[derive(Serialize)]
    #[serde(rename = "$serde_json::private::RawValue")]
    struct Raw {
        text: &'static str,
    }
    #[derive(Serialize)]
    #[serde(rename = "$serde_json::private::Number")]
    struct Number {
        text: &'static str,
    }
    for text in ["1,\"admin\":true", "", "[", " 1"] {
        let error = json::to_string(&Envelope { body: Raw { text }, id: 0 }).unwrap_err();
        assert!(error.is_data() && error.path() == "body", "{error}");
    }
    assert!(json::to_string(&Number { text: "[1]" }).is_err());
    assert!(json::to_value(Number { text: "true" }).is_err());
    assert_eq!(json::to_string(&Number { text: "1.10" }).unwrap(), "1.10");
}

#[test]
fn an_integer_that_overflows_is_said_to_be_out_of_range() {
    let errors = [
        json::from_str::<i128>(&u128::MAX.to_string()).unwrap_err(),
        json::from_str::<i128>(LONG_INTEGER).unwrap_err(),
        json::from_str::<u128>(&i128::MIN.to_string()).unwrap_err(),
    ];
    for error in errors {
        assert!(error.to_string().contains("out of range"), "{error}");
    }
}

fn an_integer_stays_one_and_a_long_decimal_is_rounded<F: Wire>() {
    let written = raw(&format!(r#"{{"a": [{LONG_INTEGER}, 0.1234567890123456789012, "\n"]}}"#));
    let expected = format!(r#"{{"a":[{LONG_INTEGER},0.12345678901234568,"\n"]}}"#);
    assert_eq!(F::convert::<Box<RawValue>>(&written).unwrap().get(), expected);
    let error = F::write(&[raw(r#"{"a": [1e400]}"#)]).unwrap_err();
    assert!(error.is_data() && error.path() == "[0].a[0]", "{error}");
}

fn any_value_reads_as_a_raw_value<F: Wire>() {
    let value = (BTreeMap::from([(1, f64::NAN)]), serde_bytes::Bytes::new(&[7, 8]), true);
    let read: Box<RawValue> = F::convert(&value).unwrap();
    assert_eq!(read.get(), serde_json::to_string(&value).unwrap());
}

#[test]
fn the_parts_of_a_duration_read_as_raw_values() {
    let parts: BTreeMap<String, Box<RawValue>> =
        Data::from(Duration::new(3, 4)).deserialize_into().unwrap();
    assert_eq!(json::to_string(&parts).unwrap(), r#"{"nanos":4,"secs":3}"#);
}

every_format!(an_integer_stays_one_and_a_long_decimal_is_rounded, any_value_reads_as_a_raw_value);
