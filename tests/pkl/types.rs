//! Duration, DataSize, Pair and IntSeq as fields.

use std::collections::BTreeMap;

use polywire::data::Regex;
use polywire::pkl::model::Value;
use polywire::pkl::{self, DataSize, DataSizeUnit, Duration, DurationUnit, IntSeq, Pair};
use polywire::{Data, Format};
use serde::{Deserialize, Serialize};

use crate::support::*;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Native {
    grace: Duration,
    limit: DataSize,
    broker: Pair<String, u16>,
    partitions: IntSeq,
    filter: Regex,
    by_time: BTreeMap<Duration, u8>,
}

pub fn native() -> Native {
    Native {
        grace: Duration::new(1.5, DurationUnit::Minutes),
        limit: DataSize::new(2048.0, DataSizeUnit::Kibibytes),
        broker: Pair("mq".into(), 5672),
        partitions: IntSeq::new(0, 11).with_step(5).unwrap(),
        filter: Regex::new(r"^a\d"),
        by_time: [(Duration::new(-2.0, DurationUnit::Hours), 1)].into(),
    }
}

/// Equality ignores units, which `Debug` shows.
fn assert_identical(read: Native) {
    assert_eq!(format!("{read:?}"), format!("{:?}", native()));
}

#[test]
fn they_write_their_own_codes_and_keep_their_units() {
    let bytes = pkl::to_vec(&native()).unwrap();
    let written = root(&bytes);
    let members = &written.as_object().unwrap().members;
    let types: Vec<_> = members.iter().map(|member| member.value().type_name()).collect();
    assert_eq!(types, ["Duration", "DataSize", "Pair", "IntSeq", "Regex", "Mapping"]);
    assert_identical(pkl::from_slice(&bytes).unwrap());
}

#[test]
fn they_have_plain_forms_elsewhere() {
    let json = serde_json::to_string(&native()).unwrap();
    let expected = concat!(
        r#"{"grace":"1.5min","limit":"2048kib","broker":["mq",5672],"#,
        r#""partitions":{"start":0,"end":11,"step":5},"filter":"^a\\d","by_time":{"-2h":1}}"#
    );
    assert_eq!(json, expected);
    assert_identical(serde_json::from_str(&json).unwrap());
    assert_identical(Data::from_serialize(&native()).unwrap().deserialize_into().unwrap());
}

#[test]
fn they_come_back_from_every_format() {
    for format in Format::ALL {
        assert_identical(format.from_slice(&format.to_vec(&native()).unwrap()).unwrap());
        let open = Pair(Value::Listing(vec![1.into(), "a".into()]), Value::Null);
        let bytes = format.to_vec(&open).unwrap();
        assert_eq!(format.from_slice::<Pair<Value, Value>>(&bytes).unwrap(), open, "{format}");
    }
}

#[test]
fn they_keep_their_worth_under_flatten() {
    #[derive(Serialize, Deserialize)]
    struct Outer {
        #[serde(flatten)]
        native: Native,
    }
    let bytes = pkl::to_vec(&Outer { native: native() }).unwrap();
    assert_eq!(pkl::from_slice::<Outer>(&bytes).unwrap().native, native());
}

#[test]
fn text_parses_in_the_usual_spellings() {
    let duration = |text: &str| text.parse::<Duration>().unwrap().to_string();
    let spellings = ["1.5.min", " 5 MS ", "5.s", "1h 30m", "-inf d", "1e3ns"];
    assert_eq!(spellings.map(duration), ["1.5min", "5ms", "5s", "90min", "-inf d", "1000ns"]);
    let size = |text: &str| text.parse::<DataSize>().unwrap().to_string();
    assert_eq!(["2 GiB", "1.5.mb", "3072", "7b"].map(size), ["2gib", "1.5mb", "3kib", "7b"]);
    assert!("soon".parse::<Duration>().unwrap_err().to_string().starts_with("invalid duration"));
    assert!("2 gigs".parse::<DataSize>().unwrap_err().to_string().starts_with("invalid data size"));
}

#[test]
fn an_amount_counts_as_the_decimal_that_was_written() {
    let bytes = |text: &str| u64::try_from(text.parse::<DataSize>().unwrap()).ok();
    assert_eq!(
        ["1.1kb", "4.35mb", "0.1kib", "-1b"].map(bytes),
        [Some(1100), Some(4_350_000), None, None]
    );
    let exact = std::time::Duration::try_from(Duration::new(365.1, DurationUnit::Days)).unwrap();
    assert_eq!(exact, std::time::Duration::from_secs(31_544_640));
    assert_eq!("1.1s".parse::<Duration>().unwrap(), "1100ms".parse().unwrap());
    assert!("59s".parse::<Duration>().unwrap() < "1min".parse().unwrap());
}

#[test]
fn what_a_float_cannot_hold_is_not_rounded() {
    let precise = std::time::Duration::new(400 * 86_400, 1);
    assert!(Duration::try_from(precise).is_err());
    assert_eq!(root(&pkl::to_vec(&Data::from(precise)).unwrap()), "1y 35d 1ns".into());
    assert!(DataSize::try_from(u64::MAX).is_err());
}

#[test]
fn ranges_count_and_iterate_to_the_ends_of_i64() {
    let all = IntSeq::new(i64::MIN, i64::MAX);
    assert_eq!((all.len(), all.iter().next_back()), (1 << 64, Some(i64::MAX)));
    let down = IntSeq::new(i64::MAX, i64::MIN).with_step(i64::MIN).unwrap();
    assert_eq!(Vec::from_iter(down.iter()), [i64::MAX, -1]);
    assert_eq!(read_part::<IntSeq>("int_seqs", "huge").end(), i64::MAX);
    assert!(all.with_step(0).is_none());
    assert!(serde_json::from_str::<IntSeq>(r#"{"start":1,"end":2,"step":0}"#).is_err());
    assert!(serde_json::from_str::<IntSeq>("[1,2,4]").is_err());
}

#[test]
fn an_int_seq_is_a_rust_range_of_the_same_integers() {
    use std::ops::{Range, RangeInclusive};

    let bytes = |range: pkl::IntSeq| pkl::to_vec(&range).unwrap();
    let two = bytes(pkl::IntSeq::new(1, 2));
    assert_eq!(pkl::from_slice::<Range<u8>>(&two).unwrap(), 1..3);
    assert_eq!(pkl::from_slice::<RangeInclusive<u8>>(&two).unwrap(), 1..=2);
    let all = bytes(pkl::IntSeq::new(i64::MIN, i64::MAX));
    assert_eq!(pkl::from_slice::<RangeInclusive<i64>>(&all).unwrap(), i64::MIN..=i64::MAX);
    for refused in [all, bytes(pkl::IntSeq::new(0, 10).with_step(10).unwrap())] {
        let error = pkl::from_slice::<Range<i64>>(&refused).unwrap_err();
        assert!(error.to_string().contains("use `pkl::IntSeq`"), "{error}");
    }
}
