//! Rust types written and read against declarations.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, SystemTime};

use polywire::Data;
use polywire::structom::model::Document;
use polywire::structom::{Declarations, Declared, Deserializer, Directory, Options};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::support::{binaries, declared, hex, resolving, vector, vectors};

/// Checks the bytes in both directions, by way of the model and of dynamic values too.
#[track_caller]
fn pinned<T: Serialize + DeserializeOwned + PartialEq + Debug>(
    declaration: &str,
    value: T,
    body: &str,
) {
    let (ty, bytes) = (declared(declaration), hex(body));
    assert_eq!(ty.to_vec(&value).unwrap(), bytes);
    assert_eq!(ty.from_slice::<T>(&bytes).unwrap(), value);
    ty.from_slice::<IgnoredAny>(&bytes).unwrap();

    let document = Document::from_slice_with(&bytes, ty.reading_options()).unwrap();
    assert_eq!(document.to_vec().unwrap(), bytes);
    assert_eq!(document.deserialize_into::<T>().unwrap(), value);
    assert_eq!(
        document.deserialize_into::<Data>().unwrap(),
        ty.from_slice::<Data>(&bytes).unwrap()
    );
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct One<A> {
    a: A,
}

#[track_caller]
fn field<A: Serialize + DeserializeOwned + PartialEq + Debug>(ty: &str, a: A, field: &str) {
    pinned(&format!("struct T {{ a: {ty} }}"), One { a }, &format!("01 {field}"));
}

#[test]
fn the_declaration_decides_the_wire_type() {
    field("bool", true, "00 01");
    field("i8", -1_i64, "00 ff");
    field("u16", 5_u8, "01 0500");
    field("f32", 1.5_f64, "02 0000c03f");
    field("u64", 5_i32, "03 0500000000000000");
    field("vuint", 300_u16, "04 ac02");
    field("vint", 64_u8, "04 c000");
    field("bint", -129_i16, "05 02 7fff");
    field("str", 'x', "05 01 'x'");
    field("arr<u8>", serde_bytes::ByteBuf::from([1, 2]), "05 02 0102");
    field("arr<u16>", serde_bytes::ByteBuf::from([1, 2]), "05 04 0100 0200");
    field("arr<arr<str>>", vec![vec!['x'], vec![]], "05 04 01 01 'x' 00");
    field("map<u8, bool>", BTreeMap::from([(1_u64, true)]), "05 02 01 01");
    field("map<u8, bool>", BTreeMap::from([("1".to_owned(), true)]), "05 02 01 01");
    field("map<str, bool>", BTreeMap::from([(1_u64, true)]), "05 03 01 '1' 01");
    field("map<any, bool>", BTreeMap::from([((1_u8,), true)]), "05 07 01 20 03 '[1]' 01");
    field("any", vec![Some(1_u8), None], "05 0c 22 01 02 10 01 01 20 04 'null'");
}

#[test]
fn rich_types_take_their_plain_forms() {
    let second = SystemTime::UNIX_EPOCH + Duration::from_secs(1);
    field("inst", second, "03 e803000000000000");
    field("inst", 1000_i64, "03 e803000000000000");
    field("instN", "1970-01-01T00:00:01Z".to_owned(), "05 0c e803000000000000 00000000");
    field("dur", Duration::from_nanos(5), "03 0500000000000000");
    field("arr<dur>", vec!["5ns".to_owned()], "05 08 0500000000000000");
    let uuid = "00112233-4455-6677-8899-aabbccddeeff";
    field("uuid", uuid.to_owned(), &format!("05 10 {}", uuid.replace('-', "")));
}

#[test]
fn none_leaves_an_optional_field_out() {
    pinned("struct T { a?: u8 }", One { a: None::<u8> }, "00");
    pinned("struct T { a?: any }", One { a: None::<u8> }, "00");
    pinned("struct T { a?: any }", One { a: Value::Null }, "01 05 07 01 20 04 'null'");
    pinned("struct T { a?: any }", One { a: Some(None::<u8>) }, "01 05 08 01 01 20 04 'null'");
    pinned(
        "struct T { a?: struct { a?: u8 } }",
        One { a: Some(One { a: None::<u8> }) },
        "01 05 01 00",
    );
    assert_eq!(declared("struct T { a?: u8 }").to_vec(&json!({ "a": null })).unwrap(), [0]);
}

#[test]
fn every_kind_of_variant() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum T {
        Unit,
        Empty {},
        Number(Option<u8>),
        Inner(One<u8>),
        Pair(u8, Option<String>),
        Named { a: u8 },
        Again(Vec<T>),
    }
    let text =
        "enum T { Unit, Empty, Number { _0?: u8 }, Inner { a: u8 }, Pair { _0: u8, _1?: str },
        [200] Named { a: u8 }, Again { _0: arr<T> } }";
    pinned(text, T::Unit, "00");
    pinned(text, T::Empty {}, "01");
    pinned(text, T::Number(Some(7)), "02 01 00 07");
    pinned(text, T::Number(None), "02 00");
    pinned(text, T::Inner(One { a: 7 }), "03 01 00 07");
    pinned(text, T::Pair(7, Some("x".into())), "04 02 00 07 0d 01 'x'");
    pinned(text, T::Pair(7, None), "04 01 00 07");
    pinned(text, T::Named { a: 7 }, "c801 01 00 07");
    pinned(text, T::Again(vec![T::Number(Some(7)), T::Unit]), "c901 01 05 05 02 01 00 07 00");
    pinned(
        text,
        json!({ "Again": [{ "Pair": [7, null] }, "Unit"] }),
        "c901 01 05 05 04 01 00 07 00",
    );
}

