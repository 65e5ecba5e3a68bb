//! Choosing an enum's variant by a value's Pkl type.

use std::collections::BTreeMap;
use std::time::Duration;

use polywire::pkl::{self, IntSeq, model::Value};
use serde::{Deserialize, Serialize};

use crate::support::*;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Script {
    run: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Spec {
    run: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Step {
    #[serde(rename = "auto")]
    Auto,
    String(String),
    Int(u64),
    Float(f64),
    Boolean(bool),
    Duration(Duration),
    DataSize(pkl::DataSize),
    Regex(String),
    Pair(u8, u8),
    Listing(Vec<Step>),
    List(Vec<u8>),
    Mapping(BTreeMap<String, u8>),
    Script(Script),
    Spec(Spec),
}

fn steps() -> Vec<Step> {
    let mapping = |keys: &[&str]| Step::Mapping(keys.iter().map(|&key| (key.into(), 1)).collect());
    vec![
        Step::Auto,
        Step::String("make".into()),
        Step::String("String".into()),
        Step::Int(5),
        Step::Float(5.0),
        Step::Boolean(true),
        Step::Duration(Duration::from_secs(90)),
        Step::DataSize("1kib".parse().unwrap()),
        Step::Regex("a+".into()),
        Step::Pair(1, 2),
        Step::Listing(vec![Step::Int(1), Step::Listing(vec![])]),
        Step::List(vec![1]),
        mapping(&[]),
        mapping(&["a"]),
        mapping(&["Int", "b"]),
        Step::Script(Script { run: "a".into() }),
        Step::Spec(Spec { run: "b".into() }),
    ]
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC"]
fn each_member_of_a_real_union_is_the_variant_of_its_type() {
    let module = evaluate(
        r#"
        class Script { run: String }
        class Spec { run: String }
        steps: Listing<String|Number|Boolean|Duration|DataSize|Regex|Pair|Listing|List|Mapping|Script|Spec> = new {
          "auto"; "make"; "String"; 5; 5.0; true; 1.5.min; 1.kib; Regex("a+"); Pair(1, 2)
          new Listing { 1; new Listing {} }
          List(1)
          new Mapping {}
          new Mapping { ["a"] = 1 }
          new Mapping { ["Int"] = 1; ["b"] = 1 }
          new Script { run = "a" }
          new Spec { run = "b" }
        }"#,
    );
    assert_eq!(module.get("steps").unwrap().deserialize_into::<Vec<Step>>().unwrap(), steps());
}

#[test]
fn a_union_reads_back_as_it_was_written() {
    let mut steps = steps();
    steps.extend(["auto", "Int"].map(|text| Step::String(text.into())));
    steps.extend([Step::Mapping([("Int".into(), 1)].into()), Step::Int(u64::MAX)]);
    assert_eq!(pkl::from_slice::<Vec<Step>>(&pkl::to_vec(&steps).unwrap()).unwrap(), steps);
}

#[test]
fn bare_values_match_in_lists_ranges_and_keys() {
    let bytes = pkl::to_vec(&("auto", "make", u64::MAX, 0.5, false)).unwrap();
    let (make, big) = (Step::String("make".into()), Step::Int(u64::MAX));
    let expected = [Step::Auto, make, big, Step::Float(0.5), Step::Boolean(false)];
    assert_eq!(pkl::from_slice::<Vec<Step>>(&bytes).unwrap(), expected);

    let range = Value::from(IntSeq::new(1, 2)).deserialize_into::<Vec<Step>>();
    assert_eq!(range.unwrap(), [Step::Int(1), Step::Int(2)]);

    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
    enum Key<'a> {
        #[serde(rename = "404")]
        NotFound,
        Int(u16),
        String(&'a str),
    }
    let keys = [Value::Int(404), Value::Int(500), "default".into()];
    let bytes = pkl::to_vec(&Value::Mapping(keys.map(|key| (key, Value::Null)).into())).unwrap();
    let read = pkl::from_slice::<BTreeMap<Key, ()>>(&bytes).unwrap();
    assert!(read.into_keys().eq([Key::NotFound, Key::Int(500), Key::String("default")]));
}

#[test]
fn supertypes_whole_names_and_rename_all_match_too() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "snake_case")]
    enum Limit {
        Number(f64),
        DataSize(u64),
        Collection(Vec<u8>),
        #[serde(rename = "pkl.base#String")]
        Text(String),
    }
    let read = |value: Value| value.deserialize_into::<Limit>().unwrap();
    assert_eq!(read(2.into()), Limit::Number(2.0));
    assert_eq!(read(0.5.into()), Limit::Number(0.5));
    assert_eq!(read("2kb".parse::<pkl::DataSize>().unwrap().into()), Limit::DataSize(2000));
    assert_eq!(read(Value::Set(vec![1.into()])), Limit::Collection(vec![1]));
    assert_eq!(read("String".into()), Limit::Text("String".into()));
}

