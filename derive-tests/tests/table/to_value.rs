//! `to_value` gives what serde_json's does.

use std::collections::BTreeMap;

use polywire::json::{from_value, to_value, value};
use polywire::preszr::Shared;
use polywire::{Data, Limit};
use serde::{Serialize, Serializer};
use serde_bytes::Bytes;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::data_model::{Shape, shapes};

#[track_caller]
fn check(value: impl Serialize) {
    // As text, so that key order, -0.0 and 1.0 count.
    assert_eq!(
        to_value(&value).unwrap().to_string(),
        serde_json::to_value(&value).unwrap().to_string()
    );
}

struct Keyed<K>(K);

impl<K: Serialize> Serialize for Keyed<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([(&self.0, 1), (&self.0, 2)])
    }
}

#[test]
fn values_are_the_same() {
    check(shapes());
    check((0.1_f32, -0.0, 1.0, f64::NAN, f32::INFINITY, i64::MIN, u128::from(u64::MAX), -1_i128));
    check((
        Bytes::new(&[0, 255]),
        'é',
        Some(Some(())),
        json!({"b": 1, "a": [{}]}),
        Shared::new([1]),
    ));
    check(RawValue::from_string(r#"{"a": [1.5, 123456789012345678901234567890]}"#.into()).unwrap());
    check([
        Data::Time("2026-01-02T03:04:05Z".parse().unwrap()),
        Data::Set(vec![1.into()]),
        Data::Integer("9".repeat(60).parse().unwrap()),
    ]);
}

#[test]
fn keys_are_the_same() {
    check((Keyed(-1), Keyed(u128::MAX), Keyed(true), Keyed(0.1_f32), Keyed(1e21), Keyed('"')));
    check((Keyed(Shape::Point), Keyed(Data::Time("2026-01-02T03:04:05Z".parse().unwrap()))));
}

#[test]
fn what_a_value_cannot_hold_is_an_error_with_a_path() {
    let errors = [
        to_value([Keyed(f64::NAN)]),
        to_value([Keyed((1, 2))]),
        to_value([Keyed(())]),
        to_value([BTreeMap::from([("a", u128::MAX)])]),
    ];
    for error in errors.map(Result::unwrap_err) {
        assert!(error.is_data() && error.path().to_string().starts_with("[0]"), "{error}");
    }
}

#[test]
fn both_conversions_stop_at_the_depth_limit_and_name_a_way_past_it() {
    struct Nested(u32);

    impl Serialize for Nested {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(self.0.checked_sub(1).map(Nested))
        }
    }
    check(Nested(127));
    let deep = Nested(128).serialize(value::Serializer).unwrap();
    for result in [to_value(Nested(128)), to_value(Nested(100_000)), from_value::<Value>(deep)] {
        let error = result.unwrap_err();
        assert!(error.limit() == Some(Limit::Depth) && error.to_string().contains("has no limit"));
    }
}
