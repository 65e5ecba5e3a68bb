//! Outlines.

use polywire::preszr::{self, Options};

use crate::support::{message, valid_vectors, vector, vectors_in};

/// One line for each entry, then the error.
fn lines(text: &str) -> Vec<String> {
    let outline = preszr::inspect(text.as_bytes(), &Options::new());
    let entries = outline.entries.iter().map(|entry| {
        let size = entry.size.map_or("?".to_owned(), |size| size.to_string());
        let words = [&*entry.label, &entry.kind, &entry.detail].join(" ");
        format!("{}{}+{size} {}", " ".repeat(entry.depth), entry.offset, words.trim())
    });
    entries.chain(outline.error.map(|error| error.to_string())).collect()
}

#[test]
fn the_header_the_cells_and_their_slots_are_listed() {
    assert_eq!(
        lines(&message(r#""2":4"#, r#"{"m":"2"}, [["3","B1"]] ,"k""#)),
        [
            "0+52 message 3 cells",
            " 1+21 header",
            r#"  2+3 version "2""#,
            "  6+2 key list []",
            r#"  9+7 key map {"2":4}"#,
            "  17+2 metadata {}",
            "  20+1 root 1",
            " 23+9 #1 Object",
            "  28+3 m reference #2",
            " 34+12 #2 Map",
            "  36+3 key 0 reference #3",
            "  40+4 value 0 BigInt 1",
            r#" 48+3 #3 string "k""#,
        ]
    );
    assert_eq!(lines("\u{feff} \"NaN\""), ["4+5 number NaN"]);
}

#[test]
fn a_damaged_message_is_listed_up_to_its_fault() {
    assert_eq!(
        lines(r#"[["2",[],{"5":4},{},1],["2"],{"a":1,"b":tr"#)[7..],
        [
            " 23+5 #1 Array",
            "  24+3 0 reference #2",
            " 29+? #2 Object",
            "  34+1 a number 1",
            "unexpected end of input while reading a value at line 1 column 43",
        ]
    );
}

#[test]
fn it_agrees_with_the_reader_on_what_is_valid() {
    let is_valid =
        |name: &String| preszr::inspect(vector(name).as_bytes(), &Options::new()).error.is_none();
    assert!(valid_vectors().iter().all(is_valid));
    assert!(!vectors_in("invalid/").iter().any(is_valid));
}
