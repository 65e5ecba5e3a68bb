use polywire::Format;

use crate::{polywire, vector};

#[test]
fn it_shows_offsets_sizes_and_wire_types() {
    let expected = "  offset     size  json\n       0       10  object\n       6        3    a: array\n       7        1      0: number 1\n";
    assert_eq!(polywire("inspect", r#"{"a": [1]}"#).text(), expected);
}

#[test]
fn a_damaged_file_shows_what_could_be_read_and_where_it_stopped() {
    for format in Format::ALL {
        let bytes =
            format.to_vec(&serde_json::json!({"first": true, "second": "some text"})).unwrap();
        let run = polywire("inspect", &bytes[..bytes.len() - 3]);
        run.fails(1, &["end of input", " at "]);
        assert!(String::from_utf8(run.stdout).unwrap().contains("first"), "{format}");
    }
    let run = polywire("inspect", &vector("sksl/structs.bin")[..400]);
    run.fails(1, &["offset 400"]);
    assert!(String::from_utf8(run.stdout).unwrap().contains("SymbolTable"));
}

#[test]
fn control_characters_from_a_file_are_escaped() {
    for format in Format::ALL {
        let bytes =
            format.to_vec(&serde_json::json!({"\u{1b}[2J\u{9b}": "\u{7}\u{202e}\n"})).unwrap();
        let shown = polywire("inspect", bytes).text();
        assert!(
            shown.contains("[2J") && !shown.contains(['\u{1b}', '\u{9b}', '\u{7}', '\u{202e}']),
            "{shown:?}"
        );
    }
}

#[test]
fn dot_draws_graphs() {
    for name in ["preszr/cycle-parent.preszr", "kpv2/dag_shared.kpv2"] {
        let drawing = polywire(&format!("inspect --dot {name}"), "").text();
        assert!(drawing.starts_with("digraph") && drawing.contains("->"), "{drawing}");
    }
    polywire("inspect --dot", "[]").fails(2, &["not json"]);
}
