//! Where values came from, and the keys that nothing used.

use polywire::config::{Origin, Report};
use serde::Deserialize;
use serde_json::json;

use crate::support::*;

#[derive(Deserialize)]
#[expect(dead_code, reason = "only the report is looked at")]
struct App {
    name: String,
    server: Server,
    hosts: Vec<String>,
    proxy: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
#[expect(dead_code, reason = "only the report is looked at")]
struct Server {
    port: u16,
    max_body: u32,
}

fn report() -> Report {
    polywire::config::Loader::new()
        .defaults(&json!({"name": "a", "server": {"port": 1}}))
        .document(
            "app.stom",
            "{\n  hosts: [\"a\", \"b\"],\n  server: { port: 2, prot: 3 },\n  extra: { a: 1 }\n}",
        )
        .vars(&[("APP_SERVER__MAX_BODY", "4"), ("APP_PROXI", "x"), ("APP_EXTRA__B", "2")])
        .set("hosts[0]", "c")
        .load_with_report::<App>()
        .unwrap()
        .1
}

#[test]
fn each_value_has_its_origin() {
    let report = report();
    assert_eq!(report.origin("name"), Some(Origin::Defaults));
    assert_eq!(
        report.origin("server.maxBody"),
        Some(Origin::Variable("APP_SERVER__MAX_BODY".into()))
    );
    assert_eq!(report.origin("hosts[0]"), Some(Origin::Set("hosts[0]".into())));
    assert!(matches!(report.origin("hosts.1"), Some(Origin::File { line: 2, column: 16, .. })));
    assert_eq!(report.origin("server.port").unwrap().to_string(), "app.stom:3:19");
    for absent in ["proxy", "port", "hosts[2]", "a..b"] {
        assert_eq!(report.origin(absent), None, "{absent}");
    }
}

#[test]
fn unused_keys_are_listed_for_each_layer() {
    let unused: Vec<_> = report().unused().iter().map(ToString::to_string).collect();
    let expected = [
        "app.stom:3:22: unused key `server.prot` (did you mean `port`?)",
        "app.stom:4:3: unused key `extra`",
        "APP_EXTRA__B: unused key `extra`",
        "APP_PROXI: unused key `proxi` (did you mean `proxy`?)",
    ];
    assert_eq!(unused, expected);
}
