//! Layers that amend a Pkl module, and modules that share a template.

use std::time::Duration;

use polywire::config::{Evaluator, Loader, Module, Origin, Warning};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::support::*;

const SCHEMA: &str = r#"
typealias Level = "debug"|"info"
class Tls { cert: String; key: String = "\(cert).key" }
class Route { path: String; port: UInt16 = 80; target = "\(path):\(port)" }
class Db { password: String(length > 8); minSize: Int = 1; maxSize: Int(this >= minSize) = 4 }
port: Int(this > 1024) = 8080
url = "h:\(port)"
name: String
level: Level = "info"
proxy: String? = "p"
ratio: Float = 0.5
timeout: Duration = 5.s
maxBody: DataSize = 1.mb
summary = "\(name) \(timeout) \(maxBody) \(ratio) \(debugging)"
hidden debugging: Boolean = false
tls: Tls?
db: Db
hosts: Listing<String>(!isEmpty) = new { "a" }
routes: Listing<Route> = new { new { path = "/" } }
fallbacks: List<Route>
regions: Mapping<String, Route> = new { ["EU-West"] { path = "eu" } }
codes: Map<Int, String> = Map(404, "gone")
pattern: Regex = Regex("a")
extra { ["Key-1"] = 1; size = 1; both = "\(size):\(port)" }
"#;

