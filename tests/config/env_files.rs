//! `.env` files.

use std::collections::BTreeMap;

use polywire::config::Loader;
use serde_json::{Value, json};

use crate::support::*;

fn env_file(folder: &Folder, text: impl AsRef<[u8]>) -> Loader {
    Loader::new().env_file(folder.write(".env", text), "APP")
}

#[test]
fn values_load_as_they_are_written() {
    let text = r#"# settings
export APP_PLAIN = two words # why
APP_HASH=a#b
APP_PATH=C:\new\table
APP_SINGLE='$HOME \n "é"'
APP_DOUBLE="a\n\$b \"c\""
APP_PRICE=5$
APP_LINES="a
b"
APP_TWICE=1
APP_TWICE=2
APP_EMPTY=
APP_NOTED= # nothing
  APP_SPACED = 'a # b' # why
PASSED_ON
export=1
OTHER=${HOME}
OTHER_LINES="\q
APP_INSIDE=1"
"#;
    let expected = json!({
        "plain": "two words", "hash": "a#b", "path": r"C:\new\table", "single": r#"$HOME \n "é""#,
        "double": "a\n$b \"c\"", "price": "5$", "lines": "a\nb", "twice": "2", "empty": "",
        "noted": "", "spaced": "a # b",
    });
    let folder = Folder::new();
    for bytes in encodings(text) {
        assert_eq!(json!(env_file(&folder, bytes).get::<BTreeMap<String, String>>()), expected);
    }
    assert!(std::env::var_os("APP_PLAIN").is_none());
}

#[test]
fn a_variable_has_its_line_and_is_read_as_any_other() {
    let folder = Folder::new();
    let path = folder.write(".env", "APP_DB__MAX_SIZE=5\n\nAPP_DB__IDLE=\nAPP_DB='{\"min\": 1}'");
    let loader = json(&[r#"{"db": {"maxSize": 1, "idle": 2}}"#]).env_file(&path, "APP");
    let (value, report) =
        loader.load_with_report::<BTreeMap<String, BTreeMap<String, u8>>>().unwrap();
    assert_eq!(json!(value), json!({"db": {"maxSize": 5, "idle": 2, "min": 1}}));
    assert_eq!(report.origin("db.min").unwrap().to_string(), format!("{}:4:8", path.display()));
}

#[test]
fn what_is_broken_or_ambiguous_is_refused_and_no_neighbour_is_shown() {
    let folder = Folder::new();
    for (line, expected) in [
        ("APP_A=x", ".env:2:7: invalid type: string \"x\", expected u8 at a"),
        ("APP_A=s3c$ret", ".env:2:10: APP_A has a `$`"),
        ("APP_A=\"${s3cret}\"", ".env:2:8: APP_A has a `$`"),
        ("APP_A=$(s3cret)", ".env:2:7: APP_A has a `$`"),
        (r#"APP_A="C:\Users\s3cret""#, ".env:2:10: APP_A has an unknown escape"),
        ("APP_A", ".env:2:6: expected `NAME=value`"),
        ("=s3cret", ".env:2:1: expected `NAME=value`"),
        ("APP_A='s3c'ret", ".env:2:12: expected the end of the line"),
        ("APP_A=s3c$$", ".env:2:10: APP_A has a `$`"),
        ("APP_A='s3cret", ".env:2:7: "),
        ("APP_A: s3cret", "expected `NAME=value`"),
    ] {
        let message = env_file(&folder, format!("TOKEN=s3cret\r\n{line}\r\n"))
            .refusal::<BTreeMap<String, u8>>();
        assert_mentions(&message, &[expected]);
        assert!(!message.contains("s3c"), "{message}");
    }
    assert_mentions(
        &env_file(&folder, b"APP_A=caf\xe9!").refusal::<Value>(),
        &[".env:1:10: ", "Windows-1252"],
    );
}

#[test]
fn a_missing_file_is_named_unless_it_is_optional() {
    let folder = Folder::new();
    let path = folder.path().join(".env");
    assert_eq!(
        json(&["1"]).env_file(&path, "APP").load::<u8>().unwrap_err().origin(),
        path.to_str()
    );
    assert_eq!(json(&["1"]).optional_env_file(&path, "APP").get::<u8>(), 1);
    assert_eq!(json(&["1"]).env_file(folder.write(".env", ""), "APP").get::<u8>(), 1);
}
