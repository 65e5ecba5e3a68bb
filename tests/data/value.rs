use std::collections::BTreeMap;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use polywire::data::{DataMap, Integer, Regex, Timestamp, Uuid};
use polywire::{Data, Error};
use serde::Deserialize;
use serde_json::json;

fn everything() -> Data {
    Data::from_iter([
        (Data::from("bytes"), Data::Bytes(vec![0, b'a'])),
        ("set".into(), Data::Set(vec![1.into()])),
        ("time".into(), Timestamp::from_unix_millis(1500).into()),
        ("wait".into(), Duration::from_millis(1500).into()),
        ("id".into(), Uuid::from_bytes([0; 16]).into()),
        ("regex".into(), Regex::new("a+").into()),
        ("big".into(), format!("1{}", "0".repeat(40)).parse::<Integer>().unwrap().into()),
        (7.into(), Data::from([Data::Null, 1.0.into(), "a/b".into()])),
    ])
}

#[test]
fn it_prints_readably() {
    let expected = r#"{"bytes": b"\x00a", "set": set[1], "time": time(1970-01-01T00:00:01.500Z), "wait": duration(1s 500ms), "id": uuid(00000000-0000-0000-0000-000000000000), "regex": regex("a+"), "big": 10000000000000000000000000000000000000000, 7: [null, 1.0, "a/b"]}"#;
    assert_eq!(everything().to_string(), expected);
    assert_eq!(
        format!("{:#}", Data::from_iter([("a", [Data::Seq(vec![])])])),
        "{\n  \"a\": [\n    []\n  ]\n}"
    );
}

#[test]
fn it_converts_to_itself_without_loss() {
    assert_eq!(Data::from_serialize(&everything()).unwrap(), everything());
    assert_eq!(Data::deserialize(&everything()).unwrap(), everything());
    assert_eq!(Data::deserialize(everything()).unwrap(), everything());
}

#[test]
fn other_serializers_see_plain_forms() {
    let plain = serde_json::to_value(everything()).unwrap();
    assert_eq!(
        [&plain["bytes"], &plain["time"], &plain["wait"]],
        [&json!([0, 97]), &json!("1970-01-01T00:00:01.500Z"), &json!("1s 500ms")]
    );
    assert_eq!(
        serde_json::from_value::<Data>(json!({"a": [1, -1, 0.5]})).unwrap()["a"],
        Data::from([Data::from(1), (-1).into(), 0.5.into()])
    );
}

#[test]
fn rich_values_read_as_the_types_ask() {
    let data = everything();
    assert_eq!(data["time"].deserialize_into::<i64>().unwrap(), 1500);
    assert_eq!(
        data["time"].deserialize_into::<SystemTime>().unwrap(),
        UNIX_EPOCH + Duration::from_millis(1500)
    );
    assert_eq!(data["wait"].deserialize_into::<Duration>().unwrap(), Duration::from_millis(1500));
    assert_eq!(
        data["wait"].deserialize_into::<serde_json::Value>().unwrap(),
        json!({"secs": 1, "nanos": 500_000_000})
    );
    assert_eq!(data["bytes"].deserialize_into::<&[u8]>().unwrap(), b"\0a");
    assert_eq!(data["big"].deserialize_into::<f64>().unwrap(), 1e40);
    assert!(data["big"].deserialize_into::<u128>().is_err());
    let keyed = Data::from_iter([(Duration::from_secs(5400), 1)]);
    assert_eq!(keyed.deserialize_into::<serde_json::Value>().unwrap(), json!({"1h 30m": 1}));
    let error = data.deserialize_into::<BTreeMap<String, Vec<u8>>>().unwrap_err();
    assert_eq!((error.path().to_string().as_str(), error.offset()), ("time", None));
}

#[test]
fn indexes_and_pointers() {
    let mut data = everything();
    assert!(data[7][2] == "a/b" && data["absent"][3].is_null() && data.get("7").is_none());
    assert_eq!(data.pointer(""), Some(&data));
    assert_eq!(data.pointer("/7/1"), Some(&1.0.into()));
    assert!(
        ["7", "/7/01", "/7/+1", "/7/3", "/time/0"]
            .iter()
            .all(|pointer| data.pointer(pointer).is_none())
    );
    data["new"]["a/~b"] = true.into();
    assert_eq!(data.pointer_mut("/new/a~1~0b").unwrap().take(), true);
}

#[test]
fn maps_keep_order_and_find_keys_at_any_size() {
    for len in [3, 16, 17, 500] {
        let mut map: DataMap = (0..len).rev().map(|n| (n.to_string(), n)).collect();
        assert_eq!(map.insert("1", -1), Some(1.into()));
        assert_eq!(map.remove("2"), Some(2.into()));
        map.insert(2, 2);
        assert!(
            (3..len).all(|n| map.get(&n.to_string()) == Some(&n.into())) && !map.contains_key("2")
        );
        assert_eq!(
            map.values().rev().take(3).collect::<Vec<_>>(),
            [&Data::from(2), &0.into(), &(-1).into()]
        );

        let reversed: DataMap = map.clone().into_iter().rev().collect();
        assert_eq!(std::collections::HashSet::from([map, reversed]).len(), 1);
    }
}

#[test]
fn errors_are_small_and_cross_threads() {
    fn crosses_threads<T: Send + Sync + 'static>() {}
    crosses_threads::<Error>();
    assert_eq!(size_of::<polywire::Result<()>>(), size_of::<usize>());
}

#[test]
fn conversions_take_limits() {
    let nested = json!([[[1]]]);
    let (shallow, enough) =
        (polywire::Limits::new().max_depth(2), polywire::Limits::new().max_depth(3));
    let too_deep = Some(polywire::Limit::Depth);
    assert_eq!(Data::from_serialize_with(&nested, shallow).unwrap_err().limit(), too_deep);
    let data = Data::from_serialize_with(&nested, enough).unwrap();
    assert_eq!(
        data.deserialize_into_with::<serde_json::Value>(shallow).unwrap_err().limit(),
        too_deep
    );
    assert_eq!(data.deserialize_into_with::<serde_json::Value>(enough).unwrap(), nested);
}
