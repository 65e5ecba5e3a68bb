use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use polywire::data::Regex;
use polywire::{Data, Format, with};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Rich {
    #[serde(with = "with::time")]
    at: SystemTime,
    #[serde(with = "with::time")]
    exact: Vec<SystemTime>,
    #[serde(with = "with::duration")]
    wait: Duration,
    #[serde(with = "with::duration")]
    longest: Option<Duration>,
    #[serde(with = "with::uuid")]
    id: [u8; 16],
    matcher: Regex,
    #[serde(with = "with::set")]
    tags: BTreeSet<u16>,
    #[serde(with = "with::pair")]
    span: (u8, String),
    #[serde(with = "with::map")]
    scores: BTreeMap<String, i8>,
    #[serde(with = "with::data_size")]
    quota: u64,
    #[serde(with = "with::big_int")]
    serial: u64,
    #[serde(with = "with::undefined")]
    unset: Option<u8>,
    #[serde(with = "with::typed_array")]
    samples: Vec<f32>,
}

fn rich() -> Rich {
    Rich {
        at: UNIX_EPOCH - Duration::from_millis(1),
        exact: vec![UNIX_EPOCH + Duration::new(1, 2)],
        wait: Duration::from_secs(90),
        longest: Some(Duration::MAX),
        id: [0xab; 16],
        matcher: Regex::with_flags("a+", "gi"),
        tags: BTreeSet::from([1, 300]),
        span: (1, "a".into()),
        scores: BTreeMap::from([("a".into(), -1)]),
        quota: 2048,
        serial: 5,
        unset: None,
        samples: vec![0.5, -1.0],
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flattened<T> {
    #[serde(flatten)]
    inner: T,
}

fn survives_everywhere<T: Clone + Debug + PartialEq + Serialize + DeserializeOwned>(value: T) {
    let flattened = Flattened { inner: value.clone() };
    for format in Format::ALL {
        assert_eq!(
            format.from_slice::<T>(&format.to_vec(&value).unwrap()).unwrap(),
            value,
            "{format}"
        );
        assert_eq!(
            format.from_slice::<Flattened<T>>(&format.to_vec(&flattened).unwrap()).unwrap(),
            flattened,
            "{format}"
        );
    }
    assert_eq!(serde_json::from_str::<T>(&serde_json::to_string(&value).unwrap()).unwrap(), value);
    assert_eq!(
        serde_json::from_value::<Flattened<T>>(serde_json::to_value(&flattened).unwrap()).unwrap(),
        flattened
    );
    assert_eq!(Data::from_serialize(&value).unwrap().deserialize_into::<T>().unwrap(), value);
}

#[test]
fn adapters_round_trip_everywhere() {
    survives_everywhere(rich());
}

#[test]
fn serde_json_gets_plain_forms() {
    let expected = json!({
        "at": "1969-12-31T23:59:59.999Z", "exact": ["1970-01-01T00:00:01.000000002Z"], "wait": "1m 30s",
        "longest": "584942417355y 26d 7h 15s 999ms 999us 999ns", "id": "abababab-abab-abab-abab-abababababab",
        "matcher": "/a+/gi", "tags": [1, 300], "span": [1, "a"], "scores": {"a": -1}, "quota": 2048, "serial": 5,
        "unset": null, "samples": [0.5, -1.0],
    });
    assert_eq!(serde_json::to_value(rich()).unwrap(), expected);
}

#[test]
fn formats_get_their_native_types_also_under_flatten() {
    let natives = |format: Format| -> Vec<String> {
        let data: Data =
            format.from_slice(&format.to_vec(&Flattened { inner: rich() }).unwrap()).unwrap();
        let is_native = |value: &Data| {
            matches!(
                value,
                Data::Time(_) | Data::Duration(_) | Data::Uuid(_) | Data::Regex(_) | Data::Set(_)
            )
        };
        data.as_map()
            .unwrap()
            .iter()
            .filter(|(_, value)| is_native(value))
            .map(|(key, _)| key.as_str().unwrap().to_owned())
            .collect()
    };
    assert_eq!(natives(Format::Pkl), ["wait", "tags"]);
    assert_eq!(natives(Format::Preszr), ["at", "matcher", "tags"]);
    assert_eq!(natives(Format::Structom), ["at", "wait", "id"]);
    assert_eq!(natives(Format::StructomText), ["at", "wait", "id"]);
    assert_eq!(natives(Format::Kpv2), [""; 0]);
}

#[test]
fn a_date_that_passes_through_data_arrives_as_an_inst() {
    let date: Data =
        Format::Preszr.from_slice(br#"[["2",[],{"1":11},{},1],1700000000123]"#).unwrap();
    assert_eq!(
        Format::Structom.to_vec(&date).unwrap(),
        [&[0x00, 0x30][..], &1_700_000_000_123_i64.to_le_bytes()].concat()
    );
}

#[test]
fn a_pattern_keeps_its_slashes_and_flags_are_not_dropped() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Route(#[serde(with = "with::regex")] String);
    for format in Format::ALL {
        let route = Route("/api/".into());
        let read: Route = format.from_slice(&format.to_vec(&route).unwrap()).unwrap();
        assert_eq!(read, route, "{format}");
    }
    let flagged = Format::Preszr.to_vec(&Regex::with_flags("a", "i")).unwrap();
    assert!(
        Format::Preszr.from_slice::<Route>(&flagged).unwrap_err().to_string().contains("flags")
    );
}

#[cfg(all(feature = "chrono", feature = "jiff", feature = "uuid"))]
#[test]
fn third_party_types_round_trip_everywhere() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Foreign {
        #[serde(with = "with::time")]
        jiff_time: jiff::Timestamp,
        #[serde(with = "with::duration")]
        jiff_wait: jiff::SignedDuration,
        #[serde(with = "with::time")]
        chrono_time: chrono::DateTime<chrono::Utc>,
        #[serde(with = "with::duration")]
        chrono_wait: chrono::TimeDelta,
        #[serde(with = "with::uuid")]
        id: uuid::Uuid,
    }
    let foreign = Foreign {
        jiff_time: "1969-12-31T23:59:58.25Z".parse().unwrap(),
        jiff_wait: jiff::SignedDuration::from_millis(-1500),
        chrono_time: "1969-12-31T23:59:58.25Z".parse().unwrap(),
        chrono_wait: chrono::TimeDelta::milliseconds(-1500),
        id: uuid::Uuid::from_u128(7),
    };
    let plain = serde_json::to_value(&foreign).unwrap();
    assert_eq!(
        (&plain["jiff_time"], &plain["jiff_wait"]),
        (&plain["chrono_time"], &plain["chrono_wait"])
    );
    assert_eq!(
        (&plain["jiff_time"], &plain["jiff_wait"]),
        (&json!("1969-12-31T23:59:58.250Z"), &json!("-1s 500ms"))
    );
    survives_everywhere(foreign);

    let mut far = plain;
    far["jiff_time"] = json!("+100000-01-01");
    assert!(
        serde_json::from_value::<Foreign>(far).unwrap_err().to_string().contains("does not fit")
    );
}
