//! Bombs that come after a part that fits, or lie where the type has been seen to skip or share.

use std::collections::BTreeMap;

use polywire::kpv2::{self, model};
use polywire::preszr::{self, Shared};
use polywire::{Data, Limit};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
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
    let root = r#"["122","124","124","124","3"]"#;
    let text = format!(r#"[["2",[],{{}},{{}},1],{root},[],["4"]{chain},{{"back":"2"}}]"#);
    type Root = (IgnoredAny, NoFields, Map<Seqs>, Map<Seqs>, Vec<Node>);
    let error = preszr::from_str::<Root>(&text).map(drop).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Expansion), "{error}");
}

#[test]
fn after_small_maps_in_a_large_kpv2_package() {
    #[derive(Deserialize)]
    #[expect(dead_code, reason = "only read")]
    struct Both<T> {
        a: T,
        b: T,
    }
    let _alone = alone();
    let mut value: model::Value = "{}".parse().unwrap();
    let (leaf, padding) = (value.root(), "p".repeat(1 << 20));
    let [a, b] = [22, 60].map(|levels| {
        (0..levels).fold(leaf, |inner, _| value.add_product([("x", inner), ("y", inner)]).unwrap())
    });
    let root = value.add_product([("a", a), ("b", b), (&padding, leaf)]).unwrap();
    value.set_root(root).unwrap();
    let bytes = model::Document::new(value.pattern(), value).to_vec().unwrap();
    assert!(bytes.len() > 1 << 20);
    for read in [
        kpv2::from_slice::<Both<Value>>(&bytes).map(drop),
        kpv2::from_slice::<Both<Maps>>(&bytes).map(drop),
    ] {
        assert_eq!(read.unwrap_err().limit(), Some(Limit::Expansion));
    }
}
