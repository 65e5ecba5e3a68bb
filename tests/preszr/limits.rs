//! Depth and expansion.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU32, Ordering};

use polywire::preszr::model::Document;
use polywire::preszr::{self, Options};
use polywire::{Data, Limit};
use serde::de::{DeserializeOwned, DeserializeSeed, Deserializer, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use serde_json::Value;

use crate::support::{message, on_small_stack};

#[derive(Debug, Serialize, Deserialize)]
struct Tree(Vec<Tree>);

#[track_caller]
fn check_refused<T: DeserializeOwned>(text: &str, limit: Limit) {
    let error = preszr::from_str::<T>(text).map(drop).unwrap_err();
    assert_eq!(error.limit(), Some(limit), "{error}");
}

/// An array of `count` references to `cell`.
fn copies(cell: usize, count: usize) -> String {
    format!("[{}]", vec![format!("\"{cell}\""); count].join(","))
}

/// `levels` arrays from cell `first` on, each of `width` references to the next, and an empty one.
fn tower(first: usize, levels: usize, width: usize) -> String {
    (1..=levels).map(|level| copies(first + level, width) + ",").collect::<String>() + "[]"
}

/// Counts the arrays that it is shown.
struct Counter<'c>(&'c mut u64);

impl<'de> DeserializeSeed<'de> for Counter<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        *self.0 += 1;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Counter<'_> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("arrays")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<(), A::Error> {
        while seq.next_element_seed(Counter(self.0))?.is_some() {}
        Ok(())
    }
}

#[test]
fn a_bomb_is_refused_before_much_of_it_is_expanded() {
    for (levels, width) in [(60, 2), (9, 10), (3, 1000)] {
        let text = message("", &tower(1, levels, width));
        let mut seen = 0;
        let error = Counter(&mut seen).deserialize(&mut preszr::Deserializer::from_str(&text));
        assert_eq!(error.unwrap_err().limit(), Some(Limit::Expansion));
        assert!(seen < 100_000, "{seen}");
        check_refused::<Tree>(&text, Limit::Expansion);
    }
}

