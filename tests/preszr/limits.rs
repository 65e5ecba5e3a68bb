//! Depth and expansion.

use std::cell::Cell;
use std::collections::BTreeMap;

use polywire::preszr::model::Document;
use polywire::preszr::{self, Options, Shared, Weak};
use polywire::{Data, Limit, Limits};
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

/// Far fewer values than the 67 million that the default limit holds.
const FEW: u32 = 1_000_000;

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
        assert!(seen < FEW.into(), "{seen}");
        check_refused::<Tree>(&text, Limit::Expansion);
    }
}

thread_local!(static ALLOWED: Cell<u32> = const { Cell::new(0) });

/// A `T` that fails the test when more than [`ALLOWED`] are read.
struct Counted<T>(T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Counted<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        ALLOWED.set(ALLOWED.get().checked_sub(1).expect("too much was expanded"));
        T::deserialize(deserializer).map(Counted)
    }
}

#[track_caller]
fn check_refused_early<T: DeserializeOwned>(text: &str) {
    ALLOWED.set(FEW);
    check_refused::<Counted<T>>(text, Limit::Expansion);
}

/// Sixty `object`s, in which `@` refers to an array of two of the next.
fn family(object: &str) -> String {
    let level = |level: usize| {
        let kids = 2 * level + 2;
        let list = copies(kids + 1, if level < 59 { 2 } else { 0 });
        format!("{},{list}", object.replace('@', &format!("\"{kids}\"")))
    };
    Vec::from_iter((0..60).map(level)).join(",")
}

