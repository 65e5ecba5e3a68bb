//! The packages that k's own encoder wrote.

use std::collections::BTreeMap;
use std::fmt::Debug;

use polywire::kpv2::{self, Options};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use serde_json::{Value, json};

use crate::support::{compact, fact, json, names, package};

#[test]
fn each_reads_as_its_json() {
    let mut compared = 0;
    for name in names("") {
        kpv2::from_slice::<IgnoredAny>(&package(&name)).unwrap();
        if let Some(expected) = json(&name) {
            assert_eq!(kpv2::from_slice::<Value>(&package(&name)).unwrap(), expected, "{name}");
            compared += 1;
        }
    }
    assert_eq!(compared, 30);
}

#[test]
fn json_is_written_byte_for_byte() {
    let mut written = names("");
    written.retain(|name| fact(name, "writer").unwrap() == "json");
    assert_eq!(written.len(), 16);
    for name in written {
        let options =
            if fact(&name, "profile").unwrap() == "k" { Options::new() } else { compact() };
        assert_eq!(options.to_vec(&json(&name).unwrap()).unwrap(), package(&name), "{name}");
    }
}

fn both_ways<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &str, value: T) {
    assert_eq!(kpv2::to_vec(&value).unwrap(), package(name), "{name}");
    assert_eq!(kpv2::from_slice::<T>(&package(name)).unwrap(), value, "{name}");
}

#[test]
fn serde_values_are_written_byte_for_byte() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Form {
        Unit,
        New(u8),
        Tup(u8, bool),
        Rec {
            x: u8,
        },
        #[serde(rename = "nil")]
        Nil,
        #[serde(rename = "true")]
        True,
        #[serde(rename = "+")]
        Plus(u8),
        OfUnit(()),
        Empty {},
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Point {
        x: u8,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Store {
        by_id: BTreeMap<u8, bool>,
        blob: ByteBuf,
    }

    use Form::*;
    both_ways(
        "enums",
        vec![Unit, New(5), Tup(1, true), Rec { x: 1 }, Nil, True, Plus(1), OfUnit(()), Empty {}],
    );
    both_ways("int_i128_min", i128::MIN);
    let points = vec![Some(Point { x: 1 }), None];
    both_ways("options", (None::<u8>, Some(None::<u8>), Some(Some(3)), Some(()), points));
    let by_id = BTreeMap::from([(1, true), (20, false)]);
    both_ways("map_bytes", Store { by_id, blob: ByteBuf::from([0, 255, 16, 0]) });
}

#[test]
fn unusual_spellings_are_read() {
    let mut odd = names("odd/");
    odd.retain(|name| name != "odd/expansion_bomb");
    assert_eq!(odd.len(), 5);
    for name in odd {
        assert_eq!(
            kpv2::from_slice::<Value>(&package(&name)).unwrap(),
            json!({"a": "b"}),
            "{name}"
        );
    }
}
