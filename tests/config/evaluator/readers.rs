//! Modules and resources that the caller serves.

use std::io::{self, ErrorKind};

use serde_json::{Value, json};

use crate::support::*;

const MODULES: [(&str, &str); 4] = [
    ("/base.pkl", "\u{feff}port = 80"),
    ("/teams/web.pkl", "amends \"../base.pkl\""),
    ("/teams/db.pkl", "amends \".../base.pkl\"\nport = 5432"),
    ("/teams/old/mail.pkl", "port = 25"),
];

fn module(uri: &str) -> io::Result<String> {
    let found = MODULES.iter().find(|(name, _)| uri.strip_prefix("app:") == Some(name));
    found.map(|(_, text)| (*text).to_owned()).ok_or_else(|| ErrorKind::NotFound.into())
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn served_modules_import_each_other() {
    for pkl in each_pkl() {
        let pkl = pkl.module_reader("app", module);
        assert_eq!(
            pkl_text(&pkl, "amends \"app:/teams/web.pkl\"").get::<Value>(),
            json!({"port": 80})
        );
        let message = pkl_text(&pkl, "amends \"app:/gone.pkl\"").refusal::<Value>();
        assert_mentions(&message, &["app:/gone.pkl", "not found"]);
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn globs_see_the_names_that_readers_give() {
    let source = r#"
      teams = import*("app:/teams/*.pkl").toMap().mapValues((_, team) -> team.port)
      all = import*("app:/**.pkl").length
      secrets = read*("secret:db-*").toMap().mapValues((_, secret) -> secret.text)"#;
    let expected = json!({
        "teams": {"app:/teams/db.pkl": 5432, "app:/teams/web.pkl": 80},
        "all": 4,
        "secrets": {"secret:db-password": "18", "secret:db-user": "14"},
    });
    for pkl in each_pkl() {
        let pkl = pkl
            .module_reader("app", module)
            .resource_reader("secret", |uri| Ok(uri.len().to_string().into()));
        assert_mentions(&pkl_text(&pkl, source).refusal::<Value>(), &["not globbable"]);

        let pkl = pkl.reader_names("app", || Ok(MODULES.map(|(name, _)| name.into()).into()));
        let names = || Ok(["db-user", "db-password", "token"].map(String::from).into());
        assert_eq!(
            pkl_text(&pkl.clone().reader_names("secret", names), source).get::<Value>(),
            expected
        );

        let sealed = pkl.reader_names("secret", || Err(io::Error::other("the vault is sealed")));
        assert_mentions(&pkl_text(&sealed, source).refusal::<Value>(), &["the vault is sealed"]);
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_missing_resource_is_never_empty_text() {
    for pkl in each_pkl() {
        let pkl = pkl.resource_reader("secret", |_| Err(ErrorKind::NotFound.into()));
        let message = pkl_text(&pkl, r#"a = read?("secret:a")?.text"#).refusal::<Value>();
        assert_mentions(&message, &["secret:a", "not found"]);
    }
}
