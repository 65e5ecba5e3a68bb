//! `PklProject` dependencies and settings, with real pkl.

use std::io::{BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpListener};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use serde_json::{Value, json};

use crate::support::*;

/// What `pkl project resolve` writes for the two projects below.
const RESOLVED: &str = r#"{
  "schemaVersion": 1,
  "resolvedDependencies": {
    "package://localhost:0/lib@1": { "type": "local", "uri": "projectpackage://localhost:0/lib@1.0.0", "path": "../lib" }
  }
}"#;

const LIBRARY: &str = r#"amends "pkl:Project"
package {
  name = "lib"
  baseUri = "package://localhost:0/lib"
  version = "1.0.0"
  packageZipUrl = "https://localhost:0/lib.zip"
}"#;

const USES_LIBRARY: &str = "import \"@lib/Ports.pkl\"\nport = Ports.http";

fn project(body: &str) -> String {
    format!("amends \"pkl:Project\"\n{body}")
}

pub fn app_with_library(app: &str) -> Folder {
    let folder = Folder::new();
    folder.write("lib/PklProject", LIBRARY);
    folder.write("lib/Ports.pkl", "http = 80");
    folder.write(
        &format!("{app}/PklProject"),
        project(r#"dependencies { ["lib"] = import("../lib/PklProject") }"#),
    );
    folder.write(&format!("{app}/PklProject.deps.json"), RESOLVED);
    folder
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_file_uses_the_nearest_project() {
    let folder = app_with_library("my app");
    let path = folder.write("my app/config/app.pkl", USES_LIBRARY);
    for pkl in each_pkl() {
        assert_eq!(pkl_file(&pkl, &path).get::<Value>(), json!({"port": 80}));
        assert_mentions(&pkl_file(&pkl.no_project(), &path).refusal::<Value>(), &["no project"]);
    }
}

/// apple/pkl-go#115.
#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn text_uses_the_project_that_is_named() {
    let folder = app_with_library("my app");
    for pkl in each_pkl() {
        let pkl = pkl.project(folder.path().join("my app"));
        assert_eq!(pkl_text(&pkl, USES_LIBRARY).get::<Value>(), json!({"port": 80}));
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_projects_settings_apply_below_the_callers() {
    let folder = Folder::new();
    let settings = r#"evaluatorSettings {
      externalProperties { ["a"] = "project"; ["b"] = "project" }
      env { ["C"] = "project" }
      modulePath { "shared" }
      timeout = 1.min
    }"#;
    folder.write("PklProject", project(settings));
    folder.write("shared/d.pkl", "d = 4");
    let source = r#"output { value = List(read("prop:a"), read("prop:b"), read("env:C"), import("modulepath:/d.pkl").d) }"#;
    let path = folder.write("app.pkl", source);
    for pkl in each_pkl() {
        let loaded = pkl_file(&pkl.property("b", "caller"), &path).get::<Value>();
        assert_eq!(loaded, json!(["project", "caller", "project", 4]));
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_project_can_narrow_access_and_cannot_open_the_network() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let address = listener.local_addr().unwrap();
    let folder = Folder::new();
    folder.write(
        "PklProject",
        project(r#"evaluatorSettings { allowedResources { "prop:"; "https:" } }"#),
    );
    for pkl in each_pkl() {
        let read = |uri: &str| {
            pkl_file(
                &pkl.clone().property("a", "1"),
                folder.write("app.pkl", format!("a = read(\"{uri}\")")),
            )
        };
        assert_eq!(read("prop:a").get::<Value>(), json!({"a": "1"}));
        assert_mentions(&read("env:PATH").refusal::<Value>(), &["Refusing"]);
        assert_mentions(&read(&format!("https://{address}/a")).refusal::<Value>(), &["Refusing"]);
    }
    assert!(listener.accept().is_err());
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_remote_dependency_is_known_and_needs_the_network() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let package = format!("package://{}/lib@1", listener.local_addr().unwrap());
    let folder = Folder::new();
    folder.write(
        "PklProject",
        project(&format!(r#"dependencies {{ ["lib"] {{ uri = "{package}.0.0" }} }}"#)),
    );
    let resolved = json!({"type": "remote", "uri": format!("project{package}.0.0"), "checksums": {"sha256": "0".repeat(64)}});
    folder.write(
        "PklProject.deps.json",
        json!({"schemaVersion": 1, "resolvedDependencies": {package: resolved}}).to_string(),
    );
    let path = folder.write("app.pkl", USES_LIBRARY);
    for pkl in each_pkl() {
        let message =
            pkl_file(&pkl.cache_dir(folder.path().join("cache")), &path).refusal::<Value>();
        assert_mentions(&message, &["/lib@1.0.0", "allow_network"]);
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_broken_project_is_named() {
    let folder = Folder::new();
    folder.write("PklProject", project("nonsense = 1"));
    for pkl in each_pkl() {
        let message = pkl_file(&pkl, folder.write("app.pkl", "a = 1")).refusal::<Value>();
        assert_mentions(&message, &["PklProject: ", "nonsense"]);
    }
}

/// A server on loopback that answers every request with `hi`, and tells each request's first line.
fn mock_server() -> (SocketAddr, Receiver<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let (sender, requests) = mpsc::channel();
    thread::spawn(move || {
        for mut stream in listener.incoming().map(Result::unwrap) {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            let _ = sender.send(head.first().cloned().unwrap_or_default());
            let _ = stream
                .write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 2\r\nConnection: close\r\n\r\nhi");
        }
    });
    (address, requests)
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_projects_http_settings_apply_only_when_the_network_is_allowed() {
    let (mock, requests) = mock_server();
    let origin = TcpListener::bind("127.0.0.1:0").unwrap();
    origin.set_nonblocking(true).unwrap();
    let host = origin.local_addr().unwrap();
    let folder = Folder::new();
    let path = folder.write("app.pkl", format!("a = read(\"https://{host}/a\").text"));
    let set = |http: String| {
        folder.write("PklProject", project(&format!("evaluatorSettings {{ http {{ {http} }} }}")))
    };

    set(format!(r#"rewrites {{ ["https://{host}/"] = "http://{mock}/mirror/" }}"#));
    assert_mentions(&pkl_file(&current_pkl(), &path).refusal::<Value>(), &["allow_network"]);
    assert_eq!(requests.try_iter().count(), 0);
    let loaded = pkl_file(&current_pkl().allow_network(true), &path).get::<Value>();
    assert_eq!(loaded, json!({"a": "hi"}));
    assert_eq!(Vec::from_iter(requests.try_iter()), ["GET /mirror/a HTTP/1.1"]);

    set(format!(r#"proxy {{ address = "http://{mock}" }}"#));
    for pkl in each_pkl() {
        // The mock speaks no TLS, so this fails after asking it for a tunnel.
        pkl_file(&pkl.allow_network(true), &path).refusal::<Value>();
        assert_eq!(requests.try_iter().last(), Some(format!("CONNECT {host} HTTP/1.1")));
    }
    assert!(origin.accept().is_err());
}
