//! Variables and `set`: the keys that they reach, and how their text is read.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::net::SocketAddr;
use std::time::Duration;

use polywire::config::Loader;
use polywire::data::SignedDuration;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::support::*;

#[derive(Debug, Deserialize)]
struct One<T> {
    value: T,
}

#[track_caller]
fn read<T: DeserializeOwned>(text: &str) -> T {
    vars(&[("APP_VALUE", text)]).get::<One<T>>().value
}

#[track_caller]
fn refusal<T: DeserializeOwned + Debug>(text: &str) -> String {
    vars(&[("APP_VALUE", text)]).refusal::<One<T>>()
}

#[test]
fn the_type_decides_how_text_is_read() {
    assert_eq!(read::<String>("007"), "007");
    assert_eq!(read::<String>(" a,b "), " a,b ");
    assert_eq!(read::<String>("{broken"), "{broken");
    assert_eq!(read::<u8>("007"), 7);
    assert_eq!(read::<i8>(" -3\n"), -3);
    assert_eq!(read::<u128>(&u128::MAX.to_string()), u128::MAX);
    assert_eq!(read::<f32>("0.1"), 0.1);
    assert_eq!(read::<char>("7"), '7');
    assert_eq!(["TRUE", "on", "1", "No", "0"].map(read::<bool>), [true, true, true, false, false]);
    assert_eq!(read::<Duration>("1500ms"), Duration::from_millis(1500));
    assert_eq!(read::<SignedDuration>("-2h").to_string(), "-2h");
    assert_eq!(read::<Option<u8>>("5"), Some(5));
    assert_eq!(read::<Vec<String>>("a, 007"), ["a", "007"]);
    assert_eq!(read::<(u8, bool)>("1,yes"), (1, true));
    assert_eq!(read::<Vec<SocketAddr>>("[::1]:80,[::2]:81")[1].port(), 81);
}