/// The schema, with the values that it requires.
fn service(pkl: &Evaluator) -> Loader {
    pkl_text(pkl, SCHEMA)
        .amend_pkl(true)
        .vars(&[("APP_NAME", "007"), ("APP_DB__PASSWORD", "long enough")])
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn derived_properties_see_later_layers() {
    for pkl in each_pkl() {
        let loader = service(&pkl).vars(&[
            ("APP_PORT", "9000"),
            ("APP_LEVEL", "DEBUG"),
            ("APP_PROXY", ""),
            ("APP_RATIO", "2"),
            ("APP_TIMEOUT", "1500ms"),
            ("APP_MAX_BODY", "2mb"),
            ("APP_DEBUGGING", "yes"),
            ("APP_TLS__CERT", "c"),
            ("APP_HOSTS", "b,1"),
            ("APP_ROUTES__0__PORT", "81"),
            ("APP_ROUTES__1__PATH", "/new"),
            ("APP_REGIONS__EU_WEST__PORT", "82"),
            ("APP_REGIONS__US__PATH", "us"),
            ("APP_CODES__500", "broken"),
            ("APP_EXTRA__SIZE", "2"),
            ("APP_EXTRA__KEY_1", "4"),
            ("APP_PATTERN", "b+"),
            ("APP_EXTRA__MORE", "3"),
        ]);
        let (value, report) = loader.load_with_report::<Value>().unwrap();
        let route = |path: &str, port| json!({"path": path, "port": port, "target": format!("{path}:{port}")});
        let expected = json!({
            "port": 9000, "url": "h:9000", "name": "007", "level": "debug", "proxy": null, "ratio": 2.0,
            "timeout": {"secs": 1, "nanos": 500_000_000}, "maxBody": 2_000_000,
            "summary": "007 1500.ms 2.mb 2.0 true",
            "tls": {"cert": "c", "key": "c.key"},
            "db": {"password": "long enough", "minSize": 1, "maxSize": 4},
            "hosts": ["b", "1"], "routes": [route("/", 81), route("/new", 80)], "fallbacks": [],
            "regions": {"EU-West": route("eu", 82), "us": route("us", 80)},
            "codes": {"404": "gone", "500": "broken"},
            "pattern": "b+", "extra": {"Key-1": 4, "size": 2, "both": "2:9000", "more": 3},
        });
        assert_eq!(value, expected);
        assert_eq!(
            report.origin("routes[0].port"),
            Some(Origin::Variable("APP_ROUTES__0__PORT".into()))
        );
        assert_eq!(report.origin("url"), Some(Origin::PklText));
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn files_and_flags_amend_too_and_what_the_module_lacks_merges() {
    #[derive(serde::Serialize)]
    struct Flags {
        timeout: Duration,
        max_body: u32,
    }
    let file = json!({
        "routes": [{"path": "/a"}], "fallbacks": [{"path": "/b", "port": 1}], "ratio": 1, "timeout": "1h",
        "regions": {"us": {"path": "us"}}, "db": {"maxSize": 9, "own": 1}, "color": "red",
    });
    for pkl in each_pkl() {
        let loader = service(&pkl).document("a.json", file.to_string()).replace("regions");
        let loader = loader
            .set("routes[0].port", 2)
            .document("local.pkl", "port = 2000")
            .vars(&[("APP_PORT", "3000")]);
        let value: Value = loader.get();
        assert_eq!(value["routes"], json!([{"path": "/a", "port": 2, "target": "/a:2"}]));
        assert_eq!(value["fallbacks"][0]["target"], "/b:1");
        assert_eq!(value["regions"], json!({"us": {"path": "us", "port": 80, "target": "us:80"}}));
        assert_eq!(
            [&value["url"], &value["summary"], &value["color"]],
            ["h:3000", "007 1.h 1.mb 1.0 false", "red"]
        );
        assert_eq!([&value["db"]["maxSize"], &value["db"]["own"]], [9, 1]);

        let flags = Flags { timeout: Duration::from_secs(90), max_body: 5 };
        assert_eq!(
            service(&pkl).overrides("flags", &flags).get::<Value>()["summary"],
            "007 90.s 5.b 0.5 false"
        );
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_violation_names_the_layer_that_caused_it() {
    for pkl in each_pkl() {
        let refusal = |variables: &[(&str, &str)]| service(&pkl).vars(variables).refusal::<Value>();
        let port = refusal(&[("APP_LEVEL", "debug"), ("APP_PORT", "80"), ("APP_RATIO", "1")]);
        assert_mentions(&port, &["APP_PORT: ", "at port", "`this > 1024` violated", "Value: 80"]);
        assert!(!port.contains("polywire"), "{port}");
        assert_mentions(
            &refusal(&[("APP_DB__MIN_SIZE", "5"), ("APP_PORT", "9000")]),
            &["APP_DB__MIN_SIZE: "],
        );
        assert_mentions(
            &refusal(&[("APP_PORT", "http"), ("APP_LEVEL", "loud")]),
            &["APP_", "Expected value of type"],
        );
        assert_mentions(
            &refusal(&[("APP_ROUTES__5__PORT", "1")]),
            &["APP_ROUTES__5__PORT: position 5 leaves a gap"],
        );

        let file = |text: &str| service(&pkl).document("a.json", text).refusal::<Value>();
        assert_mentions(&file("{\"ratio\": 1,\n\"port\": 80}"), &["a.json:2:9: ", "violated"]);
        assert_mentions(
            &file(r#"{"routes": [{"paht": 1}]}"#),
            &["a.json:1:", "no property `paht` at routes[0]"],
        );

        let lacking = pkl_text(&pkl, SCHEMA).amend_pkl(true).vars(&[("APP_PORT", "9000")]);
        assert_mentions(
            &lacking.refusal::<Value>(),
            &["Pkl source: ", "`name` but its value is undefined"],
        );
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC"]
fn an_empty_variable_that_the_module_refuses_changes_nothing() {
    let loader =
        service(&current_pkl()).vars(&[("APP_PORT", ""), ("APP_LEVEL", ""), ("APP_HOSTS", "")]);
    let value: Value = loader.get();
    assert_eq!(
        json!([value["port"], value["level"], value["hosts"]]),
        json!([8080, "info", ["a"]])
    );
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn keys_and_values_stay_data() {
    let text = "\\(throw(\"ran\")) \"\"\"# ` = 1 }\n; x = throw(\"ran\")";
    let file =
        json!({"name": text, "regions": {text: {"path": text}}, "extra": {text: text}, text: 1});
    for pkl in each_pkl() {
        let value: Value = service(&pkl).document("a.json", file.to_string()).get();
        assert_eq!(
            [&value["name"], &value["regions"][text]["path"], &value["extra"][text]],
            [text; 3]
        );
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_secret_stays_out_of_pkls_messages_and_of_what_is_derived_from_it() {
    #[derive(Debug, Deserialize)]
    struct Wrong {
        #[serde(rename = "summary")]
        _summary: u8,
    }
    for pkl in each_pkl() {
        let folder = Folder::new();
        let loader = pkl_text(&pkl, SCHEMA).amend_pkl(true).secrets_dir(folder.path());
        folder.write("name", "s3cret");
        folder.write("db__password", "s3cret");
        let short = loader.refusal::<Value>();
        assert_mentions(&short, &["db__password: ", "`length > 8` violated"]);
        folder.write("db__password", "s3cret and more");
        let port = loader.clone().vars(&[("APP_PORT", "80")]).refusal::<Value>();
        assert_mentions(&port, &["APP_PORT: ", "`this > 1024` violated"]);
        let derived = loader.refusal::<Wrong>();
        folder.write("hosts", "[s3cret");
        let broken = loader.refusal::<Value>();
        assert_mentions(&broken, &["hosts: ", "withheld"]);
        for message in [short, port, derived, broken] {
            assert!(!message.contains("s3cret"), "{message}");
        }
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC"]
fn an_expression_is_amended_as_a_module_is() {
    let module = Module::text("server { port = 1; url = \"h:\\(port)\" }").expression("server");
    let loader = Loader::new().evaluator(current_pkl()).module(module).amend_pkl(true);
    assert_eq!(loader.get::<Value>()["url"], "h:1");
    assert_eq!(loader.set("port", 2).get::<Value>()["url"], "h:2");
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC"]
fn two_layers_that_amend_one_template_get_a_warning() {
    let folder = Folder::new();
    let template =
        folder.write("App.pkl", "port: Int = 1\nhost: String = \"a\"\nurl = \"\\(host):\\(port)\"");
    let base = folder.write("base.pkl", "amends \"App.pkl\"\nport = 2");
    let local = folder.write("local/App.pkl", "amends \"../App.pkl\"\nhost = \"b\"");
    let warnings =
        |loader: Loader| loader.load_with_report::<Value>().unwrap().1.warnings().to_vec();

    let both = pkl_file(&current_pkl(), &base).file(&local);
    let [warning @ Warning::SharedTemplate { template: name, .. }] = &warnings(both.clone())[..]
    else {
        panic!()
    };
    assert_eq!(name, "App");
    assert_mentions(&warning.to_string(), &["base.pkl", "local/App.pkl"]);
    assert_eq!(warnings(both.amend_pkl(true).set("port", 3)).len(), 1);

    let over_template = pkl_file(&current_pkl(), template).file(base);
    assert_eq!(warnings(over_template.clone()), []);
    assert_eq!(over_template.amend_pkl(true).set("host", "c").get::<Value>()["url"], "c:2");
    assert_eq!(warnings(pkl_text(&current_pkl(), "a = 1").module(Module::text("b = 1"))), []);
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_new_object_needs_its_class_in_scope_only_where_pkl_has_no_default() {
    let folder = Folder::new();
    folder.write("net.pkl", "class Host { name: String; url = \"h:\\(name)\" }");
    folder.write("App.pkl", "import \"net.pkl\"\nlisting: Listing<net.Host>\nlist: List<net.Host>");
    let bare = folder.write("bare.pkl", "amends \"App.pkl\"");
    let importing = folder.write("importing.pkl", "amends \"App.pkl\"\nimport \"net.pkl\" as n");
    for pkl in each_pkl() {
        let add =
            |path, key: &str| pkl_file(&pkl, path).amend_pkl(true).set(key, r#"[{"name": "a"}]"#);
        assert_eq!(add(&bare, "listing").get::<Value>()["listing"][0]["url"], "h:a");
        assert_eq!(add(&importing, "list").get::<Value>()["list"][0]["url"], "h:a");
        assert_mentions(
            &add(&bare, "list").refusal::<Value>(),
            &["a new `Host`", "import its module"],
        );
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_property_named_by_data_never_runs_as_source() {
    let key = "a` = 1; `b` = 6 * 7; `c";
    for pkl in each_pkl() {
        let loader = pkl_text(&pkl, &format!("parsed = Map({key:?}, 1).toDynamic()"))
            .document("a.json", json!({"parsed": {key: 2}}).to_string())
            .amend_pkl(true);
        assert_mentions(&loader.refusal::<Value>(), &["a.json:1:", "cannot be amended"]);
    }
}
