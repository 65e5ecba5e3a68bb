//! Flags, layers with nothing in them, and the options on unknown keys and nulls.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::time::Duration;

use polywire::config::{Loader, Origin};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::support::*;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
struct App {
    workers: u8,
    spare_workers: u8,
    bind: IpAddr,
    name: String,
    timeout: Duration,
    mode: Mode,
    tls: Option<Tls>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Mode {
    Fast,
    Safe,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Tls {
    port: u16,
}

#[derive(Debug, Deserialize)]
struct Flat {
    #[serde(flatten)]
    app: App,
}

fn base() -> Loader {
    json(&[
        r#"{"workers": 4, "spareWorkers": 1, "bind": "::1", "name": "a", "timeout": "5s", "mode": "Fast"}"#,
    ])
}

#[test]
fn an_empty_variable_that_its_type_cannot_take_changes_nothing() {
    let names = ["WORKERS", "SPARE_WORKERS", "BIND", "NAME", "TIMEOUT", "MODE", "TLS__PORT"];
    let loader = base().env_from("APP", names.map(|name| (format!("APP_{name}"), "")));
    let expected = App { name: String::new(), ..base().get() };
    let (app, report) = loader.load_with_report::<App>().unwrap();
    assert_eq!((&app, report.unused()), (&expected, &[][..]));
    assert_eq!(report.origin("workers").unwrap().to_string(), "1.json:1:13");
    assert_eq!(loader.get::<Flat>().app, expected);
    assert_mentions(&base().set("workers", "").refusal::<App>(), &["expected u8"]);
}

#[test]
fn an_empty_variable_changes_nothing_in_an_untagged_enum() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Pool {
        Sized { size: u8 },
    }
    assert_eq!(
        json(&[r#"{"size": 2}"#]).vars(&[("APP_SIZE", "")]).get::<Pool>(),
        Pool::Sized { size: 2 }
    );
}

#[test]
fn an_optional_file_with_no_value_changes_nothing() {
    let folder = Folder::new();
    let comments = "// a\n/* b\n c */\n# d";
    for name in ["a.json", "a.stom", "a.pkl", "a.toml", "a.yaml", "a"] {
        for content in
            [vec![Vec::new(), b" \n".to_vec(), comments.into()], encodings(comments)].concat()
        {
            let path = folder.write(name, content);
            assert_eq!(json(&["[1]"]).optional_file(path).get::<Vec<u8>>(), [1], "{name}");
        }
    }
    assert_eq!(json(&["1"]).optional_file(folder.write("a.kpv2", "")).get::<u8>(), 1);
    // In pkl-binary this byte is a number.
    assert_eq!(json(&["1"]).optional_file(folder.write("a.pklb", "#")).get::<u8>(), b'#');
    assert!(json(&["1"]).optional_file(folder.write("a.stom", "/* open")).load::<u8>().is_err());
}

#[test]
fn flags_that_are_none_change_nothing() {
    #[derive(Default, Serialize)]
    struct Flags {
        workers: Option<i32>,
        spare_workers: Option<u8>,
        timeout: Option<Duration>,
        mode: Option<Mode>,
        tls: BTreeMap<&'static str, Option<u16>>,
    }
    let none = || Flags { tls: BTreeMap::from([("port", None)]), ..Flags::default() };
    assert_eq!(base().overrides("flags", &none()).get::<App>(), base().get());

    let timeout = Duration::from_millis(10);
    let flags =
        Flags { spare_workers: Some(2), timeout: Some(timeout), mode: Some(Mode::Safe), ..none() };
    let expected = App { spare_workers: 2, timeout, mode: Mode::Safe, ..base().get() };
    let loader = base().overrides("flags", &flags);
    assert_eq!(loader.get::<Flat>().app, expected);
    let (app, report) = loader.load_with_report::<App>().unwrap();
    assert_eq!(
        (app, report.origin("spareWorkers")),
        (expected, Some(Origin::Overrides("flags".into())))
    );

    let refused =
        base().overrides("flags", &Flags { workers: Some(-1), ..none() }).refusal::<App>();
    assert_eq!(refused, "flags: invalid value: integer `-1`, expected u8 at workers");
}

#[test]
fn unknown_variables_can_be_ignored() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "type", deny_unknown_fields)]
    enum Tagged {
        Tls { port: u16 },
    }
    let variables =
        [("APP_SERVICE_HOST", "10.0.0.1"), ("APP_PORT", "2"), ("APP_X__Y", "1"), ("APP_X__Z", "1")];
    assert_mentions(&vars(&variables).refusal::<Tls>(), &["APP_SERVICE_HOST: unknown field"]);
    let loader = vars(&variables).ignore_unknown_variables(true).deny_unused(true);
    assert_eq!(loader.get::<Tls>(), Tls { port: 2 });
    assert_eq!(loader.clone().set("type", "Tls").get::<Tagged>(), Tagged::Tls { port: 2 });
    assert_mentions(
        &loader.document("a.json", r#"{"prot": 1}"#).refusal::<Tls>(),
        &["a.json:1:2: unknown field"],
    );

    let lenient = base().vars(&variables).ignore_unknown_variables(true);
    assert_eq!(lenient.load_with_report::<App>().unwrap().1.unused(), []);
}

#[test]
fn unused_keys_can_be_denied() {
    assert_eq!(base().deny_unused(true).get::<App>().workers, 4);
    let loader = base().document("2.json", r#"{"wokers": 7}"#).vars(&[("APP_COLOR", "red")]);
    let expected = r#"2.json:1:2: unused key (did you mean `workers`?) at wokers
  |
1 | {"wokers": ***}
  |  ^
APP_COLOR: unused key `color`"#;
    assert_eq!(loader.deny_unused(true).refusal::<App>(), expected);
}

#[test]
fn a_pkl_null_can_clear_a_setting() {
    let base = json(&[r#"{"queues": {"audit": {"deadLetter": "lost"}}}"#]);
    let loader = base.file(vectors().join("service_worker.bin"));
    let letter = |loader: Loader| loader.get::<Value>()["queues"]["audit"]["deadLetter"].clone();
    assert_eq!(letter(loader.clone()), json!("lost"));
    assert_eq!(letter(loader.null_clears(true)), Value::Null);
}
