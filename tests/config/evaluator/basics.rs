//! Modules, settings and errors.

use std::io::{self, ErrorKind};
use std::net::TcpListener;
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, thread};

use polywire::Data;
use polywire::config::{Loader, Module};
use serde_json::{Value, json};

use crate::support::*;

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn every_source_loads_to_the_value_of_its_binary() {
    let [current, old] = each_pkl();
    let mut count = 0;
    for entry in fs::read_dir(vectors()).unwrap() {
        let source = entry.unwrap().path();
        let name = source.file_stem().unwrap().to_str().unwrap();
        if source.extension().unwrap() != "pkl" || name.starts_with("malformed") {
            continue;
        }
        let evaluators = match name {
            "type_values_pkl028" => vec![&old],
            "type_values" | "bytes" => vec![&current],
            _ => vec![&current, &old],
        };
        let expected =
            polywire::pkl::from_slice::<Data>(&fs::read(source.with_extension("bin")).unwrap());
        for evaluator in evaluators {
            let loaded = pkl_file(evaluator, &source).load::<Data>();
            match &expected {
                Ok(expected) => {
                    assert_eq!(loaded.unwrap().to_string(), expected.to_string(), "{name}")
                }
                Err(expected) => assert_eq!(loaded.unwrap_err().path(), expected.path(), "{name}"),
            }
        }
        count += 1;
    }
    assert_eq!(count, 29);
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn awkward_paths_load_with_their_imports() {
    let folder = Folder::new();
    folder.write("a b#c%20[é]?/base.pkl", "port = 80");
    let path = folder.write("a b#c%20[é]?/日本 #1.PKL", "amends \"base.pkl\"");
    for pkl in each_pkl() {
        assert_eq!(pkl_file(&pkl, &path).get::<Value>(), json!({"port": 80}));
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn source_loads_as_people_save_it() {
    let folder = Folder::new();
    for pkl in each_pkl() {
        for bytes in encodings("// note\nname = \"\"\"\n  café\n  bar\n  \"\"\"") {
            let path = folder.write("app.pkl", bytes);
            assert_eq!(pkl_file(&pkl, path).get::<Value>(), json!({"name": "café\nbar"}));
        }
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn an_expression_picks_a_part_and_a_renderer_changes_nothing() {
    let source = "server { port = 80 }\noutput { renderer = new YamlRenderer {} }";
    for pkl in each_pkl() {
        assert_eq!(pkl_text(&pkl, source).get::<Value>(), json!({"server": {"port": 80}}));
        let part = Module::text(source).expression("server.port + 1");
        assert_eq!(Loader::new().evaluator(pkl).module(part).get::<u16>(), 81);
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_module_reads_properties_variables_files_and_our_resources() {
    let folder = Folder::new();
    folder.write("motd.txt", "hi");
    let source = r#"output { value = List(read("prop:a"), read("env:B"), read?("env:PATH"), read("motd.txt").text, read("my+vault:db").text) }"#;
    let path = folder.write("app.pkl", source);
    for pkl in each_pkl() {
        let pkl = pkl.property("a", "1").environment([("B", "2")]);
        let served = pkl.clone().resource_reader("my+vault", |uri| Ok(uri.into()));
        assert_eq!(
            pkl_file(&served, &path).get::<Value>(),
            json!(["1", "2", null, "hi", "my+vault:db"])
        );

        let sealed =
            pkl.resource_reader("my+vault", |_| Err(io::Error::other("the vault is sealed")));
        assert_mentions(
            &pkl_file(&sealed, &path).refusal::<Value>(),
            &["app.pkl: ", "the vault is sealed"],
        );
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_root_directory_confines_reads() {
    let folder = Folder::new();
    folder.write("secret.txt", "x");
    let path = folder.write("app/app.pkl", r#"a = read("../secret.txt").text"#);
    for pkl in each_pkl() {
        assert_eq!(pkl_file(&pkl, &path).get::<Value>(), json!({"a": "x"}));
        let confined = pkl.root_dir(folder.path().join("app"));
        assert_mentions(
            &pkl_file(&confined, &path).refusal::<Value>(),
            &["Refusing", "secret.txt"],
        );
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn the_network_is_reached_only_when_allowed() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let (connected, connections) = mpsc::channel();
    thread::spawn(move || listener.incoming().try_for_each(|_connection| connected.send(())));

    let cache = Folder::new();
    let sources = [
        format!(r#"a = read("https://{address}/a").text"#),
        format!(r#"a = import("https://{address}/a.pkl")"#),
        format!(r#"a = import("package://{address}/a@1.0.0#/a.pkl")"#),
    ];
    for pkl in each_pkl() {
        let pkl = pkl.cache_dir(cache.path());
        for source in &sources {
            assert_mentions(
                &pkl_text(&pkl, source).refusal::<Value>(),
                &["Refusing", "allow_network"],
            );
            assert_eq!(connections.try_iter().count(), 0, "{source}");

            // The listener hangs up, so this fails too, but only after connecting.
            pkl_text(&pkl.clone().allow_network(true), source).refusal::<Value>();
            assert_ne!(connections.try_iter().count(), 0, "{source}");
        }
        for scheme in ["PACKAGE", "projectpackage"] {
            let source = format!(r#"a = import("{scheme}://{address}/a@1.0.0#/a.pkl")"#);
            pkl_text(&pkl, &source).refusal::<Value>();
            assert_eq!(connections.try_iter().count(), 0, "{source}");
        }
        for scheme in ["https", "http", "HTTPS", "hTtp", "ftp", "file", "jar:https", "jar:file"] {
            let uri = format!("{scheme}://{address}/a.jar!/a.pkl");
            for form in [
                "amends URI",
                "import URI as b\na = b",
                "a = import(URI)",
                "a = import*(URI)",
                "a = read(URI)",
                "a = read*(URI)",
            ] {
                let source = form.replace("URI", &format!("{uri:?}"));
                pkl_text(&pkl, &source).refusal::<Value>();
                assert_eq!(connections.try_iter().count(), 0, "{source}");
            }
        }
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn pkls_own_error_comes_through_whole() {
    let folder = Folder::new();
    let path = folder.write("app.pkl", "\nport: Int(this < 100) = 8080");
    for pkl in each_pkl() {
        let error = pkl_file(&pkl, &path).load::<Value>().unwrap_err();
        assert_eq!(error.origin(), path.to_str());
        assert_mentions(
            &error.to_string(),
            &["–– Pkl Error ––", "`this < 100` violated", "2 | port: Int"],
        );
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_cyclic_value_is_named_and_an_endless_one_times_out() {
    for pkl in each_pkl() {
        assert_mentions(
            &pkl_text(&pkl, "x = new Dynamic { a = x }").refusal::<Value>(),
            &["Pkl source: ", "is cyclic"],
        );

        let endless = "x = IntSeq(0, 2 ** 62).fold(0, (sum, _) -> sum)";
        let error = pkl_text(&pkl.timeout(Duration::from_millis(300)), endless)
            .load::<Value>()
            .unwrap_err();
        assert_eq!(error.io_error_kind(), Some(ErrorKind::TimedOut));
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn an_edited_file_gives_its_new_value() {
    let folder = Folder::new();
    for pkl in each_pkl() {
        let loader = pkl_file(&pkl, folder.write("app.pkl", "amends \"base.pkl\""));
        for port in [1, 2] {
            folder.write("base.pkl", format!("port = {port}"));
            assert_eq!(loader.get::<Value>(), json!({"port": port}));
        }
    }
}
