//! k's notation for patterns and values.

use polywire::kpv2::model::{Document, Pattern, Value};

use crate::support::{document, fact, names, package, utf16};

#[test]
fn the_vectors_print_as_described_and_parse_to_their_bytes() {
    for name in names("") {
        let (read, pattern) =
            (Document::from_slice(&package(&name)).unwrap(), fact(&name, "pattern").unwrap());
        assert_eq!(read.pattern.to_notation().unwrap(), pattern, "{name}");
        if let Some(value) = fact(&name, "value") {
            assert_eq!(read.value.to_notation().unwrap(), value, "{name}");
            assert_eq!(document(&pattern, &value).to_vec().unwrap(), package(&name), "{name}");
        }
    }
}

#[test]
fn comments_leading_labels_and_free_names_are_read() {
    let text = "-- a list\n< nil: {}, /* or */ 'cons': { X car, L cdr }, ... > = L # of anything";
    let expected = "?<{(...) car, P0 cdr} cons, {} nil, ...>=P0";
    assert_eq!(text.parse::<Pattern>().unwrap().to_notation().unwrap(), expected);
    assert_eq!("{x: {}|a}".parse::<Value>().unwrap().to_notation().unwrap(), "{{}|a x}");
    assert_eq!(
        "{<...> a, {...} b}".parse::<Pattern>().unwrap().to_notation().unwrap(),
        "?{<...> a, {...} b}"
    );
}

#[test]
fn awkward_labels_stay_labels() {
    for label in ["", "--x", "a b", "\"", "\\n", "\n\u{7f}", "?", "...", "😀", "'", "/*"] {
        let mut value = Value::unit();
        let tagged = value.add_variant(label, value.root()).unwrap();
        value.set_root(tagged).unwrap();
        assert_eq!(value.to_notation().unwrap().parse::<Value>().unwrap(), value, "{label:?}");
        assert_eq!(
            value.pattern().to_notation().unwrap().parse::<Pattern>().unwrap(),
            value.pattern()
        );
    }
    assert_eq!(r#"{}|"\ud83d\ude00""#.parse::<Value>().unwrap(), "{}|'😀'".parse().unwrap());
}

#[test]
fn errors_give_the_line_and_column() {
    for (text, message) in [
        ("?{\n  {} é}", "expected a label, found `é` at line 2 column 6"),
        ("<{} a {} b>", "expected `,` or `>`, found `{` at line 1 column 7"),
        ("{{} a, {} a}", "the label \"a\" comes twice at line 1 column 11"),
        ("{{}=X a, {}=X b}", "the name `X` is defined twice at line 1 column 13"),
        ("{{} '\\ud800'}", "invalid escape in a string at line 1 column 6"),
        ("{} {}", "expected the end of the text, found `{` at line 1 column 4"),
        (
            "",
            "unexpected end of input while reading k notation, expected a pattern at line 1 column 1",
        ),
    ] {
        assert_eq!(text.parse::<Pattern>().unwrap_err().to_string(), message);
    }
}

#[test]
fn text_is_read_as_people_save_it() {
    let text = "\u{feff}{\r\n  {}|'é' x // note\r\n}\r\n\r\n";
    let expected: Value = "{{}|'é' x}".parse().unwrap();
    let utf16 = utf16(text, u16::to_le_bytes);
    assert_eq!(Value::from_notation(text.as_bytes()).unwrap(), expected);
    assert_eq!(Value::from_notation(&utf16).unwrap(), expected);
    assert_eq!(text.replace("\r\n", "\r").parse::<Value>().unwrap(), expected);
    let error = Value::from_notation(b"{}\n|'\xe9t\xe9'").unwrap_err();
    assert!(error.to_string().contains("Windows-1252") && error.line() == 2, "{error}");
}
