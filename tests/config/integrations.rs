//! A loader as a layer in figment and config-rs.
#![cfg(any(feature = "figment", feature = "config-rs"))]

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Deserialize;

use crate::support::*;

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Worker {
    shutdown_grace: Duration,
    memory_limit: u64,
    queues: BTreeMap<String, Queue>,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Queue {
    concurrency: u16,
    #[serde(default)]
    dead_letter: String,
}

/// The library has set `queues.audit.concurrency` on top of the file.
fn check(worker: &Worker) {
    assert_eq!((worker.shutdown_grace, worker.memory_limit), (Duration::from_secs(90), 2 << 30));
    assert_eq!((worker.queues["email"].concurrency, worker.queues["audit"].concurrency), (8, 3));
    assert_eq!(worker.queues["audit"].dead_letter, "");
}

#[cfg(feature = "figment")]
#[test]
fn figment_merges_a_loader() {
    let figment =
        figment::Figment::from(vector("service_worker")).merge(("queues.audit.concurrency", 3));
    check(&figment.extract().unwrap());
    assert_mentions(
        &figment.extract_inner::<bool>("regions").unwrap_err().to_string(),
        &["service_worker.bin"],
    );

    let broken = figment::Figment::from(json(&["{"])).extract::<Worker>();
    assert_mentions(&broken.unwrap_err().to_string(), &["1.json:1:2"]);
}

#[cfg(feature = "config-rs")]
#[test]
fn config_rs_merges_a_loader() {
    let builder = config::Config::builder().add_source(vector("service_worker"));
    let settings = builder.set_override("queues.audit.concurrency", 3).unwrap().build().unwrap();
    assert_mentions(
        &settings.get::<bool>("regions").unwrap_err().to_string(),
        &["service_worker.bin"],
    );
    check(&settings.try_deserialize().unwrap());

    let broken = config::Config::builder().add_source(json(&["{"])).build();
    assert_mentions(&broken.unwrap_err().to_string(), &["1.json:1:2"]);
}

#[cfg(feature = "config-rs")]
#[test]
fn config_rs_gets_integers_of_every_width() {
    let text = format!(r#"{{"a": [{}], "b": {}, "c": -1}}"#, u64::MAX, i128::MIN);
    let settings = config::Config::builder().add_source(json(&[&text])).build().unwrap();
    assert_eq!(settings.get::<u64>("a[0]").unwrap(), u64::MAX);
    assert_eq!(settings.get::<config::Value>("c").unwrap().into_int().unwrap(), -1);
    let table = config::Source::collect(&settings).unwrap();
    assert_eq!(table["b"].clone().into_int128().unwrap(), i128::MIN);
}
