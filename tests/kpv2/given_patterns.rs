//! Writing a value against a pattern that the caller gives.

use std::fmt::Debug;

use polywire::kpv2::Options;
use polywire::kpv2::model::Document;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::support::{document, fact, json, names, package};

fn fit<T: Serialize>(value: &T, pattern: &str) -> polywire::Result<Document> {
    Document::with_pattern(value, pattern.parse().unwrap(), &Options::new())
}

fn takes_form<T: Serialize + DeserializeOwned + PartialEq + Debug>(
    value: T,
    pattern: &str,
    form: &str,
) {
    let fitted = fit(&value, pattern).unwrap();
    assert_eq!(fitted, document(pattern, form));
    assert_eq!(fitted.deserialize_into::<T>().unwrap(), value);
}

#[test]
fn json_under_a_vector_s_pattern_gives_that_vector() {
    // These have integers in spellings that are never written, or are compact.
    let others = ["int_loose", "compact_record"];
    for name in names("").into_iter().filter(|name| !others.contains(&name.as_str())) {
        if let Some(value) = json(&name).filter(|_| name != "options") {
            let fitted = fit(&value, &fact(&name, "pattern").unwrap());
            assert_eq!(
                fitted.and_then(|fitted| fitted.to_vec()).map_err(|error| error.to_string()),
                Ok(package(&name)),
                "{name}"
            );
        }
    }
}

#[test]
fn a_value_takes_the_form_that_the_pattern_has() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum Answer {
        None,
        Empty {},
    }
    takes_form(5_u8, "<{} _, B 0, B 1>=B", "{}|_|1|0|1");
    takes_form(2_u8, "{<{} 0, {} 1>=B 0, B 1}", "{{}|0 0, {}|1 1}");
    takes_form(Answer::None, "<{} none>", "{}|none");
    takes_form(Answer::Empty {}, "<{} empty>", "{}|empty");
    takes_form(
        (Some(true), None::<bool>),
        "{<{} true, {} null>=T 0, T 1}",
        "{{}|true 0, {}|null 1}",
    );
    takes_form(vec![true], "{<{} true> 0}", "{{}|true 0}");
    takes_form([true], "<{} nil, {<{} true> car, L cdr} cons>=L", "{{}|true car, {}|nil cdr}|cons");
}

#[test]
fn a_string_or_a_key_takes_no_tag_that_reads_back_as_something_else() {
    for name in ["nil", "true", "null", "none", "some", "#0", "'x"] {
        let (bare, escaped) = (format!("<{{}} \"{name}\">"), format!("<{{}} \"'{name}\">"));
        assert!(fit(&name, &bare).is_err() && fit(&json!({name: null}), &bare).is_err(), "{name}");
        takes_form(name.to_owned(), &escaped, &format!("{{}}|\"'{name}\""));
    }
    takes_form("+".to_owned(), "<{} +>", "{}|+");
}

#[test]
fn a_value_fits_the_wider_pattern_of_another() {
    let pattern = fact("mixed", "pattern").unwrap();
    let value = json!([{"a": 5}, [], "", 0.5]);
    assert_eq!(
        fit(&value, &pattern).unwrap().deserialize_into::<serde_json::Value>().unwrap(),
        value
    );
}

#[test]
fn a_misfit_is_named_with_its_path() {
    let pattern = "{<{} nil, {{<{} true, (...) other, ...> on, ...} car, L cdr} cons>=L items}";
    for (second, message) in [
        (json!({"on": false}), "has the unlisted tag \"false\" at items[1].on"),
        (json!({"on": true, "x": true}), "has the unlisted field \"x\" at items[1]"),
        (json!({}), "lacks the field \"on\" at items[1]"),
        (json!(true), "should be a product, but has the tag \"true\" at items[1]"),
        (json!({"on": {"a": 1, "b": 2}}), "should have a tag, but is a product at items[1].on"),
        (
            json!({"on": {"other": 1}}),
            "would descend into `(...)`, which cannot hold one at items[1].on.other",
        ),
    ] {
        let error = fit(&json!({"items": [{"on": true}, second]}), pattern).unwrap_err();
        assert!(error.is_data() && error.to_string().ends_with(message), "{error}");
    }
}

#[test]
fn a_model_value_must_fit_exactly() {
    let error = document("{<{} a> x}", "{{}|b x}").to_vec().unwrap_err();
    assert_eq!(
        error.to_string(),
        "the value does not fit the pattern: it has the unlisted tag \"b\" at x"
    );
    assert_eq!(document("<(...) a>", "{}|a").to_vec().unwrap_err().path(), "a");
}
