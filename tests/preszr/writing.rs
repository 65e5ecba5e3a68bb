//! The text that Rust values become.

use std::collections::BTreeMap;

use polywire::data::{Regex, Timestamp};
use polywire::{Data, preszr};
use serde::ser::{Serialize, Serializer};
use serde_bytes::Bytes;
use serde_json::{Value, json};

use crate::support::{message, read, vector};

#[track_caller]
fn check(value: impl Serialize, expected: &str) {
    assert_eq!(preszr::to_string(&value).unwrap(), expected);
}

/// A value inside one of the newtypes that the adapters use.
struct Marked<T>(&'static str, T);

impl<T: Serialize> Serialize for Marked<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(self.0, &self.1)
    }
}

#[test]
fn integers_become_big_where_a_double_would_round() {
    check(
        ((1_u64 << 53) - 1, 1_u64 << 53, 1 - (1_i64 << 53), -(1_i64 << 53), 100_000_000, 5_u128),
        &message(
            "",
            r#"[9007199254740991,"B9007199254740992",-9007199254740991,"B-9007199254740992",100000000,5]"#,
        ),
    );
    check(-(1_i128 << 64) - 1, &vector("scalar-bigint"));
}

#[test]
fn floats_are_spelled_as_in_javascript_but_stay_floats() {
    for (value, text) in [
        (0.0, "0.0"),
        (-1.0, "-1.0"),
        (0.000012, "0.000012"),
        (-1.2e-7, "-1.2e-7"),
        (1e15 + 0.5, "1000000000000000.5"),
        (1e19, "10000000000000000000.0"),
        (-1e19, "-10000000000000000000"),
        (1.5e20, "150000000000000000000"),
        (1e21, "1e+21"),
        (-0.0, r#""-0""#),
        (f64::NEG_INFINITY, r#""-Infinity""#),
    ] {
        check(value, text);
        assert_eq!(preszr::from_str::<Data>(text).unwrap(), Data::Float(value));
    }
}

#[test]
fn an_f32_has_its_own_digits_unless_they_would_round_twice() {
    check(
        (0.1_f32, 16_777_216_f32, f32::MAX, 1e-45_f32),
        &message("", "[0.1,16777216.0,3.4028235e+38,1e-45]"),
    );
    let awkward = 7.038531e-26_f32;
    let text = preszr::to_string(&awkward).unwrap();
    assert_eq!(preszr::from_str::<f32>(&text).unwrap(), awkward);
    assert_eq!(preszr::from_str::<f64>(&text).unwrap() as f32, awkward);
}

#[test]
fn rich_values_come_back_as_the_reference_wrote_them() {
    for name in ["bytes-root", "regexps", "scalar-nan", "scalar-neg-zero"] {
        check(read::<Data>(name), &vector(name));
    }
    check(read::<Data>("sets"), &vector("sets").replace(r#""-""#, "null"));
    let dates: Vec<_> = read::<Vec<Option<Timestamp>>>("dates").into_iter().flatten().collect();
    let key_map = r#""2":11,"3":11,"4":11,"5":11"#;
    check(dates, &message(key_map, r#"["2","3","4","5"],0,1700000000123,-1,8640000000000000"#));
}

#[test]
fn what_a_native_type_would_change_is_written_as_text() {
    let precise: Timestamp = "2020-01-01T00:00:00.0000001Z".parse().unwrap();
    check(precise, &message("", r#""2020-01-01T00:00:00.000000100Z""#));
    check(Regex::with_flags("a", "gg"), &message("", r#""/a/gg""#));
}

#[test]
fn a_bare_pattern_stays_bare() {
    let text = preszr::to_string(&Regex::new("a+")).unwrap();
    assert_eq!(text, message(r#""1":10"#, r#"["a+",""]"#));
    assert_eq!(preszr::from_str::<Regex>(&text).unwrap(), Regex::new("a+"));
}

#[test]
fn markers_choose_native_forms() {
    check(Marked("$polywire::Undefined", ()), &vector("scalar-undefined"));
    check(Marked("$polywire::AlwaysBig", -5), r#""B-5""#);
    check(
        Marked("$polywire::Map", json!({"k": "v"})),
        &message(r#""1":4"#, r#"[["2","3"]],"k","v""#),
    );
    check(Marked("$polywire::Map", json!({})), &message(r#""1":4"#, "[]"));
    check(Marked("$polywire::Set", [[1]]), &message(r#""1":5"#, r#"["2"],[1]"#));
}

#[test]
fn typed_arrays_have_the_bytes_that_javascript_gives_them() {
    fn check_array(name: &'static str, items: impl Serialize, index: u8, base64: &str) {
        let expected = format!(r#"[["2",[],{{"1":20,"2":{index}}},{{}},2],"{base64}",["1",0,2]]"#);
        assert!(vector("typed-arrays").contains(base64));
        check(Marked(name, items), &expected);
    }
    check_array("$polywire::TypedArray::u8", Bytes::new(&[1, 255]), 22, "Af8=");
    check_array("$polywire::TypedArray::u16", [1, u16::MAX], 24, "AQD//w==");
    check_array("$polywire::TypedArray::u32", [1, u32::MAX], 25, "AQAAAP////8=");
    check_array("$polywire::TypedArray::i8", [-128, 127], 26, "gH8=");
    check_array("$polywire::TypedArray::i16", [-32768, 258], 27, "AIACAQ==");
    check_array("$polywire::TypedArray::i32", [i32::MIN, 1], 28, "AAAAgAEAAAA=");
    check_array("$polywire::TypedArray::i64", [i64::MIN, 1], 33, "AAAAAAAAAIABAAAAAAAAAA==");
    check_array("$polywire::TypedArray::f32", [0.1, f32::NEG_INFINITY], 29, "zczMPQAAgP8=");
    check_array("$polywire::TypedArray::f64", [0.1, -0.0], 30, "mpmZmZmZuT8AAAAAAAAAgA==");
    check(Marked("$polywire::TypedArray::u8", [256]), &message("", "[256]"));
}

#[test]
fn a_map_is_an_object_until_a_key_is_no_string() {
    check(BTreeMap::from([('a', 1)]), &message("", r#"{"a":1}"#));
    check(BTreeMap::from([((1, 2), "x")]), &message(r#""1":4"#, r#"[["2","3"]],[1,2],"x""#));
    let mixed = Data::from_iter([
        (Data::from("a\"b"), Data::from([1])),
        ("__proto__".into(), "a\"b".into()),
        (true.into(), Data::Null),
    ]);
    let cells = r#"[["3","2"],["4","3"],[true,null]],[1],"a\"b","__proto__""#;
    check(&mixed, &message(r#""1":4"#, cells));
    assert_eq!(preszr::from_str::<Data>(&message(r#""1":4"#, cells)).unwrap(), mixed);
}

#[test]
fn a_proto_key_is_kept_by_an_object_with_no_prototype() {
    #[derive(serde::Serialize)]
    enum Odd {
        #[serde(rename = "__proto__")]
        Variant { __proto__: u8 },
    }
    let expected = message(r#""1":3,"2":3"#, r#"{"__proto__":"2"},{"__proto__":1}"#);
    check(Odd::Variant { __proto__: 1 }, &expected);
    check(json!({"__proto__": {"__proto__": 1}}), &expected);
}

#[test]
fn the_pretty_form_is_the_same_json_indented() {
    let value = json!({"a": [], "b": {}, "text": "[,\"]: \\", "list": [[1, 2], {"k": null}]});
    let compact: Value = serde_json::from_str(&preszr::to_string(&value).unwrap()).unwrap();
    let pretty = preszr::to_string_pretty(&value).unwrap();
    assert_eq!(pretty, serde_json::to_string_pretty(&compact).unwrap());
    assert_eq!(preszr::from_str::<Value>(&pretty).unwrap(), value);
}

#[test]
fn a_large_message_has_its_cells_in_order() {
    let rows: Vec<_> =
        (0..12_000).map(|row| (row, [format!("text {}", row % 5000)], [row])).collect();
    let text = preszr::to_string(&rows).unwrap();
    assert!(
        text.ends_with(r#"[11999,"41000","41001"],["8000"],[11999]]"#),
        "{}",
        &text[text.len() - 50..]
    );
    assert_eq!(preszr::from_str::<Vec<(i32, [String; 1], [i32; 1])>>(&text).unwrap(), rows);
}

#[test]
fn big_int_changes_integers_alone() {
    #[derive(serde::Serialize)]
    struct Big<T: serde::Serialize>(#[serde(with = "polywire::with::big_int")] T);
    let all =
        (Big(-5), Big(Some(0)), Big(u64::MAX), Big(None::<u8>), Big(2.0), Big(1e20), Big("7"));
    let cells = r#"["B-5","B0","B18446744073709551615",null,2.0,100000000000000000000,"2"],"7""#;
    assert_eq!(preszr::to_string(&all).unwrap(), message("", cells));
}

#[test]
fn a_field_name_is_written_the_same_each_time() {
    struct Fields(&'static [&'static str]);
    impl serde::Serialize for Fields {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            use serde::ser::SerializeStruct;
            let mut fields = serializer.serialize_struct("Fields", self.0.len())?;
            self.0.iter().try_for_each(|name| fields.serialize_field(name, &1))?;
            fields.end()
        }
    }
    // Names that begin at one address, and that fill the room for a name or pass it.
    const LONG: &str = "a\"bcdefghijklmnopqrstuvwxyz0123456789ABCDEFGH";
    let names = Vec::from_iter((0..LONG.len()).map(|len| &LONG[..len]).chain(["__proto__"])).leak();
    let as_map = polywire::Data::from_iter(names.iter().map(|&name| (name, 1)));
    let expected = preszr::to_string(&[&as_map; 3]).unwrap();
    assert_eq!(preszr::to_string(&[&Fields(names); 3]).unwrap(), expected);
}
