//! The reading in which keys are strings and `undefined` is absent.

use std::collections::BTreeMap;

use polywire::error::Cause;
use polywire::{Limits, preszr};
use polywire_derive_tests::{Wire, every_format};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::{Value, json};

type Codes = BTreeMap<String, u8>;

fn an_error_that_a_type_would_swallow_does_not_arise<F: Wire>() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Outer {
        #[serde(flatten)]
        extra: Option<Codes>,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Either {
        Codes(Codes),
        Other(IgnoredAny),
    }
    fn check<F: Wire, T: DeserializeOwned + PartialEq + std::fmt::Debug>(by_default: T) {
        let bytes = F::write(&BTreeMap::from([(404, 1)])).unwrap();
        let expected: T = serde_json::from_str(r#"{"404": 1}"#).unwrap();
        let as_json = F::chosen(Limits::new()).read_as_json(true);
        assert_eq!(as_json.from_slice::<T>(&bytes).unwrap(), expected);
        assert_eq!(as_json.documents::<_, T>(&bytes[..]).next().unwrap().unwrap(), expected);
        assert_eq!(F::read::<T>(&bytes).unwrap(), by_default);
    }
    check::<F, _>(Outer { extra: None });
    check::<F, _>(Either::Other(IgnoredAny));
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Query {
    #[serde(default)]
    page: u32,
}

fn message(properties: &str) -> String {
    format!(r#"[["2",[],{{}},{{}},1],{{{properties}}}]"#)
}

#[test]
fn an_undefined_property_takes_its_default() {
    for (properties, page) in [(r#""page":"-""#, 0), (r#""a":"-", "b" : "-","page":3,"c":"-""#, 3)]
    {
        let text = message(properties);
        assert_eq!(preszr::from_str::<Query>(&text).unwrap(), Query { page });
        let model = preszr::model::Document::from_slice(text.as_bytes()).unwrap();
        assert_eq!(model.deserialize_into::<Query>().unwrap(), Query { page });
    }
    assert!(preszr::from_str::<Query>(&message(r#""page":null"#)).is_err());
    let error = preszr::from_str::<Query>(&message(r#""a":"-","page":true"#)).unwrap_err();
    assert_eq!(error.path(), "page");
    #[derive(Debug, Deserialize)]
    struct Search {
        #[serde(default, rename = "page")]
        _page: u32,
        #[serde(rename = "term")]
        _term: String,
    }
    let error = preszr::from_str::<Search>(&message(r#""page":"-""#)).unwrap_err();
    assert!(matches!(error.reason(), Cause::MissingField("term")), "{error}");
}

#[test]
fn undefined_is_null_unless_the_document_is_read_as_json() {
    let (text, as_json) = (message(r#""page":"-""#), preszr::Options::new().read_as_json(true));
    assert_eq!(preszr::from_str::<Value>(&text).unwrap(), json!({"page": null}));
    assert_eq!(as_json.from_str::<Value>(&text).unwrap(), json!({}));
    assert_eq!(as_json.from_str::<Value>(r#"[["2",[],{},{},1],["-"]]"#).unwrap(), json!([null]));
    let mut driven = preszr::Deserializer::from_str(&text).with_options(as_json);
    assert_eq!(Query::deserialize(&mut driven).unwrap(), Query { page: 0 });
}

every_format!(an_error_that_a_type_would_swallow_does_not_arise);
