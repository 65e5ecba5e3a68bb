//! Messages written by the reference library.

use std::collections::BTreeMap;
use std::fs;
use std::time::{Duration, SystemTime};

use polywire::data::Integer;
use polywire::{Data, Limit, preszr};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_bytes::ByteBuf;
use serde_json::{Value, json};

use crate::support::{read, valid_vectors, vector, vector_path, vectors_in};

#[test]
fn plain_data_reads_as_its_json_and_is_written_byte_for_byte() {
    // These hold object identity, doubles past 2^53, or an older header.
    let not_rebuilt = ["shared-refs", "numbers-past-2-53", "v2.0/record"];
    let mut compared = 0;
    for name in valid_vectors() {
        let Ok(json) = fs::read(vector_path(&format!("{name}.json"))) else { continue };
        let value: Value = serde_json::from_slice(&json).unwrap();
        assert_eq!(read::<Value>(&name), value, "{name}");
        if !not_rebuilt.contains(&&*name) {
            assert_eq!(preszr::to_string(&value).unwrap(), vector(&name), "{name}");
        }
        compared += 1;
    }
    assert_eq!(compared, 16);
}

#[test]
fn every_valid_vector_can_be_skipped() {
    for name in valid_vectors() {
        read::<IgnoredAny>(&name);
    }
}

#[test]
fn every_invalid_vector_is_refused_whatever_the_type() {
    for name in vectors_in("invalid/") {
        let text = vector(&name);
        for error in [
            preszr::from_str::<IgnoredAny>(&text).unwrap_err(),
            preszr::from_str::<Data>(&text).unwrap_err(),
        ] {
            assert_eq!(error.is_eof(), name == "invalid/truncated", "{name}: {error}");
            assert!(!error.is_data() && error.line() == 1, "{name}: {error}");
        }
    }
}

#[test]
fn built_in_types_read_as_json_would_show_them() {
    let error = |name, stack, message| json!({"stack": stack, "name": name, "message": message});
    let errors = ["", "Eval", "Range", "Reference", "Syntax", "Type", "URI"]
        .map(|kind| format!("{kind}Error"));
    for (name, expected) in [
        ("scalar-undefined", json!(null)),
        ("proto-key-dropped", json!({"a": "kept"})),
        ("null-prototype", json!({"a": 1, "inner": {}})),
        (
            "sparse-arrays",
            json!({"holes": [1, null, "c"], "trailing": [1], "blank": [], "extra": [5]}),
        ),
        (
            "maps",
            json!({"text": {"k": "v", "v": "k"}, "ints": {"2": "two", "1": "one"}, "empty": {}}),
        ),
        ("sets", json!([[3, 1, 2], ["a", {"a": 1}, null], []])),
        (
            "dates",
            json!([
                "1970-01-01T00:00:00.000Z",
                "2023-11-14T22:13:20.123Z",
                "1969-12-31T23:59:59.999Z",
                "+275760-09-13T00:00:00.000Z",
                null
            ]),
        ),
        ("regexps", json!(["/a+b/", r"/^\d\/x$/gi", "/(?:)/", "/1/suy"])),
        ("boxed", json!([false, "1", 2.5, null])),
        ("bytes-root", json!([0, 1, 254, 255, 62])),
        ("buffers", json!({"empty": [], "plain": [251, 255, 191], "shared": [7, 8]})),
        (
            "views-one-buffer",
            json!({"mid": [11, 12, 13], "words": [0x0d0c, 0x0f0e], "view": [15, 16],
            "none": [], "whole": [10, 11, 12, 13, 14, 15, 16]}),
        ),
        ("errors", errors.iter().map(|name| error(&**name, "at f", "bad")).collect()),
        (
            "error-with-fields",
            json!({"code": "ENOENT", "errno": -2, "stack": "Error: no file",
            "name": "Error", "message": "no file"}),
        ),
        ("unsupported", json!(vec![(); 9])),
        ("symbol-values", json!(["Symbol.iterator", "tag", "loose", "loose", "", "tag"])),
        ("symbol-keys", json!({"plain": "by name", "inner": {}})),
        (
            "class-versions",
            json!({"line": {"from": {"x": 0, "y": 1}, "to": {"x": 2, "y": 3}},
            "other": {"n": 1}}),
        ),
        (
            "v2.0/builtins",
            json!({"m": {"1": "a"}, "s": [2], "d": "1970-01-02T00:00:00.000Z",
            "r": "/x/g", "n": {"a": 1}, "holes": [null, 1], "boxed": [true, "s", 3],
            "e": error("TypeError", "at g", "t"), "big": 5}),
        ),
        ("v2.0/typed-arrays", json!([[1, 2, 3], [-2, 258], [1.5], [9], [1], [-1], [4]])),
        ("v2.0/subarray", json!([1, 2, 3, 4, 5])),
        ("v2.0/symbols-unsupported", json!({"it": "Symbol.iterator", "fns": vec![(); 5]})),
        ("draft/collections", json!({"m": {"k": 1}, "s": [2], "n": {"a": 1}, "holes": [null, 1]})),
        (
            "draft/scalar-objects",
            json!([
                "1970-01-02T00:00:00.000Z",
                "/x/g",
                "/y/",
                true,
                "s",
                3,
                [-2],
                error("RangeError", "at h", "r"),
                "loose",
                null
            ]),
        ),
    ] {
        assert_eq!(read::<Value>(name), expected, "{name}");
    }
}

