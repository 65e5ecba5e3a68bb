//! Map keys of every type.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::net::IpAddr;

use polywire::Data;
use polywire_derive_tests::{Wire, every_format};
use serde::de::DeserializeOwned;
use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use serde_json::{Value, json};
use serde_transcode::Transcoder;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Side {
    Buy,
    Sell,
    Limit(u8),
    Range { low: u8 },
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Id(u32);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Cell {
    row: u8,
    sheet: String,
}

fn keyed<K: Ord>(keys: impl IntoIterator<Item = K>) -> BTreeMap<K, usize> {
    keys.into_iter().zip(0..).collect()
}

/// Gives each key and its value in a call of their own.
struct InTurn<'m, K>(&'m BTreeMap<K, usize>);

impl<K: Serialize> Serialize for InTurn<'_, K> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.0.len()))?;
        for (key, value) in self.0 {
            map.serialize_key(key)?;
            map.serialize_value(value)?;
        }
        map.end()
    }
}

fn keys_of_any_type<F: Wire>() {
    fn check<F: Wire, K: Ord + Debug + Serialize + DeserializeOwned>(
        keys: impl IntoIterator<Item = K>,
    ) {
        let map = keyed(keys);
        assert_eq!(F::write(&InTurn(&map)).unwrap(), F::write(&map).unwrap());
        F::round_trips(map);
    }
    check::<F, _>([false, true]);
    check::<F, _>([i128::MIN, -1, 0, i128::MAX]);
    check::<F, _>(['a', '0', '🦀']);
    check::<F, _>([()]);
    check::<F, _>([None, Some("null".to_owned()), Some(String::new())]);
    check::<F, _>([Id(0), Id(7)]);
    check::<F, _>([Side::Buy, Side::Sell, Side::Limit(1), Side::Range { low: 2 }]);
    check::<F, _>([(1_u8, "a\"b".to_owned()), (2, String::new())]);
    check::<F, _>([Cell { row: 1, sheet: "x".into() }]);
    check::<F, _>([ByteBuf::new(), ByteBuf::from([0, 255])]);
    check::<F, _>([keyed([vec![1_u8]]), keyed([])]);
    check::<F, _>([polywire::data::Timestamp::from_unix_millis(1)]);
    check::<F, _>([IpAddr::from([192, 0, 2, 1])]);
}

fn keys_of_mixed_types_stay_apart<F: Wire>() {
    let keys = [
        Data::from("1"),
        1.into(),
        1.5.into(),
        f64::NAN.into(),
        Data::Null,
        "null".into(),
        true.into(),
        [1, 300].into(),
    ];
    F::round_trips(keys.into_iter().zip(0..).collect::<Data>());
}

fn keys_of_any_type_are_transcoded<F: Wire>() {
    let nested = Data::from_iter([(true, 1)]);
    let keys = [Data::from("a"), 1.into(), Data::Null, [1.5].into(), nested];
    let data: Data = keys.into_iter().zip(0..).collect();
    assert_eq!(F::convert::<Data>(&Transcoder::new(&data)).unwrap(), data);
}

fn keys_convert_as_in_json<F: Wire>() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
    enum Version {
        #[serde(rename = "1.5")]
        Current,
    }
    F::agrees_with_json::<BTreeMap<String, u8>>(&keyed([-5_i64, 10]));
    F::agrees_with_json::<BTreeMap<String, u8>>(&keyed([true, false]));
    F::agrees_with_json::<BTreeMap<String, u8>>(&keyed([u128::MAX]));
    F::agrees_with_json::<BTreeMap<char, u8>>(&keyed([7]));
    F::agrees_with_json::<BTreeMap<i64, u8>>(&keyed(["-5", "0", "1", "10"]));
    F::agrees_with_json::<BTreeMap<Option<Id>, u8>>(&keyed(["0", "1"]));
    F::agrees_with_json::<BTreeMap<bool, u8>>(&keyed(["true"]));
    F::agrees_with_json::<BTreeMap<Side, u8>>(&keyed(["Buy"]));
    F::agrees_with_json::<BTreeMap<ByteBuf, u8>>(&keyed(["é"]));
    F::agrees_with_json::<BTreeMap<ByteBuf, u8>>(&Data::from_iter([(-14.75, 0)]));
    F::agrees_with_json::<BTreeMap<Version, u8>>(&Data::from_iter([(1.5, 0)]));
    F::agrees_with_json::<Value>(&(keyed([Side::Buy, Side::Sell]), keyed([Id(0), Id(1)])));
    F::agrees_with_json::<Value>(&Data::from_iter([(1.5, 0), (1.0, 1), (1e300, 2)]));
    for key in ["+1", "01", " 1", "1.0", ""] {
        assert!(
            F::convert::<BTreeMap<u8, u8>>(&keyed([key])).is_err(),
            "{key:?} is not how 1 is spelled"
        );
    }
}

fn a_number_key_is_not_a_field_position<F: Wire>() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Named {
        first: Option<u8>,
        #[serde(rename = "7")]
        seven: u8,
    }
    F::agrees_with_json::<Named>(&keyed([0, 7]));

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Buffered {
        Point { x: usize, y: usize },
        Map(BTreeMap<u8, usize>),
    }
    F::round_trips(Buffered::Map(keyed([0, 1])));
}

fn buffered_number_keys_read_as_strings<F: Wire>() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Buffered {
        Map(BTreeMap<String, u8>),
    }
    F::agrees_with_json::<Buffered>(&keyed([1, 2]));
}

fn key_order<F: Wire>() {
    let read: Data = F::convert(&Data::from_iter([("b", 1), ("a", 2)])).unwrap();
    let keys: Vec<_> = read.as_map().unwrap().keys().map(|key| key.as_str().unwrap()).collect();
    assert_eq!(keys, if F::KEEPS_KEY_ORDER { ["b", "a"] } else { ["a", "b"] });
}

fn repeated_keys_all_reach_the_type<F: Wire>() {
    struct Twice;
    impl Serialize for Twice {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map([("row", 1), ("row", 2)])
        }
    }
    assert_eq!(F::convert::<Value>(&Twice).unwrap(), json!({"row": 2}));
    assert!(F::convert::<Cell>(&Twice).unwrap_err().to_string().contains("duplicate field `row`"));
}

every_format!(
    keys_of_any_type,
    keys_of_mixed_types_stay_apart,
    keys_of_any_type_are_transcoded,
    keys_convert_as_in_json,
    a_number_key_is_not_a_field_position,
    buffered_number_keys_read_as_strings,
    key_order,
    repeated_keys_all_reach_the_type,
);
