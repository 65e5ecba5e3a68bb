//! The types that bombs are read as.

#![expect(dead_code, reason = "only read")]

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

pub type Map<T> = BTreeMap<String, T>;

#[derive(Deserialize)]
pub struct Seqs(Vec<Seqs>);

#[derive(Deserialize)]
pub struct Maps(Map<Maps>);

/// Takes any bomb, through serde's buffer.
#[derive(Deserialize)]
#[serde(untagged)]
pub enum Buffered {
    Seq(Vec<Buffered>),
    Map(BTreeMap<String, Buffered>),
    Other(IgnoredAny),
}

/// A `T` in 1 KiB, like a struct with many optional fields.
#[derive(Deserialize)]
#[serde(transparent)]
pub struct Heavy<T> {
    content: T,
    #[serde(skip)]
    ballast: [[u64; 32]; 4],
}

#[derive(Deserialize)]
pub struct HeavySeqs(Heavy<Vec<HeavySeqs>>);

#[derive(Deserialize)]
pub struct HeavyMaps(Heavy<Map<HeavyMaps>>);

/// A `T` in 4 KiB.
pub type Heavier<T> = Heavy<Heavy<Heavy<Heavy<T>>>>;

/// Large values that the decoder never sees being made.
#[derive(Deserialize)]
#[serde(tag = "kind")]
pub enum Tagged<T = Heavy<u8>> {
    Rows { rows: Vec<Option<T>> },
}
