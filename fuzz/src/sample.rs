//! A derived type with each of serde's shapes. `sample.json` is one value of it.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// The names are short and the fields optional, so that a fuzzer soon finds values that fit.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Sample {
    a: Option<Box<Sample>>,
    b: ByteBuf,
    c: Option<char>,
    d: Duration,
    e: Vec<External>,
    f: Option<Flattened>,
    i: (i8, i128, u64),
    k: BTreeMap<i16, Float>,
    t: Option<Internal>,
    u: Vec<Untagged>,
    v: Option<Adjacent>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum External {
    A,
    B(Option<u32>),
    C(bool, String),
    D { x: Option<Float> },
    E(Box<External>),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flattened {
    x: Option<u8>,
    #[serde(flatten)]
    rest: BTreeMap<String, Untagged>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "t")]
enum Internal {
    A,
    B { x: Option<External> },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    A,
    B(Vec<u16>),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Null,
    Integer(i64),
    Float(Float),
    Text(String),
    List(Vec<Untagged>),
    Map(BTreeMap<String, Untagged>),
}

/// Equal by its bits, or as NaN: text keeps no payload.
#[derive(Debug, Serialize, Deserialize)]
struct Float(f64);

impl PartialEq for Float {
    fn eq(&self, other: &Float) -> bool {
        self.0.to_bits() == other.0.to_bits() || (self.0.is_nan() && other.0.is_nan())
    }
}
