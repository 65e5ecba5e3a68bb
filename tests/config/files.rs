//! One file: its format, its encoding, and what can be wrong with it.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::time::Duration;

use polywire::config::{Loader, load};
use polywire::{Data, Format};
use serde::{Deserialize, Serialize};

use crate::support::*;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct App {
    name: String,
    ratio: f32,
    big: u128,
    timeout: Duration,
    proxy: Option<String>,
    codes: BTreeMap<u16, String>,
    modes: Vec<Mode>,
    #[serde(with = "serde_bytes")]
    key: Vec<u8>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Mode {
    Off,
    Fixed(u8),
    Pair(u8, u8),
    Range { low: i8, high: i8 },
}

fn app() -> App {
    App {
        name: "café".into(),
        ratio: 0.1,
        big: u128::MAX,
        timeout: Duration::from_millis(1500),
        proxy: None,
        codes: BTreeMap::from([(404, String::new())]),
        modes: vec![Mode::Off, Mode::Fixed(1), Mode::Pair(1, 2), Mode::Range { low: -1, high: 1 }],
        key: vec![0, 255],
    }
}

#[test]
fn every_format_loads_by_extension_in_any_case_and_by_content() {
    let folder = Folder::new();
    for format in Format::ALL {
        let extension = format.extension();
        for ending in [extension, &extension.to_uppercase(), "conf"] {
            let path = folder.write(&format!("é #1/app.{ending}"), format.to_vec(&app()).unwrap());
            assert_eq!(load::<App>(&path).unwrap(), app(), "{format} as {ending}");
        }
    }
}

#[test]
fn keys_of_any_type_load() {
    let value = BTreeMap::from([((1, "a".to_owned()), true)]);
    for format in Format::ALL.iter().filter(|format| **format != Format::Json) {
        let name = format!("app.{}", format.extension());
        let loader = Loader::new().document(name, format.to_vec(&value).unwrap());
        assert_eq!(loader.get::<BTreeMap<(u8, String), bool>>(), value, "{format}");
    }
}

#[test]
fn text_loads_as_people_save_it() {
    for format in Format::ALL.iter().filter(|format| format.is_text()) {
        let text = String::from_utf8(format.to_vec(&app()).unwrap()).unwrap();
        for bytes in encodings(&text) {
            for name in [format!("app.{}", format.extension()), "app".to_owned()] {
                assert_eq!(Loader::new().document(&name, &bytes).get::<App>(), app(), "{name}");
            }
        }
    }
}

#[test]
fn positions_do_not_depend_on_the_encoding() {
    for bytes in encodings("{\n  \"é\": true\n}") {
        let error =
            Loader::new().document("a.json", bytes).load::<BTreeMap<String, u8>>().unwrap_err();
        assert_eq!((error.line(), error.column()), (2, 8));
    }
}

#[test]
fn a_legacy_encoding_is_named_with_its_line() {
    for name in ["app.json", "app.stom", "app.pkl"] {
        let message = Loader::new().document(name, b"{\n\"caf\xe9\": 1}").refusal::<Data>();
        assert_mentions(&message, &[&format!("{name}:2:5: "), "Windows-1252"]);
    }
}

#[test]
fn an_empty_file_is_refused() {
    for name in ["app.json", "app.stom", "app.pkl", "app.kpv2", "app"] {
        assert_eq!(
            Loader::new().document(name, "").refusal::<Data>(),
            format!("{name}: the file is empty")
        );
    }
    let blank = Loader::new().document("app.pkl", "\u{feff} \r\n");
    assert_eq!(blank.refusal::<Data>(), "app.pkl: the file is empty");
}

#[test]
fn a_missing_file_and_a_directory_are_named() {
    let folder = Folder::new();
    let missing = folder.path().join("gone.pkl");
    let error = load::<Data>(&missing).unwrap_err();
    assert_eq!(
        (error.origin(), error.io_error_kind()),
        (missing.to_str(), Some(ErrorKind::NotFound))
    );

    let message = load::<Data>(folder.path()).unwrap_err().to_string();
    assert_eq!(message, format!("{}: this is a directory, not a file", folder.path().display()));
}

#[cfg(unix)]
#[test]
fn an_unreadable_file_is_named_even_if_optional() {
    let folder = Folder::new();
    let path = folder.path().join("loop.json");
    std::os::unix::fs::symlink(&path, &path).unwrap();
    let error = Loader::new().optional_file(&path).load::<Data>().unwrap_err();
    assert!(error.is_io());
    assert_eq!(error.origin(), path.to_str());
}

#[test]
fn only_a_missing_optional_file_is_passed_over() {
    let folder = Folder::new();
    let loader = json(&["1"]).optional_file(folder.path().join("local.json"));
    assert_eq!(loader.get::<u8>(), 1);
    folder.write("local.json", "2");
    assert_eq!(loader.get::<u8>(), 2);
    folder.write("local.json", "[");
    assert!(loader.load::<u8>().unwrap_err().is_eof());
}

#[test]
fn an_unknown_format_lists_the_extensions() {
    let message = Loader::new().document("app.ini", "; settings").refusal::<Data>();
    assert_mentions(&message, &["app.ini: neither the extension nor the content", ".pkl, .json"]);
}

#[test]
fn notation_imports_declarations_beside_the_file() {
    let folder = Folder::new();
    folder.write("net.stomd", "enum Scheme { Http, Https }");
    let path = folder.write("app.stom", r#"import "net.stomd" Scheme.Https"#);
    assert_eq!(load::<String>(path).unwrap(), "Https");
}

#[test]
fn content_in_one_of_our_formats_loads_under_a_toml_or_yaml_name() {
    let value = serde_json::json!({"port": 800});
    for name in ["a.toml", "a.yaml"] {
        for &format in polywire::Format::ALL {
            let loader = Loader::new().document(name, format.to_vec(&value).unwrap());
            assert_eq!(loader.get::<serde_json::Value>(), value, "{format:?} as {name}");
        }
    }
}
