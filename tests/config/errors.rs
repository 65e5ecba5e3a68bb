//! What an error says, and what it keeps to itself.

use polywire::config::{Evaluator, Loader, Module};
use polywire::{Data, Format};
use serde::Deserialize;
use serde_json::json;

use crate::support::*;

#[derive(Debug, Deserialize)]
#[expect(dead_code, reason = "only errors are looked at")]
struct App {
    routes: Vec<Route>,
}

#[derive(Debug, Deserialize)]
#[expect(dead_code, reason = "only errors are looked at")]
struct Route {
    port: u16,
}

#[test]
fn a_wrong_value_is_shown_on_its_line_alone() {
    let text = "{\n  \"password\": \"hunter2\",\n  \"routes\": [{ \"port\": \"http\" }],\n  \"token\": \"hunter3\"\n}";
    let error = json(&[text, "{}"]).load::<App>().unwrap_err();
    let expected = r#"1.json:3:24: invalid type: string "http", expected u16 at routes[0].port
  |
3 |   "routes": [{ "port": "http" }],
  |                        ^"#;
    assert_eq!(error.to_string(), expected);
    assert_eq!((error.origin(), error.line(), error.column()), (Some("1.json"), 3, 24));
    assert_eq!(error.path(), "routes[0].port");
}

#[test]
fn little_is_shown_of_a_long_line() {
    let padding = "é".repeat(100);
    let text = format!(r#"{{"a{padding}": 0, "routes": 1, "{padding}b": 0}}"#);
    let message = json(&[&text]).refusal::<App>();
    assert_mentions(&message, &["…é", "\"routes\": 1", "é…"]);
}

#[test]
fn a_syntax_error_has_its_place_and_line() {
    let message = Loader::new().document("app.stom", "{\n  routes: [}\n}").refusal::<App>();
    assert_mentions(&message, &["app.stom:2:12: ", "2 |   routes: [}"]);
    assert_mentions(&json(&["{\n"]).refusal::<App>(), &["1.json:2:1: unexpected end of input"]);
}

#[test]
fn every_format_names_the_file_and_the_key() {
    for format in Format::ALL {
        let name = format!("app.{}", format.extension());
        let bytes = format.to_vec(&json!({"routes": [{"port": 1}, {"port": -1}]})).unwrap();
        let error = Loader::new().document(&name, bytes).load::<App>().unwrap_err();
        assert_eq!(
            (error.origin(), error.path().to_string()),
            (Some(&*name), "routes[1].port".into())
        );
    }
}

#[test]
fn a_missing_field_blames_the_file_and_not_a_variable_beside_it() {
    let loader = json(&[r#"{"routes": [{}]}"#]).vars(&[("APP_ROUTES__0__WEIGHT", "1")]);
    assert_mentions(&loader.refusal::<App>(), &["1.json:1:13: missing field `port` at routes[0]"]);
}

#[test]
fn a_missing_field_points_to_a_key_that_is_nearly_it() {
    let help = "help: `prot` is not a known key; did you mean `port`?";
    let file = json(&["{\"routes\": [{\n\"prot\": 1}]}"]).refusal::<App>();
    assert_mentions(&file, &["1.json:2:1: missing field `port` at routes[0]", help]);
    assert_mentions(
        &vars(&[("APP_PROT", "1")]).refusal::<Route>(),
        &["APP_PROT: missing field `port`", help],
    );

    #[derive(Debug, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        _route: Route,
    }
    assert_mentions(&json(&[r#"{"prot": 1}"#]).refusal::<Flat>(), &["1.json:1:2: ", help]);
}

#[test]
fn a_denied_key_is_traced_to_its_layer() {
    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Strict {
        #[serde(rename = "port")]
        _port: u16,
    }
    let base = json(&[r#"{"port": 1}"#]);
    let file = base.clone().document("2.json", r#"{ "prot": 1 }"#).refusal::<Strict>();
    assert_mentions(&file, &["2.json:1:3: unknown field `prot`", "did you mean `port`?"]);
    assert_mentions(
        &base.vars(&[("APP_PROT", "1")]).refusal::<Strict>(),
        &["APP_PROT: unknown field `prot`"],
    );
}

#[test]
fn debug_output_holds_no_value() {
    let loader =
        json(&[r#"{"a": "hunter2"}"#]).defaults(&json!({"b": "hunter2"})).set("c", "hunter2");
    let loader =
        loader.vars(&[("APP_D", "hunter2")]).evaluator(Evaluator::new().property("e", "hunter2"));
    let (_, report) = loader.load_with_report::<Data>().unwrap();
    let shown = format!("{loader:?} {report:?} {:?}", Module::text("hunter2"));
    assert!(shown.contains("1.json") && !shown.contains("hunter2"), "{shown}");
}

#[test]
fn a_missing_executable_says_how_to_get_one() {
    let folder = Folder::new();
    let evaluator = Evaluator::new().executable(folder.path().join("no-pkl"));
    let loader = Loader::new().evaluator(evaluator).optional_file(folder.write("app.pkl", "a = 1"));
    assert_mentions(
        &loader.refusal::<Data>(),
        &["app.pkl: cannot run", "no-pkl", "Install pkl", "PKL_EXEC"],
    );
}