#[test]
#[expect(dead_code, reason = "these types are never read to the end")]
fn a_type_that_skips_meets_a_bomb_as_early() {
    #[derive(Deserialize)]
    struct Node<Extra> {
        kids: Vec<Counted<Node<Extra>>>,
        extra: Option<Extra>,
    }
    #[derive(Deserialize)]
    struct Nothing {}

    let ignored_field = family(r#"{"junk":@,"kids":@,"extra":"121"}"#) + ",null";
    check_refused_early::<Node<String>>(&message(r#""121":11"#, &ignored_field));
    for object in [r#"{"extra":@,"kids":@}"#, r#"{"kids":@,"extra":@}"#] {
        let text = message("", &family(object));
        check_refused_early::<Node<Vec<IgnoredAny>>>(&text);
        // Here `kids` is both read and skipped.
        check_refused_early::<Node<Vec<Nothing>>>(&text);
    }
    let with_map = family(r#"{"kids":@,"extra":"121"}"#) + r#",[[1,"122"]],[]"#;
    let with_map = message(r#""121":4"#, &with_map);
    check_refused_early::<Node<BTreeMap<u8, IgnoredAny>>>(&with_map);

    let wide = message("", &tower(1, 3, 1000));
    check_refused_early::<Vec<Vec<Vec<Counted<IgnoredAny>>>>>(&wide);
}

#[test]
#[expect(dead_code, reason = "these types are never read to the end")]
fn a_part_that_fits_the_limit_does_not_delay_the_bomb_after_it() {
    #[derive(Deserialize)]
    struct Branch(Vec<Counted<Branch>>);
    #[derive(Deserialize)]
    struct Both {
        a: Branch,
        b: Branch,
    }
    let with_root = |root| message("", &format!("{root},{},{}", tower(2, 22, 2), tower(25, 60, 2)));
    check_refused_early::<Branch>(&with_root(r#"["2","25"]"#));
    for object in [r#"{"a":"2","b":"25"}"#, r#"{"a":"2","\u0062":"25"}"#] {
        check_refused_early::<Both>(&with_root(object));
        check_refused_early::<BTreeMap<String, Branch>>(&with_root(object));
    }
}

#[test]
fn clones_of_a_shared_value_do_not_count() {
    #[derive(Serialize, Deserialize)]
    struct Layer(Vec<String>, Vec<Shared<Layer>>);

    let lines = vec!["x".repeat(1000); 1000];
    let mut layers = vec![Shared::new(Layer(lines.clone(), vec![]))];
    for below in 0..40 {
        layers.push(Shared::new(Layer(lines.clone(), vec![layers[below].clone(); 2])));
    }
    let read: Vec<Shared<Layer>> = preszr::from_str(&preszr::to_string(&layers).unwrap()).unwrap();
    assert!(read[40].0 == lines && Shared::ptr_eq(&read[40].1[1], &read[39]));
}

#[test]
fn shared_values_are_written_only_if_they_read_back() {
    #[derive(Serialize, Deserialize)]
    struct Layer(Vec<String>, Vec<Shared<Layer>>, Weak<Layer>);

    let lines = |count| vec!["x".repeat(4000); count];
    let layers = |line_count: usize| {
        let bottom = Shared::new(Layer(lines(1), vec![], Weak::new()));
        let on_top = |below, _| Shared::new(Layer(vec![], vec![below; 2], Weak::new()));
        Layer(lines(line_count - 1), vec![(0..40).fold(bottom, on_top)], Weak::new())
    };
    let family = Shared::new_cyclic(|parent| {
        let kid = |_| Shared::new(Layer(lines(100), vec![], parent.clone()));
        Layer(vec![], Vec::from_iter((0..10).map(kid)), Weak::new())
    });
    let options = Options::new();
    for fits in [layers(10_000), Layer(lines(50_000), vec![family], Weak::new())] {
        let read: Layer = options.from_str(&options.to_string(&fits).unwrap()).unwrap();
        assert!(read.0 == fits.0 && read.1[0].1.len() == fits.1[0].1.len());
    }
    let text = Options::new().max_expansion(u64::MAX).to_string(&layers(50_000)).unwrap();
    for result in
        [options.to_string(&layers(50_000)).map(drop), options.from_str::<Layer>(&text).map(drop)]
    {
        assert_eq!(result.unwrap_err().limit(), Some(Limit::Expansion));
    }
}

#[test]
fn holes_that_the_type_gives_up_on_are_not_walked() {
    let endless = message(r#""1":2"#, r#"{"length":4294967295}"#);
    let error = Options::new().max_expansion(u64::MAX).from_str::<Vec<u8>>(&endless).unwrap_err();
    assert_eq!(error.path(), "[0]");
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
    check_refused::<Vec<Lenient>>(&instances, Limit::Expansion);
    let symbols = format!(r#"[["2",["{blank}.S"],{{"2":100}},{{}},1],{references},0]"#);
    check_refused::<Vec<String>>(&symbols, Limit::Expansion);
    let described = format!(r#"[["2",[],{{"2":98}},{{"2":"{blank}"}},1],{references},0]"#);
    check_refused::<Vec<String>>(&described, Limit::Expansion);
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
fn much_repetition_is_read_beside_a_bomb_only_if_the_root_leaves_that_out() {
    #[derive(Deserialize)]
    struct Grid<T> {
        rows: Vec<Vec<T>>,
    }
    let cells = |first: usize| {
        let root = format!(r#"{{"rows":"{}","bomb":"{}"}}"#, first + 1, first + 3);
        format!("{root},{},{:?},{}", copies(first + 2, 2000), [0; 2000], tower(first + 3, 60, 2))
    };
    let (at_the_root, inside) =
        (message("", &cells(1)), message("", &format!(r#"["2"],{}"#, cells(2))));
    assert_eq!(preszr::from_str::<Grid<Data>>(&at_the_root).unwrap().rows.len(), 2000);
    check_refused::<[Grid<u8>; 1]>(&inside, Limit::Expansion);
}

#[test]
fn honest_repetition_is_read_beside_back_references_that_are_left_out() {
    #[derive(Deserialize)]
    struct Kid {}
    #[derive(Deserialize)]
    struct Family {
        kids: Vec<Kid>,
    }
    let family = r#"{"kids":"3","eldest":"4"},["4"],{"parent":"2"}"#;
    let text = message("", &format!(r#"["2","5"],{family},{},{:?}"#, copies(6, 2000), [0; 2000]));
    let (family, rows): (Family, Vec<Vec<Data>>) = preszr::from_str(&text).unwrap();
    assert_eq!((family.kids.len(), rows.len()), (1, 2000));
}

#[test]
fn many_strings_survive_beside_weak_pointers_and_shared_bytes() {
    #[derive(Serialize, Deserialize)]
    struct Node(Vec<Shared<Node>>, Weak<Node>, Shared<ByteBuf>);

    let bytes = Shared::new(ByteBuf::from(vec![0; 1000]));
    let family = Shared::new_cyclic(|parent| {
        let kid = Shared::new(Node(vec![], parent.clone(), bytes.clone()));
        Node(vec![kid; 100], Weak::new(), bytes.clone())
    });
    let (options, lines) = (Options::new().max_expansion(1 << 20), vec!["y".repeat(500); 1500]);
    let text = options.to_string(&(&lines, family)).unwrap();
    let read: (Vec<String>, Shared<Node>) = options.from_str(&text).unwrap();
    assert!(read.0 == lines && read.1.0.len() == 100);
}

#[test]
fn references_that_a_type_skips_do_not_count() {
    #[derive(Deserialize)]
    struct User {
        motto: String,
    }
    let (users, motto) = (3..10_003, "x".repeat(5000));
    let list = Vec::from_iter(users.clone().map(|cell| cell.to_string()));
    let user =
        |cell: usize| format!(r#",{{"motto":"2","friend":"{}","rival":"{}"}}"#, cell - 1, cell - 2);
    let text = message("", &format!("{list:?},\"{motto}\"{}", users.map(user).collect::<String>()));
    assert!(preszr::from_str::<Vec<User>>(&text).unwrap().iter().all(|user| user.motto == motto));
}

#[test]
fn a_long_text_that_is_read_once_does_not_count_where_it_is_skipped() {
    #[derive(Deserialize)]
    struct Token {
        style: Value,
    }
    #[derive(Deserialize)]
    struct File {
        source: String,
        tokens: Vec<Token>,
    }
    let (tokens, source) = (5..100_005, "x".repeat(1 << 20));
    let list = Vec::from_iter(tokens.clone().map(|cell| cell.to_string()));
    let tokens = r#",{"source":"2","style":"3"}"#.repeat(tokens.len());
    let cells = format!(r#"{{"source":"2","tokens":"4"}},"{source}",{{"a":1}},{list:?}{tokens}"#);
    let file: File = preszr::from_str(&message("", &cells)).unwrap();
    assert!(file.source == source && file.tokens[99_999].style["a"] == 1);
}

#[test]
fn rows_in_a_ring_that_is_left_out_may_share_a_value() {
    #[derive(Deserialize)]
    struct Row<T> {
        meta: T,
    }
    let (count, meta) = (40_000, [7; 20]);
    let list = Vec::from_iter((3..3 + count).map(|cell| cell.to_string()));
    let row = |row| {
        let [prev, next] = [count - 1, 1].map(|step| 3 + (row + step) % count);
        format!(r#",{{"meta":"2","prev":"{prev}","next":"{next}"}}"#)
    };
    let text = message("", &format!("{list:?},{meta:?}{}", String::from_iter((0..count).map(row))));
    let rows: Vec<Row<Value>> = preszr::from_str(&text).unwrap();
    assert!(rows.len() == count && rows[count - 1].meta == Value::from(meta));
    assert_eq!(preszr::from_str::<Vec<Row<Data>>>(&text).unwrap().len(), count);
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
fn what_is_written_indented_under_a_limit_is_read_under_it() {
    let options = Options::new().pretty(true).max_expansion(1000);
    let written =
        Vec::from_iter((1..100).map_while(|count| options.to_string(&vec!["text"; count]).ok()));
    assert!((30..50).contains(&written.len()));
    for (extra, text) in written.iter().enumerate() {
        assert_eq!(options.from_str::<Vec<&str>>(text).unwrap().len(), 1 + extra);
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

#[test]
fn repeated_bytes_that_the_type_keeps_whole_are_read_up_to_the_limit() {
    // A `Uint8Array` and an `Int8Array`.
    for kind in [22, 26] {
        let cells = format!(r#"{},"{}",["2",0,60000]"#, copies(3, 3000), "BwcH".repeat(20_000));
        let text = message(&format!(r#""2":20,"3":{kind}"#), &cells);
        let read: Vec<ByteBuf> = preszr::from_str(&text).unwrap();
        assert!(read.len() == 3000 && read[2999] == [7; 60_000]);
        let as_values =
            Options::new().max_expansion(1 << 28).from_slice::<Vec<Vec<u8>>>(text.as_bytes());
        assert_eq!(as_values.unwrap_err().limit(), Some(Limit::Expansion));
    }
}

#[test]
fn bytes_that_are_kept_whole_count_so_beside_others_that_are_split() {
    for icon_len in [24_000, 60_000] {
        let icon = format!(r#""{}",["2",0,{icon_len}]"#, "BwcH".repeat(icon_len / 3));
        let digest = format!(r#""{}",["4",0,48]"#, "AQEB".repeat(16));
        let cells = format!(r#"{},{icon},{digest},["3","5"]"#, copies(6, 5000));
        let text = message(r#""2":20,"3":22,"4":20,"5":22"#, &cells);
        let rows: Vec<(ByteBuf, Vec<u8>)> = preszr::from_str(&text).unwrap();
        assert!(rows.len() == 5000 && rows[4999] == (vec![7; icon_len].into(), vec![1; 48]));
    }
}

#[test]
fn large_rows_that_are_no_copies_are_read_beside_a_part_that_is_left_out() {
    #[derive(Deserialize)]
    struct Row {
        tags: Vec<u8>,
        #[serde(skip)]
        _histogram: [[u64; 32]; 4],
    }
    let rows = 4..50_004;
    let list = Vec::from_iter(rows.clone().map(|cell| cell.to_string()));
    let rows = r#",{"tags":"2","table":"3"}"#.repeat(rows.len());
    let text = message("", &format!("{list:?},[],{:?}{rows}", [0; 2000]));
    let rows: Vec<Row> = preszr::from_str(&text).unwrap();
    assert!(rows.len() == 50_000 && rows[0].tags.is_empty());
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind")]
enum Styled {
    Shape { style: Shared<Vec<u8>> },
}

#[test]
fn rows_with_a_large_shared_value_read_back_beside_copies_in_serdes_buffer() {
    let (file, style) = (Shared::new(vec!["x".repeat(500_000)]), Shared::new(vec![7; 40]));
    let row = |_| (file.clone(), Styled::Shape { style: style.clone() });
    let rows = Vec::from_iter((0..7000).map(row));
    let read: Vec<(Shared<Vec<String>>, Styled)> =
        preszr::from_str(&preszr::to_string(&rows).unwrap()).unwrap();
    assert!(read[6999] == rows[6999] && Shared::ptr_eq(&read[0].0, &read[6999].0));
}

/// Up to the commits, the decoder cannot tell this from large types that come before a bomb.
#[test]
fn copies_in_serdes_buffer_read_back_before_a_graph_of_shared_values() {
    #[derive(Serialize, Deserialize)]
    struct Commit(Vec<Shared<Commit>>);

    let style = Shared::new(vec![7; 20]);
    let shapes = Vec::from_iter((0..2000).map(|_| Styled::Shape { style: style.clone() }));
    let merge = |parent, _| Shared::new(Commit(vec![parent; 2]));
    let head = (0..40).fold(Shared::new(Commit(vec![])), merge);
    let text = preszr::to_string(&(&shapes, head)).unwrap();
    let (read, head): (Vec<Styled>, Shared<Commit>) = preszr::from_str(&text).unwrap();
    assert!(read == shapes && Shared::ptr_eq(&head.0[0], &head.0[1]));
}

#[test]
fn cells_on_overlapping_cycles_count_once() {
    #[derive(Deserialize)]
    struct Nothing {}
    // Each level leads twice to the next, and the last back to the first.
    let levels = (4..64).map(|cell| format!(r#",{{"a":"{0}","b":"{0}"}}"#, cell + 1));
    let ring = String::from_iter(levels) + r#",{"a":"4"}"#;
    let rows = format!("{},{:?}", copies(3, 2000), [0; 2000]);
    let read = |ring: &str| {
        preszr::from_str::<(Vec<Vec<u8>>, Nothing)>(&message(
            "",
            &format!(r#"["2","4"],{rows}{ring}"#),
        ))
    };
    assert_eq!(read(&ring).unwrap().0.len(), 2000);
    let error = read(&ring.replace(r#"{"a":"4"}"#, "{}")).map(drop).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Expansion));
}

#[test]
fn what_is_written_under_a_ratio_is_read_under_it() {
    let line = "x".repeat(1000);
    for pretty in [false, true] {
        let options = Options::new().pretty(pretty).limits(Limits::untrusted());
        let counts = Vec::from_iter(0..10_000);
        let most = counts.partition_point(|&count| options.to_vec(&vec![&line; count]).is_ok()) - 1;
        let text = options.to_string(&vec![&line; most]).unwrap();
        assert_eq!(options.from_str::<Vec<&str>>(&text).unwrap().len(), most);

        let more = Options::new().pretty(pretty).to_string(&vec![&line; most + 1]).unwrap();
        let error = options.from_str::<Vec<&str>>(&more).unwrap_err();
        assert!(error.to_string().contains("max_expansion_ratio"), "{error}");
        // In a stream, the documents that follow earn this one nothing.
        let stream = polywire::format::Options::from(options)
            .documents(std::io::Cursor::new(more.repeat(9)))
            .next();
        assert_eq!(stream.unwrap().map(|_: Data| ()).unwrap_err().limit(), Some(Limit::Expansion));
    }
}

#[test]
fn the_model_converts_with_the_options_that_it_is_given() {
    let options = Options::new().max_depth(200);
    let text = message("", &tower(1, 139, 1));
    let document = Document::from_slice_with(text.as_bytes(), &options).unwrap();
    assert_eq!(document.deserialize_into::<Tree>().unwrap_err().limit(), Some(Limit::Depth));
    let tree: Tree = document.deserialize_into_with(&options).unwrap();
    document.deserialize_value_with::<Tree>(document.root(), &options).unwrap();
    assert!(Document::from_serialize_with(&tree, &options).unwrap() == document);
}
