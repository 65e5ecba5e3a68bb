//! Overrides under `flatten`, `tag` and `untagged`, where serde hides the type.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::time::Duration;

use polywire::config::Loader;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::support::*;

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Inner {
    pin_code: String,
    port: u16,
    ratio: f64,
    verbose: bool,
    read_timeout: Duration,
    hosts: Vec<String>,
    max_body: Option<u32>,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Flat {
    log_file: Option<String>,
    #[serde(flatten)]
    inner: Inner,
}

const ALL: [(&str, &str); 8] = [
    ("APP_LOG_FILE", "1"),
    ("APP_PIN_CODE", "80"),
    ("APP_PORT", "80"),
    ("APP_RATIO", "1.50"),
    ("APP_VERBOSE", "yes"),
    ("APP_READ_TIMEOUT", "1500ms"),
    ("APP_HOSTS", "a,7"),
    ("APP_MAX_BODY", "007"),
];

fn expected() -> Flat {
    let inner = Inner {
        pin_code: "80".into(),
        port: 80,
        ratio: 1.5,
        verbose: true,
        read_timeout: Duration::from_millis(1500),
        hosts: vec!["a".into(), "7".into()],
        max_body: Some(7),
    };
    Flat { log_file: Some("1".into()), inner }
}

#[test]
fn an_override_takes_the_type_of_what_it_replaces() {
    let loader = json(&[
        r#"{"text": "x", "int": 1, "float": 0.5, "flag": false, "texts": ["x"], "ints": [1]}"#,
    ]);
    let loader = ["text", "int", "float", "flag", "texts", "ints"]
        .iter()
        .fold(loader, |loader, key| loader.set(*key, 1));
    let expected =
        json!({"text": "1", "int": 1, "float": 1.0, "flag": true, "texts": ["1"], "ints": [1]});
    assert_eq!(loader.get::<Value>(), expected);
}

#[test]
fn with_nothing_to_go_by_text_is_typed_only_if_that_loses_nothing() {
    let loader = vars(&[
        ("APP_A", "80"),
        ("APP_B", "007"),
        ("APP_C", "1.10"),
        ("APP_D", "true"),
        ("APP_E", "a,b"),
        ("APP_F", "no"),
    ]);
    assert_eq!(
        loader.get::<Value>(),
        json!({"a": 80, "b": "007", "c": "1.10", "d": true, "e": "a,b", "f": "no"})
    );
}

#[test]
fn flattened_fields_are_reached_over_defaults() {
    assert_eq!(Loader::new().defaults(&Flat::default()).vars(&ALL).get::<Flat>(), expected());
}

#[test]
fn flattened_fields_are_reached_with_no_other_layer() {
    assert_eq!(vars(&ALL).get::<Flat>(), expected());
}

#[test]
fn a_bad_flattened_value_is_traced_to_its_variable_or_line() {
    let message = vars(&ALL).vars(&[("APP_PORT", "http")]).refusal::<Flat>();
    assert_eq!(message, r#"APP_PORT: invalid type: string "http", expected u16 at port"#);

    let loader = Loader::new().defaults(&Flat::default()).document("a.json", "{\n\"port\": -1}");
    assert_mentions(
        &loader.refusal::<Flat>(),
        &["a.json:2:9: invalid value: integer `-1`, expected u16 at port"],
    );
}

#[test]
fn an_override_that_no_flattened_field_takes_is_unused() {
    let (_, report) =
        vars(&ALL).vars(&[("APP_NO_SUCH__KEY", "1")]).load_with_report::<Flat>().unwrap();
    let unused: Vec<_> = report.unused().iter().map(ToString::to_string).collect();
    assert_eq!(unused, ["APP_NO_SUCH__KEY: unused key `no_such`"]);
}

#[test]
fn a_flattened_map_takes_the_rest() {
    #[derive(Deserialize)]
    struct Open {
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    let variables = (0..40).map(|index| (format!("APP_KEY_{index}"), (index % 3).to_string()));
    let (open, report) =
        Loader::new().env_from("APP", variables).load_with_report::<Open>().unwrap();
    assert_eq!((open.rest.len(), open.rest["key_4"].as_str()), (40, "1"));
    assert_eq!(report.unused(), []);
}

#[test]
fn an_internal_tag_can_be_changed() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "type", rename_all = "lowercase")]
    enum Store {
        Disk { path: String },
        Redis { port: u16, password: String },
    }
    let loader = json(&[r#"{"type": "disk", "path": "/a"}"#]);
    let loader =
        loader.vars(&[("APP_TYPE", "redis"), ("APP_PORT", "6379"), ("APP_PASSWORD", "1234")]);
    assert_eq!(loader.get::<Store>(), Store::Redis { port: 6379, password: "1234".into() });
}

#[test]
fn an_untagged_enum_takes_the_reading_that_fits() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Target {
        Port(u16),
        Name(String),
        Login { user: String, pin: String },
    }
    let loader = json(&[r#"{"a": 80}"#]);
    let loader = loader.vars(&[
        ("APP_A", "https"),
        ("APP_B", "81"),
        ("APP_C__USER", "1"),
        ("APP_C__PIN", "2"),
    ]);
    let targets: Vec<_> = loader.get::<BTreeMap<String, Target>>().into_values().collect();
    let login = Target::Login { user: "1".into(), pin: "2".into() };
    assert_eq!(targets, [Target::Name("https".into()), Target::Port(81), login]);
}

#[test]
fn a_flattened_enum_field_changes_its_variant() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Retry {
        Fixed { delay: u8 },
        Doubling { start: u8 },
    }
    #[derive(Deserialize)]
    struct Outer {
        #[serde(flatten)]
        inner: BTreeMap<String, Retry>,
    }
    let base = json(&[r#"{"retry": {"Fixed": {"delay": 1}}}"#]);
    let loader = base.document("2.json", r#"{"retry": {"Doubling": {"start": 2}}}"#);
    assert_eq!(loader.get::<Outer>().inner["retry"], Retry::Doubling { start: 2 });
}

#[derive(Debug, PartialEq, Deserialize)]
enum Level {
    WarnOnly,
    AtLeast(u8),
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(
    tag = "type",
    rename_all = "lowercase",
    rename_all_fields = "camelCase",
    deny_unknown_fields
)]
enum Sink {
    Udp { to: IpAddr, log_level: Option<Level>, every: Option<Duration>, label: Option<String> },
}

#[test]
fn names_match_in_any_spelling() {
    let level = |name, text| {
        let loader = vars(&[("APP_TYPE", "UDP"), ("APP_TO", "::1"), (name, text)]);
        loader.load().map(|Sink::Udp { log_level, .. }| log_level.unwrap())
    };
    assert_eq!(level("APP_LOG_LEVEL", "warn_only").unwrap(), Level::WarnOnly);
    assert_eq!(level("APP_LOG_LEVEL__AT_LEAST", "3").unwrap(), Level::AtLeast(3));
    assert_mentions(
        &level("APP_LOG_LEVEL", "loud").unwrap_err().to_string(),
        &["APP_LOG_LEVEL: unknown variant `loud`", "at logLevel"],
    );
}

#[test]
fn a_string_in_a_file_fills_a_duration() {
    let Sink::Udp { every, label, .. } =
        json(&[r#"{"type": "udp", "to": "::1", "label": "5s", "every": "5s"}"#]).get();
    assert_eq!((every, label.as_deref()), (Some(Duration::from_secs(5)), Some("5s")));
}

#[test]
fn an_error_that_quotes_no_value_is_traced_too() {
    let loader = json(&[r#"{"to": "::1", "label": "x", "type": "udp"}"#]);
    assert_eq!(
        loader.clone().vars(&[("APP_TO", "nowhere")]).refusal::<Sink>(),
        "APP_TO: invalid IP address syntax at to"
    );
    assert_mentions(
        &loader.document("2.json", r#"{"every": "x"}"#).refusal::<Sink>(),
        &["2.json:1:11: ", "at every"],
    );
}

#[test]
fn equal_texts_each_take_the_type_of_their_own_field() {
    let ones = ALL.map(|(name, text)| (name, if text == "1500ms" { text } else { "1" }));
    let Flat { inner, .. } = vars(&ones).vars(&[("APP_HOSTS", "1,1,1,1,1,1")]).get();
    assert_eq!((inner.pin_code.as_str(), inner.port, inner.verbose), ("1", 1, true));
    assert_eq!((inner.ratio, inner.max_body), (1.0, Some(1)));
    assert_eq!(inner.hosts, ["1"; 6]);
}

#[test]
fn hundreds_of_texts_can_be_read_again() {
    let hosts: Vec<_> = (0..300).map(|host| host.to_string()).collect();
    let loader = vars(&ALL).vars(&[("APP_HOSTS", &hosts.join(","))]);
    assert_eq!(loader.get::<Flat>().inner.hosts, hosts);
}

#[test]
fn an_error_is_about_the_text_as_it_was_given() {
    assert_eq!(
        vars(&ALL).vars(&[("APP_READ_TIMEOUT", "5x")]).refusal::<Flat>(),
        r#"APP_READ_TIMEOUT: invalid type: string "5x", expected struct Duration at readTimeout"#
    );
}

#[test]
fn a_types_own_words_do_not_change_how_it_loads() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged, expecting = "`false` or a duration")]
    enum Timeout {
        Off(bool),
        After(Duration),
    }
    let five = Timeout::After(Duration::from_secs(5));
    assert_eq!(json(&[r#""5s""#]).get::<Timeout>(), five);
    assert_eq!(vars(&[("APP_A", "5s")]).get::<BTreeMap<String, Timeout>>()["a"], five);

    #[derive(Debug, Deserialize)]
    #[serde(expecting = "a login")]
    struct Login {
        #[serde(rename = "user")]
        _user: String,
    }
    #[derive(Debug, Deserialize)]
    struct Open {
        #[serde(flatten)]
        _rest: BTreeMap<String, Login>,
    }
    assert_eq!(
        vars(&[("APP_A", "root")]).refusal::<Open>(),
        r#"APP_A: invalid type: string "root", expected a login at a"#
    );
}

#[test]
fn of_two_equal_texts_only_the_variant_is_respelled() {
    let loader = vars(&[("APP_TYPE", "udp"), ("APP_TO", "::1"), ("APP_LABEL", "warn_only")]);
    let Sink::Udp { label, log_level, .. } = loader.vars(&[("APP_LOG_LEVEL", "warn_only")]).get();
    assert_eq!((label.as_deref(), log_level), (Some("warn_only"), Some(Level::WarnOnly)));
}
