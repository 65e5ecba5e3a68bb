//! What real Pkl wrote, read into ordinary Rust types.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::time::Duration;

use polywire::data::{Regex, SignedDuration};
use polywire::pkl::{self, Options, model::Document};
use polywire::{Data, Limit};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_bytes::ByteBuf;
use serde_json::{Value as Json, json};

use crate::support::*;

/// Pkl's JSON leaves out null properties and entries.
fn without_nulls(value: Json) -> Json {
    match value {
        Json::Array(items) => items.into_iter().map(without_nulls).collect(),
        Json::Object(members) => (members.into_iter())
            .filter(|(_, value)| !value.is_null())
            .map(|(key, value)| (key, without_nulls(value)))
            .collect(),
        other => other,
    }
}

#[test]
fn vectors_read_as_pkls_own_json() {
    let names = vector_names("json");
    assert_eq!(names.len(), 17);
    for name in names {
        let json = fs::read(vector_path(&format!("{name}.json"))).unwrap();
        let read = without_nulls(pkl::from_slice(&vector(&name)).unwrap());
        assert_eq!(read, serde_json::from_slice::<Json>(&json).unwrap(), "{name}");
    }
}

#[test]
fn vectors_come_back_byte_for_byte() {
    let names = vector_names("bin");
    assert_eq!(names.len(), 29);
    for name in names {
        let bytes = vector(&name);
        pkl::from_slice::<IgnoredAny>(&bytes).unwrap();
        assert_eq!(Document::from_slice(&bytes).unwrap().to_vec().unwrap(), bytes, "{name}");
    }
}

#[test]
#[ignore = "needs the upstream files, in the folder that POLYWIRE_CORPUS names"]
fn upstream_files_come_back_byte_for_byte() {
    let folder = corpus().join("pkl");
    let paths = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|it| it == "bin" || it == "msgpack"))
        .collect();
    assert_eq!(paths.len(), 13);
    for path in paths {
        let bytes = fs::read(&path).unwrap();
        assert_eq!(Document::from_slice(&bytes).unwrap().to_vec().unwrap(), bytes, "{path:?}");
        // Some have a property and an entry of one name, which only the model can hold.
        if let Err(error) = pkl::from_slice::<Data>(&bytes) {
            assert!(error.to_string().contains(r#"both read as the key "hello""#), "{error}");
        }
    }
    let read = |file| pkl::from_slice::<Json>(&fs::read(folder.join(file)).unwrap()).unwrap();
    assert_eq!(read("intseq.bin"), json!({"res1": [1, 2, 3], "res2": [1]}));
    assert_eq!(read("datasize.bin")["res11"], 11_u64 << 50);
    assert_eq!(read("duration.bin")["res5"], json!({"secs": 300, "nanos": 0}));
}

#[test]
fn a_wrong_member_count_is_refused_by_every_reader() {
    #[derive(Debug, Deserialize)]
    struct Nothing {}
    let bytes = vector(MALFORMED);
    assert!(pkl::from_slice::<Json>(&bytes).unwrap_err().is_eof());
    assert!(pkl::from_slice::<Nothing>(&bytes).unwrap_err().is_eof());
    assert!(pkl::from_slice::<IgnoredAny>(&bytes).unwrap_err().is_eof());
    assert!(Document::from_slice(&bytes).unwrap_err().is_eof());
}

#[test]
fn a_config_with_pkls_own_types_reads_into_ordinary_ones() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Backoff {
        Constant { delay: Duration },
        Exponential { initial: Duration, factor: f64 },
        NoRetry,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Queue<'a> {
        max_message_size: u64,
        backoff: Backoff,
        dead_letter: Option<&'a str>,
    }
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Worker<'a> {
        brokers: Vec<(&'a str, u16)>,
        shutdown_grace: Duration,
        regions: BTreeSet<&'a str>,
        partitions: Vec<u8>,
        topic_filter: &'a str,
        exit_codes: BTreeMap<u8, &'a str>,
        queues: BTreeMap<&'a str, Queue<'a>>,
    }
    let bytes = vector("service_worker");
    let worker: Worker = pkl::from_slice(&bytes).unwrap();
    assert_eq!(worker.brokers, [("mq1.example.com", 5672), ("mq2.example.com", 5672)]);
    assert_eq!(worker.shutdown_grace, Duration::from_secs(90));
    assert_eq!(worker.regions, ["eu-west", "us-east"].into());
    assert_eq!(worker.partitions, Vec::from_iter(0..12));
    assert_eq!(worker.topic_filter, r"^orders\.(created|paid)$");
    assert_eq!(worker.exit_codes, [(0, "done"), (75, "retry")].into());
    let queue =
        |max_message_size, backoff, dead_letter| Queue { max_message_size, backoff, dead_letter };
    let exponential = Backoff::Exponential { initial: Duration::from_millis(250), factor: 2.0 };
    let constant = Backoff::Constant { delay: Duration::from_secs(5) };
    let expected = [
        ("audit", queue(256 << 10, Backoff::NoRetry, None)),
        ("email", queue(256 << 10, exponential, Some("email-failed"))),
        ("reports", queue(10_000_000, constant, None)),
    ];
    assert_eq!(worker.queues, expected.into());
}

