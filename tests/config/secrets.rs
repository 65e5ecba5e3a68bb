//! Folders of secrets, and the values that errors keep to themselves.

use std::collections::BTreeMap;
use std::fmt::Debug;

use polywire::config::Loader;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::support::*;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "only errors are looked at")]
struct App {
    token: Option<String>,
    port: Option<u16>,
    ports: Option<Vec<u16>>,
    mode: Option<Mode>,
    timeout: Option<std::time::Duration>,
    key: Option<Quoting>,
}

#[derive(Debug, Deserialize)]
enum Mode {
    Fast,
}

/// Puts what it refuses in its own message.
#[derive(Debug, Deserialize)]
#[serde(try_from = "Value")]
struct Quoting;

impl TryFrom<Value> for Quoting {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        Err(format!("bad key {value}"))
    }
}

#[derive(Debug, Deserialize)]
struct Flat {
    #[serde(flatten)]
    _app: App,
}

/// The message, after checking that no form of the error has the secret.
#[track_caller]
fn guarded<T: DeserializeOwned + Debug>(loader: &Loader) -> String {
    let error = loader.load::<T>().unwrap_err();
    let shown = format!("{error} {error:?} {:?}", error.reason());
    assert!(
        !shown.contains("s3c") && !shown.contains("ret9") && !shown.contains("73519"),
        "{shown}"
    );
    error.to_string()
}