#[test]
fn scalars_beyond_json() {
    assert!(read::<f64>("scalar-nan").is_nan());
    assert_eq!(read::<f64>("scalar-neg-zero").to_bits(), (-0.0_f64).to_bits());
    assert_eq!(read::<i8>("scalar-neg-zero"), 0);
    assert_eq!(read::<Option<u8>>("scalar-undefined"), None);
    assert_eq!(read::<i128>("scalar-bigint"), -(1 << 64) - 1);
    assert_eq!(
        read::<Data>("special-scalars").to_string(),
        Data::from_iter([
            ("u", Data::Null),
            ("nan", f64::NAN.into()),
            ("inf", f64::INFINITY.into()),
            ("ninf", f64::NEG_INFINITY.into()),
            ("nz", (-0.0).into()),
            ("list", [(), ()].into()),
        ])
        .to_string()
    );
    let past_u128 = "340282366920938463463374607431768211456";
    assert_eq!(
        read::<(u8, i8, u64, i64, u64, i128, u128, String)>("bigints"),
        (0, -1, 1 << 53, i64::MIN, u64::MAX, i128::MIN, u128::MAX, past_u128.to_owned())
    );
    assert_eq!(read::<Vec<Integer>>("bigints")[7].to_string(), past_u128);
    assert_eq!(read::<[i128; 5]>("numbers-past-2-53")[4], 10_i128.pow(20));
}

#[test]
fn a_type_can_ask_for_another_reading() {
    let dates: (SystemTime, SystemTime, i64, i64, Option<i64>) = read("dates");
    let later = SystemTime::UNIX_EPOCH + Duration::from_millis(1_700_000_000_123);
    assert_eq!(dates, (SystemTime::UNIX_EPOCH, later, -1, 8_640_000_000_000_000, None));
    assert_eq!(read::<Vec<(String, String)>>("regexps")[3], ("1".into(), "suy".into()));
    assert_eq!(read::<Vec<Option<u8>>>("unsupported"), [None; 9]);
    assert_eq!(read::<ByteBuf>("bytes-root"), [0, 1, 254, 255, 62]);
    assert_eq!(read::<Vec<ByteBuf>>("typed-arrays")[2], [1, 0, 255, 255]);
    let sparse: BTreeMap<String, BTreeMap<String, Value>> = read("sparse-arrays");
    assert_eq!(json!(sparse["extra"]), json!({"0": 5, "note": "n"}));
    let pairs: BTreeMap<String, Vec<(Value, String)>> = read("maps");
    assert_eq!(json!(pairs["ints"]), json!([[2, "two"], [1, "one"]]));
    let mixed: Vec<(Data, Value)> = read("map-mixed-keys");
    assert_eq!((mixed.len(), &mixed[7]), (9, &([1, 2].into(), json!(4))));
}

