//! Outlines.

use polywire::inspect::Entry;
use polywire::structom::text::{Options, inspect};

/// Each entry as its indented label, kind and source text.
fn outline(document: &str) -> Vec<String> {
    let line = |entry: &Entry| {
        let source = entry.size.map_or("?", |size| &document[entry.offset..][..size]);
        format!("{}{} {} {source}", ">".repeat(entry.depth), entry.label, entry.kind)
    };
    inspect(document.as_bytes(), &Options::new()).entries.iter().map(line).collect()
}

#[test]
fn entries_cover_their_source() {
    let document = "\u{feff}enum E { V { a: u8 } }\n{ v: E.V { a: 1 }, [2]: [-1, null] }";
    let expected = [
        " declarations enum E { V { a: u8 } }",
        " map<any, any> { v: E.V { a: 1 }, [2]: [-1, null] }",
        ">v enum E E.V { a: 1 }",
        ">>a u8 1",
        ">2 arr<any> [-1, null]",
        ">>0 vint -1",
        ">>1 null null",
    ];
    assert_eq!(outline(document), expected);
}

#[test]
fn a_damaged_document_shows_all_before_the_fault() {
    assert_eq!(outline("[1.5, [oops]]"), [" arr<any> ?", ">0 f64 1.5", ">1 arr<any> ?"]);

    let legacy = inspect(b"[1, \"caf\xe9\"]", &Options::new());
    assert_eq!(legacy.entries.len(), 2);
    assert!(legacy.error.unwrap().to_string().contains("not valid UTF-8"));
}

#[test]
fn a_damaged_marked_key_is_an_error() {
    let error = |text: &str| inspect(text.as_bytes(), &Options::new()).error;
    assert!(error(r#"{[@key("") "[1]"]: 0}"#).is_none());
    assert!(error(r#"{[@key("") "[1"]: 0}"#).is_some());
}
