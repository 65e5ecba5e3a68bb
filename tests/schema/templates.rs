//! Rust types to Pkl templates, and JSON Schemas to Rust.

use std::fs;

use polywire::config::{self, Evaluator, Loader, Module};
use polywire::schema::Schema;
use schemars::generate::SchemaSettings;

use crate::app::{self, App, Backoff};
use crate::{assert_generated, assert_refused, file, folder, generated, json_schema, support};

#[test]
fn a_rust_type_gives_the_kept_template() {
    assert_generated("App.pkl", Schema::of::<App>().unwrap().to_pkl());
}

#[test]
fn each_dialect_of_schemars_gives_the_same_template() {
    let template = Schema::of::<App>().unwrap().to_pkl().unwrap();
    for settings in [SchemaSettings::draft07(), SchemaSettings::draft2019_09()] {
        let settings = settings.with(|it| it.untagged_enum_variant_titles = true);
        let json = settings.into_generator().into_root_schema_for::<App>().to_value();
        assert_eq!(json_schema(json).unwrap().to_pkl().unwrap(), template);
    }
}

#[test]
fn rust_from_a_json_schema_reads_and_writes_the_same_json() {
    assert_generated("app.rs", Schema::of::<App>().unwrap().to_rust());
    let json = serde_json::to_string(&app::example()).unwrap();
    let copy: generated::app::App = serde_json::from_str(&json).unwrap();
    assert_eq!(copy.backoffs[1], generated::app::Backoff::Steps(vec![1, 2]));
    let again: App = serde_json::from_str(&serde_json::to_string(&copy).unwrap()).unwrap();
    assert_eq!(again, app::example());
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_file_that_amends_the_template_loads() {
    assert_eq!(config::load::<App>(file("app.pkl")).unwrap(), app::example());
    let old = Evaluator::new().executable(std::env::var_os("PKL_EXEC_OLD").unwrap());
    let loaded = Loader::new().evaluator(old).file(file("app.pkl")).load::<App>();
    assert_eq!(loaded.unwrap(), app::example());
}

#[test]
#[ignore = "needs pkl"]
fn pkl_itself_refuses_typos_and_values_out_of_range() {
    let evaluate = |line: &str| {
        let text = format!("amends {:?}\n{line}", support::test_path("schema/files/app.pkl"));
        Evaluator::new().evaluate(&Module::text(text))
    };
    evaluate("length = 64").unwrap();
    for (line, part) in [
        ("lenght = 4", "lenght"),
        ("length = 65", "this <= 64"),
        ("name = \"muchtoolong\"", "this.length <= 8"),
        ("name = \"UP\"", "Regex"),
        ("`class` = 0", "this != 0"),
        ("retries = 256", "256"),
        ("retries = null", "null"),
        ("routes { new { pth = \"/\" } }", "pth"),
        ("backoff = \"nevr\"", "nevr"),
        ("level = \"debug\"", "debug"),
        ("tags { \"a\" }", "isDistinct"),
        ("corner = List(1, 2, true)", "items["),
        ("shapes { new Dot { type = \"Circle\" } }", "Circle"),
    ] {
        assert_refused(evaluate(line), &[part]);
    }
}

#[test]
#[ignore = "needs pkl"]
fn a_root_that_is_no_struct_is_the_module_s_value() {
    let template = Schema::of::<Vec<Backoff>>().unwrap().to_pkl().unwrap();
    let text = "amends \"T.pkl\"\nvalue { \"never\"; new FixedDelay { seconds = 1 } }";
    let folder = folder(&[("T.pkl", &template), ("a.pkl", text)]);
    let loaded: Vec<Backoff> = config::load(folder.path().join("a.pkl")).unwrap();
    assert_eq!(loaded, [Backoff::Never, Backoff::FixedDelay { seconds: 1 }]);
}

#[test]
#[ignore = "needs pkl"]
fn names_comments_and_defaults_stay_text() {
    let hostile = "\"\\(throw(\"ran\"))\r*/ x = throw(\"ran\")\u{2028}\u{7fff}";
    let schema = serde_json::json!({
        "title": hostile,
        "description": hostile,
        "type": "object",
        "properties": {
            "a = throw(\"ran\") //": { "type": "string", "default": hostile, "description": hostile },
            "String": { "enum": [hostile], "default": hostile },
            "base": { "type": "string", "default": "" },
        },
    });
    let folder = folder(&[]);
    let path = folder.path().join("T.pkl");
    fs::write(&path, json_schema(schema).unwrap().to_pkl().unwrap()).unwrap();
    let expected =
        serde_json::json!({ "a = throw(\"ran\") //": hostile, "String": hostile, "base": "" });
    assert_eq!(config::load::<serde_json::Value>(path).unwrap(), expected);
}

#[test]
fn an_enum_that_denies_unknown_fields_still_does() {
    // Otherwise `Short` would take the values of `Long`, and drop `b`.
    #[derive(schemars::JsonSchema)]
    #[schemars(untagged, deny_unknown_fields)]
    #[expect(dead_code)]
    enum Strict {
        Short { a: u8 },
        Long { a: u8, b: u8 },
    }
    let rust = Schema::of::<Strict>().unwrap().to_rust().unwrap();
    assert!(rust.contains("#[serde(deny_unknown_fields)]\npub enum Strict {"), "{rust}");
}

#[test]
#[ignore = "needs pkl"]
fn a_range_on_a_nullable_newtype_allows_null() {
    let schema = serde_json::json!({
        "type": "object",
        "properties": {
            "a": { "$ref": "#/$defs/Limit", "minimum": 2, "maximum": 4 },
            "b": { "anyOf": [{ "$ref": "#/$defs/Limit" }, { "type": "null" }], "minimum": 2 },
        },
        "$defs": { "Limit": { "type": ["integer", "null"] } },
    });
    let template = json_schema(schema).unwrap().to_pkl().unwrap();
    let load = |body: &str| {
        let text = format!("amends \"T.pkl\"\n{body}");
        let folder = folder(&[("T.pkl", &template), ("a.pkl", &text)]);
        config::load::<serde_json::Value>(folder.path().join("a.pkl"))
    };
    assert_eq!(load("b = 2").unwrap()["b"], 2);
    assert_refused(load("a = 5"), &["constraint"]);
}