#[test]
fn nested_values_are_json() {
    assert_eq!(read::<Vec<String>>(r#"["a,b", "c"]"#), ["a,b", "c"]);
    assert_eq!(read::<Vec<Vec<u8>>>("[[1], []]"), [vec![1], vec![]]);
    let loader = json(&[r#"{"value": {"a": 1}}"#])
        .vars(&[("APP_VALUE__C", "3"), ("APP_VALUE", r#"{"b": 2}"#)]);
    assert_eq!(
        json!(loader.get::<One<BTreeMap<String, u8>>>().value),
        json!({"a": 1, "b": 2, "c": 3})
    );
    for broken in [r#"["a", "b""#, "[a, b]"] {
        assert_mentions(&refusal::<Vec<String>>(broken), &["APP_VALUE: invalid JSON"]);
    }
}

#[test]
fn an_empty_value_is_the_types_nothing() {
    assert_eq!(read::<String>(""), "");
    assert_eq!(read::<Option<u8>>(""), None);
    assert!(read::<Vec<String>>("").is_empty());
    assert_mentions(&refusal::<u8>(""), &["missing field `value`", "APP_VALUE is empty"]);
}

#[test]
fn text_that_does_not_fit_names_the_variable() {
    assert_eq!(
        refusal::<u8>("300"),
        "APP_VALUE: invalid value: integer `300`, expected u8 at value"
    );
    assert_eq!(
        refusal::<Vec<u8>>("1,x"),
        r#"APP_VALUE: invalid type: string "x", expected u8 at value[1]"#
    );
    assert_mentions(&refusal::<f64>("1e999"), &["APP_VALUE: ", "expected f64"]);
    assert_mentions(&refusal::<bool>("2"), &["APP_VALUE: ", "expected a boolean"]);
    assert_mentions(&refusal::<Duration>("15"), &["APP_VALUE: invalid duration \"15\""]);
}

#[test]
fn a_variable_reaches_a_field_in_any_style() {
    macro_rules! reaches {
        ($($style:literal)*) => {$({
            #[derive(Deserialize)]
            #[serde(rename_all = $style)]
            struct Server {
                max_body: u32,
            }
            assert_eq!(vars(&[("APP_VALUE__MAX_BODY", "5")]).get::<One<Server>>().value.max_body, 5);
            assert_eq!(Loader::new().set("value.max_body", 5).get::<One<Server>>().value.max_body, 5);
        })*};
    }
    reaches!("snake_case" "camelCase" "kebab-case" "PascalCase" "SCREAMING_SNAKE_CASE");
}

#[test]
fn word_breaks_tell_fields_apart() {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Names {
        user_name: u8,
        username: u8,
    }
    let names: Names = vars(&[("APP_USER_NAME", "1"), ("APP_USERNAME", "2")]).get();
    assert_eq!((names.user_name, names.username), (1, 2));
}

#[test]
fn a_variable_reaches_existing_keys_and_adds_new_ones_in_lower_case() {
    let loader = json(&[r#"{"EU-West": 1, "a.example": 1}"#]);
    let loader = loader.vars(&[
        ("APP_EU_WEST", "2"),
        ("APP_A_EXAMPLE", "3"),
        ("APP_NEW", "4"),
        ("APP_Mixed", "5"),
    ]);
    let expected = json!({"EU-West": 2, "a.example": 3, "new": 4, "Mixed": 5});
    assert_eq!(json!(loader.get::<BTreeMap<String, u8>>()), expected);

    let numbered = Loader::new()
        .defaults(&BTreeMap::from([(-1, 0), (80, 1)]))
        .vars(&[("APP_80", "2"), ("APP_1", "3")]);
    assert_eq!(numbered.get::<BTreeMap<i16, u8>>(), BTreeMap::from([(-1, 0), (1, 3), (80, 2)]));
}

#[test]
fn a_later_file_replaces_a_variable_in_another_case() {
    let loader = vars(&[("APP_EU", "1")]).document("a.json", r#"{"Eu": 2}"#);
    assert_eq!(loader.get::<Value>(), json!({"Eu": 2}));
}

#[test]
fn an_ambiguous_variable_is_refused() {
    let base = json(&[r#"{"eu": 1, "Eu": 1}"#]);
    let message = base.clone().vars(&[("APP_EU", "2")]).refusal::<Value>();
    assert_mentions(&message, &["APP_EU: `EU` is ambiguous", "`eu` or `Eu`"]);
    assert_eq!(base.vars(&[("APP_Eu", "2")]).get::<Value>(), json!({"eu": 1, "Eu": 2}));
}

#[test]
fn set_takes_map_keys_as_they_are_written() {
    let loader = json(&[r#"{"eu": 1}"#]).set("EU", 2).set(r#"["a.\"b\""].c"#, 3);
    assert_eq!(loader.get::<Value>(), json!({"eu": 1, "EU": 2, "a.\"b\"": {"c": 3}}));
    for path in ["", "a..b", "a[", "a[0]b", "a."] {
        assert_mentions(&Loader::new().set(path, 1).refusal::<Value>(), &["invalid key path"]);
    }
}

#[test]
fn a_position_changes_or_appends_an_element() {
    let base = json(&[r#"{"value": [{"a": 1, "b": 1}]}"#]);
    let loader = base.clone().vars(&[("APP_VALUE__0__B", "2")]).set("value[1].a", 3);
    assert_eq!(loader.get::<Value>(), json!({"value": [{"a": 1, "b": 2}, {"a": 3}]}));

    let gap = base.clone().vars(&[("APP_VALUE__5__A", "2")]).refusal::<Value>();
    assert_eq!(gap, "APP_VALUE__5__A: position 5 leaves a gap in a list of length 1 at value");
    let name = base.set("value.first", 2).refusal::<Value>();
    assert_eq!(
        name,
        r#"set("value.first"): expected a position in a list, found `first` at value"#
    );
}

#[test]
fn positions_build_a_list_in_numeric_order() {
    let variables = (0..12).map(|index| (format!("APP_VALUE__{index}"), index.to_string()));
    let list = Loader::new().env_from("APP", variables).get::<One<Vec<u8>>>().value;
    assert_eq!(list, Vec::from_iter(0..12));
}

#[test]
fn only_variables_under_the_prefix_count() {
    let variables =
        [("APP_A", "1"), ("APPLE_B", "2"), ("APP", "3"), ("APP_", "4"), ("APP__C", "5")];
    for prefix in ["APP", "APP_", "app"] {
        assert_eq!(
            Loader::new().env_from(prefix, variables).get::<Value>(),
            json!({"a": 1, "c": 5})
        );
    }
}

#[test]
fn the_process_environment_is_read() {
    #[derive(Deserialize)]
    struct Package {
        name: String,
    }
    assert_eq!(Loader::new().env("CARGO_PKG").get::<Package>().name, "polywire");
}

#[cfg(unix)]
#[test]
fn a_variable_that_is_not_utf8_matters_only_under_the_prefix() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let with = |name: &[u8], value: &[u8]| {
        Loader::new().env_from("APP", [(OsStr::from_bytes(name), OsStr::from_bytes(value))])
    };
    assert_eq!(with(b"OTHER\xff", b"\xff").get::<Value>(), json!({}));
    assert_eq!(
        with(b"APP_A", b"\xff").refusal::<Value>(),
        "APP_A: the variable's value is not valid UTF-8"
    );
    assert_mentions(&with(b"APP_\xff", b"1").refusal::<Value>(), &["name is not valid UTF-8"]);
}
