//! The lossless model, to and from notation.

use polywire::structom::model::{Array, Document, Field, Type, Value};
use polywire::structom::text::Options;
use polywire::structom::{self, Declarations, Declared, Directory};
use polywire::{Data, Limit};
use serde_json::json;

use crate::interop::crate_parse;
use crate::support::{documents_in, files, on_small_stack, options, valid_documents, vectors};

fn read(document: &str) -> Document {
    Document::from_notation_with(document.as_bytes(), &options()).expect(document)
}

fn binary_options() -> structom::Options {
    structom::Options::new().resolver(Directory::new(vectors().join("declared/decls")))
}

#[test]
fn each_vector_keeps_every_value_and_type() {
    for (path, text) in valid_documents() {
        let (document, expected) = (read(&text), options().from_str::<Data>(&text).unwrap());
        assert_eq!(document.deserialize_into::<Data>().unwrap(), expected, "{path:?}");
        let binary = document.to_vec().unwrap();
        assert_eq!(binary_options().from_slice::<Data>(&binary).unwrap(), expected, "{path:?}");
        for pretty in [false, true] {
            let printed = document.to_notation_with(&options().pretty(pretty)).unwrap();
            // As text, since NaN is not equal to itself.
            assert_eq!(
                format!("{:?}", read(&printed).root),
                format!("{:?}", document.root),
                "{printed}"
            );
        }
    }
}

#[test]
fn declared_binary_prints_as_notation_that_the_crate_parses() {
    for path in documents_in("declared") {
        let binary = std::fs::read(path.with_extension("bin")).unwrap();
        let document = Document::from_slice_with(&binary, &binary_options()).unwrap();
        let printed = document.to_notation().unwrap();
        crate_parse(&printed);
        assert_eq!(read(&printed).to_vec().unwrap(), document.to_vec().unwrap(), "{printed}");
    }
}

#[test]
fn canonical_text_comes_back_as_it_is() {
    let documents = [
        r#"[+1,1,1bint,1.0,"1",instN "2020-01-01T00:00:00Z",@null("2") "null",@bits("fff8000000000000") nan]"#,
        "[arr<any> [1,2],arr<vuint> [],arr<f32> [0.1],arr<u8> [1],arr<arr<u8>> [[1]]]",
        r#"[map<any, any> {a:1},map<str, i8> {a:1,a:2},{[1.5]:1,[@key("") "[1]"]:2}]"#,
        "arr<arr<any>> [arr<u8> [1],arr<f32> [0.1],[1]]",
        "// why\nstruct P { a: enum { B { c?: u8 } } }\n[P {a:B {}},arr<P> []]",
        "import \"shop/order.stomd\" as shop\narr<shop.Line> [{sku:\"\",quantity:1,each:{cents:1,currency:EUR}}]",
    ];
    for document in documents {
        assert_eq!(read(document).to_notation().unwrap(), document);
    }
}

#[test]
fn types_of_one_name_stay_apart() {
    let options = Options::new().resolver(files(&[("a", "enum E { A }"), ("b", "enum E { B }")]));
    let text = "import 'a' as a import 'b' as b enum E { C }\n[a.E.A,b.E.B,E.C,arr<b.E> [B]]";
    let document = Document::from_notation_with(text.as_bytes(), &options).unwrap();
    assert_eq!(document.to_notation_with(&options).unwrap(), text);
}

#[test]
fn a_number_in_any_keeps_its_value() {
    let document = Document::from_serialize(&(1_u16, -1_i8, 0.1_f32)).unwrap();
    assert_eq!(document.to_notation().unwrap(), "[1,-1,0.10000000149011612]");
}

