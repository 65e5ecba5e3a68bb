//! Layers that keep or change an enum's variant.

use std::collections::BTreeMap;

use polywire::config::Loader;
use serde::Deserialize;

use crate::support::*;

#[derive(Debug, PartialEq, Deserialize)]
enum Retry {
    Never,
    Fixed { delay: u8, tries: Option<u8> },
    DoubleEach { delay: u8, tries: Option<u8> },
}

#[derive(Debug, Deserialize)]
struct App {
    retry: Retry,
}

fn base() -> Loader {
    json(&[r#"{"retry": {"Fixed": {"delay": 1, "tries": 3}}}"#])
}

#[test]
fn the_same_variant_merges() {
    for loader in [
        base().document("2.json", r#"{"retry": {"Fixed": {"delay": 2}}}"#),
        base().vars(&[("APP_RETRY__FIXED__DELAY", "2")]),
        base().vars(&[("APP_RETRY__DELAY", "2")]),
        base().vars(&[("APP_RETRY", "fixed"), ("APP_RETRY__DELAY", "2")]),
    ] {
        assert_eq!(loader.get::<App>().retry, Retry::Fixed { delay: 2, tries: Some(3) });
    }
}

#[test]
fn another_variant_starts_afresh() {
    for loader in [
        base().document("2.json", r#"{"retry": {"DoubleEach": {"delay": 2}}}"#),
        base().vars(&[("APP_RETRY__DOUBLE_EACH__DELAY", "2")]),
        base().vars(&[("APP_RETRY__DELAY", "2"), ("APP_RETRY", "double-each")]),
        base().set("retry", r#"{"DoubleEach": {"delay": 2}}"#),
    ] {
        assert_eq!(loader.get::<App>().retry, Retry::DoubleEach { delay: 2, tries: None });
    }
    assert_eq!(base().vars(&[("APP_RETRY", "NEVER")]).get::<App>().retry, Retry::Never);
}

#[test]
fn a_misspelt_variant_gets_the_nearest() {
    let variable = base().vars(&[("APP_RETRY", "nevr")]).refusal::<App>();
    assert_mentions(&variable, &["APP_RETRY: unknown variant `nevr`", "did you mean `Never`?"]);
    let file = base().document("2.json", r#"{"retry": {"Fixd": {}}}"#).refusal::<App>();
    assert_mentions(&file, &["2.json:1:12: unknown variant `Fixd`", "did you mean `Fixed`?"]);
}

#[test]
fn a_field_given_to_a_unit_variant_is_unused() {
    let loader = json(&[r#"{"retry": "Never"}"#]).vars(&[("APP_RETRY__DELAY", "2")]);
    let (app, report) = loader.load_with_report::<App>().unwrap();
    assert_eq!(app.retry, Retry::Never);
    assert_eq!(report.unused()[0].to_string(), "APP_RETRY__DELAY: unused key `retry.delay`");
}

#[test]
fn a_variable_adds_a_key_that_is_a_variant() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
    enum Region {
        EuWest,
    }
    assert_eq!(vars(&[("APP_EU_WEST", "1")]).get::<BTreeMap<Region, u8>>()[&Region::EuWest], 1);
}

#[test]
fn a_class_wins_over_its_one_property() {
    use polywire::pkl::model::{Document, Object, TypeName};

    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "snake_case")]
    enum Source {
        Url { url: String },
    }
    let mut object = Object::new(TypeName::new("app#Url", "file:///app.pkl"));
    object.set_property("url", "x");
    let loader = Loader::new().document("a.pklb", Document::new(object).to_vec().unwrap());
    assert_eq!(loader.get::<Source>(), Source::Url { url: "x".into() });
}
