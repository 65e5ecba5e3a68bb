//! Outlines of whole and damaged documents.

use polywire::pkl::model::{Document, Value};
use polywire::pkl::{self, Options};

use crate::support::*;

fn lines(bytes: &[u8]) -> (Vec<String>, Option<String>) {
    let outline = pkl::inspect(bytes, &Options::new());
    let lines = outline.entries.iter().map(|entry| {
        let size = entry.size.map_or("?".to_owned(), |size| size.to_string());
        let indent = ".".repeat(entry.depth);
        format!("{}+{size} {indent}{} {} {}", entry.offset, entry.label, entry.kind, entry.detail)
    });
    (lines.collect(), outline.error.map(|error| error.to_string()))
}

fn sample() -> Vec<u8> {
    let inner =
        dynamic([entry("k", 1.5), entry(7, true), element(0, Value::Set(vec!["a\n".into()]))]);
    Document::new(typed("a#B", [property("inner", inner)])).to_vec().unwrap()
}

#[test]
fn an_outline_has_offsets_types_and_sizes() {
    let expected = [
        "0+75  Typed a#B in file:///a.pkl, 1 member",
        "29+46 .inner Dynamic 3 members",
        r#"53+9 ..["k"] Float 1.5"#,
        "64+1 ..key Int 7",
        "65+1 ..value Boolean true",
        "69+6 ..[0] Set 1 item",
        r#"72+3 ...[0] String "a\n""#,
    ];
    assert_eq!(lines(&sample()), (expected.map(String::from).into(), None));
}

#[test]
fn a_damaged_document_shows_all_that_could_be_read() {
    let (lines, error) = lines(&sample()[..63]);
    assert_eq!(lines[1..], ["29+? .inner Dynamic 3 members", r#"53+9 ..["k"] Float 1.5"#]);
    let message = "unexpected end of input while reading a type code at inner, offset 63";
    assert_eq!(error.unwrap(), message);
}
