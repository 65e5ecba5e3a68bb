//! Whether cost stays in proportion to size.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::allocations::measure;
use crate::subjects::{self, EachFormat, Ours, SerdeJson, Subject};
use crate::table::{self, ratio};
use crate::timing::{Job, race};
use crate::workloads::records;

/// A map held as a list, so that the figures are the format's and not a tree's or a hash table's.
#[derive(PartialEq)]
struct WideMap(Vec<(String, u32)>);

impl WideMap {
    /// Sorted by key, as KPV2 returns it.
    fn of(len: u32) -> Self {
        let entries = (0..len)
            .map(|index| (format!("key-{:08x}", index.wrapping_mul(0x9e37_79b1)), index % 1000));
        WideMap(entries.collect::<BTreeMap<_, _>>().into_iter().collect())
    }
}

impl Serialize for WideMap {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de> Deserialize<'de> for WideMap {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(WideMap(Vec::new()))
    }
}

impl<'de> Visitor<'de> for WideMap {
    type Value = WideMap;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<WideMap, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

struct Scaling<T> {
    small_and_large: [T; 2],
    rows: Vec<Vec<String>>,
}

impl<T: Serialize + DeserializeOwned + PartialEq> Scaling<T> {
    fn add<S: Subject>(&mut self) {
        let [small, large] = &self.small_and_large;
        let (few, many) = (S::write(small), S::write(large));
        assert!(S::read::<T>(&many) == *large, "{} read back another value", S::NAME);
        let write = |value| Job::new(move || S::write(value));
        let times = race(&mut [
            write(small),
            write(large),
            Job::new(|| S::read::<T>(&few)),
            Job::new(|| S::read::<T>(&many)),
        ]);
        let written = [small, large].map(|value| measure(|| S::write(value)).1.peak as f64);
        let read = [&few, &many].map(|bytes| measure(|| S::read::<T>(bytes)).1.peak as f64);
        // The data's size is its JSON's, since sharing makes a format's own bytes grow more slowly.
        let sizes = [small, large].map(|value| SerdeJson::write(value).len() as f64);
        let growth = |pair: &[f64]| ratio(pair[1] / sizes[1] / (pair[0] / sizes[0]));
        self.rows.push(vec![
            S::NAME.to_owned(),
            growth(&times[..2]),
            growth(&times[2..]),
            growth(&written),
            growth(&read),
        ]);
    }

    fn print(title: &str, small_and_large: [T; 2]) {
        let mut scaling = Scaling { small_and_large, rows: Vec::new() };
        subjects::for_each_format(&mut scaling);
        scaling.add::<SerdeJson>();
        table::print(
            title,
            &["", "write time", "read time", "write memory", "read memory"],
            &scaling.rows,
        );
    }
}

impl<T: Serialize + DeserializeOwned + PartialEq> EachFormat for Scaling<T> {
    fn visit<F: Ours>(&mut self) {
        self.add::<F>();
    }
}

pub fn run() {
    Scaling::print(
        "Cost per byte at 50,000 orders, as a ratio to 5,000",
        [5000, 50_000].map(records::orders),
    );
    Scaling::print(
        "Cost per byte at a million distinct keys, as a ratio to 100,000",
        [100_000, 1_000_000].map(WideMap::of),
    );
}
