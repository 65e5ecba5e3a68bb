//! Building, changing and converting model values, and using one as a field.

use polywire::pkl::model::{Document, Object, TypeName, Value};
use polywire::pkl::{self, Duration, DurationUnit};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::support::*;

#[test]
fn classes_member_kinds_and_units_are_kept() {
    let amended = root(&vector("template_amended"));
    let template = TypeName::new("example.Template", "file:///config/template.pkl");
    assert_eq!(amended.as_object().unwrap().class, template);
    let members = [
        property("name", "property"),
        entry("name", "entry"),
        entry(7, "int key"),
        element(0, "first"),
        element(1, "second"),
    ];
    assert_eq!(part("dynamic_mixed", "allKinds"), dynamic(members));
    let Value::Duration(Duration { amount, unit }) = part("service_worker", "shutdownGrace") else {
        panic!("not a Duration")
    };
    assert_eq!((amount, unit), (1.5, DurationUnit::Minutes));
    assert_eq!(
        part("type_values", "baseClass"),
        Value::Class(Some(TypeName::new("String", "pkl:base")))
    );
    assert_eq!(part("type_values_pkl028", "ownAlias"), Value::TypeAlias(None));
}

#[test]
fn a_document_can_be_changed() {
    let mut document = Document::from_slice(&vector("template")).unwrap();
    let Some(Value::Object(limits)) = document.root.get_mut("limits") else { panic!("no limits") };
    assert_eq!(limits.set_property("connections", 7), Some(100.into()));
    assert_eq!(limits.set_property("idle", 0.5), None);
    let read: serde_json::Value = pkl::from_slice(&document.to_vec().unwrap()).unwrap();
    assert_eq!(read, json!({"environment": "dev", "limits": {"connections": 7, "idle": 0.5}}));
}

#[test]
fn an_invalid_model_is_refused_with_its_path() {
    let refusal =
        |value| Document::new(dynamic([property("a", value)])).to_vec().unwrap_err().to_string();
    let nameless = Value::from(Object::new(TypeName::new("", "a:b")));
    assert_eq!(refusal(nameless), "a type's name and its module's URI must not be empty at a");
    let far = dynamic([element(u64::MAX, 1)]);
    assert_eq!(refusal(far), "element index 18446744073709551615 is beyond Pkl's Int at a");
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Plugin {
    shapes: Value,
    limit: Option<Value>,
}

#[test]
fn a_value_as_a_field_keeps_everything() {
    let plugin: Plugin = pkl::from_slice(&vector("polymorphism")).unwrap();
    assert_eq!(plugin.shapes, part("polymorphism", "shapes"));
    assert_eq!(plugin.limit.as_ref().unwrap().type_name(), "example.Shapes#Unbounded");
    assert_eq!(pkl::from_slice::<Plugin>(&pkl::to_vec(&plugin).unwrap()).unwrap(), plugin);
    for name in vector_names("bin") {
        let bytes = vector(&name);
        let value: Value = pkl::from_reader(&bytes[..]).unwrap();
        assert_eq!(pkl::to_vec(&value).unwrap(), bytes, "{name}");
    }
}

#[test]
fn a_value_is_plain_data_to_other_formats() {
    let plugin = Plugin { shapes: part("dynamic_uniform", "elementsOfObjects"), limit: None };
    let json = serde_json::to_string(&plugin).unwrap();
    assert_eq!(json, r#"{"shapes":[{"id":1},{"id":2}],"limit":null}"#);
    let by_id = |id: u8| Value::Mapping(vec![("id".into(), id.into())]);
    let read: Plugin = serde_json::from_str(&json).unwrap();
    assert_eq!(read.shapes, Value::Listing(vec![by_id(1), by_id(2)]));
}

#[test]
fn a_value_takes_the_rest_under_flatten() {
    #[derive(Serialize, Deserialize)]
    struct Template {
        environment: String,
        #[serde(flatten)]
        rest: std::collections::BTreeMap<String, Value>,
    }
    let template: Template = pkl::from_slice(&vector("template")).unwrap();
    assert_eq!(template.rest["limits"].get("connections"), Some(&100.into()));
}

#[test]
fn conversions_take_options() {
    #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    struct Server {
        #[serde(default = "default_port")]
        port: Option<u16>,
    }
    fn default_port() -> Option<u16> {
        Some(80)
    }
    let options =
        pkl::Options::new().module("web", "file:///web.pkl").unwrap().null_is_absent(true);
    let document = Document::from_serialize_with(&Server { port: None }, &options).unwrap();
    assert_eq!(document.root.type_name(), "web#Server");
    assert_eq!(document.deserialize_into::<Server>().unwrap().port, None);
    assert_eq!(document.deserialize_into_with::<Server>(&options).unwrap().port, Some(80));
    assert!(
        Value::from_serialize_with(&[[1]], &options.max_depth(1)).unwrap_err().limit().is_some()
    );
}
