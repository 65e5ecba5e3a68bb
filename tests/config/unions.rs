//! Enums whose variants are named after Pkl's types.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Deserialize;

use crate::support::*;

#[derive(Debug, PartialEq, Deserialize)]
enum Step {
    #[serde(rename = "auto")]
    Auto,
    String(String),
    Int(u8),
    Duration(Duration),
    Listing(Vec<u8>),
    Mapping(BTreeMap<String, String>),
    Script {
        run: String,
    },
    Spec {
        run: String,
    },
}

type Steps = BTreeMap<String, Step>;

#[test]
fn any_layer_gives_a_variant_by_its_type() {
    let loader = json(&[
        r#"{"a": "4", "b": [1], "c": {"x": "y"}, "d": "auto", "e": 1, "f": {"Int": 2}, "g": 1}"#,
    ]);
    let loader = loader.vars(&[
        ("APP_B__1", "2"),
        ("APP_C__Z", "3"),
        ("APP_E", "AUTO"),
        ("APP_G", "5s"),
        ("APP_H", "7"),
        ("APP_I", "a,b"),
    ]);
    let expected = [
        Step::String("4".into()),
        Step::Listing(vec![1, 2]),
        Step::Mapping([("x".into(), "y".into()), ("z".into(), "3".into())].into()),
        Step::Auto,
        Step::Auto,
        Step::Int(2),
        Step::Duration(Duration::from_secs(5)),
        Step::Int(7),
        Step::String("a,b".into()),
    ];
    assert_eq!(Vec::from_iter(loader.get::<Steps>().into_values()), expected);
}

#[test]
fn a_unit_variant_does_not_match_by_type() {
    #[derive(Debug, Deserialize)]
    enum Kind {
        String,
        Int,
    }
    assert_mentions(&json(&[r#""Strnig""#]).refusal::<Kind>(), &["unknown variant `Strnig`"]);
    assert_mentions(&json(&["1"]).refusal::<Kind>(), &["invalid type"]);
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn each_member_of_a_pkl_union_is_read_by_its_type() {
    #[derive(Deserialize)]
    struct Hooks {
        steps: Vec<Step>,
        last: Step,
    }
    let classes = "class Script { run: String }\nclass Spec { run: String }\n";
    let source = format!(
        r#"{classes}steps: Listing<String|Script|Spec|Duration> = new {{ "a"; new Script {{ run = "b" }}; new Spec {{ run = "c" }}; 1.s }}
        last = new Spec {{ run = "d" }}"#
    );
    for pkl in each_pkl() {
        let loader = pkl_text(&pkl, &source);
        let hooks: Hooks = loader.clone().document("a.json", r#"{"last": {"run": "e"}}"#).get();
        let (script, spec) = (Step::Script { run: "b".into() }, Step::Spec { run: "c".into() });
        assert_eq!(
            hooks.steps,
            [Step::String("a".into()), script, spec, Step::Duration(Duration::from_secs(1))]
        );
        assert_eq!(hooks.last, Step::Spec { run: "e".into() });

        let replaced = loader.document("b.pkl", r#"last = new Mapping { ["x"] = "y" }"#);
        assert_eq!(replaced.get::<Hooks>().last, Step::Mapping([("x".into(), "y".into())].into()));
    }
}

#[test]
fn a_named_variant_still_takes_its_fields_from_later_layers() {
    let named = json(&[r#"{"a": "Script"}"#]);
    for loader in
        [named.clone().set("a.run", "x"), named.document("2.json", r#"{"a": {"run": "x"}}"#)]
    {
        assert_eq!(loader.get::<Steps>()["a"], Step::Script { run: "x".into() });
    }
}
