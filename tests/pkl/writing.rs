//! What we write, against the bytes of real Pkl.

use std::collections::BTreeMap;

use polywire::pkl::model::{Document, Value};
use polywire::pkl::{self, Options};
use polywire::{Data, with};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};
use serde_bytes::ByteBuf;

use crate::support::*;

#[test]
fn a_module_with_classes_is_written_as_pkl_writes_it() {
    #[derive(Serialize)]
    struct Limits {
        connections: u32,
    }
    #[derive(Serialize)]
    #[serde(rename = "example.Template")]
    struct Template {
        environment: &'static str,
        limits: Limits,
    }
    let options = Options::new().module("example.Template", "file:///config/template.pkl").unwrap();
    let template = Template { environment: "prod", limits: Limits { connections: 5000 } };
    assert_eq!(options.to_vec(&template).unwrap(), vector("template_amended"));
}

#[test]
fn values_are_written_as_pkl_writes_them() {
    fn check<T: Serialize + DeserializeOwned>(name: &str, properties: &[&str]) {
        let whole = vector(name);
        for property in properties {
            let ours = pkl::to_vec(&read_part::<T>(name, property)).unwrap();
            let member = [text(property), ours].concat();
            assert!(memchr::memmem::find(&whole, &member).is_some(), "{name}: {property}");
        }
    }
    check::<[i64; 10]>("int_widths", &["positive", "negative"]);
    check::<f64>("floats", &["whole", "tenth", "negativeZero", "largest", "smallest"]);
    check::<f64>("floats_nonfinite", &["nan", "computedNan", "negativeInfinity"]);
    check::<String>(
        "string_lengths",
        &["len31", "len32", "len255", "len256", "len65535", "len65536"],
    );
    check::<ByteBuf>("bytes", &["empty", "len255", "len256"]);
    check::<[u8; 15]>("collection_lengths", &["list15"]);
    check::<[u8; 16]>("collection_lengths", &["list16"]);
    check::<Vec<u16>>("collection_lengths", &["listing300"]);
    check::<Data>("maps", &["mapping", "nested"]);
    check::<Data>("sequences", &["listing", "set"]);
    check::<Data>("regexes", &["escapes"]);
    check::<Data>("durations", &["zero", "negative"]);
    check::<[pkl::Duration; 7]>("durations", &["everyUnit"]);
    check::<[pkl::DataSize; 5]>("data_sizes", &["binary"]);
    check::<pkl::Pair<pkl::Pair<u8, u8>, [char; 1]>>("pairs", &["nested"]);
    check::<pkl::IntSeq>("int_seqs", &["descending", "empty", "huge"]);
}

#[test]
fn an_unknown_length_gets_the_shortest_header_too() {
    struct Uncounted(u32);
    impl Serialize for Uncounted {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map((0..self.0).filter(|_| true).map(|key| (key, true)))
        }
    }
    for len in [0, 15, 16, 65_535, 65_536] {
        let counted = BTreeMap::from_iter((0..len).map(|key| (key, true)));
        assert_eq!(pkl::to_vec(&(Uncounted(len), 1)).unwrap(), pkl::to_vec(&(counted, 1)).unwrap());
    }
}

#[test]
fn long_names_and_other_modules_classes_are_written() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename = "example.with.a.long.name#Class")]
    struct Foreign {
        a_field_whose_name_is_32_bytes_l: u8,
    }
    let value = Foreign { a_field_whose_name_is_32_bytes_l: 1 };
    let bytes = Options::new().module("a", "file:///a.pkl").unwrap().to_vec(&value).unwrap();
    let members = [property("a_field_whose_name_is_32_bytes_l", 1)];
    assert_eq!(root(&bytes), typed("example.with.a.long.name#Class", members));
    assert_eq!(
        Document::from_serialize(&value).unwrap().deserialize_into::<Foreign>().unwrap(),
        value
    );
}

#[test]
fn adapters_choose_pkl_types() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Adapted(
        #[serde(with = "with::data_size")] u64,
        #[serde(with = "with::data_size")] u64,
        #[serde(with = "with::map")] BTreeMap<u8, u8>,
        #[serde(with = "with::set")] Vec<u8>,
        #[serde(with = "with::pair")] (u8, u8),
    );
    let adapted = Adapted(3 << 20, (1 << 60) + 1, [].into(), vec![1], (2, 3));
    let expected = Value::List(vec![
        "3mib".parse::<pkl::DataSize>().unwrap().into(),
        Value::Int((1 << 60) + 1),
        Value::Map(vec![]),
        Value::Set(vec![1.into()]),
        pkl::Pair(2.into(), 3.into()).into(),
    ]);
    assert_eq!(Value::from_serialize(&adapted).unwrap(), expected);
    assert_eq!(expected.deserialize_into::<Adapted>().unwrap(), adapted);
    assert_eq!(pkl::to_source(&adapted).unwrap(), pkl::to_source(&expected).unwrap());
}
