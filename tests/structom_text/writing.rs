//! The exact text that is written.

use std::collections::BTreeMap;
use std::fmt::Debug;

use polywire::Data;
use polywire::data::{SignedDuration, Timestamp};
use polywire::structom::text::{self, Options};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use serde_json::json;

#[track_caller]
fn assert_text<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, expected: &str) {
    assert_eq!(text::to_string(&value).unwrap(), expected);
    assert_eq!(text::from_str::<T>(expected).unwrap(), value);
}

#[test]
fn scalars() {
    assert_text(
        (true, -1_i8, u64::MAX, i64::MIN),
        "[true,-1,18446744073709551615,-9223372036854775808]",
    );
    assert_text((5_u128, -(1_i128 << 64)), "[5,-18446744073709551616bint]");
    assert_text((1.0, 0.1_f32, -0.0, f64::NEG_INFINITY), "[1.0,0.1,-0.0,-inf]");
    assert_text(ByteBuf::from([0, 255]), "arr<u8> [0,255]");
    assert_text("é\0\n\r\t\x1b\"\\\"\\".to_owned(), r#""é\0\n\r\t\x1b\"\\\x22\\""#);
    assert_text(
        (None::<u8>, Some(()), Some(Some(None::<u8>)), Some(1)),
        r#"[@null("") "null",@null("1") "null",@null("2") "null",1]"#,
    );
}

#[test]
fn a_float_keeps_every_bit() {
    assert_eq!(text::to_string(&(f32::NAN, f64::NAN)).unwrap(), "[nan,nan]");
    let odd = (f32::from_bits(0x7f80_0001), f64::from_bits(0xfff8 << 48));
    let written = text::to_string(&odd).unwrap();
    assert_eq!(written, r#"[@bits("7ff0000020000000") nan,@bits("fff8000000000000") nan]"#);
    let read: (f32, f64) = text::from_str(&written).unwrap();
    assert_eq!((read.0.to_bits(), read.1.to_bits()), (odd.0.to_bits(), odd.1.to_bits()));

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Buffered {
        Float(f32),
    }
    assert_text(Buffered::Float(-7.038531e-26), "-7.038530691851209e-26");
}

#[test]
fn a_rich_value_out_of_range_is_a_plain_string() {
    let time = |text: &str| text.parse::<Timestamp>().unwrap();
    let duration = |text: &str| text.parse::<SignedDuration>().unwrap();
    assert_text(time("2024-02-29T12:00:00.25Z"), r#"inst "2024-02-29T12:00:00.250Z""#);
    assert_text(time("1969-12-31T23:59:59.000001Z"), r#"instN "1969-12-31T23:59:59.000001Z""#);
    assert_text(time("+300000000-01-01"), r#""+300000000-01-01T00:00:00Z""#);
    assert_text(duration("-90m"), r#"dur "-1h 30m""#);
    assert_text(duration("300y"), r#""300y""#);
}

#[test]
fn keys() {
    assert_text(
        json!({"a_1": 1, "a-b": 2, "": 3, "1": 4, "true": 5}),
        r#"{a_1:1,"a-b":2,"":3,"1":4,true:5}"#,
    );
    assert_text(BTreeMap::from([(-1, 1), (2, 2)]), "{[-1]:1,[2]:2}");
    assert_text(BTreeMap::from([(None, 1), (Some(true), 2)]), r#"{[@null("") "null"]:1,[true]:2}"#);
    assert_text(BTreeMap::from([((1, 'a'), 1)]), r#"{[@key("") "[1,\"a\"]"]:1}"#);
    assert_text(
        Data::from_iter([(1.5, 1), (f64::INFINITY, 2)]),
        r#"{[@key("") "1.5"]:1,[@key("") "inf"]:2}"#,
    );
}

#[test]
fn one_odd_character_anywhere_puts_a_key_in_quotes() {
    for len in 1..40 {
        let bare = "k".repeat(len);
        assert_text(BTreeMap::from([(bare.clone(), 1)]), &format!("{{{bare}:1}}"));
        for position in 0..len {
            let key = format!("{} {}", &bare[..position], &bare[position + 1..]);
            assert_text(BTreeMap::from([(key.clone(), 1)]), &format!("{{\"{key}\":1}}"));
        }
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Sparse {
    first: Option<u8>,
    list: Vec<Option<u8>>,
    unit: (),
    inner: Option<Box<Sparse>>,
    last: Option<u8>,
}

#[test]
fn options_tidy_nulls() {
    let leaf = Sparse { first: Some(1), list: vec![], unit: (), inner: None, last: None };
    let value =
        Sparse { first: None, list: vec![None], unit: (), inner: Some(leaf.into()), last: None };
    let written = Options::new().omit_none(true).bare_null(true).to_string(&value).unwrap();
    assert_eq!(written, "{list:[null],unit:null,inner:{first:1,list:[],unit:null}}");
    assert_eq!(text::from_str::<Sparse>(&written).unwrap(), value);

    #[derive(Serialize)]
    struct Lone(Inner, Option<Option<u8>>);
    #[derive(Serialize)]
    struct Inner {
        only: Option<u8>,
    }
    let tidy = Options::new().omit_none(true).bare_null(true).pretty(true);
    let written = tidy.to_string(&Lone(Inner { only: None }, Some(None))).unwrap();
    assert_eq!(written, "[\n  {},\n  @null(\"1\") \"null\"\n]");
}

#[test]
fn pretty_text_indents_all_but_keys_and_bytes() {
    #[derive(Serialize)]
    enum Shape {
        Dots(BTreeMap<(u8, u8), ByteBuf>, [u8; 0]),
    }
    let value = Shape::Dots(BTreeMap::from([((1, 2), ByteBuf::from([3, 4]))]), []);
    let expected = r#"{
  Dots: [
    {
      [@key("") "[1,2]"]: arr<u8> [3, 4]
    },
    []
  ]
}"#;
    assert_eq!(text::to_string_pretty(&value).unwrap(), expected);
}
