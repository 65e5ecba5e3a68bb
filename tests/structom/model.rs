//! The lossless model and the outline.

use std::collections::BTreeMap;
use std::fmt::Debug;

use polywire::structom::model::{Array, Document, Field, Map, Type, UnknownField, Value};
use polywire::structom::{self, Declared, Integers, Options};
use polywire::{Data, Limit};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::support::{all_binaries, binaries, declared, hex, resolving, vector};

#[test]
fn every_vector_keeps_its_values_and_wire_types() {
    let options = resolving();
    for (path, bytes) in all_binaries() {
        let document = Document::from_slice_with(&bytes, &options).unwrap();
        assert_eq!(
            document.deserialize_into::<Data>().unwrap(),
            options.from_slice::<Data>(&bytes).unwrap()
        );

        let written = document.to_vec().unwrap();
        let reread = Document::from_slice_with(&written, &options).unwrap();
        // As text, since a NaN does not equal itself.
        assert_eq!(format!("{:?}", reread.root), format!("{:?}", document.root), "{path:?}");
        let is_padded =
            document.declared.is_some() || path.to_str().unwrap().ends_with("_padded.bin");
        assert!(written == bytes || is_padded && written.len() < bytes.len(), "{path:?}");
    }
}

#[test]
fn a_declared_value_can_become_schemaless() {
    let options = resolving();
    for (path, bytes) in binaries("declared") {
        let document = Document::from_slice_with(&bytes, &options).unwrap();
        match Document::new(document.root).to_vec() {
            Ok(schemaless) => {
                assert_eq!(
                    structom::from_slice::<Data>(&schemaless).unwrap(),
                    options.from_slice::<Data>(&bytes).unwrap()
                );
            }
            Err(error) => {
                assert!(path.to_str().unwrap().contains("unknown_fields"), "{path:?}: {error}");
                assert!(
                    error
                        .to_string()
                        .starts_with("only a declared struct can keep an unknown field")
                );
            }
        }
    }
}

#[test]
fn a_node_can_be_changed_and_deserialized() {
    let mut order =
        Document::from_slice_with(&vector("declared/imports.bin"), &resolving()).unwrap();
    let address: BTreeMap<&str, &str> =
        order.root.get("ship_to").unwrap().deserialize_into().unwrap();
    assert_eq!(address, [("city", "Basel")].into());
    let Some(Value::Arr(lines)) = order.root.get("lines") else { panic!("{order:?}") };
    assert_eq!(lines.item.to_string(), "Line");

    *order.root.get_mut("number").unwrap() = Value::Vuint(7);
    let reread = Document::from_slice_with(&order.to_vec().unwrap(), &resolving()).unwrap();
    assert_eq!(reread.root.get("number"), Some(&Value::U32(7)));

    *order.root.get_mut("number").unwrap() = Value::Bool(true);
    assert_eq!(
        order.to_vec().unwrap_err().to_string(),
        "invalid type: boolean `true`, declared as `u32` at number"
    );
}

#[test]
fn numbered_fields_beside_an_absent_named_one_are_no_tuple() {
    let ty = declared("struct T { _0: u8, _1?: u8, note?: str }");
    let bytes = ty.to_vec(&BTreeMap::from([("_0", 7)])).unwrap();
    let document = Document::from_slice_with(&bytes, ty.reading_options()).unwrap();
    assert_eq!(
        document.deserialize_into::<Data>().unwrap(),
        ty.from_slice::<Data>(&bytes).unwrap()
    );
    assert_eq!(document.to_vec().unwrap(), bytes);
    assert_eq!(Document::new(document.root).to_notation().unwrap(), "{_0:7}");
}

#[test]
fn declared_tuples_and_variants_convert_as_their_bytes_read() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Mode {
        Off,
        Idle {},
        Wait(),
        Run(u8),
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Both<P> {
        parts: P,
        modes: Vec<Mode>,
    }
    fn check<P: DeserializeOwned + PartialEq + Debug>(ty: &Declared, bytes: &[u8]) {
        let document = Document::from_slice_with(bytes, ty.reading_options()).unwrap();
        assert_eq!(document.deserialize_into::<P>().unwrap(), ty.from_slice(bytes).unwrap());
    }
    let ty = declared(
        "struct T {
            parts: struct { _0: u8, _1?: u8, _2?: u8, _3: u8, _4?: u8 },
            modes: arr<enum { Off, Idle, Wait, Run { _0: u8 } }>,
        }",
    );
    let value = json!({"parts": {"_3": 3, "_0": 1}, "modes": ["Off", "Idle", "Wait", {"Run": 2}]});
    let bytes = ty.to_vec(&value).unwrap();
    check::<Both<Vec<Option<u8>>>>(&ty, &bytes);
    check::<Both<BTreeMap<String, u8>>>(&ty, &bytes);
    check::<serde_json::Value>(&ty, &bytes);
}

