//! Dynamics, colliding keys, references and slots from a later Pkl.

use std::collections::BTreeMap;

use polywire::Data;
use polywire::pkl::model::{Reference, Value};
use polywire::pkl::{self, model::Document};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value as Json, json};

use crate::support::*;

#[derive(Debug, PartialEq, Deserialize)]
struct Named {
    name: String,
}

#[test]
fn a_dynamic_reads_as_what_its_members_make_it() {
    assert_eq!(read_part::<Vec<char>>("dynamic_uniform", "onlyElements"), ['a', 'b', 'c']);
    assert_eq!(read_part::<Named>("dynamic_uniform", "propertiesAndEntries").name, "n");
    let by_int: BTreeMap<u8, String> = read_part("dynamic_mixed", "intEntries");
    assert_eq!(by_int, [(0, "zero".into()), (1, "one".into())].into());
    assert_eq!(read_part::<Vec<u8>>("empties", "dynamic"), [0; 0]);
    assert_eq!(read_part::<BTreeMap<u8, u8>>("empties", "dynamic"), [].into());
    assert!(refusal::<Vec<u8>>(&part("empties", "typed")).starts_with("invalid type: map"));
}

#[test]
fn elements_among_other_members_are_kept_or_refused() {
    let amended = part("dynamic_mixed", "amended");
    let expected = json!({"0": "replaced", "a": 1, "1": "p1", "b": 2, "k": true, "2": "c2"});
    assert_eq!(amended.deserialize_into::<Json>().unwrap(), expected);
    assert!(refusal::<Vec<Json>>(&amended).starts_with("invalid type: map"));
    assert!(refusal::<BTreeMap<String, Json>>(&amended).contains("no place for an element"));
    let stray = dynamic([property("name", "n"), element(0, "stray")]);
    assert!(refusal::<Named>(&stray).contains("no place for an element"));
}

#[test]
fn elements_out_of_order_are_no_sequence() {
    let swapped = dynamic([element(1, "b"), element(0, "a")]);
    assert_eq!(swapped.deserialize_into::<Json>().unwrap(), json!({"0": "a", "1": "b"}));
    assert!(refusal::<Vec<String>>(&swapped).starts_with("invalid type: map"));
}

