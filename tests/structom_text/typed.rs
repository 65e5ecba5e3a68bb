//! Typed containers, and structs and enums that the document declares.

use polywire::Data;
use polywire::structom::text::{Options, from_str};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::support::{assert_refusals, files};

#[test]
fn values_are_checked_against_their_container() {
    assert_refusals(&[
        (
            "arr<u8> [1, 256]",
            "`256` is out of range for `u8`, which holds 0 to 255 at [1], line 1 column 13",
        ),
        ("arr<vuint> [-1]", "`-1` is out of range for `vuint`"),
        ("arr<i64> [9223372036854775808]", "out of range for `i64`"),
        ("arr<f32> [1e39]", "`1e39` is out of range for `f32`"),
        ("arr<u8> [1.0]", "expected `u8`, found the number `1.0`"),
        ("arr<u8> [nan]", "expected `u8`, found `nan`"),
        ("arr<str> [true]", "expected `str`, found a boolean"),
        ("arr<str> [null]", "expected `str`, found null"),
        (r#"arr<dur> ["1s"]"#, "write `dur` before it"),
        (r#"arr<uuid> [dur "1s"]"#, "expected `uuid`, found `dur`"),
        (r#"arr<inst> [inst "2020-01-01T00:00:00.0001Z"]"#, "`inst` holds whole milliseconds"),
        ("arr<arr<u8>> [arr<u16> []]", "expected `arr<u8>`, found `arr<u16>`"),
        ("arr<arr<u8>> [{}]", "expected `arr<u8>`, found a map"),
        ("arr<u8> {}", "expected `[`"),
        ("map<u8, str> { a: 1 }", "other keys stand in brackets"),
        (r#"map<u8, str> { [300]: "" }"#, "`300` is out of range"),
        ("map<str, bool> { a: 1 }", "expected `bool`, found the number `1` at a"),
        ("map<arr<u8>, u8> {}", "keys cannot be arrays"),
        ("arr<struct { a: u8 }> []", "declare this struct above the value"),
        ("arr<string> []", "did you mean `str`?"),
    ]);
}

#[test]
fn records_and_variants_are_checked() {
    let head = "struct P { width: u8, note?: str } enum E { Unit, Some { a?: u8 } }\n";
    let cases = [
        ("[P { note: \"\" }]", "missing field `width`, which `P` requires at [0], line 2 column 4"),
        (
            "P { widht: 1 }",
            "`P` declares no field `widht` (did you mean `width`?) at line 2 column 5",
        ),
        ("P { width: 1, \"width\": 2 }", "duplicate field `width`"),
        ("P { width: 1, note: null }", "an optional field is left out instead at note"),
        ("[P]", "expected `{` and the fields"),
        ("[Q {}]", "unknown type `Q`"),
        ("[E]", "expected `.` and the name of a variant"),
        ("[E.Other]", "`E` declares no variant `Other`; it has `Unit`, `Some`"),
        ("[E.Unit {}]", "remove the braces"),
        ("[E.Some]", "expected `{` and the fields"),
        ("E.Some { a: -1 }", "at Some.a, line 2"),
        ("[Unit]", "`Unit` is not a value"),
        ("arr<E> [\"Unit\"]", "without quotes"),
        ("arr<P> [E.Unit]", "expected `P`, found `E`"),
    ];
    for (value, part) in cases {
        assert_refusals(&[(&format!("{head}{value}"), part)]);
    }
}

#[test]
fn an_ignored_field_is_checked_too() {
    #[derive(Debug, Deserialize)]
    struct Nothing {}
    let error = from_str::<Nothing>("{ other: { bytes: arr<u8> [300] } }").unwrap_err();
    assert_eq!(error.path(), "other.bytes[0]");
}

#[test]
fn a_prefix_may_narrow_any() {
    assert_eq!(
        from_str::<Value>("arr<arr<any>> [arr<u8> [1], ['a']]").unwrap(),
        json!([[1], ["a"]])
    );
    assert_eq!(from_str::<Data>("arr<u8> [1, 0x02]").unwrap(), Data::Bytes(vec![1, 2]));
}

#[test]
fn types_may_be_recursive_and_refer_forward() {
    let document = "struct Tree { kids: arr<Tree>, leaf?: Leaf } enum Leaf { null, inf }
        Tree { kids: [{ kids: [], leaf: null }], leaf: inf }";
    let expected = json!({"kids": [{"kids": [], "leaf": "null"}], "leaf": "inf"});
    assert_eq!(from_str::<Value>(document).unwrap(), expected);
}

#[test]
fn a_wide_record_keeps_track_of_every_field() {
    let list = |each: fn(usize) -> String| (0..100).rev().map(each).collect::<String>();
    let head = format!("struct W {{ {} }}", list(|n| format!("f{n}: u8,")));
    let fields = list(|n| format!("f{n}: 1,"));
    let both: Vec<Value> =
        from_str(&format!("{head} arr<W> [{{{fields}}}, {{{fields}}}]")).unwrap();
    assert_eq!(both[1].as_object().unwrap().len(), 100);
    assert_refusals(&[
        (&format!("{head} W {{{fields} f0: 1}}"), "duplicate field `f0`"),
        (&format!("{head} W {{{}}}", fields.replace("f3: 1,", "")), "missing field `f3`"),
    ]);

    let optional = format!("struct W {{ {} }}", list(|n| format!("f{n}?: any,")));
    from_str::<Value>(&format!("{optional} W {{ f0: W {{ f0: 1, f1: 1 }}, f1: 1 }}")).unwrap();
    assert_refusals(&[(&format!("{optional} W {{ f0: W {{}}, f0: 1 }}"), "duplicate field `f0`")]);
}

#[test]
fn numbered_fields_stand_for_positions() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Step {
        Wait(Option<u8>),
        Move(i8, (u8, String)),
        Named { _0: u8 },
    }
    let document = "struct Pair { _0: u8, _1: str }
        enum Step { Wait { _0?: u8 }, Move { _0: i8, _1: Pair }, Named { _0: u8 } }
        arr<Step> [Wait { _0: 5, }, Wait {}, Move { _1: { _1: 'a', _0: 2 } _0: -1 }, Named { _0: 7 }]";
    let moved = Step::Move(-1, (2, "a".to_owned()));
    let steps = [Step::Wait(Some(5)), Step::Wait(None), moved, Step::Named { _0: 7 }];
    assert_eq!(from_str::<Vec<Step>>(document).unwrap(), steps);
    let json = json!([{"Wait": 5}, {"Wait": null}, {"Move": [-1, [2, "a"]]}, {"Named": 7}]);
    assert_eq!(from_str::<Value>(document).unwrap(), json);
}

#[test]
fn a_variant_without_fields_fills_an_empty_struct_or_tuple() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Mode {
        Empty {},
        Bare(),
        Unit,
    }
    let modes: Vec<Mode> =
        from_str("enum M { Empty, Bare, Unit } arr<M> [Empty, Bare, Unit]").unwrap();
    assert_eq!(modes, [Mode::Empty {}, Mode::Bare(), Mode::Unit]);
}

#[test]
fn names_resolve_to_the_document_and_then_its_imports_in_order() {
    let options = Options::new().resolver(files(&[
        ("a.stomd", "enum Own { A } enum Both { A }"),
        ("b.stomd", "enum Both { B }"),
        ("c.stomd", "import \"b.stomd\" enum dur { C }"),
    ]));
    let document = r#"import "a.stomd" import "./b.stomd" import "c.stomd" as map enum Own { Here }
        [Own.Here, Both.A, map.dur.C]"#;
    assert_eq!(options.from_str::<Value>(document).unwrap(), json!(["Here", "A", "C"]));

    let error = options.from_str::<Value>(r#"import "c.stomd" [Both.B]"#).unwrap_err();
    assert!(error.to_string().starts_with("unknown type `Both`"), "{error}");
}
