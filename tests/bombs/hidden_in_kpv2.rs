//! KPV2 bombs that come after a part that fits, or are bombs only to a type that splits values.

use polywire::kpv2::{self, model};
use polywire::{Data, Format};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use serde_json::Value;

use crate::types::{Heavier, HeavyMaps, Map, Maps, Tagged};
use crate::{alone, check_refused_as_untrusted, check_refused_under_a_low_limit};

#[derive(Deserialize)]
#[expect(dead_code, reason = "only read")]
struct Both<A, B = A> {
    a: A,
    b: B,
}

type Eight<T> = Map<Map<Map<T>>>;
/// A tower of 21 levels.
type Many<T> = Both<Eight<Eight<Eight<Eight<Eight<Eight<Eight<T>>>>>>>, ()>;

/// A package whose fields `a` and `b` are each so many levels of small maps over a leaf.
fn towers(towers: [(&model::Value, u32); 2], padding: usize) -> Vec<u8> {
    let mut value = model::Value::unit();
    let unit = value.root();
    let [a, b] = towers.map(|(leaf, levels)| {
        let leaf = value.add_value(leaf);
        (0..levels).fold(leaf, |inner, _| value.add_product([("x", inner), ("y", inner)]).unwrap())
    });
    let root = value.add_product([("a", a), ("b", b), (&"p".repeat(padding), unit)]).unwrap();
    value.set_root(root).unwrap();
    model::Document::new(value.pattern(), value).to_vec().unwrap()
}

fn leaf(value: &impl Serialize) -> model::Value {
    model::Value::from_serialize(value).unwrap()
}

fn buffer() -> model::Value {
    leaf(&ByteBuf::from(vec![7; 6000]))
}

/// Bits or a chain under no tag that makes a number of them.
fn bare(tag: &str, len: usize) -> model::Value {
    format!("{{}}|_{}", format!("|'{tag}'").repeat(len)).parse().unwrap()
}

#[track_caller]
fn check_refused<T: DeserializeOwned>(bytes: &[u8]) {
    check_refused_as_untrusted::<T>(Format::Kpv2, bytes);
}

#[test]
fn in_bytes_and_bare_bits_that_become_values() {
    let _alone = alone();
    let unit = model::Value::unit();
    for (first, leaf, levels) in
        [(24, buffer(), 15), (23, bare("1", 60), 21), (23, bare("7f", 7), 23)]
    {
        for padding in [1, 1 << 20] {
            let bytes = towers([(&unit, first), (&leaf, levels)], padding);
            check_refused::<Both<Value>>(&bytes);
            check_refused::<Both<Maps, Value>>(&bytes);
        }
    }
}

#[test]
fn in_bytes_that_become_values_after_rows_with_spare_capacity() {
    let _alone = alone();
    check_refused::<Both<Value>>(&towers([(&leaf(&vec![0; 1025]), 15), (&buffer(), 15)], 1));
}

#[test]
fn in_bare_bits_after_bytes_that_are_kept_whole() {
    let _alone = alone();
    for (leaf, levels) in [(bare("1", 60), 21), (bare("7f", 7), 23)] {
        let bytes = towers([(&buffer(), 16), (&leaf, levels)], 1);
        check_refused::<Data>(&bytes);
        check_refused::<Both<Data>>(&bytes);
    }
}

#[test]
fn after_small_maps_in_a_large_package() {
    let _alone = alone();
    let unit = model::Value::unit();
    for (first, padding) in [(22, 1 << 20), (60, 1 << 20)] {
        let bytes = towers([(&unit, first), (&unit, 60)], padding);
        assert!(bytes.len() > padding);
        check_refused::<Both<Value>>(&bytes);
        check_refused::<Both<Maps>>(&bytes);
        check_refused_under_a_low_limit::<Both<HeavyMaps>>(Format::Kpv2, &bytes);
    }
}

#[test]
#[expect(dead_code, reason = "only read")]
fn in_conventions_that_the_type_reads_as_tags() {
    #[derive(Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum List {
        Nil,
        Cons { car: Value, cdr: Box<List> },
    }
    #[derive(Deserialize)]
    enum Signed {
        #[serde(rename = "+")]
        Plus(Value),
    }

    let _alone = alone();
    let many = |value| towers([(&value, 21), (&model::Value::unit(), 0)], 1);
    check_refused::<Many<List>>(&many(leaf(&vec![(); 16])));
    check_refused::<Many<Signed>>(&many(leaf(&u64::MAX)));
    check_refused::<Many<Map<Value>>>(&many(leaf(&0.5)));
}

#[test]
fn in_large_types_that_come_from_serdes_buffer() {
    let _alone = alone();
    let rows = leaf(&serde_json::json!({"kind": "Rows", "rows": vec![(); 1025]}));
    let bytes = towers([(&rows, 21), (&model::Value::unit(), 0)], 1);
    check_refused_under_a_low_limit::<Many<Tagged>>(Format::Kpv2, &bytes);
    check_refused_under_a_low_limit::<Many<Tagged<Heavier<u8>>>>(Format::Kpv2, &bytes);
}

#[test]
fn in_a_long_list_of_bytes_that_become_values() {
    let _alone = alone();
    let icon = ByteBuf::from(vec![7; 1000]);
    let options = kpv2::Options::new().profile(kpv2::Profile::Compact);
    let bytes = options.to_vec(&vec![&icon; 70_000]).unwrap();
    check_refused::<Value>(&bytes);
    check_refused::<Vec<Value>>(&bytes);
    check_refused::<Vec<Vec<Value>>>(&bytes);
}