#[test]
fn tuples_are_read_in_position_whatever_the_order_on_the_wire() {
    let text = "struct T { _0: u8, _1: str }";
    pinned(text, (7_u8, "x".to_owned()), "02 00 07 0d 01 'x'");
    pinned("struct T { _0: arr<u8> }", (vec![7_u8],), "01 05 01 07");

    let shuffled = hex("03 0d 01 'x' 28 ff 00 07");
    assert_eq!(declared(text).from_slice::<(u8, &str)>(&shuffled).unwrap(), (7, "x"));
    let by_name: BTreeMap<String, Value> = declared(text).from_slice(&shuffled).unwrap();
    assert_eq!(json!(by_name), json!({ "_0": 7, "_1": "x" }));
}

#[test]
fn flatten_and_tags_fill_a_struct_by_name() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Kind {
        Slow { wait: Duration },
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct T {
        id: u8,
        #[serde(flatten)]
        kind: Kind,
    }
    let value = T { id: 1, kind: Kind::Slow { wait: Duration::from_nanos(5) } };
    let text = "struct T { wait?: dur, kind: enum { Fast, Slow }, id: u8 }";
    pinned(text, value, "03 10 01 0d 01 01 03 0500000000000000");
}

#[test]
fn any_length_code_that_the_value_fills_is_read() {
    let ty = declared("struct T { a: str, b: vuint, c: u8, d: u16 }");
    let read: Value = ty.from_slice(&hex("04 02 'four' 09 ac02 14 07 1d 8200 0100")).unwrap();
    assert_eq!(read, json!({ "a": "four", "b": 300, "c": 7, "d": 1 }));
}

#[test]
fn a_struct_may_have_hundreds_of_fields() {
    let names: Vec<_> = (0..200).map(|index| format!("f{index}")).collect();
    let ty = declared(&format!("struct T {{ {}: u8, inner?: T }}", names.join(": u8, ")));
    let flat = Data::from_iter(names.iter().rev().map(|name| (&**name, 1)));
    let mut value = flat.clone();
    value["inner"] = flat;
    assert_eq!(ty.from_slice::<Data>(&ty.to_vec(&value).unwrap()).unwrap(), value);

    value["inner"].as_map_mut().unwrap().remove("f150");
    let error = ty.to_vec(&value).unwrap_err();
    assert_eq!(error.to_string(), "missing field `f150`, which `T` requires at inner");
    assert_eq!(
        ty.from_slice::<Data>(&hex("02 b009 01 b009 01")).unwrap_err().to_string(),
        "duplicate field `f150` at offset 4"
    );
}

#[test]
fn each_vector_is_rewritten_from_its_json() {
    let options = resolving();
    for (path, bytes) in binaries("declared") {
        let ty = Document::from_slice_with(&bytes, &options).unwrap().declared.unwrap();
        let json: Value =
            serde_json::from_slice(&std::fs::read(path.with_extension("json")).unwrap()).unwrap();
        let written = ty.to_vec(&json).unwrap_or_else(|error| panic!("{path:?}: {error}"));
        assert_eq!(
            options.from_slice::<Data>(&written).unwrap(),
            ty.from_slice::<Data>(&bytes).unwrap(),
            "{path:?}"
        );
    }
}

#[test]
fn an_old_reader_borrows_from_a_new_writers_data() {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Reading<'a> {
        sensor: &'a str,
        value: f32,
    }
    let folder = Directory::new(vectors().join("declared/decls"));
    let reading =
        Declared::new(&Declarations::load("reading.stomd", &folder).unwrap(), "Reading").unwrap();
    let bytes = vector("declared/unknown_fields.bin");
    let Reading { sensor, value } = reading.from_slice(&bytes).unwrap();
    let expected: Value = serde_json::from_slice(&vector("declared/unknown_fields.json")).unwrap();
    assert_eq!(json!({ "sensor": sensor, "value": value }), expected);
}

#[test]
fn bodies_with_no_header_make_a_stream() {
    let (ty, mut bytes) = (declared("enum T { A, B { a: str } }"), Vec::new());
    let values = [json!("A"), json!({ "B": { "a": "x" } }), json!("A")];
    values.iter().for_each(|value| ty.to_writer(&mut bytes, value).unwrap());

    let stream = Deserializer::from_reader(&bytes[..]).with_options(ty.reading_options().clone());
    assert_eq!(stream.into_iter().collect::<Result<Vec<Value>, _>>().unwrap(), values);
}

#[test]
fn a_file_is_read_once_for_all_documents_and_clones() {
    let reads = Arc::new(AtomicUsize::new(0));
    let counted = Arc::clone(&reads);
    let options = Options::new().resolver(move |_: &str| {
        counted.fetch_add(1, Ordering::Relaxed);
        Ok("enum T { A }".into())
    });
    for options in [options.clone(), options] {
        assert_eq!(options.from_slice::<String>(&hex("01 't' 00 00")).unwrap(), "A");
    }
    assert_eq!(reads.load(Ordering::Relaxed), 1);
}

#[test]
fn absent_positions_do_not_expand() {
    let fields: String = (0..20).map(|position| format!("_{position}?: u8,")).collect();
    let ty = declared(&format!("struct T {{ {fields} }}"));
    let mut tuple = [None; 20];
    tuple[19] = Some(1_u8);
    let bytes = ty.to_vec(&tuple).unwrap();
    assert_eq!(ty.from_slice::<[Option<u8>; 20]>(&bytes).unwrap(), tuple);
    assert_eq!(ty.from_slice::<Value>(&bytes).unwrap(), json!({"_19": 1}));
    let document = Document::from_slice_with(&bytes, ty.reading_options()).unwrap();
    assert_eq!(document.deserialize_into::<Value>().unwrap(), json!({"_19": 1}));
}
