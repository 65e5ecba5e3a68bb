//! Merging documents.

use std::collections::BTreeMap;
use std::time::Duration;

use polywire::config::Loader;
use polywire::data::Timestamp;
use polywire::{Data, Format};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::support::*;

#[test]
fn maps_merge_by_key_and_all_else_is_replaced() {
    let loader = json(&[
        r#"{"a": {"x": 1, "y": 2}, "list": [1, 2], "kind": {"x": 1}, "gone": 1}"#,
        r#"{"a": {"z": 4, "y": 3}, "list": [3], "kind": 5, "gone": null}"#,
        r#"{"kind": {"y": 2}}"#,
    ]);
    let expected = r#"{"a":{"x":1,"y":3,"z":4},"list":[3],"kind":{"y":2},"gone":null}"#;
    assert_eq!(loader.get::<Value>().to_string(), expected);
}

#[test]
fn later_layers_win_whatever_their_kind() {
    let loader = Loader::new().defaults(&json!({"a": 1, "b": 1, "c": 1, "d": 1}));
    let loader = loader.set("b", 2).set("c", 2).set("d", 2).vars(&[("APP_C", "3"), ("APP_D", "3")]);
    let loader = loader.document("last.json", r#"{"d": 4}"#);
    assert_eq!(loader.get::<Value>(), json!({"a": 1, "b": 2, "c": 3, "d": 4}));
}

#[test]
fn a_key_matches_across_formats_whatever_its_type() {
    let codes = BTreeMap::from([(80_u16, vec![1]), (443, vec![2])]);
    let loader = Loader::new().defaults(&codes).document("a.json", r#"{"80": [3]}"#);
    assert_eq!(loader.get::<Data>().as_map().unwrap().len(), 2);
    assert_eq!(
        loader.get::<BTreeMap<u16, Vec<u8>>>(),
        BTreeMap::from([(80, vec![3]), (443, vec![2])])
    );
}

#[test]
fn rich_values_survive() {
    let time: Timestamp = "2024-05-01T12:00:00Z".parse().unwrap();
    let mut rich =
        Data::from_iter([("at", Data::Time(time)), ("every", Duration::from_secs(90).into())]);
    let loader = Loader::new().document("a.stom", Format::StructomText.to_vec(&rich).unwrap());
    rich["port"] = 80.into();
    assert_eq!(loader.document("b.json", r#"{"port": 80}"#).get::<Data>(), rich);
}

#[derive(Debug, PartialEq, Deserialize)]
struct Aliased {
    #[serde(alias = "addr", alias = "hostname")]
    host: String,
    port: u16,
}

#[test]
fn layers_may_call_a_field_by_different_aliases() {
    let names = ["host", "addr", "hostname"];
    for lower in names {
        for upper in names {
            let base = json(&[&format!(r#"{{"{lower}": "old", "port": 1}}"#)]);
            let expected = Aliased { host: "new".into(), port: 1 };
            let file = base.clone().document("2.json", format!(r#"{{"{upper}": "new"}}"#));
            assert_eq!(file.get::<Aliased>(), expected, "{lower} then {upper}");
            let variable = base.vars(&[(&format!("APP_{}", upper.to_uppercase()), "new")]);
            assert_eq!(variable.get::<Aliased>(), expected, "{lower} then {upper}");
        }
    }
}

#[test]
fn a_field_twice_in_one_file_is_an_error() {
    for twice in [r#"{"host": "a", "host": "b"}"#, r#"{"addr": "a", "host": "b"}"#] {
        let message = json(&[r#"{"port": 1}"#, twice]).refusal::<Aliased>();
        assert_mentions(&message, &["2.json:1:1: duplicate field `host`"]);
    }
}

#[test]
fn no_layers_give_serdes_defaults() {
    #[derive(Debug, Default, PartialEq, Deserialize)]
    #[serde(default)]
    struct App {
        port: u16,
    }
    assert_eq!(Loader::new().get::<App>(), App::default());
    assert_mentions(
        &Loader::new().refusal::<Aliased>(),
        &["missing field `host`", "No file was found"],
    );
}

#[test]
fn defaults_that_cannot_be_written_fail_the_load() {
    struct Broken;
    impl Serialize for Broken {
        fn serialize<S: serde::Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            Err(serde::ser::Error::custom("no way"))
        }
    }
    assert_eq!(Loader::new().defaults(&Broken).refusal::<Data>(), "the defaults: no way");
}
