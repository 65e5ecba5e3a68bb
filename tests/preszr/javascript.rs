//! Values that must arrive in JavaScript, and come back from it, as the same type whatever they hold.

use std::collections::{BTreeMap, HashMap};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use polywire::data::Integer;
use polywire::preszr::model::{Content, Document};
use polywire::preszr::{self, Options};
use polywire::{Data, with};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::support::message;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Millis(#[serde(with = "with::time_millis")] SystemTime);

#[test]
fn time_millis_is_a_date_where_time_is_a_string() {
    #[derive(Serialize)]
    struct Exact(#[serde(with = "with::time")] SystemTime);

    let (step, millisecond) = (Duration::from_micros(1500), Duration::from_millis(1));
    assert_eq!(
        preszr::to_string(&Exact(UNIX_EPOCH + step)).unwrap(),
        message("", r#""1970-01-01T00:00:00.001500Z""#)
    );
    for (time, cell, read) in [
        (UNIX_EPOCH + step, "1", UNIX_EPOCH + millisecond),
        (UNIX_EPOCH - step, "-2", UNIX_EPOCH - 2 * millisecond),
    ] {
        let text = preszr::to_string(&Millis(time)).unwrap();
        assert_eq!(text, message(r#""1":11"#, cell));
        assert_eq!(preszr::from_str::<Millis>(&text).unwrap(), Millis(read));
    }
    let last = UNIX_EPOCH + Duration::from_millis(8_640_000_000_000_000);
    assert_eq!(preszr::to_string(&Millis(last)).unwrap(), message(r#""1":11"#, "8640000000000000"));
    let error = preszr::to_string(&Millis(last + millisecond)).unwrap_err();
    assert!(error.to_string().contains("out of range"), "{error}");
}

#[test]
fn an_adapter_reaches_the_values_of_a_map() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Seen<'a> {
        #[serde(with = "with::time_millis", borrow)]
        first: BTreeMap<&'a str, SystemTime>,
        #[serde(with = "with::time")]
        all: HashMap<u8, Vec<Option<SystemTime>>>,
    }
    let seen =
        Seen { first: [("a", UNIX_EPOCH)].into(), all: [(1, vec![Some(UNIX_EPOCH), None])].into() };
    let text = preszr::to_string(&seen).unwrap();
    let cells = r#"{"first":"2","all":"4"},{"a":"3"},0,[[1,"5"]],["6",null],0"#;
    assert_eq!(text, message(r#""3":11,"4":4,"6":11"#, cells));
    assert_eq!(preszr::from_str::<Seen>(&text).unwrap(), seen);
}

#[cfg(feature = "chrono")]
#[test]
fn a_time_with_an_offset_is_a_date_of_the_same_instant() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Local(#[serde(with = "with::time_millis")] chrono::DateTime<chrono::FixedOffset>);

    let local = Local("1970-01-01T02:00:01+02:00".parse().unwrap());
    let text = preszr::to_string(&local).unwrap();
    assert_eq!(text, message(r#""1":11"#, "1000"));
    assert_eq!(preszr::from_str::<Local>(&text).unwrap(), local);
}

#[test]
fn a_number_past_the_safe_integers_stays_a_double_in_data() {
    for (written, again) in [
        ("1152921504606847000", "1152921504606847000.0"),
        ("-9007199254740992", "-9007199254740992.0"),
        ("18000000000000000000", "18000000000000000000.0"),
        ("9007199254740991", "9007199254740991"),
        (r#""B1152921504606847000""#, r#""B1152921504606847000""#),
    ] {
        let [text, expected] =
            [written, again].map(|slot| message("", &format!(r#"{{"n":{slot}}}"#)));
        assert_eq!(preszr::to_string(&preszr::from_str::<Data>(&text).unwrap()).unwrap(), expected);
    }
}

#[test]
fn such_a_number_is_still_an_integer_to_a_type_that_asks_for_one() {
    let (text, number) = (message("", r#"{"n":1152921504606847000}"#), 1_152_921_504_606_847_000);
    assert_eq!(preszr::from_str::<BTreeMap<String, u64>>(&text).unwrap()["n"], number);
    assert_eq!(preszr::from_str::<BTreeMap<String, Integer>>(&text).unwrap()["n"], number.into());
    #[cfg(feature = "config")]
    {
        let loader = polywire::config::Loader::new().document("a.preszr", text);
        assert_eq!(loader.load::<BTreeMap<String, u64>>().unwrap()["n"], number);
    }
}

#[test]
fn an_overridden_built_in_reads_as_far_as_it_can() {
    #[derive(Deserialize)]
    struct Count {
        n: u8,
    }
    let iso = "1970-01-01T00:00:00.000Z";
    for (index, payload, at) in [
        (11, format!("{iso:?}"), Some(json!(iso))),
        (11, r#"{"seconds":5}"#.to_owned(), Some(json!({"seconds": 5}))),
        (4, r#"{"a":1}"#.to_owned(), Some(json!({"a": 1}))),
        (70, r#""x => x""#.to_owned(), Some(json!("x => x"))),
        (11, r#"{"zone":"UTC"}"#.to_owned(), None),
        (11, r#""1""#.to_owned(), None),
    ] {
        let text = message(&format!(r#""2":{index}"#), &format!(r#"{{"at":"2","n":1}},{payload}"#));
        assert_eq!(preszr::from_str::<Count>(&text).unwrap().n, 1);
        match preszr::from_str::<Value>(&text) {
            Ok(value) => assert_eq!(Some(&value["at"]), at.as_ref()),
            Err(error) => {
                assert!(
                    at.is_none() && error.to_string().contains("`Date` has a custom payload"),
                    "{error}"
                );
            }
        }

        let document = Document::from_slice(text.as_bytes()).unwrap();
        let (_, node) = document.nodes().last().unwrap();
        assert!(matches!(node.content, Content::Overridden { index: kept, .. } if kept == index));
        assert_eq!(document.to_vec().unwrap(), text.as_bytes());
        assert_eq!(document.deserialize_into::<Count>().unwrap().n, 1);
        assert!(preszr::inspect(text.as_bytes(), &Options::new()).error.is_none());
    }
    let date = message(r#""1":11"#, &format!("{iso:?}"));
    assert_eq!(preszr::from_str::<Millis>(&date).unwrap(), Millis(UNIX_EPOCH));
}
