//! YAML files.

use std::collections::BTreeMap;

use polywire::config::Loader;
use polywire::{Data, Limit, Limits};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::support::*;

fn yaml(text: impl AsRef<[u8]>) -> Loader {
    Loader::new().document("a.yml", text)
}

#[test]
fn scalars_follow_the_core_schema_of_yaml_1_2() {
    let text = "[NO, yes, on, True, ~, null, 017, 0o17, 0x1F, -3, 1_000, 1.5, 1e3, .5, inf, 1e999, \
                22:22, 2031-10-25, '1', !!str 1, !!float 1, ! 2]";
    let expected = json!([
        "NO",
        "yes",
        "on",
        true,
        null,
        null,
        17,
        15,
        31,
        -3,
        "1_000",
        1.5,
        1000.0,
        0.5,
        "inf",
        "1e999",
        "22:22",
        "2031-10-25",
        "1",
        "1",
        1.0,
        "2"
    ]);
    assert_eq!(yaml(text).get::<Value>(), expected);
    assert_eq!(yaml("-.inf").get::<f64>(), f64::NEG_INFINITY);
    assert_eq!(json(&[r#"{"a": "x"}"#]).document("a.yaml", "a: 1").get::<Value>(), json!({"a": 1}));
    assert_mentions(&yaml("no").refusal::<bool>(), &["expected a boolean"]);
}

#[test]
fn a_string_takes_a_number_as_it_is_written() {
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    let loader = yaml("version: 1.10\nzip: 01234\n1.10: true");
    let expected = json!({"1.10": "true", "version": "1.10", "zip": "01234"});
    assert_eq!(json!(loader.get::<BTreeMap<String, String>>()), expected);
    assert_eq!(json!(loader.get::<Flat>().rest), expected);
    assert_eq!(yaml("404: 1").get::<BTreeMap<u16, f32>>()[&404], 1.0);
}

const SAMPLE: &str = "---
base: &base {host: é, port: 1}
more: &more {port: 2, tls: true}
prod:
  <<: [*base, *more]
  host: b
text: |
  a
  b
copy: *base
";

#[test]
fn aliases_and_merge_keys_load_as_people_save_them() {
    for bytes in encodings(SAMPLE) {
        let (value, report) = yaml(bytes).load_with_report::<Value>().unwrap();
        assert_eq!(value["prod"], json!({"host": "b", "port": 1, "tls": true}));
        assert_eq!((&value["copy"], &value["text"]), (&value["base"], &json!("a\nb\n")));
        assert_eq!(report.origin("prod.port").unwrap().to_string(), "a.yml:2:29");
    }
}

#[test]
fn a_tag_names_a_variant() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Retry {
        Never,
        Fixed(u8),
    }
    let retries: Vec<Retry> = yaml("- !Fixed 1\n- Fixed: 2\n- Never\n- !Never\n").get();
    assert_eq!(retries, [Retry::Fixed(1), Retry::Fixed(2), Retry::Never, Retry::Never]);
}

#[test]
fn bad_input_has_its_place_and_cause() {
    for (text, expected) in [
        ("a: 1\nb: x", "a.yml:2:4: invalid type: string \"x\", expected u8 at b"),
        ("a: 1.5", "a.yml:1:4: invalid type: floating point `1.5`, expected u8 at a"),
        ("a: 1\na: 2", "a.yml:2:1: duplicate key `a`"),
        ("a: 1\n---\nb: 2", "a.yml:3:1: a second document"),
        ("a: &x [*x]", "a.yml:1:8: this alias is inside"),
        ("a:\u{a0}1\nb: 2", "Line 1 has a no-break space"),
        ("a: *x", "a.yml:1:4: "),
        ("<<: 1", "a.yml:1:5: `<<` takes a map"),
        ("a: !!int x", "the tag `!!int`"),
        ("a:\n\tb: 1", "a.yml:2:"),
        ("# nothing\n---\n", "a.yml: the file is empty"),
    ] {
        assert_mentions(&yaml(text).refusal::<BTreeMap<String, u8>>(), &[expected]);
    }
    let folder = Folder::new();
    assert_eq!(json(&["1"]).optional_file(folder.write("a.yaml", "---\n# a: 1\n")).get::<u8>(), 1);
    assert_eq!(yaml("a: 1\n---\n").get::<Value>(), json!({"a": 1}));
}

#[test]
fn the_limits_hold_for_aliases_too() {
    on_small_stack(|| {
        let limit = |loader: Loader| loader.load::<Data>().unwrap_err().limit();
        let chain = |len: usize, link: &str| {
            let links = (1..len)
                .map(|n| format!("a{n}: &a{n} {}\n", link.replace('@', &format!("*a{}", n - 1))));
            yaml(format!("a0: &a0 {{x: 1}}\n{}", String::from_iter(links)))
        };
        assert_eq!(limit(chain(60, "[@, @]")), Some(Limit::Expansion));
        assert_eq!(limit(chain(60, "{<<: [@, @]}")), Some(Limit::Expansion));
        assert_eq!(limit(chain(16, "[@, @]").limits(Limits::untrusted())), Some(Limit::Expansion));
        assert!(chain(10, "[@, @]").limits(Limits::untrusted()).load::<Data>().is_ok());
        for deep in
            [chain(10_000, "[@]"), yaml("[".repeat(100_000)), yaml("- ".repeat(100_000) + "a")]
        {
            assert_eq!(limit(deep), Some(Limit::Depth));
        }
        assert!(yaml("- ".repeat(128) + "a").load::<Data>().is_ok());
    });
}
