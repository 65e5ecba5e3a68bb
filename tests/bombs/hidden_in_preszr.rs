//! preszr bombs that come after a part that fits, or lie where the type also skips or shares.

use polywire::preszr::{self, Shared};
use polywire::{Data, Format};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_bytes::ByteBuf;
use serde_json::Value;

use crate::documents::cell_tower;
use crate::types::{Buffered, Heavier, Heavy, HeavyMaps, HeavySeqs, Map, Maps, Seqs, Tagged};
use crate::{alone, check_refused_as_untrusted, check_refused_under_a_low_limit};

#[derive(Deserialize)]
struct NoFields {}

fn array(next: usize) -> String {
    format!(r#"["{next}","{next}"]"#)
}

fn object(next: usize) -> String {
    format!(r#"{{"x":"{next}","y":"{next}"}}"#)
}

/// Objects all the way down, for a type that takes no arrays.
fn object_tower(first: usize, levels: usize) -> String {
    cell_tower(first, levels, object).replace("[]", "{}")
}

#[track_caller]
fn check_over_limit<T: DeserializeOwned>(text: &str) {
    check_refused_as_untrusted::<T>(Format::Preszr, text.as_bytes());
}

/// `[first, part, {"a": bomb}]`, where `first` is cell 3 and may refer to the empty cell 4.
fn before_a_bomb(first: &str, part: &str) -> [String; 2] {
    let bomb = 5 + serde_json::from_str::<Vec<IgnoredAny>>(&format!("[{part}]")).unwrap().len();
    let cells = format!(r#"{{"a":"{bomb}"}},{first},[],{part},{}"#, cell_tower(bomb, 60, array));
    // Blanks make a message look as if it could honestly stand for more.
    let blanks = [0, 1 << 20].map(|len| " ".repeat(len));
    blanks.map(|blanks| format!(r#"[["2",[],{{}},{{}},1],["3","5","2"{blanks}],{cells}]"#))
}

#[track_caller]
fn check_refused<First: DeserializeOwned, Part: DeserializeOwned>(first: &str, part: &str) {
    for text in before_a_bomb(first, part) {
        check_over_limit::<(First, Part, Value)>(&text);
    }
}

#[test]
fn in_a_large_message() {
    fn padded(cells: &str) -> String {
        format!(r#"[["2",[],{{}},{{}},1],{cells}{}]"#, " ".repeat(1 << 20))
    }
    fn check<T: DeserializeOwned>(cells: &str) {
        check_over_limit::<T>(&padded(cells));
    }
    let _alone = alone();
    let objects = object_tower(1, 60) + ",[]";
    check::<Maps>(&objects);
    check_refused_under_a_low_limit::<HeavyMaps>(Format::Preszr, padded(&objects).as_bytes());
    check::<Value>(&objects);

    let small_copies = format!("{:?},[{}]", vec!["2"; 1 << 18], ["null"; 100].join(","));
    check::<Vec<Vec<Option<[u64; 8]>>>>(&small_copies);

    let nulls = format!("[{}]", ["null"; 1025].join(","));
    let rows = format!(r#"{:?},{{"kind":"4","rows":"3"}},{nulls},"Rows",[]"#, ["2"; 60_000]);
    let rows = padded(&rows);
    check_refused_under_a_low_limit::<Vec<Tagged<Heavier<u8>>>>(Format::Preszr, rows.as_bytes());
}

#[test]
fn behind_a_skipped_name() {
    let _alone = alone();
    let (skipped, arrays) = (r#"{"a":"4"}"#, cell_tower(5, 22, array));
    let objects = object_tower(5, 22);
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
    let spare_capacity = format!("{:?},{:?}", ["6"; 5000], [0; 1025]);
    check_refused::<NoFields, Vec<Vec<Value>>>(skipped, &spare_capacity);
    let entries = Vec::from_iter((0..1025).map(|key| format!(r#""{key}":0"#)));
    let maps = format!("{:?},{{{}}}", ["6"; 5000], entries.join(","));
    check_refused::<NoFields, Value>(skipped, &maps);
    check_refused::<NoFields, Data>(skipped, &maps);
}

#[test]
fn behind_a_skipped_name_for_a_large_type() {
    let _alone = alone();
    let skipped = r#"{"a":"4"}"#;
    let [arrays, _] = before_a_bomb(skipped, &cell_tower(5, 22, array));
    check_over_limit::<(NoFields, HeavySeqs, Value)>(&arrays);
    for objects in before_a_bomb(skipped, &object_tower(5, 22)) {
        type Root = (NoFields, HeavyMaps, Value);
        check_refused_under_a_low_limit::<Root>(Format::Preszr, objects.as_bytes());
    }
    let nulls = format!("{:?},[{}]", ["6"; 1000], ["null"; 20_000].join(","));
    check_refused::<NoFields, Vec<Vec<Option<Heavy<u8>>>>>(skipped, &nulls);

    let nulls = format!("[{}]", ["null"; 1025].join(","));
    let rows = format!("{:?},{nulls}", ["6"; 20_000]);
    check_refused::<NoFields, Vec<Vec<Option<String>>>>(skipped, &rows);
    check_refused::<NoFields, Vec<Vec<Option<[u64; 8]>>>>(skipped, &rows);
    let tagged = format!(r#"{:?},{{"kind":"8","rows":"7"}},{nulls},"Rows",[]"#, ["6"; 20_000]);
    check_refused::<NoFields, Vec<Tagged>>(skipped, &tagged);
}

/// Cells that nothing refers to, which raise the limit by the ratio.
fn padding() -> String {
    ",[]".repeat(50_000)
}

#[test]
fn in_a_graph_that_was_first_read_as_shared() {
    #[derive(Deserialize)]
    #[expect(dead_code, reason = "only read")]
    struct Layers(Vec<Shared<Layers>>);

    let _alone = alone();
    let (header, bomb) = (r#"["2",[],{},{},1]"#, cell_tower(2, 60, array));
    check_over_limit::<(Layers, Value)>(&format!(r#"[{header},["2","2"],{bomb}{}]"#, padding()));
    let (fits, unused) = (object_tower(63, 22), ",[]".repeat(5000));
    let text = format!(r#"[{header},["2","63","2"],{bomb},{fits}{unused}]"#);
    check_over_limit::<(Layers, Value, Value)>(&text);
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
    let root = r#"["125","122","124","124","124","3"]"#;
    for (levels, more) in [(1, String::new()), (23, String::new()), (23, padding())] {
        let fits = cell_tower(125, levels, object) + &more;
        let text =
            format!(r#"[["2",[],{{}},{{}},1],{root},[],["4"]{chain},{{"back":"2"}},{fits}]"#);
        type Root = (Value, IgnoredAny, NoFields, Map<Seqs>, Map<Seqs>, Vec<Node>);
        check_over_limit::<Root>(&text);
    }
    for more in [String::new(), padding()] {
        let text = format!(r#"[["2",[],{{}},{{}},1],["3"],[],["4"]{chain}{more}]"#);
        check_over_limit::<(Vec<Node>,)>(&text);
    }
}

/// A 60,000-byte buffer, a `Uint8Array` of it, a view of type `kind`, and `cells` from the root on.
fn with_buffer(kind: u8, cells: &str) -> String {
    let (buffer, view) = ("A".repeat(80_000), r#"["1",0,60000]"#);
    format!(r#"[["2",[],{{"1":20,"2":22,"3":{kind}}},{{}},4],"{buffer}",{view},{view},{cells}]"#)
}

#[test]
fn in_a_buffer_that_is_split_after_it_was_kept_whole() {
    let _alone = alone();
    let bomb = cell_tower(5, 11, array).replace("[]", &array(3));
    let text =
        with_buffer(22, &format!(r#"["3","3","17","5"],{bomb},{}"#, cell_tower(17, 23, object)));
    preszr::from_str::<(ByteBuf, ByteBuf, IgnoredAny, IgnoredAny)>(&text).unwrap();
    check_over_limit::<(ByteBuf, ByteBuf, Value, Value)>(&text);
}

#[test]
fn in_a_typed_array_after_bytes_that_are_kept_whole() {
    let _alone = alone();
    let text = with_buffer(26, &format!(r#"["5","6"],{:?},{:?}"#, ["2"; 8000], ["3"; 2000]));
    check_over_limit::<Data>(&text);
}