#[test]
fn a_value_lends_its_text_and_bytes_whatever_its_container_says() {
    let items = vec![Value::Str("é".into()), Value::Str(String::new()), Value::Bytes(vec![7])];
    let value = Value::Arr(Array { item: Type::Bool, items });
    let (text, empty, bytes): (&str, &str, &[u8]) = value.deserialize_into().unwrap();
    assert_eq!((text, empty, bytes), ("é", "", &[7][..]));
}

#[test]
fn the_model_converts_with_options() {
    let nested = (0..600).fold(json!(1), |inner, _| json!([inner]));
    let convert = move || {
        let deep = Options::new().max_depth(600).integers(Integers::Fixed);
        assert_eq!(Document::from_serialize_with(&1_u64, &deep).unwrap().root, Value::U64(1));
        let document = Document::from_serialize_with(&nested, &deep).unwrap();
        assert!(document.deserialize_into_with::<serde_json::Value>(&deep).unwrap() == nested);
        let error = document.deserialize_into::<serde_json::Value>().unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Depth));
    };
    std::thread::Builder::new().stack_size(32 << 20).spawn(convert).unwrap().join().unwrap();
}

#[test]
fn documents_are_equal_by_value_and_header() {
    let read = || Document::from_slice_with(&vector("declared/imports.bin"), &resolving()).unwrap();
    assert_eq!(read(), read());
    assert_ne!(read(), Document::new(read().root));
    assert_ne!(Document::new(Value::U8(1)), Document::new(Value::U16(1)));
}

#[test]
fn an_error_in_a_marked_key_has_no_offset() {
    let document = Document::from_serialize(&BTreeMap::from([((1, 300), true)])).unwrap();
    let error = document.deserialize_into::<BTreeMap<(u8, u8), bool>>().unwrap_err();
    assert!(error.is_data() && error.offset().is_none(), "{error}");
}

#[test]
fn hand_built_values_never_give_invalid_or_other_bytes() {
    let keyed = |key| {
        Value::Map(Map {
            key: Type::Any,
            value: Type::Bool,
            entries: vec![(key, Value::Bool(true))],
        })
    };
    let behind_any = |text: &str| Value::Any(Box::new(Value::Str(text.into())));
    let cases = [
        (
            Value::Arr(Array { item: Type::U16, items: vec![Value::U8(1)] }),
            "a value of type `u8` stands where its container says `u16` at [0]",
        ),
        (
            Value::Inst("1970-01-01T00:00:00.0001Z".parse().unwrap()),
            "`1970-01-01T00:00:00.000100Z` does not fit the type `inst`",
        ),
        (Value::MarkedKey("[1]".into()), "a marked key can stand only as a key"),
        (behind_any("null"), "this value would read back as a null or a marked key"),
        (keyed(behind_any("[1]")), "this value would read back as a null or a marked key"),
        (keyed(Value::MarkedKey("[1".into())), "invalid marked key: "),
        (keyed(Value::Bytes(vec![])), "a key cannot have values inside it"),
    ];
    for (value, start) in cases {
        let message = Document::new(value).to_vec().unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }

    let ty = declared("struct T { a?: u8 }");
    for (tag, length_code, payload) in [
        (0, 0, vec![1]),
        (1, 1, vec![1]),
        (1, 4, vec![0x80]),
        (1, 8, vec![1]),
        (u64::MAX, 0, vec![1]),
    ] {
        let mut document = Document::from_slice_with(&[0], ty.reading_options()).unwrap();
        let Value::Struct(record) = &mut document.root else { panic!("{document:?}") };
        record.fields.push(Field::Unknown(UnknownField { tag, length_code, payload }));
        assert!(document.to_vec().unwrap_err().is_data());
    }
}

fn outline(bytes: &[u8], options: &Options) -> Vec<String> {
    let entries = structom::inspect(bytes, options).entries.into_iter();
    entries
        .map(|entry| {
            format!(
                "{} {} {:?} {}: {} {}",
                entry.depth, entry.offset, entry.size, entry.label, entry.kind, entry.detail
            )
        })
        .collect()
}

#[test]
fn the_outline_of_a_damaged_document_has_all_that_could_be_read() {
    let bytes = hex("00 23 20 01 02 01 'a' 01 20 04 'null' 01 'b' 22 11 02 0700 08");
    let expected = [
        "0 0 Some(1) : header schemaless",
        "0 1 None : map<str, any> ",
        "1 5 Some(9) a: str null",
        "1 14 None b: arr<u16> ",
        "2 19 Some(2) 0: u16 7",
        "2 21 None 1: u16 ",
    ];
    assert_eq!(outline(&bytes, &Options::new()), expected);
}

#[test]
fn the_outline_of_a_declared_document_shows_unknown_fields() {
    let ty = declared("struct T { a: enum { On } }").header(true);
    let expected = [
        "0 0 Some(3) : header type 0 of t",
        "0 3 Some(6) : T 2 fields",
        "1 4 Some(2) [5]: unknown field ",
        "1 6 Some(3) a: T.a On",
    ];
    assert_eq!(outline(&hex("01 't' 00 02 28 ff 05 01 00"), ty.reading_options()), expected);
}