#[test]
fn typed_arrays_read_as_their_numbers() {
    type Unsigned = (Vec<u8>, Vec<u8>, Vec<u16>, Vec<u32>);
    #[derive(Deserialize)]
    struct Arrays(
        Vec<u8>,
        Vec<u8>,
        Vec<u16>,
        Vec<u32>,
        [i8; 2],
        [i16; 2],
        [i32; 2],
        [f32; 2],
        [f64; 2],
        [u8; 3],
        [u64; 1],
        [i64; 2],
    );
    let all: Arrays = read("typed-arrays");
    let unsigned: Unsigned = (vec![1, 255], vec![0, 255], vec![1, u16::MAX], vec![1, u32::MAX]);
    assert_eq!((all.0, all.1, all.2, all.3), unsigned);
    assert_eq!((all.4, all.5, all.6), ([-128, 127], [i16::MIN, 258], [i32::MIN, 1]));
    assert_eq!((all.7, all.8), ([0.1, f32::NEG_INFINITY], [0.1, -0.0]));
    assert_eq!((all.9, all.10, all.11), ([9, 8, 7], [u64::MAX], [i64::MIN, 1]));
}

#[test]
fn the_published_example_reads_into_a_struct() {
    #[derive(Deserialize, Debug, PartialEq)]
    #[serde(rename_all = "camelCase")]
    struct Example<'a> {
        non_json_number: f64,
        also_string: &'a str,
        undefined: Option<u8>,
        bigint: u128,
        binary: Vec<u8>,
        error: Value,
        null_proto_object: Value,
        map: BTreeMap<u8, u8>,
        set: Vec<u8>,
        date: i64,
        regexp: String,
    }
    assert_eq!(
        preszr::from_str::<Example>(&vector("spec-example")).unwrap(),
        Example {
            non_json_number: f64::INFINITY,
            also_string: "hello",
            undefined: None,
            bigint: 10_u128.pow(24),
            binary: vec![1, 2, 3, 4],
            error: json!({"stack": "Error...", "name": "Error", "message": ""}),
            null_proto_object: json!({"value": 5}),
            map: [(1, 1)].into(),
            set: vec![5],
            date: 1_654_561_825_399,
            regexp: "/abc/gi".into(),
        }
    );
}

#[test]
fn a_cycle_is_an_error_unless_the_type_leaves_it_out() {
    for (name, path) in [
        ("cycle-self", "self"),
        ("cycle-parent", "kids[0].parent"),
        ("v2.0/class-cycle", "to"),
        ("cycle-collections", "[0]"),
    ] {
        let error = preszr::from_str::<Data>(&vector(name)).unwrap_err();
        assert!(error.to_string().starts_with("the data has a cycle: cell "), "{error}");
        assert_eq!(error.path(), path);
    }
    #[derive(Deserialize)]
    struct Person {
        name: String,
        #[serde(default)]
        kids: Vec<Person>,
    }
    assert_eq!(read::<Person>("cycle-parent").kids[0].name, "kid");
}

#[test]
fn what_rust_cannot_hold_fails_only_when_it_is_asked_for() {
    let error = preszr::from_str::<Value>(&vector("lone-surrogates")).unwrap_err();
    assert!(error.to_string().contains(r"lone surrogate `\ud800`"), "{error}");
    let error = preszr::from_str::<Value>(&vector("shared-doubling")).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Expansion));
    assert_eq!(read::<(String, IgnoredAny)>("class-custom-payload").0, "1250 EUR");
    let custom = vector("class-custom-payload");
    let error = preszr::from_str::<(String, (IgnoredAny, Value))>(&custom).unwrap_err();
    assert!(error.to_string().contains("`Crate.v1` has a custom payload"), "{error}");
}