#[test]
fn a_type_that_skips_properties_meets_a_bomb_as_early() {
    static SEEN: AtomicU32 = AtomicU32::new(0);
    #[derive(Deserialize)]
    #[serde(from = "Fields")]
    struct Node;
    #[derive(Deserialize)]
    struct Fields {
        kids: Vec<Node>,
        date: Option<String>,
    }
    impl From<Fields> for Node {
        fn from(fields: Fields) -> Node {
            assert!(fields.kids.len() <= 2 && fields.date.is_none());
            assert!(SEEN.fetch_add(1, Ordering::Relaxed) < 100_000);
            Node
        }
    }
    let level = |level: usize| {
        let kids = 2 * level + 2;
        let list = copies(kids + 1, if level < 59 { 2 } else { 0 });
        format!(r#"{{"junk":"{kids}","kids":"{kids}","date":"121"}},{list},"#)
    };
    let cells = (0..60).map(level).collect::<String>() + "null";
    check_refused::<Node>(&message(r#""121":11"#, &cells), Limit::Expansion);
}

#[test]
fn a_cell_is_not_scanned_again_and_again_for_free() {
    #[derive(Deserialize)]
    enum Lenient {
        #[serde(other)]
        Other,
    }
    let (references, blank) = (copies(2, 200_000), " ".repeat(1 << 20));
    let padded = |key_map, cell| message(key_map, &format!("{references},{blank}{cell}"));
    check_refused::<Vec<String>>(&padded("", r#""x""#), Limit::Expansion);
    preszr::from_str::<Vec<IgnoredAny>>(&padded("", r#""x""#)).unwrap();
    let dates: Vec<Option<u64>> = preszr::from_str(&padded(r#""2":11"#, "null")).unwrap();
    assert!(dates == [None; 200_000]);

    let instances = format!(r#"[["2",["A.v1"],{{"2":100}},{{}},1],{references},"{blank}"]"#);
    let read = Options::new().max_expansion(10 << 20).from_str::<Vec<Lenient>>(&instances);
    assert_eq!(read.map(drop).unwrap_err().limit(), Some(Limit::Expansion));
}

#[test]
fn strings_holes_and_views_count_too() {
    let long = "A".repeat(100_000);
    check_refused::<Value>(
        &message("", &format!("{},\"{long}\"", copies(2, 20_000))),
        Limit::Expansion,
    );
    check_refused::<Value>(&message(r#""1":2"#, r#"{"4294967294":1}"#), Limit::Expansion);
    let holes = format!(r#"{},{{"length":60000000}}"#, copies(2, 2));
    check_refused::<Value>(&message(r#""2":2"#, &holes), Limit::Expansion);

    let views = 3..20_000;
    let key_map: String = views.clone().map(|cell| format!(",\"{cell}\":22")).collect();
    let references: Vec<_> = views.clone().map(|cell| cell.to_string()).collect();
    let cells = format!("{references:?},\"{long}\"{}", r#",["2",0,75000]"#.repeat(views.len()));
    let text = message(&format!("\"2\":20{key_map}"), &cells);
    check_refused::<Value>(&text, Limit::Expansion);
    check_refused::<Vec<ByteBuf>>(&text, Limit::Expansion);
}

#[test]
fn honest_repetition_is_read() {
    let matrix = message("", &format!("{},{:?}", copies(2, 2000), [0; 2000]));
    let rows: Vec<Vec<u8>> = preszr::from_str(&matrix).unwrap();
    assert!(rows.len() == 2000 && rows.iter().all(|row| *row == [0; 2000]));

    let line = "x".repeat(1024);
    let text = preszr::to_string(&vec![&*line; 100_000]).unwrap();
    assert_eq!(preszr::from_str::<Vec<&str>>(&text).unwrap(), vec![&*line; 100_000]);
}

#[test]
fn a_type_that_leaves_the_bomb_out_is_read() {
    #[derive(Deserialize)]
    struct Lines {
        lines: Vec<String>,
    }
    let honest = format!("{},\"{}\"", copies(3, 10_000), "x".repeat(1000));
    for root in [r#"{"lines":"2","bomb":"4"}"#, r#"{"bomb":"4","lines":"2"}"#] {
        let text = message("", &format!("{root},{honest},{}", tower(4, 60, 2)));
        assert_eq!(preszr::from_str::<Lines>(&text).unwrap().lines.len(), 10_000);
    }
}

#[test]
fn references_that_a_type_skips_do_not_count() {
    #[derive(Deserialize)]
    struct User {
        motto: String,
    }
    let (users, motto) = (3..10_003, "x".repeat(1000));
    let list = Vec::from_iter(users.clone().map(|cell| cell.to_string()));
    let user =
        |cell: usize| format!(r#",{{"motto":"2","friend":"{}","rival":"{}"}}"#, cell - 1, cell - 2);
    let text = message("", &format!("{list:?},\"{motto}\"{}", users.map(user).collect::<String>()));
    assert!(preszr::from_str::<Vec<User>>(&text).unwrap().iter().all(|user| user.motto == motto));
}

#[test]
fn the_expansion_limit_holds_on_writing_as_on_reading() {
    let options = Options::new().max_expansion(10 * (16 + 6));
    let (fits, too_many) = (["text"; 11], ["text"; 12]);
    assert_eq!(options.from_str::<Vec<&str>>(&options.to_string(&fits).unwrap()).unwrap(), fits);
    for error in [
        options.to_string(&too_many).unwrap_err(),
        options.from_str::<Value>(&preszr::to_string(&too_many).unwrap()).unwrap_err(),
    ] {
        assert!(error.to_string().contains("`Options::max_expansion`"), "{error}");
    }
}

#[test]
fn the_depth_limit_is_the_same_both_ways() {
    let tree: Tree = preszr::from_str(&message("", &tower(1, 127, 1))).unwrap();
    assert_eq!(preszr::to_string(&tree).unwrap(), message("", &tower(1, 127, 1)));
    assert_eq!(preszr::to_string(&[tree]).unwrap_err().limit(), Some(Limit::Depth));
    check_refused::<Tree>(&message("", &tower(1, 128, 1)), Limit::Depth);
}

#[test]
fn a_hundred_thousand_levels_overflow_no_stack() {
    on_small_stack(|| {
        let chain = message("", &tower(1, 100_000, 1));
        check_refused::<Tree>(&chain, Limit::Depth);
        check_refused::<Data>(&chain, Limit::Depth);
        let nested = "[".repeat(100_000) + &"]".repeat(100_000);
        let custom = format!(r#"[["2",["Deep.v1"],{{"1":100}},{{"1":{nested}}},1],{nested}]"#);
        for text in [chain, custom] {
            preszr::from_str::<IgnoredAny>(&text).unwrap();
            assert!(preszr::inspect(text.as_bytes(), &Options::new()).error.is_none());
            let document = Document::from_slice(text.as_bytes()).unwrap();
            assert!(document.clone() == document && document.to_vec().unwrap() == text.as_bytes());
            assert!(!format!("{document:?}").is_empty() && document.to_dot().ends_with("}\n"));
            assert!(document.deserialize_into::<BTreeMap<String, Data>>().is_err());
        }
    });
}

#[test]
fn copies_of_a_long_integer_are_charged_for_their_conversion() {
    let text = |count| message("", &format!(r#"{},["B{}"]"#, copies(2, count), "7".repeat(20_000)));
    let options = Options::new().max_expansion(4 << 20);
    assert!(options.from_str::<Data>(&text(3)).is_ok());
    // Their digits alone are half of the limit.
    let error = options.from_str::<Data>(&text(100)).map(drop).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Expansion));
}
