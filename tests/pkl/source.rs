//! Values as Pkl source, which real Pkl must evaluate back.

use std::collections::BTreeMap;

use polywire::Data;
use polywire::pkl::model::{Member, Value};
use polywire::pkl::{self, DataSize, DataSizeUnit, Duration, DurationUnit, IntSeq, Pair};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::support::*;
use crate::types::{Native, native};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Mode {
    Off,
    Retry { times: u8 },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Config {
    class: Option<f32>,
    modes: Vec<Mode>,
    native: Native,
}

fn config() -> Config {
    Config { class: Some(0.1), modes: vec![Mode::Off, Mode::Retry { times: 2 }], native: native() }
}

#[test]
fn a_struct_is_a_module() {
    let expected = r#"`class` = 0.1
modes = new Listing {
  "Off"
  new Mapping {
    ["Retry"] {
      times = 2
    }
  }
}
native {
  grace = 1.5.min
  limit = 2048.kib
  broker = Pair("mq", 5672)
  partitions = IntSeq(0, 11).step(5)
  filter = Regex("^a\\d")
  by_time = new Mapping {
    [-2.h] = 1
  }
}
"#;
    assert_eq!(pkl::to_source(&config()).unwrap(), expected);
}

#[test]
fn what_a_module_cannot_be_is_its_output_value() {
    let expected = "output {\n  value = new Listing {\n    1\n  }\n}\n";
    assert_eq!(pkl::to_source(&vec![1]).unwrap(), expected);
    let expected = "output {\n  value = new Dynamic {\n    output = 1\n    [\"a`\"] = 2\n  }\n}\n";
    assert_eq!(pkl::to_source(&json!({"output": 1, "a`": 2})).unwrap(), expected);
}

fn object_first() -> Value {
    dynamic([element(0, dynamic([]))])
}

#[test]
fn an_object_that_is_the_first_element_of_the_root_keeps_its_new() {
    let expected = "output {\n  value = new Dynamic {\n    new Dynamic {}\n  }\n}\n";
    assert_eq!(pkl::to_source(&object_first()).unwrap(), expected);
}

#[test]
fn what_has_no_source_is_refused_with_its_path() {
    let refusal = |value| pkl::to_source(&dynamic([property("a", value)])).unwrap_err().to_string();
    assert_eq!(refusal(Value::Function), "a Function cannot be written as Pkl source at a");
    let hidden = dynamic([element(0, 1), entry(0, 2)]);
    assert_eq!(refusal(hidden), "Pkl source cannot repeat the key [0] at a[0]");
    assert!(refusal(dynamic([element(1, 1)])).starts_with("element 1 is out of order"));
    let message = "the integer 18446744073709551615 does not fit Pkl's 64-bit Int at a";
    assert_eq!(refusal(Value::from_serialize(&u64::MAX).unwrap()), message);
    assert_eq!(pkl::to_source(&json!({"a": u64::MAX})).unwrap_err().to_string(), message);
}

const AWKWARD: &[&str] = &[
    "",
    " ",
    "_",
    "$",
    "1",
    "a b",
    "a.b",
    "größe",
    "🦀",
    "`",
    "a`b",
    "\"",
    "\"\"\"",
    "\\",
    "\\(1 + 1)",
    "\\#(x)",
    "#\"a\"#",
    "\\u{41}",
    "a\nb",
    "\r\n",
    "\t",
    "\0",
    "\u{7f}\u{85}",
    "\u{2028}",
    "\u{feff}",
    "\u{7fff}",
    "\u{ffff}",
    "// a",
    "/* a",
    "}",
    "a = 1; b",
    "` = 1\n`b",
    "output",
    "default",
    "value",
    "renderer",
    "Dynamic",
    "Listing",
    "Mapping",
    "List",
    "Map",
    "Pair",
    "NaN",
    "Infinity",
    "toString",
    "length",
    "s",
    "abstract",
    "amends",
    "as",
    "case",
    "class",
    "const",
    "delete",
    "else",
    "extends",
    "external",
    "false",
    "fixed",
    "for",
    "function",
    "hidden",
    "if",
    "import",
    "import*",
    "in",
    "is",
    "let",
    "local",
    "module",
    "new",
    "nothing",
    "null",
    "open",
    "out",
    "outer",
    "override",
    "protected",
    "read",
    "read?",
    "record",
    "super",
    "switch",
    "this",
    "throw",
    "trace",
    "true",
    "typealias",
    "unknown",
    "vararg",
    "when",
];

/// A value that mentions every type, function and constant that a name could shadow.
fn every_kind() -> Value {
    let floats =
        [0.0, -0.0, 1.0, -1.5, 1e300, 5e-324, f64::MAX, f64::NAN, f64::INFINITY, -f64::INFINITY];
    let mut items: Vec<Value> = floats.map(Value::from).into();
    items.extend(floats.map(|amount| Duration::new(amount, DurationUnit::Seconds).into()));
    items.extend([i64::MIN, -1, i64::MAX].map(Value::from));
    items.extend([
        DataSize::new(1e15, DataSizeUnit::Bytes).into(),
        IntSeq::new(-1, -9).with_step(-2).unwrap().into(),
        Value::Bytes(vec![0, 255]),
        Value::Regex("\\(\"".into()),
        Pair(dynamic([]), Value::Null).into(),
        Value::Set(vec![]),
        Value::List(vec![Value::Listing(vec![]), Value::Map(vec![]), Value::Mapping(vec![])]),
        dynamic([entry("k", dynamic([])), element(0, dynamic([element(0, -1), element(1, -2)]))]),
    ]);
    let keys = [
        Value::Null,
        true.into(),
        1.into(),
        1.5.into(),
        Value::List(vec![]),
        dynamic([property("a", 1)]),
    ];
    let entries = Vec::from(keys.map(|key| (key.clone(), key)));
    items.extend([Value::Map(entries.clone()), Value::Mapping(entries)]);
    Value::Listing(items)
}

fn assert_evaluates_to_the_same_data(value: &impl Serialize) {
    let evaluated = evaluate(&pkl::to_source(value).unwrap());
    let expected: Data = pkl::from_slice(&pkl::to_vec(value).unwrap()).unwrap();
    assert_eq!(evaluated.deserialize_into::<Data>().unwrap(), expected);
}

#[test]
#[ignore = "needs the pkl executable that PKL_EXEC names"]
fn pkl_evaluates_awkward_strings_and_names_back() {
    let members: Vec<Member> = AWKWARD.iter().map(|&text| property(text, text)).collect();
    let by_text = BTreeMap::from_iter(AWKWARD.iter().map(|text| (text, text)));
    let all = [&members[..], &[property("every kind", every_kind())]].concat();
    assert_evaluates_to_the_same_data(&BTreeMap::from([("nested", dynamic(all))]));
    assert_evaluates_to_the_same_data(&[by_text]);
    // Each alone, since one name that a module cannot have moves all the others out of it.
    for name in AWKWARD {
        assert_evaluates_to_the_same_data(&BTreeMap::from([
            (*name, 1.into()),
            ("z", every_kind()),
        ]));
    }
}

#[test]
#[ignore = "needs the pkl executable that PKL_EXEC names"]
fn pkl_evaluates_every_type_and_unit_back() {
    let evaluated = evaluate(&pkl::to_source(&every_kind()).unwrap());
    assert_eq!(format!("{evaluated:?}"), format!("{:?}", every_kind()));
    let evaluated = evaluate(&pkl::to_source(&config()).unwrap());
    assert_eq!(evaluated.deserialize_into::<Config>().unwrap(), config());
    for root in [json!(null), json!(-1), json!("a"), json!([]), json!({})] {
        assert_evaluates_to_the_same_data(&root);
    }
    assert_evaluates_to_the_same_data(&BTreeMap::from([((1, 2), 3)]));
    assert_evaluates_to_the_same_data(&Mode::Retry { times: 1 });
    assert_evaluates_to_the_same_data(&object_first());
}

#[test]
#[ignore = "needs the pkl executable that PKL_EXEC names"]
fn pkl_evaluates_the_vectors_back() {
    // Types and functions have no source, and Pkl regroups members that amending interleaved.
    let apart = ["type_values", "type_values_pkl028", "dynamic_mixed"];
    for name in vector_names("bin").iter().filter(|name| !apart.contains(&name.as_str())) {
        let source = pkl::to_source(&root(&vector(name))).unwrap();
        assert_eq!(pkl::to_source(&evaluate(&source)).unwrap(), source, "{name}");
    }
    assert_evaluates_to_the_same_data(&root(&vector("service_worker")));
    assert_evaluates_to_the_same_data(&part("dynamic_mixed", "amended"));
    let all_kinds = part("dynamic_mixed", "allKinds");
    assert_eq!(evaluate(&pkl::to_source(&all_kinds).unwrap()), all_kinds);
}
