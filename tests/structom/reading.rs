//! Schemaless documents read as other types than were written, and forms that we never write.

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

use polywire::{Data, structom};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::support::hex;

#[track_caller]
fn read<T: DeserializeOwned + PartialEq + std::fmt::Debug>(body: &str) -> T {
    let bytes = hex(&format!("00 {body}"));
    let value = structom::from_slice(&bytes).unwrap();
    let document = structom::model::Document::from_slice(&bytes).unwrap();
    assert_eq!(document.deserialize_into::<T>().unwrap(), value);
    value
}

#[test]
fn an_array_of_u8_is_bytes_or_a_sequence_as_the_type_asks() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Pair(Option<u8>, f32);

    let body = "22 10 02 01 02";
    assert_eq!(read::<Value>(body), json!([1, 2]));
    assert_eq!(read::<Pair>(body), Pair(Some(1), 2.0));
    assert_eq!(read::<Data>(body), Data::Bytes(vec![1, 2]));
    assert_eq!(structom::from_slice::<&[u8]>(&hex("00 22 10 02 01 02")).unwrap(), [1, 2]);
    assert_eq!(structom::from_slice::<&[u8]>(&hex("00 22 01 00")).unwrap(), [0_u8; 0]);

    let error = structom::from_slice::<Vec<i8>>(&hex("00 22 10 02 01 ff")).unwrap_err();
    assert_eq!(error.to_string(), "invalid value: integer `255`, expected i8 at [1], offset 5");
}

#[test]
fn rich_values_fill_plain_types() {
    assert_eq!(
        read::<SystemTime>("30 e803000000000000"),
        SystemTime::UNIX_EPOCH + Duration::from_secs(1)
    );
    assert_eq!(read::<i64>("30 e803000000000000"), 1000);
    assert_eq!(read::<Duration>("32 0500000000000000"), Duration::from_nanos(5));
    assert_eq!(read::<Value>("23 32 01 01 0500000000000000 08 01"), json!({ "5ns": true }));
    assert_eq!(read::<u8>("1f 00"), 0);
    assert_eq!(read::<String>("1e 01 ff"), "-1");
}

#[test]
fn a_null_is_known_by_its_marker_alone() {
    assert_eq!(read::<Option<String>>("01 20 8400 'null'"), None);
    assert_eq!(read::<Option<String>>("01 20 04 'nell'").unwrap(), "nell");
    assert_eq!(read::<Value>("22 20 01 04 'null'"), json!(["null"]));
    assert_eq!(read::<Value>("01 01 20 04 'null'"), Value::Null);
    assert_eq!(read::<Value>("23 01 01 01 01 20 04 'null' 08 01"), json!({ "null": true }));
}

#[test]
fn a_marked_key_is_its_value_or_its_text() {
    let body = "23 01 01 01 01 20 05 '[1,2]' 08 01";
    assert_eq!(read::<Data>(body), Data::from_iter([(vec![1, 2], true)]));
    assert_eq!(read::<Value>(body), json!({ "[1,2]": true }));
    assert_eq!(read::<BTreeMap<Option<[u8; 2]>, bool>>(body), [(Some([1, 2]), true)].into());
}

#[test]
fn the_variant_key_may_stand_anywhere_but_only_for_an_enum() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(deny_unknown_fields)]
    enum Command {
        Stop,
        Go { a: Option<u8>, b: Option<Vec<u8>> },
    }
    let (tag, a, b) = ("0d '$enum_variant' 20 02 'Go'", "01 'a' 10 01", "01 'b' 22 01 00");
    for entries in [[tag, a, b], [a, tag, b], [b, a, tag]] {
        let body = format!("23 20 01 03 {}", entries.join(" "));
        assert_eq!(read::<Command>(&body), Command::Go { a: Some(1), b: Some(vec![]) });
        assert_eq!(read::<Value>(&body)["$enum_variant"], "Go");
    }
    assert_eq!(read::<Command>(&format!("23 01 01 01 20 {tag}")), Command::Go { a: None, b: None });
    assert_eq!(read::<Command>("23 20 20 01 0d '$enum_variant' 04 'Stop'"), Command::Stop);
}

#[test]
fn nested_typeids_apply_to_every_item() {
    let body = "22 23 10 22 20 02  01 07 02 01 'a' 00  00";
    assert_eq!(read::<Value>(body), json!([{ "7": ["a", ""] }, {}]));
}