#[test]
fn an_excerpt_shows_only_keys_and_the_value_at_fault() {
    let message = guarded::<App>(&json(&[r#"{"token":"s3cret9","port":"x","ports":[73519]}"#]));
    assert_mentions(&message, &["1.json:1:27: ", r#"1 | {"token":***,"port":"x","ports":[***]}"#]);
    let message = guarded::<App>(&json(&[r#"{"pasword": "s3cret9"}"#]));
    assert_mentions(&message, &[r#"1 | {"pasword": ***}"#]);

    for (name, text) in [
        ("a.json", r#"{"token": "s3cret9",, "port": 1}"#),
        ("a.json", r#"{"token": "s3c"ret9"}"#),
        ("a.json", r#"{"token": "s3c\qret9"}"#),
        ("a.json", r#"{"token": "s3cret9"#),
        ("a.json", r#"{"token": "a\", \"s3c\": ret9", "port": {"a": "s3cret9"}}"#),
        ("a.json", r#"{"ports": [1, "x", "s3cret9"]}"#),
        ("a.stom", "{ port: \"x\" /* s3cret9 */ } // s3cret9"),
        ("a.preszr", r#"[["2",[],{},{},1],{"token":"2","port":-1},"s3cret9"]"#),
        #[cfg(feature = "toml")]
        ("a.toml", "port = 'x' # s3cret9"),
        #[cfg(feature = "toml")]
        ("a.toml", "token = s3cret9"),
        #[cfg(feature = "yaml")]
        ("a.yaml", "pasword: a,s3c=1, ret9:2"),
        #[cfg(feature = "yaml")]
        ("a.yaml", "token: s3c: ret9"),
        #[cfg(feature = "yaml")]
        ("a.yaml", "port:\n  inner: s3cret9"),
        #[cfg(feature = "yaml")]
        ("a.yaml", "port:\n- s3cret9"),
    ] {
        assert_mentions(&guarded::<App>(&Loader::new().document(name, text)), &[name]);
    }
}

const REFUSED: [(&str, &str); 7] = [
    ("port", "s3cret9"),
    ("port", "73519"),
    ("ports", "1,s3cret9"),
    ("ports", "[s3cret9"),
    ("mode", "s3cret9"),
    ("timeout", "s3cret9"),
    ("key", "s3cret9"),
];

#[test]
fn redacting_hides_even_the_value_at_fault() {
    for (key, text) in REFUSED {
        let file = json(&[&json!({key: text}).to_string()]);
        for loader in
            [file, Loader::new().set(key, text), Loader::new().defaults(&json!({key: text}))]
        {
            assert_mentions(&guarded::<App>(&loader.clone().redact(true)), &[key]);
            guarded::<Flat>(&loader.redact(true));
        }
    }
    let message = guarded::<App>(&json(&[r#"{"port": "s3cret9"}"#]).redact(true));
    assert_eq!(message, "1.json:1:10: invalid type: a string, expected u16 at port");
    let broken = Loader::new().document("a.stom", r#"{ timeout: dur "s3cret9" }"#).redact(true);
    assert_mentions(&guarded::<App>(&broken), &["a.stom:1:"]);
}

#[test]
fn a_secret_is_never_shown() {
    for (key, text) in REFUSED {
        let folder = Folder::new();
        let path = folder.write(key, text);
        let loader = Loader::new().secrets_dir(folder.path());
        assert_mentions(&guarded::<App>(&loader), &[path.to_str().unwrap(), key]);
        guarded::<Flat>(&loader);
    }
    let folder = Folder::new();
    folder.write("token", "s3cret9");
    let loader = json(&[r#"{"port": "x"}"#]).secrets_dir(folder.path());
    guarded::<Quoting>(&loader);
    assert_mentions(&guarded::<Flat>(&loader), &[r#"invalid type: string "x""#]);

    folder.write("mode", "s3cret9");
    let covered = Loader::new().secrets_dir(folder.path()).vars(&[("APP_MODE__DELAY", "1")]);
    assert_mentions(&guarded::<App>(&covered), &["unknown variant `***`"]);
}

#[test]
fn a_secret_is_a_file_named_as_a_variable_without_its_last_line_break() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Secrets {
        db: BTreeMap<String, String>,
        max_tries: u8,
        key: Vec<u8>,
    }
    let folder = Folder::new();
    folder.write("DB__PLAIN", "007");
    folder.write("db__lines", " a\nb \n\n");
    folder.write("db__empty", "");
    folder.write("max_tries", "3\r\n");
    folder.write("key", b"\xff\0\n");
    folder.write(".gitignore", "*");
    folder.write("kubernetes.io/token", "x");
    let db = [("plain", "007"), ("lines", " a\nb \n"), ("empty", "")]
        .map(|(key, text)| (key.into(), text.into()));
    let loader = Loader::new().secrets_dir(folder.path()).deny_unused(true);
    assert_eq!(
        loader.get::<Secrets>(),
        Secrets { db: db.into(), max_tries: 3, key: vec![255, 0, 10] }
    );

    for bytes in &encodings("é\r\n")[..3] {
        folder.write("DB__PLAIN", bytes);
        assert_eq!(loader.get::<Secrets>().db["plain"], "é");
    }
    folder.write("DB__PLAIN", b"caf\xe9");
    assert_mentions(&loader.refusal::<Secrets>(), &["DB__PLAIN: ", "not UTF-8"]);
    assert_mentions(&loader.max_document_size(3).refusal::<Secrets>(), &["document size limit"]);
}

#[cfg(unix)]
#[test]
fn kubernetes_links_are_followed() {
    let folder = Folder::new();
    let link =
        |target: &str, name| std::os::unix::fs::symlink(target, folder.path().join(name)).unwrap();
    folder.write("..2031_01_01/token", "a\n");
    link("..2031_01_01", "..data");
    link("..data/token", "token");
    let loader = Loader::new().optional_secrets_dir(folder.path());
    assert_eq!(loader.get::<Value>(), json!({"token": "a"}));
    link("..data/gone", "gone");
    assert_mentions(&loader.refusal::<Value>(), &["gone: No such file"]);
}

#[test]
fn a_missing_folder_is_named_unless_it_is_optional() {
    let folder = Folder::new();
    let missing = folder.path().join("secrets");
    assert_eq!(
        json(&["1"]).secrets_dir(&missing).load::<u8>().unwrap_err().origin(),
        missing.to_str()
    );
    assert_eq!(json(&["1"]).optional_secrets_dir(&missing).get::<u8>(), 1);
    assert!(json(&["1"]).optional_secrets_dir(folder.write("secrets", "")).load::<u8>().is_err());
}

#[cfg(feature = "notify")]
#[test]
fn a_new_or_changed_secret_is_reloaded() {
    let folder = Folder::new();
    let (sender, reloads) = std::sync::mpsc::channel();
    let loader = Loader::new().secrets_dir(folder.path());
    let _watched = loader.watch::<Value>(move |reload| drop(sender.send(reload))).unwrap();
    for token in ["a", "b"] {
        folder.write("token", token);
        let mut seen =
            std::iter::from_fn(|| reloads.recv_timeout(std::time::Duration::from_secs(30)).ok());
        assert!(seen.any(|reload| reload.is_ok_and(|value| value["token"] == token)));
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn pkls_own_messages_keep_values_to_themselves() {
    for pkl in each_pkl() {
        let beside =
            pkl_text(&pkl, r#"token = "s3c\"ret9"; pin = 73519; port: Int = "x" // s3cret9"#);
        assert_mentions(
            &guarded::<Value>(&beside),
            &["Expected value of type `Int`", r#"Value: "x""#],
        );

        let whole = "class Db { token: String; port: Int }
            db: Db(!token.isEmpty && port > 1) = new { token = \"s3cret9\"; port = 1 }";
        assert_mentions(&guarded::<Value>(&pkl_text(&pkl, whole)), &["Value: ***"]);
        guarded::<Value>(&pkl_text(&pkl, "local all = List(\"s3cret9\")\ntoken = all[3]"));
        let amended = pkl_text(&pkl, "timeout = 1.s")
            .document("a.json", r#"{"timeout": {"secs": "s3cret9", "nanos": 0}}"#);
        assert_mentions(&guarded::<Value>(&amended.amend_pkl(true).redact(true)), &["timeout"]);

        for source in [
            r#"token: String(length > 20) = "s3cret9""#,
            r#"token: "a"|"b" = "s3cret9""#,
            r#"token = throw("s3cret9")"#,
            r#"token = "s3cret9".toInt()"#,
            r#"token = "s3cret9" +"#,
        ] {
            let message = guarded::<Value>(&pkl_text(&pkl, source).redact(true));
            assert_mentions(&message, &["Pkl could not evaluate this", "(file:"]);
        }
    }
}
