//! Pkl's classes, nulls and rich values through the merge, from pkl's real output.

use std::collections::BTreeMap;
use std::fs;
use std::time::Duration;

use polywire::config::Loader;
use polywire::{Data, pkl};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::support::*;

#[derive(Debug, PartialEq, Deserialize)]
enum Backoff {
    Constant { delay: Duration },
    Exponential { initial: Duration, factor: f64, max: Duration },
    NoRetry,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Queue {
    visibility_timeout: Duration,
    max_message_size: u64,
    backoff: Backoff,
    #[serde(default)]
    dead_letter: String,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Worker<Q = Queue> {
    partitions: Vec<u8>,
    exit_codes: BTreeMap<u8, String>,
    queues: BTreeMap<String, Q>,
}

fn worker() -> Loader {
    vector("service_worker")
}

#[test]
fn one_file_loads_as_it_decodes() {
    fn check<T: serde::de::DeserializeOwned + std::fmt::Debug>(name: &str, bytes: &[u8]) {
        let shown =
            |read: polywire::Result<T>| format!("{:?}", read.map_err(|error| error.path().clone()));
        let loaded = Loader::new().document("a.pklb", bytes).load();
        assert_eq!(shown(loaded), shown(pkl::from_slice(bytes)), "{name}");
    }
    let paths = fs::read_dir(vectors()).unwrap().map(|entry| entry.unwrap().path());
    let documents: Vec<_> = paths.filter(|path| path.extension().unwrap() == "bin").collect();
    assert!(documents.len() > 25);
    for path in documents.iter().filter(|path| !path.ends_with("malformed_dynamic_local.bin")) {
        let (name, bytes) = (path.display().to_string(), fs::read(path).unwrap());
        check::<Data>(&name, &bytes);
        check::<Value>(&name, &bytes);
        check::<pkl::model::Value>(&name, &bytes);
    }
}

#[test]
fn overrides_reach_into_classes_and_rich_values() {
    let worker: Worker = worker()
        .vars(&[
            ("APP_QUEUES__EMAIL__BACKOFF__MAX", "1h"),
            ("APP_QUEUES__EMAIL__MAX_MESSAGE_SIZE", "1.5mb"),
            ("APP_EXIT_CODES__75", "later"),
        ])
        .get();
    let (initial, max) = (Duration::from_millis(250), Duration::from_secs(3600));
    assert_eq!(worker.queues["email"].backoff, Backoff::Exponential { initial, factor: 2.0, max });
    assert_eq!(worker.queues["email"].max_message_size, 1_500_000);
    assert_eq!(worker.queues["audit"].max_message_size, 256 << 10);
    assert_eq!(worker.exit_codes, BTreeMap::from([(0, "done".into()), (75, "later".into())]));
    assert_eq!(worker.partitions, Vec::from_iter(0..12));
}

#[test]
fn json_merges_into_a_class_or_replaces_it() {
    let local = json!({"queues": {
        "reports": {"backoff": {"delay": "7s"}},
        "email": {"backoff": "NoRetry"},
        "audit": {"backoff": {"Constant": {"delay": "1s"}}},
    }});
    let queues = worker().document("local.json", local.to_string()).get::<Worker>().queues;
    assert_eq!(queues["reports"].backoff, Backoff::Constant { delay: Duration::from_secs(7) });
    assert_eq!(queues["email"].backoff, Backoff::NoRetry);
    assert_eq!(queues["audit"].backoff, Backoff::Constant { delay: Duration::from_secs(1) });
}

#[test]
fn a_null_property_leaves_the_default_or_the_earlier_layer() {
    assert_eq!(worker().get::<Worker>().queues["audit"].dead_letter, "");
    let base = json(&[r#"{"queues": {"audit": {"deadLetter": "lost"}}}"#]);
    let loader = base.file(vectors().join("service_worker.bin"));
    assert_eq!(loader.get::<Worker>().queues["audit"].dead_letter, "lost");
}

#[test]
fn a_null_property_leaves_the_default_under_flatten() {
    fn fallback() -> Option<String> {
        Some("fallback".into())
    }
    #[derive(Deserialize)]
    struct Flat<T> {
        #[serde(flatten)]
        inner: T,
    }
    #[derive(Deserialize)]
    struct Optional {
        #[serde(rename = "deadLetter", default = "fallback")]
        name: Option<String>,
    }
    #[derive(Deserialize)]
    struct Plain {
        #[serde(rename = "deadLetter", default)]
        name: String,
    }
    assert_eq!(worker().get::<Worker<Flat<Optional>>>().queues["audit"].inner.name, fallback());
    assert_eq!(worker().get::<Worker<Flat<Plain>>>().queues["audit"].inner.name, "");
    assert_eq!(worker().get::<Flat<Worker<Plain>>>().inner.queues["audit"].name, "");
}

#[test]
fn a_field_without_a_default_is_shown_the_null() {
    #[derive(Debug, Deserialize)]
    struct Required<T> {
        #[serde(rename = "deadLetter")]
        name: T,
    }
    assert_eq!(worker().get::<Worker<Required<Value>>>().queues["audit"].name, Value::Null);
    let message = worker().refusal::<Worker<Required<String>>>();
    assert_mentions(
        &message,
        &["service_worker.bin: invalid type: null, expected a string at queues.reports.deadLetter"],
    );
}

#[test]
fn an_empty_dynamic_is_a_list_or_a_map() {
    #[derive(Deserialize)]
    struct Empties<T> {
        dynamic: T,
    }
    let over = |lower: Value| {
        Loader::new().defaults(&json!({"dynamic": lower})).file(vectors().join("empties.bin"))
    };
    assert_eq!(over(json!([1])).get::<Empties<Vec<u8>>>().dynamic, [0; 0]);
    assert_eq!(over(json!([1])).get::<Empties<Value>>().dynamic, json!([]));
    assert_eq!(over(json!({"a": 1})).get::<Empties<Value>>().dynamic, json!({"a": 1}));
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        inner: Empties<Vec<u8>>,
    }
    assert!(vector("empties").get::<Flat>().inner.dynamic.is_empty());
    assert_eq!(vector("empties").set("dynamic[0]", 5).get::<Empties<Vec<u8>>>().dynamic, [5]);
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC"]
fn another_class_replaces_a_variant_and_modules_merge() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Shape {
        Circle { label: Option<String> },
        Square { label: Option<String> },
    }
    let folder = Folder::new();
    let classes = "class Circle { label: String? }\nclass Square { label: String? }";
    let base = format!("{classes}\nkept = new Circle {{ label = \"a\" }}\nchanged = kept");
    let local = format!("{classes}\nkept = new Circle {{}}\nchanged = new Square {{}}");
    let loader = pkl_file(&current_pkl(), folder.write("base.pkl", base))
        .file(folder.write("local.pkl", local));

    let shapes: BTreeMap<String, Shape> = loader.get();
    assert_eq!(shapes["kept"], Shape::Circle { label: Some("a".into()) });
    assert_eq!(shapes["changed"], Shape::Square { label: None });
    assert_eq!(loader.get::<Value>(), json!({"kept": {"label": "a"}, "changed": {"label": null}}));
}
