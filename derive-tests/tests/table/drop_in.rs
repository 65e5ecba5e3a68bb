//! Write one type and read another: wherever serde_json succeeds, every format gives the same.

use std::collections::{BTreeMap, BTreeSet};

use polywire_derive_tests::{Wire, every_format};
use serde::{Deserialize, Deserializer, Serialize};
use serde_bytes::{ByteBuf, Bytes};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::data_model::{Shape, shapes};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Point {
    x: u8,
    y: u8,
}

fn anything_reads_as_a_value<F: Wire>() {
    F::agrees_with_json::<Value>(&shapes());
    F::agrees_with_json::<Value>(&(
        Point { x: 1, y: 2 },
        Bytes::new(&[0, 255]),
        Some(1),
        None::<u8>,
        (),
        'c',
        u64::MAX,
        1.0,
        -0.0,
    ));
    F::agrees_with_json::<Value>(
        &json!([[], {}, "", null, [[]], [""], [{}], {"0": 1, "1": 2}, [1, "a", 2.5, [1], {"a": 1}]]),
    );
}

fn a_value_reads_as_anything<F: Wire>() {
    F::agrees_with_json::<Vec<Shape>>(&serde_json::to_value(shapes()).unwrap());
    F::agrees_with_json::<Shape>(&json!({"Point": null}));
    F::agrees_with_json::<Point>(&json!([1, 2]));
    F::agrees_with_json::<Shape>(&json!({"Box": [1, 2]}));
}

fn options_come_and_go<F: Wire>() {
    F::agrees_with_json::<(Option<u8>, u8, Option<u8>, (), Option<Option<Point>>)>(&(
        1,
        Some(2),
        (),
        None::<u8>,
        Point { x: 1, y: 2 },
    ));
    F::agrees_with_json::<(Shape, String, Vec<u8>)>(&(
        Some(Shape::Point),
        Some(Some("a")),
        Some([1]),
    ));
}

fn numbers_change_type<F: Wire>() {
    F::agrees_with_json::<(f64, f32, f64, i8, u8, u128, f32)>(&(
        1_u8,
        -2_i64,
        u128::MAX,
        127_u64,
        255_i128,
        3_i8,
        0.1_f64,
    ));
    for error in [
        F::convert::<u8>(&256).unwrap_err(),
        F::convert::<u64>(&-1).unwrap_err(),
        F::convert::<u8>(&1.5).unwrap_err(),
    ] {
        assert!(error.is_data(), "{error}");
    }
    assert!(F::convert::<f32>(&1e300).is_err(), "a finite number does not become infinite");
}

fn sequences_change_type<F: Wire>() {
    F::agrees_with_json::<(Vec<u8>, (u8, u8), BTreeSet<i64>, Point)>(&(
        (1, 2),
        vec![3, 4],
        [2, 1],
        (5_u8, 6_u8),
    ));
    F::agrees_with_json::<(Vec<Option<u16>>, ByteBuf, ByteBuf, [f64; 1])>(&(
        Bytes::new(&[1]),
        vec![1, 2],
        "text",
        Bytes::new(&[9]),
    ));
    F::agrees_with_json::<(ByteBuf, [u8; 0], Vec<String>)>(&(
        Vec::<u8>::new(),
        Vec::<u8>::new(),
        Bytes::new(&[]),
    ));
    assert!(F::convert::<(u8, u8)>(&[1, 2, 3]).is_err(), "no element is dropped");
    assert!(F::convert::<(u8, u8)>(Bytes::new(&[1, 2, 3])).is_err(), "no byte is dropped");
    assert!(F::convert::<(u8, u8)>(&[1]).is_err());
}

fn structs_maps_and_enums_change_places<F: Wire>() {
    #[derive(Serialize)]
    #[serde(rename = "Point", rename_all = "PascalCase")]
    struct OneField {
        circle: f64,
    }
    F::agrees_with_json::<BTreeMap<String, u8>>(&Point { x: 1, y: 2 });
    F::agrees_with_json::<Point>(&BTreeMap::from([('y', 1), ('x', 2), ('z', 3)]));
    F::agrees_with_json::<(String, BTreeMap<String, f64>, Shape, char)>(&(
        Shape::Point,
        Shape::Circle(1.0),
        "Point",
        "c",
    ));
    F::agrees_with_json::<Shape>(&OneField { circle: 1.0 });
    assert!(
        F::convert::<Shape>(&json!({"Circle": 1.0, "Point": null})).is_err(),
        "no entry is dropped"
    );
    assert!(F::convert::<Shape>(&json!({"Point": 1})).is_err(), "no payload is dropped");
}

fn a_type_may_recover_from_a_mismatch<F: Wire>() {
    #[derive(Debug, PartialEq)]
    struct Lenient<T>(Option<T>);
    impl<'de, T: Deserialize<'de>> Deserialize<'de> for Lenient<T> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Ok(Lenient(T::deserialize(deserializer).ok()))
        }
    }
    F::agrees_with_json::<Vec<Lenient<u8>>>(&json!([1, "two", 300, 4]));
    let read: Vec<Lenient<Point>> =
        F::convert(&json!([{"x": 1}, {"x": [[]], "y": 2}, [1, 2, [3]], {"x": 1, "y": 2}])).unwrap();
    assert_eq!(
        read,
        [Lenient(None), Lenient(None), Lenient(None), Lenient(Some(Point { x: 1, y: 2 }))]
    );
}

fn serde_json_private_types_are_plain_values<F: Wire>() {
    /// What `serde_json::Number` does under the feature `arbitrary_precision`.
    #[derive(Serialize)]
    #[serde(rename = "$serde_json::private::Number")]
    struct Number {
        #[serde(rename = "$serde_json::private::Number")]
        text: &'static str,
    }
    let numbers =
        ["7", "-1.5e3", "340282366920938463463374607431768211455"].map(|text| Number { text });
    assert_eq!(F::convert::<(u8, f64, u128)>(&numbers).unwrap(), (7, -1500.0, u128::MAX));

    let raw = RawValue::from_string(r#"{"a": [1, null]}"#.to_owned()).unwrap();
    F::agrees_with_json::<Value>(&[&raw]);
    assert_eq!(F::convert::<Box<RawValue>>(&raw).unwrap().get(), r#"{"a":[1,null]}"#);
    let wide = RawValue::from_string(u128::MAX.to_string()).unwrap();
    F::agrees_with_json::<u128>(&wide);
}

every_format!(
    anything_reads_as_a_value,
    a_value_reads_as_anything,
    options_come_and_go,
    numbers_change_type,
    sequences_change_type,
    structs_maps_and_enums_change_places,
    a_type_may_recover_from_a_mismatch,
    serde_json_private_types_are_plain_values,
);