#[test]
fn a_struct_without_its_declaration_prints_as_a_map() {
    let record = read("struct P { a: u8, b: enum { C } } P { a: 1, b: C }").root;
    assert_eq!(Document::new(record).to_notation().unwrap(), r#"{a:1,b:"C"}"#);
}

#[test]
fn a_model_that_was_changed_is_checked() {
    let refusal = |document: &Document| {
        let error = document.to_notation().unwrap_err();
        assert!(error.is_data(), "{error}");
        error.to_string()
    };
    let mut document = read("struct P { a: u8, b: u8 } P { a: 1, b: 2 }");
    *document.root.get_mut("a").unwrap() = Value::U16(300);
    assert_eq!(refusal(&document), "`300` is out of range for `u8`, which holds 0 to 255 at a");

    let Value::Struct(record) = &mut document.root else { panic!("not a struct") };
    record.fields = vec![Field::Known("a".to_owned(), Value::U8(1))];
    assert_eq!(refusal(&document), "missing field `b`, which `P` requires");

    let mixed = Value::Arr(Array { item: Type::Str, items: vec![Value::Bool(true)] });
    assert_eq!(refusal(&Document::new(mixed)), "expected `str`, found a boolean at [0]");

    let newer = std::fs::read(vectors().join("declared/unknown_fields.bin")).unwrap();
    let document = Document::from_slice_with(&newer, &binary_options()).unwrap();
    assert!(refusal(&document).starts_with("notation cannot hold the field with tag"));
}

#[test]
fn depth_is_limited_both_ways() {
    on_small_stack(|| {
        let error = Document::from_notation(&[b'['; 100_000]).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Depth));

        let text = format!("struct S {{ a?: S }}\nS {}{{}}{}", "{a:".repeat(127), "}".repeat(127));
        let deepest = read(&text);
        assert_eq!(deepest.to_notation().unwrap(), text);
        let error = deepest.to_notation_with(&Options::new().max_depth(127)).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Depth));
    });
}

#[test]
fn any_value_is_written_against_a_declaration() {
    let directory = Directory::new(vectors().join("declared/decls"));
    let robot =
        Declared::new(&Declarations::load("signals.stomd", &directory).unwrap(), "Robot").unwrap();
    let mut value = json!({
        "battery": {"percent": 87, "charging": false},
        "gait": {"Legs": {"count": 6}},
        "light": "Green",
        "queue": ["Stop"],
    });
    let written = robot.to_notation(&value).unwrap();
    let expected = "import \"signals.stomd\"\n\
        Robot {battery:{percent:87,charging:false},gait:Legs {count:6},light:Green,queue:[Stop]}";
    assert_eq!(written, expected);
    crate_parse(&written);

    value["battery"]["percent"] = json!(870);
    assert_eq!(robot.to_notation(&value).unwrap_err().path(), "battery.percent");
}

#[test]
fn a_type_named_like_a_keyword_gets_a_namespace() {
    const SOURCE: &str = "struct true { a: u8 }";
    let odd = Declared::new(&Declarations::parse("a\"b", SOURCE).unwrap(), "true").unwrap();
    let options = Options::new().resolver(|_: &str| Ok(SOURCE.into()));
    let written = odd.to_notation_with(&json!({"a": 1}), &options).unwrap();
    assert_eq!(written, "import \"a\\\"b\" as types\ntypes.true {a:1}");
    assert_eq!(options.from_str::<serde_json::Value>(&written).unwrap(), json!({"a": 1}));
}

#[test]
fn a_container_of_any_keeps_its_type_when_its_numbers_lose_their_widths() {
    for (items, text) in [
        (vec![Value::U8(1), Value::I16(2)], "arr<any> [1,2]"),
        (vec![Value::F32(0.5), Value::F64(1.5)], "arr<any> [0.5,1.5]"),
        (vec![Value::I32(1), Value::I32(-1)], "[1,-1]"),
    ] {
        let printed = Document::new(Value::Arr(Array { item: Type::Any, items })).to_notation();
        assert_eq!(printed.unwrap(), text);
        assert!(matches!(read(text).root, Value::Arr(Array { item: Type::Any, .. })), "{text}");
    }
}