#[test]
fn durations() {
    let nanos = [
        1,
        2_000,
        3_000_000,
        4_000_000_000,
        300_000_000_000,
        21_600_000_000_000,
        604_800_000_000_000,
    ];
    assert_eq!(
        read_part::<[Duration; 7]>("durations", "everyUnit"),
        nanos.map(Duration::from_nanos)
    );
    assert_eq!(read_part::<Duration>("durations", "inexact"), Duration::from_millis(100));
    assert_eq!(read_part::<Duration>("durations", "belowOneNanosecond"), Duration::ZERO);
    assert_eq!(read_part::<String>("durations", "fraction"), "1s 500ms");
    assert_eq!(read_part::<SignedDuration>("durations", "negative").as_nanos(), -30_000_000_000);
    assert!(refusal::<Duration>(&part("durations", "negative")).contains("not negative"));
    let refused = refusal::<Duration>(&part("durations", "infinite"));
    assert_eq!(refused, "the duration `inf s` is out of range");
    assert_eq!(pkl::from_slice::<Json>(&vector("durations")).unwrap()["infinite"], "inf s");
}

#[test]
fn data_sizes() {
    let expected = json!({
        "decimal": [1, 2_000, 3_000_000, 4_000_000_000_u64, 5_000_000_000_000_u64, 6_000_000_000_000_000_u64],
        "binary": [1 << 10, 2 << 20, 3_u64 << 30, 4_u64 << 40, 5_u64 << 50],
        "fraction": 3 << 29,
        "belowOneByte": 0.5,
        "negative": -1000,
    });
    assert_eq!(pkl::from_slice::<Json>(&vector("data_sizes")).unwrap(), expected);
    assert_eq!(read_part::<String>("data_sizes", "fraction"), "1.5gib");
    let refused = refusal::<u64>(&part("data_sizes", "belowOneByte"));
    assert_eq!(refused, "the data size `0.5b` is not a whole count of bytes");
}

#[test]
fn ranges_are_inclusive_and_a_huge_one_can_be_left_out() {
    #[derive(Deserialize)]
    struct Ranges {
        ascending: Vec<u8>,
        stepped: (u8, u8, u8),
        descending: Vec<Option<i64>>,
        empty: Vec<u8>,
    }
    let bytes = vector("int_seqs");
    let ranges: Ranges = pkl::from_slice(&bytes).unwrap();
    assert_eq!((ranges.ascending, ranges.stepped), (vec![1, 2, 3, 4, 5], (0, 5, 10)));
    assert_eq!((ranges.descending, ranges.empty), (vec![Some(5), Some(3), Some(1)], vec![]));
    let error = pkl::from_slice::<Json>(&bytes).unwrap_err();
    assert_eq!((error.limit(), error.path().to_string()), (Some(Limit::Expansion), "huge".into()));
}

