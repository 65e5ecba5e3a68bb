//! The graph model.

use polywire::Data;
use polywire::preszr::model::{
    Content, Date, Document, JsString, NodeId, Properties, Value, View, ViewKind,
};
use polywire::preszr::{self, ClassKey, Options};

use crate::support::{message, valid_vectors, vector, vectors_in};

fn document(name: &str) -> Document {
    Document::from_slice(vector(name).as_bytes()).unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn id(document: &Document, number: usize) -> NodeId {
    document.nodes().nth(number - 1).unwrap().0
}

fn text(document: &Document) -> String {
    String::from_utf8(document.to_vec().unwrap()).unwrap()
}

#[test]
fn the_current_dialect_comes_back_byte_for_byte_also_from_the_pretty_form() {
    for name in vectors_in("").into_iter().filter(|name| name != "spec-example") {
        let document = document(&name);
        assert_eq!(text(&document), vector(&name));
        let pretty = document.to_vec_with(&Options::new().pretty(true)).unwrap();
        assert_eq!(text(&Document::from_slice(&pretty).unwrap()), vector(&name));
    }
}

#[test]
fn every_dialect_keeps_its_meaning() {
    for name in valid_vectors() {
        let document = document(&name);
        assert_eq!(Document::from_slice(&document.to_vec().unwrap()).unwrap(), document);
        let path = |error: polywire::Error| (error.limit(), error.is_data());
        let direct = preszr::from_str::<Data>(&vector(&name)).map_err(path);
        match document.deserialize_into::<Data>() {
            Ok(data) => assert_eq!(Ok(data), direct, "{name}"),
            Err(error) => assert!(direct.is_err() && error.offset().is_none(), "{name}: {error}"),
        }
    }
    assert_eq!(
        text(&document("v2.0/subarray")),
        r#"[["2",[],{"1":20,"2":22},{},2],"AQIDBAU=",["1",0,5]]"#
    );
}

#[test]
fn every_invalid_vector_is_refused() {
    for name in vectors_in("invalid/") {
        assert_eq!(Document::from_slice(vector(&name).as_bytes()).unwrap_err().line(), 1, "{name}");
    }
}

#[test]
fn classes_symbols_and_surrogates_are_kept() {
    let custom = document("class-custom-payload");
    let crate_node = &custom[id(&custom, 3)];
    let payload = r#"["1", ["4", "5"]]"#.parse().unwrap();
    assert_eq!(crate_node.content, Content::Custom(ClassKey::new("Crate", 1), payload));
    assert_eq!(crate_node.metadata.as_ref().unwrap().as_str(), r#"{"count":2}"#);
    assert_eq!(custom.deserialize_value::<&str>(&id(&custom, 4).into()).unwrap(), "nail");

    let symbols = document("symbol-keys");
    let root = symbols[id(&symbols, 1)].content.properties().unwrap();
    assert_eq!(symbols[root.by_symbol[0].0].content, Content::RegisteredSymbol("tag".into()));
    assert_eq!(root.by_symbol[1], (id(&symbols, 6), Value::Integer(2)));

    let lone = document("lone-surrogates");
    let expected = JsString::from_utf16(&[0x61, 0xdc00, 0x62]);
    assert_eq!((expected.as_str(), format!("{expected:?}")), (None, r#""a\u{dc00}b""#.into()));
    assert_eq!(lone[id(&lone, 3)].content, Content::String(expected));
}

#[test]
fn a_node_reads_alone_and_lends_its_strings() {
    let views = document("views-one-buffer");
    assert_eq!(views.deserialize_value::<Vec<u8>>(&id(&views, 5).into()).unwrap(), [15, 16]);
    let record = document("record");
    assert_eq!(record.deserialize_value::<[&str; 2]>(&id(&record, 3).into()).unwrap(), ["x", "y"]);
    let error = record.deserialize_value::<Vec<u8>>(&id(&record, 3).into()).unwrap_err();
    assert_eq!(error.to_string(), r#"invalid type: string "x", expected u8 at [0]"#);
}

#[test]
fn a_change_is_written() {
    let mut document = document("class-versions");
    let (line, other) = (id(&document, 2), id(&document, 5));
    document[line].content = Content::Instance(ClassKey::new("Point", 1), Properties::default());
    let date = document.add(Content::Date(Date::Invalid));
    document[other].content.properties_mut().unwrap().set("n", date);
    assert_eq!(
        text(&document),
        r#"[["2",["Point.v1"],{"2":100,"3":100,"4":100,"6":11},{},1],{"line":"2","other":"5"},{},{"x":0,"y":1},{"x":2,"y":3},{"n":"6"},"NaN"]"#
    );
}

#[test]
fn a_graph_that_javascript_could_not_read_is_refused() {
    let larger = document("record");
    let (buffer, foreign) = (id(&larger, 1), id(&larger, 8));
    let view = |kind, buffer, offset, len| Content::View(View { kind, buffer, offset, len });
    let by_symbol = Properties { by_symbol: vec![(buffer, Value::Null)], ..Properties::default() };
    for (content, expected) in [
        (Content::Array(vec![foreign.into()]), "the document has no node #8"),
        (Content::Set(vec![Value::Integer(i128::MAX)]), "does not fit 64 bits"),
        (Content::Object(by_symbol), "the key #1 is not a symbol"),
        (view(ViewKind::U16, buffer, 1, 1), "not a multiple of 2"),
        (view(ViewKind::U32, buffer, 0, usize::MAX), "past its buffer of 4 bytes"),
        (view(ViewKind::U8, id(&larger, 2), 0, 0), "#2 is not a buffer"),
        (Content::Date(Date::Millis(i64::MIN)), "within ±8.64e15"),
        (Content::Boxed(Value::Undefined), "must hold a boolean, a number or null"),
        (Content::RegExp { source: "a".into(), flags: Some("uv".into()) }, "invalid RegExp flags"),
        (Content::Instance(ClassKey::new("A", 1000), Properties::default()), "highest allowed"),
    ] {
        let mut document = Document::new();
        document.add(Content::Buffer(vec![0; 4]));
        let root = document.add(content);
        document.set_root(root);
        for error in
            [document.to_vec().unwrap_err(), document.deserialize_into::<Data>().unwrap_err()]
        {
            let error = error.to_string();
            assert!(error.starts_with("node #2: ") && error.contains(expected), "{error}");
        }
    }
}

#[test]
fn an_old_typed_array_is_not_renumbered_under_a_custom_payload() {
    let text = r#"[["2",["Blob.v1"],{"1":100,"2":22},{}],["raw","2"],"AQ=="]"#;
    let error = Document::from_slice(text.as_bytes()).unwrap_err();
    assert!(error.to_string().contains("may refer to cell 2"), "{error}");
}

#[test]
fn the_drawing_shows_cycles_and_escapes_its_labels() {
    let cells = r#"{"a\"]; \\N":"1","text":"2","map":"3"},"&lt;\n",[["1",true]]"#;
    let document = Document::from_slice(message(r#""3":4"#, cells).as_bytes()).unwrap();
    assert_eq!(
        document.to_dot(),
        r##"digraph preszr {
  rankdir=LR;
  node [shape=box, fontname=Courier];
  edge [fontname=Courier];
  root [shape=point];
  root -> n1;
  n1 [label="#1 Object\ntext: \"&amp;lt;\\n\"\l"];
  n1 -> n1 [label="a\"]; \\N"];
  n1 -> n3 [label="map"];
  n3 [label="#3 Map\n#1: true\l"];
  n3 -> n1 [label="key", style=dashed];
}
"##
    );
}