#[test]
fn a_unit_variant_never_matches_by_type() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Column {
        String,
        Int,
    }
    assert_eq!(Value::from("String").deserialize_into::<Column>().unwrap(), Column::String);
    assert_eq!(Value::from("Int").deserialize_into::<Column>().unwrap(), Column::Int);
    assert!(refusal::<Column>(&"Innt".into()).starts_with("unknown variant `Innt`"));
    assert_eq!(refusal::<Column>(&5.into()), "invalid type: Int, expected the name of a variant");
}

#[test]
fn a_catch_all_keeps_the_names_that_it_takes_in_json() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Cell {
        String(String),
        Mapping(BTreeMap<String, Option<u8>>),
        #[serde(other)]
        Unknown,
    }
    let read = |value: Value| value.deserialize_into::<Cell>().unwrap();
    assert_eq!(read("Blank".into()), Cell::Unknown);
    assert_eq!(read(Value::Mapping(vec![("Blank".into(), Value::Null)])), Cell::Unknown);
    let mapping = read(Value::Mapping(vec![("a".into(), 1.into())]));
    assert_eq!(mapping, Cell::Mapping([("a".into(), Some(1))].into()));
}

#[test]
fn what_fits_no_variant_is_an_error_with_its_place() {
    let refused = |value: Value| refusal::<Vec<Step>>(&Value::List(vec![value]));
    assert_eq!(refused((-1).into()), "invalid value: integer `-1`, expected u64 at [0].Int");
    assert_eq!(refused(Value::Set(vec![])), "invalid type: sequence, expected enum Step at [0]");
    assert_eq!(
        refused("Regex".into()),
        r#"invalid value: string "Regex", expected anything but the name of a variant that holds data at [0]"#
    );
}

#[test]
fn a_variant_that_holds_its_own_enum_stops_at_the_depth_limit() {
    #[derive(Debug, Deserialize)]
    enum Endless {
        Int(#[expect(dead_code)] Box<Endless>),
    }
    assert!(pkl::from_slice::<Endless>(&[1]).unwrap_err().limit().is_some());
}

#[test]
fn objects_of_no_listed_class_go_to_the_variant_of_their_supertype() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Plugin {
        Script(Script),
        #[serde(rename = "pkl.base#Dynamic")]
        Dynamic(Value),
        #[serde(rename = "pkl.base#Typed")]
        Other(Value),
        #[serde(rename = "Spec#ModuleClass")]
        Module(Spec),
    }
    let of_class = |name: &str, uri: &str| {
        let mut object = pkl::model::Object::new(pkl::model::TypeName::new(name, uri));
        object.set_property("run", "ls");
        Value::from(object)
    };
    let (own, dynamic) =
        (of_class("mine#Own", "file:///mine.pkl"), of_class("Dynamic", "pkl:base"));
    let listed = of_class("app#Script", "file:///app.pkl");
    let read: Vec<Plugin> =
        Value::List(vec![own.clone(), dynamic.clone(), listed]).deserialize_into().unwrap();
    let script = Plugin::Script(Script { run: "ls".into() });
    assert_eq!(read, [Plugin::Other(own), Plugin::Dynamic(dynamic), script]);
    let module = of_class("Spec", "file:///Spec.pkl").deserialize_into::<Plugin>();
    assert_eq!(module.unwrap(), Plugin::Module(Spec { run: "ls".into() }));
    assert_eq!(pkl::from_slice::<Vec<Plugin>>(&pkl::to_vec(&read).unwrap()).unwrap(), read);
}