#[test]
fn bytes_pairs_sets_and_regexes() {
    assert_eq!(read_part::<ByteBuf>("bytes", "small"), [0, 1, 127, 128, 255]);
    assert_eq!(read_part::<Vec<u8>>("bytes", "len256"), Vec::from_iter(0..=255));
    let pairs = json!({"simple": ["port", 8080], "withNull": [null, 1], "nested": [[1, 2], ["a"]]});
    assert_eq!(pkl::from_slice::<Json>(&vector("pairs")).unwrap(), pairs);
    let set = Data::Set(vec!["pear".into(), "apple".into(), "fig".into()]);
    assert_eq!(read_part::<Data>("sequences", "set"), set);
    assert_eq!(read_part::<Regex>("regexes", "lookbehind"), Regex::new("(?i)(?<=v)[0-9]++"));
}

#[test]
fn floats_that_are_not_finite() {
    let bytes = vector("floats_nonfinite");
    let floats: BTreeMap<&str, f64> = pkl::from_slice(&bytes).unwrap();
    assert!(floats["nan"].is_nan() && floats["computedNan"].is_nan());
    assert_eq!(floats["positiveInfinity"], f64::INFINITY);
    assert_eq!(floats["negativeInfinity"], f64::NEG_INFINITY);
}

#[test]
fn keys_of_any_type() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
    struct Cell {
        row: u8,
        column: u8,
    }
    fn keys<K: Ord + serde::de::DeserializeOwned>(property: &str) -> Vec<K> {
        read_part::<BTreeMap<K, String>>("non_string_keys", property).into_keys().collect()
    }
    assert_eq!(keys::<i16>("byInt"), [-1, 404]);
    assert_eq!(keys::<String>("byBoolean"), ["false", "true"]);
    assert_eq!(keys::<Option<u8>>("byNull"), [None]);
    assert_eq!(keys::<Duration>("byDuration"), [1, 60].map(Duration::from_secs));
    assert_eq!(keys::<(String, u8)>("byPair"), [("eu".into(), 1)]);
    assert_eq!(keys::<Cell>("byObject"), [Cell { row: 1, column: 2 }]);
    let all: Data = pkl::from_slice(&vector("non_string_keys")).unwrap();
    assert_eq!(all["lookalikes"].to_string(), r#"{1: "int", 1.0: "float", "1": "string"}"#);
}

#[test]
fn types_and_functions_leave_a_module_readable() {
    let read = |name| pkl::from_slice::<Json>(&vector(name)).unwrap();
    let (new, old) = (read("type_values"), read("type_values_pkl028"));
    assert_eq!(
        (&new["ownClass"], &new["baseAlias"]),
        (&json!("type_values#Widget"), &json!("UInt8"))
    );
    assert_eq!((&old["ownClass"], &old["baseAlias"]), (&json!("<Class>"), &json!("<TypeAlias>")));
    assert_eq!((&new["lambda"], &new["after"]), (&json!("<Function>"), &json!("still readable")));
    let data: Data = pkl::from_slice(&vector("type_values")).unwrap();
    assert_eq!(data, Data::from_serialize(&new).unwrap());
    let refused = refusal::<String>(&part("type_values", "lambda"));
    assert_eq!(refused, "invalid type: a Pkl Function, which holds no data");
}

#[test]
fn a_null_property_can_count_as_absent() {
    #[derive(Debug, Deserialize)]
    struct Primitives {
        #[serde(default)]
        absent: String,
        answer: u8,
    }
    let (bytes, lenient) = (vector("primitives"), Options::new().null_is_absent(true));
    assert_eq!(pkl::from_slice::<Primitives>(&bytes).unwrap_err().path(), "absent");
    let read: Primitives = lenient.from_slice(&bytes).unwrap();
    assert_eq!((&*read.absent, read.answer), ("", 42));

    let json = fs::read(vector_path("service_web.json")).unwrap();
    let read: Json = lenient.from_slice(&vector("service_web")).unwrap();
    assert_eq!(read, serde_json::from_slice::<Json>(&json).unwrap());
    let maps: Json = lenient.from_slice(&vector("maps")).unwrap();
    assert_eq!(maps["mapping"].get("none"), Some(&Json::Null));
}
