//! Layers that keep or change an enum's variant.

use std::collections::BTreeMap;

use polywire::config::Loader;
use serde::{Deserialize, Serialize};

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

macro_rules! store {
    ($name:ident, $($attribute:tt)*) => {
        #[derive(Debug, PartialEq, Serialize, Deserialize)]
        #[serde($($attribute)*)]
        enum $name {
            Disk { dir: String, limit: Option<u8> },
            Bucket { bucket: String, limit: Option<u8> },
        }
    };
}
store!(Tagged, tag = "type");
store!(Strict, tag = "type", deny_unknown_fields);
store!(Adjacent, tag = "type", content = "with", deny_unknown_fields);
store!(Untagged, untagged);

#[derive(Debug, Serialize, Deserialize)]
struct Stored<T> {
    store: T,
}

const DISK: &str = r#"{"store": {"type": "Disk", "dir": "/a", "limit": 5}}"#;
const BUCKET: &str = r#"{"store": {"bucket": "b", "type": "Bucket"}}"#;

#[test]
fn a_file_that_changes_a_tag_starts_afresh() {
    let loader = json(&[DISK, BUCKET]);
    assert_eq!(
        loader.get::<Stored<Tagged>>().store,
        Tagged::Bucket { bucket: "b".into(), limit: None }
    );
    assert_eq!(
        loader.get::<Stored<Strict>>().store,
        Strict::Bucket { bucket: "b".into(), limit: None }
    );

    let disk = Stored { store: Adjacent::Disk { dir: "/a".into(), limit: Some(5) } };
    for bucket in [
        r#"{"type": "Bucket", "with": {"bucket": "b"}}"#,
        r#"{"with": {"bucket": "b"}, "type": "Bucket"}"#,
    ] {
        let loader =
            Loader::new().defaults(&disk).document("a.json", format!(r#"{{"store": {bucket}}}"#));
        assert_eq!(
            loader.get::<Stored<Adjacent>>().store,
            Adjacent::Bucket { bucket: "b".into(), limit: None }
        );
    }

    let flags = Stored { store: Tagged::Bucket { bucket: "b".into(), limit: None } };
    assert_eq!(json(&[DISK]).overrides("flags", &flags).get::<Stored<Tagged>>().store, flags.store);
}

#[test]
fn the_same_tag_and_a_variable_merge() {
    let kept = Tagged::Bucket { bucket: "b".into(), limit: Some(5) };
    let by_variable =
        json(&[DISK]).vars(&[("APP_STORE__TYPE", "bucket"), ("APP_STORE__BUCKET", "b")]);
    assert_eq!(by_variable.get::<Stored<Tagged>>().store, kept);
    assert_eq!(by_variable.document("2.json", BUCKET).get::<Stored<Tagged>>().store, kept);
    let after = json(&[DISK, BUCKET, r#"{"store": {"type": "Bucket", "limit": 5}}"#]);
    assert_eq!(after.get::<Stored<Tagged>>().store, kept);
}

#[test]
fn a_field_that_is_an_enum_is_no_tag() {
    #[derive(Deserialize)]
    struct Rule {
        retry: Retry,
        limit: u8,
    }
    let fixed = r#"{"retry": {"Fixed": {"delay": 1}}, "limit": 5}"#;
    let Rule { retry, limit } = json(&[fixed, r#"{"retry": "Never"}"#]).get();
    assert_eq!((retry, limit), (Retry::Never, 5));
}

#[test]
fn replace_keeps_a_value_from_merging() {
    let loader = json(&[DISK, BUCKET]).replace("store");
    assert_eq!(
        loader.get::<Stored<Untagged>>().store,
        Untagged::Bucket { bucket: "b".into(), limit: None }
    );

    let maps = json(&[r#"{"store": {"a": 1}}"#, r#"{"store": {"b": 2}}"#, "{}"]).replace("store");
    let keys = |loader: Loader| {
        Vec::from_iter(loader.get::<Stored<BTreeMap<String, u8>>>().store.into_keys())
    };
    assert_eq!(keys(maps.clone().vars(&[("APP_STORE__C", "3")])), ["b", "c"]);
    assert_eq!(keys(maps.clone().vars(&[("APP_STORE", r#"{"c": 3}"#)])), ["c"]);
    assert_eq!(
        keys(maps.clone().overrides("flags", &Stored { store: BTreeMap::from([("d", 4)]) })),
        ["d"]
    );
    assert_mentions(
        &maps.replace("a..b").refusal::<Stored<Untagged>>(),
        &[r#"replace("a..b"): invalid key path"#],
    );
}

#[test]
fn a_changed_tag_is_found_inside_serdes_buffer() {
    #[derive(Debug, Default, Deserialize)]
    #[serde(default)]
    struct Inner<T> {
        name: String,
        kept: u8,
        stores: BTreeMap<String, Stored<T>>,
    }
    #[derive(Debug, Deserialize)]
    #[serde(tag = "kind", bound = "T: Deserialize<'de> + Default")]
    enum Outer<T> {
        Only { inner: Inner<T> },
    }
    fn check<T: serde::de::DeserializeOwned + Default + PartialEq + std::fmt::Debug>(expected: T) {
        let layer = |own: &str, store: &str| {
            format!(
                r#"{{"kind": "Only", "inner": {{{own}, "stores": {{"a": {store}, "b": {store}}}}}}}"#
            )
        };
        let layers = [layer(r#""name": "x", "kept": 1"#, DISK), layer(r#""name": "y""#, BUCKET)];
        let Outer::<T>::Only { inner } = json(&[&layers[0], &layers[1]]).get();
        assert_eq!((&*inner.name, inner.kept), ("y", 1));
        assert_eq!([&inner.stores["a"].store, &inner.stores["b"].store], [&expected; 2]);
    }
    check(Some(Tagged::Bucket { bucket: "b".into(), limit: None }));
    check(Some(Strict::Bucket { bucket: "b".into(), limit: None }));

    let dynamic: serde_json::Value = json(&[DISK, BUCKET]).get();
    assert_eq!(dynamic["store"]["limit"], 5);
}

#[test]
fn flags_that_change_a_tag_all_count_whatever_their_order() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "type")]
    enum Sink {
        File { limit: Option<u8> },
        Queue { name: Option<String>, limit: Option<u8> },
    }
    #[derive(serde::Serialize)]
    struct Flags {
        name: &'static str,
        r#type: &'static str,
    }
    let flags = Flags { name: "a", r#type: "Queue" };
    let loader = json(&[r#"{"type": "File", "limit": 5}"#]).overrides("flags", &flags);
    assert_eq!(loader.get::<Sink>(), Sink::Queue { name: Some("a".into()), limit: None });
}
