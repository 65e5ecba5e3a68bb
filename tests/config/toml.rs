//! TOML files.

use std::collections::BTreeMap;

use polywire::config::Loader;
use polywire::{Data, Limit};
use serde_json::{Value, json};

use crate::support::*;

fn toml(text: impl AsRef<[u8]>) -> Loader {
    Loader::new().document("a.TOML", text)
}

const SAMPLE: &str = r#"name = "café" # the shop
db.size = 0xff
numbers = [-1_000, +2, 0o17, 0b11, 1.5e3, 18446744073709551615]
at = 2031-10-25T08:00:00+02:00
day = 2031-10-25
text = """
a
b"""

[[routes]]
port = 80
[[routes]]
tls = { on = true }
"#;

#[test]
fn every_kind_of_value_loads_as_people_save_it() {
    let expected = json!({
        "name": "café", "db": {"size": 255}, "numbers": [-1000, 2, 15, 3, 1500.0, u64::MAX],
        "at": "2031-10-25T08:00:00+02:00", "day": "2031-10-25", "text": "a\nb",
        "routes": [{"port": 80}, {"tls": {"on": true}}],
    });
    for bytes in encodings(SAMPLE) {
        assert_eq!(toml(bytes).get::<Value>(), expected);
    }
    assert_eq!(toml("a = -inf").get::<BTreeMap<String, f64>>()["a"], f64::NEG_INFINITY);
    assert_eq!(toml(r#"{"a": 1}"#).get::<Value>(), json!({"a": 1}));
}

#[test]
fn origins_and_errors_have_a_line_and_a_column() {
    let (_, report) = toml(SAMPLE).load_with_report::<Value>().unwrap();
    let origin = |path| report.origin(path).unwrap().to_string();
    assert_eq!([origin("db.size"), origin("routes[1].tls.on")], ["a.TOML:2:11", "a.TOML:13:14"]);

    let message = toml("[é]\na.b = 'x'").refusal::<Data>();
    assert_mentions(&message, &["a.TOML:1:2: "]);
    let message = toml("[db]\n'é'.b = 'x'")
        .refusal::<BTreeMap<String, BTreeMap<String, BTreeMap<String, u8>>>>();
    assert_mentions(
        &message,
        &["a.TOML:2:9: invalid type: string \"x\", expected u8 at db.é.b", "2 | 'é'.b = 'x'"],
    );
    assert_mentions(&toml("a = 1\na = 2").refusal::<Data>(), &["a.TOML:2:1: duplicate key"]);
    assert_mentions(&toml("a = 1e999").refusal::<Data>(), &["a.TOML:1:5: "]);
    assert_mentions(&toml(b"a = 'caf\xe9'").refusal::<Data>(), &["a.TOML:1:9: ", "Windows-1252"]);
}

#[test]
fn the_limits_hold() {
    on_small_stack(|| {
        let limit = |loader: Loader| loader.load::<Data>().unwrap_err().limit();
        assert_eq!(limit(toml("a.b = [1]").max_depth(2)), Some(Limit::Depth));
        assert_eq!(limit(toml("a = [1, 2]").max_expansion(80)), Some(Limit::Expansion));
        let path = vec!["a"; 70].join(".");
        let deepest = format!("{}{path} = 1{}", format!("{path} = {{").repeat(70), "}".repeat(70));
        assert_eq!(limit(toml(deepest)), Some(Limit::Depth));
        for text in [
            format!("a = {}", "[".repeat(100_000)),
            format!("{} = 1", vec!["a"; 100_000].join(".")),
        ] {
            assert!(toml(text).load::<Data>().unwrap_err().is_syntax());
        }
    });
}
