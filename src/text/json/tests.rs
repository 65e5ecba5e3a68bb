use super::*;
use crate::codec::{Frame, Framer};

const VALUES: [&str; 7] = [
    "null",
    "false",
    r#""a\"b\\""#,
    r#""\ud83e\udd80 é""#,
    "[ ]",
    r#"{ "a" : [1, -2.5e+3, {"]": "}"}, true], "b": {} }"#,
    r#"[[],[[0]],"x"]"#,
];

#[test]
fn a_value_is_skipped_whole_and_each_truncation_is_an_early_end() {
    for text in VALUES {
        let mut cursor = Cursor::new(text, 0);
        cursor.skip_value().unwrap();
        assert_eq!(cursor.at, text.len());
        for (len, _) in text.char_indices() {
            let error = Cursor::new(&text[..len], 0).skip_value().unwrap_err();
            assert!(error.is_eof(), "{}: {error}", &text[..len]);
        }
    }
}

#[test]
fn skipping_refuses_bad_grammar() {
    for text in ["[1,]", "[1 2]", "[1}", "{,}", r#"{"a":1,}"#, r#"{"a" 1}"#, "[01]", "[1.]", "nul!"]
    {
        assert!(Cursor::new(text, 0).skip_value().unwrap_err().is_syntax(), "{text}");
    }
}

#[test]
fn skipping_matches_brackets_at_any_depth() {
    let text = format!("{}0{}", r#"[[{"a":"#.repeat(50_000), "}]]".repeat(50_000));
    Cursor::new(&text, 0).skip_value().unwrap();
    let wrong = format!("{}}}", &text[..text.len() - 1]);
    assert_eq!(Cursor::new(&wrong, 0).skip_value().unwrap_err().offset(), Some(text.len() - 1));
}

#[test]
fn numbers_keep_their_kind() {
    for (text, expected) in [
        ("0", Number::U64(0)),
        ("18446744073709551615", Number::U64(u64::MAX)),
        ("18446744073709551616", Number::Big("18446744073709551616")),
        ("-9223372036854775808", Number::I64(i64::MIN)),
        ("-9223372036854775809", Number::Big("-9223372036854775809")),
        ("-0", Number::F64(-0.0)),
        ("1.0", Number::F64(1.0)),
        ("2.2250738585072011E-308", Number::F64(2.225073858507201e-308)),
    ] {
        let mut cursor = Cursor::new(text, 0);
        assert_eq!((cursor.number().unwrap(), cursor.at), (expected, text.len()));
    }
    for text in ["-", "01", "-01.5", "1.", "1.e3", "1e", "1e+", "+1", ".5", "1e999", "-inf"] {
        assert!(Cursor::new(text, 0).number().is_err(), "{text}");
        assert_eq!(Cursor::new(text, 0).float::<f64>(), None, "{text}");
    }
}

#[test]
fn strings_are_escaped_as_serde_json_does_and_read_back() {
    let text: String = ('\0'..'\u{100}').chain(['\u{2028}', '🦀']).collect();
    let mut written = Vec::new();
    write_string(&mut written, &text);
    let written = String::from_utf8(written).unwrap();
    assert_eq!(written, serde_json::to_string(&text).unwrap());
    assert_eq!(*Cursor::new(&written, 0).string(&mut String::new()).unwrap(), text);
}

#[test]
fn a_lone_surrogate_can_be_skipped_but_not_read() {
    for text in [r#""\ud800""#, r#""\udc00\ud800""#, r#""\ud800\u0041""#, r#""\ud800\n""#] {
        Cursor::new(text, 0).skip_string().unwrap();
        let error = Cursor::new(text, 0).string(&mut String::new()).err().unwrap();
        assert!(error.to_string().contains("lone surrogate"), "{error}");
    }
}

#[test]
fn the_framer_never_asks_for_a_byte_past_the_value() {
    for text in VALUES {
        let (mut framer, mut len) = (ValueFramer::default(), 0);
        while let Frame::Need(more) = framer.advance(&text.as_bytes()[..len])
            && !framer.lacks_only_a_gap(&text.as_bytes()[..len])
        {
            assert!(len + more <= text.len(), "{text}");
            len += 1;
        }
        assert_eq!(len, text.len());
    }
    assert_eq!(ValueFramer::default().advance(b" 12.5 7"), Frame::Whole(5));
}

#[test]
fn an_integer_of_any_length_ends_at_any_byte_that_is_no_digit() {
    for digits in ["9999999999999999999", "1234567890987654321"] {
        for (len, end) in (1..=19).flat_map(|len| (0..=255).map(move |end| (len, char::from(end))))
        {
            let text = format!("{}{end}99999999", &digits[..len]);
            if !matches!(end, '0'..='9' | '.' | 'e' | 'E') {
                assert_eq!(Cursor::new(&text, 0).small_u64(), digits[..len].parse().ok(), "{text}");
            }
        }
    }
}
