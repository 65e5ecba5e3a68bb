//! Bombs that come after a part that fits, or lie where the type has been seen to skip or share.

use std::collections::BTreeMap;

use polywire::kpv2::{self, model};
use polywire::preszr::{self, Shared};
use polywire::{Data, Limit};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_bytes::ByteBuf;
use serde_json::Value;

use crate::documents::cell_tower;
use crate::{Buffered, alone};

type Map<T> = BTreeMap<String, T>;

#[derive(Deserialize)]
#[expect(dead_code, reason = "only read")]
struct Seqs(Vec<Seqs>);

#[derive(Deserialize)]
#[expect(dead_code, reason = "only read")]
struct Maps(Map<Maps>);

#[derive(Deserialize)]
struct NoFields {}

fn array(next: usize) -> String {
    format!(r#"["{next}","{next}"]"#)
}

fn object(next: usize) -> String {
    format!(r#"{{"x":"{next}","y":"{next}"}}"#)
}

/// Reads `[first, part, {"a": bomb}]`, where `first` is cell 3 and may refer to the empty cell 4.
#[track_caller]
fn check_refused<First, Part>(first: &str, part: &str)
where
    First: DeserializeOwned,
    Part: DeserializeOwned,
{
    let bomb = 5 + part.matches(",[").count() + part.matches(",{").count() + 1;
    let cells = format!(r#"{{"a":"{bomb}"}},{first},[],{part},{}"#, cell_tower(bomb, 60, array));
    // Blanks make a message look as if it could honestly stand for more.
    for blanks in [0, 1 << 20].map(|len| " ".repeat(len)) {
        let text = format!(r#"[["2",[],{{}},{{}},1],["3","5","2"{blanks}],{cells}]"#);
        let error = preszr::from_str::<(First, Part, Value)>(&text).map(drop).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Expansion), "{error}");
    }
}

#[test]
fn behind_a_skipped_name() {
    let _alone = alone();
    let (skipped, arrays) = (r#"{"a":"4"}"#, cell_tower(5, 22, array));
    let objects = cell_tower(5, 22, object).replace("[]", "{}");
    check_refused::<Map<IgnoredAny>, Value>(skipped, &arrays);
    check_refused::<NoFields, Value>(skipped, &objects);
    check_refused::<NoFields, Data>(skipped, &objects);
    check_refused::<NoFields, Buffered>(skipped, &objects);
    check_refused::<NoFields, Seqs>(skipped, &arrays);
    check_refused::<NoFields, Maps>(skipped, &objects);

    type Text = Option<String>;
    #[derive(Deserialize)]
    #[expect(dead_code, reason = "only read")]
    struct Wide {
        a: Text,
        b: Text,
        c: Text,
        d: Text,
        e: Text,
        f: Text,
        g: Text,
        h: Text,
    }
    let rows = format!(r#"{:?},{:?},{{"k":"8"}},{{}}"#, ["6"; 2000], ["7"; 2000]);
    check_refused::<NoFields, Vec<Vec<Map<Wide>>>>(skipped, &rows);

    let zeros = format!("{:?},{:?}", ["6"; 5000], [0; 5000]);
    check_refused::<NoFields, Vec<Vec<Value>>>(skipped, &zeros);
}

#[test]
fn after_a_shared_value() {
    let _alone = alone();
    check_refused::<Shared<Seqs>, Value>(r#"["4"]"#, &cell_tower(5, 22, array));
}

#[test]
fn in_an_object_that_a_struct_has_read_without_it() {
    let _alone = alone();
    check_refused::<(NoFields,), Value>(r#"["2"]"#, &cell_tower(5, 22, array));
}

#[test]
fn in_cycles_that_the_type_skips() {
    let _alone = alone();
    #[derive(Deserialize)]
    #[expect(dead_code, reason = "only read")]
    struct Node {
        kids: Vec<Node>,
    }
    // Entered from its far end through `back`, every step of this chain looks like a cycle.
    let level = |level: usize| {
        let (cell, back) = (4 + 2 * level, 2 + 2 * level);
        let kids = if level < 59 { array(cell + 2) } else { "[]".to_owned() };
        format!(r#",{{"back":"{back}","kids":"{}"}},{kids}"#, cell + 1)
    };
    let chain = String::from_iter((0..60).map(level));
    // Cell 124 has the type both skip and read a `back`, so that the name tells nothing.
    let root = r#"["125","122","124","124","124","3"]"#;
    for levels in [1, 23] {
        let fits = cell_tower(125, levels, object);
        let text =
            format!(r#"[["2",[],{{}},{{}},1],{root},[],["4"]{chain},{{"back":"2"}},{fits}]"#);
        type Root = (Value, IgnoredAny, NoFields, Map<Seqs>, Map<Seqs>, Vec<Node>);
        let error = preszr::from_str::<Root>(&text).map(drop).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Expansion), "{error}");
    }
}

#[test]
fn in_a_preszr_buffer_that_is_split_after_it_was_kept_whole() {
    let _alone = alone();
    let buffer = preszr::to_string(&ByteBuf::from(vec![7; 60_000])).unwrap();
    let buffer: Vec<Value> = serde_json::from_str(&buffer).unwrap();
    let (header, view) = (&buffer[0], buffer.len() - 1);
    let cells = String::from_iter(buffer[1..].iter().map(|cell| format!(",{cell}")));
    let (root, bomb, fits) = (view + 1, view + 2, view + 14);
    let over_buffer = |cell| array(if cell == fits { view } else { cell });
    let bomb_cells = String::from_iter((bomb + 1..=fits).map(|next| over_buffer(next) + ","));
    let mut header = header.clone();
    header[4] = root.into();
    let tower = cell_tower(fits, 23, object);
    let text =
        format!(r#"[{header}{cells},["{view}","{view}","{fits}","{bomb}"],{bomb_cells}{tower}]"#);
    preszr::from_str::<(ByteBuf, ByteBuf, IgnoredAny, IgnoredAny)>(&text).unwrap();
    let error = preszr::from_str::<(ByteBuf, ByteBuf, Value, Value)>(&text).map(drop).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Expansion), "{error}");
}

#[derive(Deserialize)]
#[expect(dead_code, reason = "only read")]
struct Both<A, B = A> {
    a: A,
    b: B,
}

/// A package whose field `a` is a tower of small maps, and `b` one over `leaf`.
fn kpv2_towers(leaf: &model::Value, levels: [u32; 2], padding: usize) -> Vec<u8> {
    let mut value = model::Value::unit();
    let unit = value.root();
    let [a, b] = [(unit, levels[0]), (value.add_value(leaf), levels[1])].map(|(leaf, levels)| {
        (0..levels).fold(leaf, |inner, _| value.add_product([("x", inner), ("y", inner)]).unwrap())
    });
    let root = value.add_product([("a", a), ("b", b), (&"p".repeat(padding), unit)]).unwrap();
    value.set_root(root).unwrap();
    model::Document::new(value.pattern(), value).to_vec().unwrap()
}

#[test]
fn in_kpv2_bytes_and_bare_bits_that_become_values() {
    let _alone = alone();
    let buffer = model::Value::from_serialize(&ByteBuf::from(vec![7; 6000])).unwrap();
    let [bits, chain] = [("1", 60), ("7f", 7)].map(|(tag, len)| {
        let mut value = model::Value::unit();
        let end = value.add_variant("_", value.root()).unwrap();
        let root = (0..len).fold(end, |rest, _| value.add_variant(tag, rest).unwrap());
        value.set_root(root).unwrap();
        value
    });
    for (leaf, levels) in [(&buffer, [24, 15]), (&bits, [23, 21]), (&chain, [23, 23])] {
        for padding in [1, 1 << 20] {
            let bytes = kpv2_towers(leaf, levels, padding);
            for read in [
                kpv2::from_slice::<Both<Value>>(&bytes).map(drop),
                kpv2::from_slice::<Both<Maps, Value>>(&bytes).map(drop),
            ] {
                assert_eq!(read.unwrap_err().limit(), Some(Limit::Expansion));
            }
        }
    }
}

#[test]
fn after_small_maps_in_a_large_kpv2_package() {
    let _alone = alone();
    let bytes = kpv2_towers(&model::Value::unit(), [22, 60], 1 << 20);
    assert!(bytes.len() > 1 << 20);
    for read in [
        kpv2::from_slice::<Both<Value>>(&bytes).map(drop),
        kpv2::from_slice::<Both<Maps>>(&bytes).map(drop),
    ] {
        assert_eq!(read.unwrap_err().limit(), Some(Limit::Expansion));
    }
}
