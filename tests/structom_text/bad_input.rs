//! Mistakes that people make, and what they are told.

use polywire::structom::text;

use crate::support::{assert_refusals, refusal};

#[test]
fn a_message_has_the_cause_the_cure_the_path_and_the_position() {
    let document = "{\n  routes: [\n    { name: \"größe\", port: 80u16 },\n  ],\n}";
    let expected = "invalid number `80u16`; numbers take no type suffix, so write `80` \
                    at routes[0].port, line 3 column 28";
    assert_eq!(refusal(document).to_string(), expected);
    assert_eq!(refusal(&document.replace('\n', "\r\n")).to_string(), expected);
}

#[test]
fn numbers() {
    assert_refusals(&[
        ("[5.]", "write `5.0`"),
        ("[0X1F]", "in lower case"),
        ("[0o17]", "no octal"),
        ("[1__0]", "between two digits"),
        ("[1_]", "between two digits"),
        ("[0x1_bint]", "between two digits"),
        ("[1._5]", "between two digits"),
        ("[1e]", "digits must follow"),
        ("[-]", "digits must follow"),
        ("[1.5bint]", "invalid number"),
        ("[0b12]", "invalid number"),
        ("[-nan]", "write `nan`, with no sign"),
        ("[NaN]", "write `nan`"),
        ("[Infinity]", "write `inf`"),
        ("[-Infinity]", "write `inf` or `-inf`"),
        ("[1e999]", "out of range for `f64`"),
        ("[18446744073709551616]", "write `18446744073709551616bint`"),
        ("[+9223372036854775808]", "out of range for `vint`"),
        ("[30s]", r#"write `dur "30s"`"#),
        ("[2024-01-31]", r#"write `inst "2024-01-31"`"#),
        ("[10.0.0.1]", "put it in quotes"),
        ("[u8 1]", "no type before it"),
    ]);
}

#[test]
fn strings() {
    assert_refusals(&[
        (r#""caf\u00e9""#, r"no escape `\u00e9`; write `\u{e9}` at line 1 column 5"),
        (r#""\ud83e\udd80""#, r"write `\u{1f980}`"),
        (r#""a\/b""#, "write `/`"),
        (r#""\b""#, r"write `\x08`"),
        (r#""C:\Users""#, "use a raw string"),
        (r#""C:\users""#, "use a raw string"),
        (r#""\x+1""#, "two hex digits"),
        (r#""\u{110000}""#, "up to 10ffff"),
        (r#""\u{}""#, "hex digits"),
        ("{ a: \"open }", "no closing quote at a, line 1 column 6"),
        ("[“a”]", "straight quotes"),
        ("{ mode: fast }", r#"for a string write `"fast"` at mode"#),
    ]);
}

#[test]
fn punctuation() {
    assert_refusals(&[
        (
            "{ a: 1\n  b: 2 }",
            "expected `,` or `}`, found `b`; put a comma before it at line 2 column 3",
        ),
        ("[1 2]", "put a comma before it"),
        ("[1,,2]", "expected a value, found `,`"),
        ("[1}", "expected `,` or `]`, found `}`"),
        ("{,}", "expected a key or `}`"),
        ("{ a = 1 }", "write `:` in place of `=`"),
        ("{ a: 1; }", "write `,` in place of `;`"),
        ("{ 80: 1 }", r#"write `[80]` for a number key, or `"80"` for a string"#),
        ("{ a.b: 1 }", "put a key in quotes"),
        ("{ $ref: 1 }", "put this key in quotes"),
        ("{ [[1]]: 1 }", "a key cannot be an array"),
        ("{ [1: 1 }", "expected `]` after the key"),
        ("# note\n{}", "comments start with `//`"),
        ("{ a: 1, # note\n}", "comments start with `//`"),
        ("{} # note", "comments start with `//`"),
        ("{} /* note", "no closing `*/`"),
        ("port: 80", "entries stand in braces"),
        ("\"port\": 80", "entries stand in braces"),
        ("[\u{a0}]", "found U+00A0; replace it with a plain space"),
        ("{ a\u{a0}: 1 }", "replace it with a plain space"),
        ("[True]", "write `true`"),
        ("[None]", "write `null`"),
        ("@doc 1", "as in `@name(\"value\")`"),
        ("[struct P { a: u8 }]", "only before the document's value"),
        ("[[1, 2]", "an array that has no closing `]`"),
    ]);
}

#[test]
fn rich_values() {
    assert_refusals(&[
        (r#"dur "1.5h""#, r#"so write "1h 30m""#),
        (r#"dur "1h 90m""#, r#"at most 60m may follow a larger unit, so write "2h 30m""#),
        (r#"dur "1mn 31d""#, "at most 30d"),
        (r#"dur "1s 1s""#, "each standing once"),
        (r#"dur """#, "whole amounts"),
        (r#"dur "293y""#, "292 years"),
        (r#"inst "2024-01-01T10:00:00""#, "with a time and zone"),
        (r#"inst "+300000000-01-01""#, "out of range for `inst`"),
        (r#"uuid "1234""#, "8-4-4-4-12"),
        ("[dur 5]", "a string must follow `dur`"),
    ]);
}

#[test]
fn an_import_needs_a_resolver() {
    assert_refusals(&[(r#"import "a.stomd" 1"#, "(set `Options::resolver`) at line 1 column 8")]);
}

#[test]
fn a_legacy_encoding_is_named_with_its_line() {
    let error = text::from_slice::<String>(b"// note\n\"caf\xe9\"").unwrap_err();
    assert!(error.to_string().contains("save it as UTF-8 at line 2 column 5"), "{error}");
}
