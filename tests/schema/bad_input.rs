//! Schemas that are broken, or that the target cannot express.

use polywire::schema::Schema;
use serde_json::{Value, json};

use crate::{assert_refused, folder, json_schema, support};

/// A struct `Job` whose one field has this name and schema.
fn job(name: &str, field: Value) -> polywire::Result<Schema> {
    let tree = json!({ "anyOf": [{ "type": "integer" }, { "type": "array", "items": { "$ref": "#/$defs/Tree" } }] });
    let endless = json!({ "properties": {}, "$ref": "#/$defs/Loop" });
    json_schema(json!({
        "title": "Job",
        "type": "object",
        "properties": { name: field },
        "$defs": { "Tree": tree, "Loop": endless, "Same": { "$ref": "#/$defs/Same" } },
    }))
}

#[test]
fn a_broken_json_schema_names_the_place() {
    for (field, why) in [
        (json!({ "$ref": "other.json#/a" }), "leads to nothing"),
        (json!({ "$ref": "#/$defs/Missing" }), "leads to nothing"),
        (json!({ "type": "text" }), "no type \"text\""),
        (json!({ "if": true }), "`if`"),
        (json!(false), "allows no value"),
        (json!(5), "an object or a boolean"),
    ] {
        assert_refused(job("at", field), &["`Job.at`", why]);
    }
    assert_refused(job("at", json!({ "$ref": "#/$defs/Loop" })), &["`Loop`", "includes itself"]);
    assert_refused(json_schema(json!({ "port": 80 })), &["no JSON Schema"]);
}

#[test]
fn what_the_target_cannot_express_names_the_place() {
    let text = json!({ "type": "string" });
    assert_refused(job("a`b", text.clone()).unwrap().to_pkl(), &["`Job.a`b`", "no Pkl property"]);
    assert_refused(job("output", text.clone()).unwrap().to_pkl(), &["`Job.output`"]);
    let flattened = json!({ "properties": { "a": text }, "additionalProperties": text });
    assert_refused(job("at", flattened).unwrap().to_pkl(), &["`Job.at`", "flattened map"]);
    for name in ["Tree", "Same"] {
        let schema = job("at", json!({ "$ref": format!("#/$defs/{name}") })).unwrap();
        assert_refused(schema.to_pkl(), &[name, "by way of a class"]);
        assert!(schema.to_structom(None).unwrap().contains("at?: any,"));
    }
    let spaced = job("at", json!({ "enum": ["a b"] })).unwrap();
    assert_refused(spaced.to_structom(None), &["`JobAt.a b`", "variant's name"]);
    let long = job("at", json!({ "type": "array", "prefixItems": vec![text; 13] })).unwrap();
    assert_refused(long.to_rust(), &["`Job.at`", "at most 12"]);
    assert_refused(
        Schema::of::<Vec<u8>>().unwrap().to_structom(None),
        &["a struct or a tagged enum"],
    );
}

#[test]
fn a_file_that_is_no_schema_is_named() {
    let folder = folder(&[("a.stomd", "struct A { x: i33 }"), ("b.json", "{"), ("c.txt", "")]);
    let load = |name| Schema::load(folder.path().join(name));
    assert_refused(load("a.stomd"), &["a.stomd:1:15", "i33"]);
    assert_refused(load("b.json"), &["b.json"]);
    assert_refused(load("c.txt"), &["c.txt", ".pkl, .stomd or .json"]);
    assert!(load("missing.json").unwrap_err().is_io());
}

#[test]
fn a_long_chain_of_types_needs_no_deep_stack() {
    let link = |next: usize| {
        let items =
            json!({ "type": "array", "items": { "$ref": format!("#/$defs/T{}", next % 1000) } });
        json!({ "type": "object", "properties": { "next": items } })
    };
    let mut schema = link(0);
    schema["$defs"] = (0..1000).map(|at| (format!("T{at}"), link(at + 1))).collect();
    support::on_small_stack(|| {
        let schema = json_schema(schema).unwrap();
        for text in [schema.to_rust(), schema.to_pkl(), schema.to_structom(None)] {
            assert!(text.unwrap().contains(" T999 "));
        }
    });
}