#[test]
fn a_dynamic_value_gets_a_shadowed_entry_in_brackets() {
    let whole: Json = pkl::from_slice(&vector("dynamic_mixed")).unwrap();
    let expected = json!({
        "0": "first", "1": "second", "7": "int key", "name": "property", r#"["name"]"#: "entry",
    });
    assert_eq!(whole["allKinds"], expected);
    let data: Data = dynamic([entry(0, 2), element(0, 1)]).deserialize_into().unwrap();
    assert_eq!(data.to_string(), r#"{"[0]": 2, 0: 1}"#);
}

#[test]
fn keys_that_would_replace_one_another_are_refused() {
    let clash = |key| format!("two members that differ in Pkl both read as the key {key}");
    let same_name = dynamic([entry("name", "e"), property("name", "p")]);
    assert!(refusal::<BTreeMap<String, String>>(&same_name).starts_with(&clash(r#""name""#)));
    assert!(refusal::<Named>(&same_name).starts_with("duplicate field `name`"));
    let no_way_out = dynamic([property("a", 1), entry("a", 2), entry(r#"["a"]"#, 3)]);
    assert!(refusal::<Data>(&no_way_out).starts_with(&clash(r#""[\"a\"]""#)));

    // These differ until they are read as strings.
    let digits = dynamic([property("0", 1), element(0, 2)]);
    assert_eq!(digits.deserialize_into::<Data>().unwrap().to_string(), r#"{"0": 1, 0: 2}"#);
    assert!(refusal::<Json>(&digits).starts_with(&clash(r#""0""#)));
    let lookalikes = part("non_string_keys", "lookalikes");
    assert!(refusal::<Json>(&lookalikes).starts_with(&clash(r#""1""#)));
}

#[test]
fn a_reference_is_a_map_of_its_parts() {
    let (domain, access) = (typed("a#Domain", []), typed("pkl.ref#Access", [property("key", 1)]));
    let encoded = |value: &Value| Document::new(value.clone()).to_vec().unwrap();
    let bytes = array(&[&[0x20], &encoded(&domain), &text("data"), &array(&[&encoded(&access)])]);
    let reference = Value::from(Reference { domain, data: "data".into(), path: vec![access] });
    assert_eq!((root(&bytes), encoded(&reference)), (reference.clone(), bytes.clone()));
    let expected = json!({"domain": {}, "data": "data", "path": [{"key": 1}]});
    assert_eq!(pkl::from_slice::<Json>(&bytes).unwrap(), expected);

    #[derive(Deserialize)]
    struct OnlyData {
        data: String,
    }
    let followed = Value::List(vec![reference, 7.into()]);
    let (only, after): (OnlyData, u8) = followed.deserialize_into().unwrap();
    assert_eq!((&*only.data, after), ("data", 7));
}

#[test]
fn extra_slots_are_skipped_on_every_value_and_member() {
    let document = |extra: &[&[u8]]| {
        let slots = |known: &[&[u8]]| array(&[known, extra].concat());
        let object = |members: &[&[u8]]| {
            slots(&[&[1], &text("Dynamic"), &text("pkl:base"), &array(members)])
        };
        let values = [
            object(&[&slots(&[&[0x10], &text("a"), &[1]]), &slots(&[&[0x11], &text("b"), &[2]])]),
            object(&[&slots(&[&[0x12], &[0], &[3]]), &slots(&[&[0x12], &[1], &[4]])]),
            slots(&[&[2], &[0x81, 5, 6]]),
            slots(&[&[5], &array(&[&[7]])]),
            slots(&[&[6], &array(&[])]),
            slots(&[&[7], &[8], &text("s")]),
            slots(&[&[8], &[0xca, 0x3f, 0xc0, 0, 0], &text("kb")]),
            slots(&[&[9], &[9], &[10]]),
            slots(&[&[10], &[1], &[2], &[1]]),
            slots(&[&[11], &text("a+")]),
            slots(&[&[12], &text("Int"), &text("pkl:base")]),
            slots(&[&[14]]),
            slots(&[&[15], &[0xc4, 1, 11]]),
            slots(&[&[0x20], &[12], &[13], &array(&[])]),
        ];
        slots(&[&[4], &array(&values.each_ref().map(Vec::as_slice))])
    };
    // A bare map that holds an extension, and nil.
    let (plain, extended) = (document(&[]), document(&[&[0x81, 0, 0xd4, 1, 2], &[0xc0]]));
    let expected = json!([
        {"a": 1, "b": 2}, [3, 4], {"5": 6}, [7], [], {"secs": 8, "nanos": 0}, 1500, [9, 10], [1, 2],
        "a+", "Int", "<Function>", [11], {"domain": 12, "data": 13, "path": []},
    ]);
    assert_eq!(pkl::from_slice::<Json>(&extended).unwrap(), expected);
    assert_eq!(root(&extended), root(&plain));
    let twice = extended.repeat(2);
    let documents = pkl::Deserializer::from_reader(&twice[..]).into_iter::<IgnoredAny>();
    assert_eq!(documents.map(Result::unwrap).count(), 2);
}

#[test]
fn a_big_integer_is_one_with_extra_slots_or_longer_headers() {
    let (name, digits) = (text("digits"), text(&u128::MAX.to_string()));
    let (class, uri) = (text("polywire#Integer"), text("polywire:integer"));
    let object = |member: &[u8], extra: &[&[u8]]| {
        array(&[&[&[1][..], &class, &uri, &array(&[member])], extra].concat())
    };
    let member = array(&[&[0x10], &name, &digits]);
    for integer in [
        object(&member, &[&[0xc0], &array(&[&[1]])]),
        object(&array(&[&[0x10], &name, &digits, &[0xc0]]), &[]),
        object(&[&[0xdc, 0, 3, 0xcc, 0x10][..], &name, &digits].concat(), &[]),
    ] {
        let list = array(&[&[4], &array(&[&integer, &[7]])]);
        assert_eq!(pkl::from_slice::<Vec<u128>>(&list).unwrap(), [u128::MAX, 7]);
        assert_eq!(pkl::from_slice::<Data>(&list).unwrap(), Data::from([u128::MAX, 7]));
        assert!(pkl::from_slice::<Data>(&integer[..integer.len() - 1]).unwrap_err().is_eof());
    }
}

#[test]
fn longer_forms_than_pkl_writes_are_read() {
    let wide = [
        &[0xdd, 0, 0, 0, 2, 0xd0, 3, 0xdf, 0, 0, 0, 2][..],
        &[0xdb, 0, 0, 0, 1, b'a', 0xd3, 0, 0, 0, 0, 0, 0, 0, 8],
        &[0xd9, 1, b'b', 0xcf, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff],
    ]
    .concat();
    let expected = BTreeMap::from([("a".to_owned(), 8), ("b".to_owned(), u64::MAX)]);
    assert_eq!(pkl::from_slice::<BTreeMap<String, u64>>(&wide).unwrap(), expected);
    assert_eq!(root(&wide), Value::from_serialize(&expected).unwrap());
}

#[test]
fn an_object_without_members_is_a_unit_struct() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Marker;
    assert_eq!(read_part::<Marker>("empties", "typed"), Marker);
    assert!(refusal::<Marker>(&dynamic([property("a", 1)])).starts_with("invalid type: map"));
}

#[test]
fn a_type_may_go_on_after_a_value_that_does_not_fit() {
    #[derive(Debug, PartialEq)]
    struct Lenient(Option<u8>);
    impl<'de> Deserialize<'de> for Lenient {
        fn deserialize<D: serde::Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
            Ok(Lenient(u8::deserialize(value).ok()))
        }
    }
    let half_a_byte = Value::DataSize("0.5b".parse().unwrap());
    let list = Value::List(vec![part("type_values", "lambda"), half_a_byte, 7.into()]);
    let read: [Lenient; 3] = list.deserialize_into().unwrap();
    assert_eq!(read, [None, None, Some(7)].map(Lenient));
}
