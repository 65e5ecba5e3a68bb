//! What users of the other Pkl bindings have reported, by repository and number.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::mpsc;

use polywire::config::Loader;
use polywire::pkl;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::support::*;

#[derive(Debug, Deserialize)]
struct One<T> {
    value: T,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Host {
    name: String,
}

/// z-jxy/rpkl#12, and ubugeeei-prod/vize#2195.
#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn text_with_unset_properties_loads_and_errors_say_where() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct App {
        set: Option<u8>,
        unset: Option<u8>,
        #[serde(default)]
        names: Vec<String>,
    }
    for pkl in each_pkl() {
        let app: App = pkl_text(&pkl, "set: Int? = 1\nunset: Int?\nnames: Listing<String>?").get();
        assert_eq!(app, App { set: Some(1), unset: None, names: Vec::new() });
        let message = pkl_text(&pkl, "names { \"a\"; 2 }").refusal::<App>();
        assert_eq!(message, "Pkl source: invalid type: integer `2`, expected a string at names[1]");
    }
}

/// z-jxy/rpkl#21, and moonrepo/moon#1715.
#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn the_environment_is_readable_by_default() {
    for pkl in each_pkl() {
        assert_eq!(
            pkl_text(&pkl, r#"value = read("env:CARGO_PKG_NAME")"#).get::<One<String>>().value,
            "polywire"
        );
    }
}

/// z-jxy/rpkl#27.
#[test]
fn there_is_a_public_deserializer() {
    let bytes = std::fs::read(vectors().join("root_scalar.bin")).unwrap();
    assert_eq!(u16::deserialize(&mut pkl::Deserializer::from_slice(&bytes)).unwrap(), 300);
}

/// z-jxy/rpkl#2, and apple/pkl-go#232.
#[test]
fn a_field_may_be_a_dynamic_value_of_any_class() {
    #[derive(Deserialize)]
    struct Shapes {
        shapes: Vec<Value>,
        limit: pkl::model::Value,
    }
    let loaded: Shapes = vector("polymorphism").get();
    assert_eq!(loaded.shapes[0], json!({"name": "c", "radius": 1.5}));
    assert_mentions(&format!("{:?}", loaded.limit), &["example.Shapes#Unbounded"]);
}

/// z-jxy/rpkl#19 and #25.
#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn collections_of_objects_keep_their_content_and_order() {
    #[derive(Deserialize)]
    struct Hosts {
        set: BTreeSet<Host>,
        mapping: serde_json::Map<String, Value>,
    }
    let source = r#"class Host { name: String }
        set = Set(new Host { name = "a" })
        mapping: Mapping<String, Host> = new { ["z"] { name = "1" }; ["a"] { name = "2" } }"#;
    for pkl in each_pkl() {
        let hosts: Hosts = pkl_text(&pkl, source).get();
        assert_eq!(hosts.set, BTreeSet::from([Host { name: "a".into() }]));
        assert_eq!(json!(hosts.mapping).to_string(), r#"{"z":{"name":"1"},"a":{"name":"2"}}"#);
    }
}

/// apple/pkl-swift#36 and #42.
#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_union_keeps_ints_and_floats_apart() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Number {
        Int(i64),
        Float(f64),
    }
    for pkl in each_pkl() {
        let numbers: One<Vec<Number>> =
            pkl_text(&pkl, "value: List<Int|Float> = List(5.0, 128)").get();
        assert_eq!(numbers.value, [Number::Float(5.0), Number::Int(128)]);
    }
}

/// apple/pkl-swift#77.
#[test]
fn classes_and_aliases_of_either_version_can_be_passed_over() {
    #[derive(Deserialize)]
    struct After {
        after: String,
    }
    for name in ["type_values", "type_values_pkl028"] {
        assert_eq!(vector(name).get::<After>().after, "still readable");
    }
}

/// apple/pkl-go#24.
#[test]
fn a_subclass_fills_a_variant_with_its_parents_fields() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Named {
        #[serde(flatten)]
        parent: Host,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    enum Shape {
        Circle(Named),
        Rectangle(Named),
        Square(Named),
    }
    #[derive(Deserialize)]
    struct Shapes {
        shapes: Vec<Shape>,
    }
    let named = |name: &str| Named { parent: Host { name: name.into() } };
    let expected =
        [Shape::Circle(named("c")), Shape::Rectangle(named("r")), Shape::Square(named("s"))];
    assert_eq!(vector("polymorphism").get::<Shapes>().shapes, expected);
}

/// apple/pkl-go#20 and #39, and apple/pkl#375.
#[test]
fn a_value_is_written_out_and_loads_without_the_executable() {
    let host = Host { name: "a".into() };
    let nowhere = polywire::config::Evaluator::new().executable("no-such-pkl");
    let loader =
        Loader::new().evaluator(nowhere).document("host.pklb", pkl::to_vec(&host).unwrap());
    assert_eq!(loader.get::<Host>(), host);
}

/// jw-y/pkl-python#16.
#[test]
fn bytes_load_and_extra_slots_are_skipped() {
    let bytes_with_extra_slot = b"\x93\x0f\xc4\x02\x01\x02\xc0";
    assert_eq!(Loader::new().document("a.pklb", bytes_with_extra_slot).get::<Vec<u8>>(), [1, 2]);
}

/// jw-y/pkl-python#4.
#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn the_executable_can_be_chosen() {
    let source = "import \"pkl:release\"\nvalue = release.current.version.toString()";
    let versions = each_pkl().map(|pkl| pkl_text(&pkl, source).get::<One<String>>().value);
    assert_eq!(versions, ["0.30.2", "0.28.2"]);
    let by_variable = Loader::new().module(polywire::config::Module::text(source));
    assert_eq!(by_variable.get::<One<String>>().value, "0.30.2");
}

/// apple/pkl#1151 and #1631.
#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_wrong_member_count_is_mended_or_an_error_that_names_the_cure() {
    let mapping = "value = new Mapping { local a = \"x\" + \"y\"; [\"b\"] = a }";
    let [current, old] = each_pkl();
    assert_eq!(pkl_text(&current, mapping).get::<One<BTreeMap<String, String>>>().value["b"], "xy");
    let dynamic = pkl_file(&current, vectors().join("malformed_dynamic_local.pkl"));
    assert_eq!(dynamic.get::<Value>(), json!({"settings": {"client": {"retries": 3}}, "after": 1}));
    let message = pkl_text(&old, mapping).refusal::<Value>();
    assert_mentions(&message, &["malformed document", "move the `local` out"]);
}

/// A `trace` fails the load in rpkl.
#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn traces_and_warnings_go_to_the_callback() {
    let source = "@Deprecated\nfunction old() = 1\nvalue = trace(1 + 1) + old()";
    for pkl in each_pkl() {
        assert_eq!(pkl_text(&pkl, source).get::<One<u8>>().value, 3);
        let (sender, logs) = mpsc::channel();
        let pkl =
            pkl.on_log(move |log| sender.send((log.is_warning, log.message.to_owned())).unwrap());
        pkl_text(&pkl, source).get::<One<u8>>();
        let logs: BTreeMap<_, _> = logs.try_iter().collect();
        assert_eq!(logs[&false], "1 + 1 = 2");
        assert_mentions(&logs[&true], &["deprecated"]);
    }
}
