//! Untyped notation as derived types see it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

use polywire::Data;
use polywire::structom::text::from_str;
use serde::Deserialize;
use serde_json::{Value, json};

#[test]
fn every_number_spelling_fills_integers_and_floats() {
    let spellings = "[0x1F, +0b11, 1_0, 007, -0x10, 5bint, 0xffbint, -0bint]";
    assert_eq!(from_str::<Vec<i16>>(spellings).unwrap(), [31, 3, 10, 7, -16, 5, 255, 0]);
    assert_eq!(from_str::<Vec<f32>>(spellings).unwrap(), [31., 3., 10., 7., -16., 5., 255., 0.]);
    assert_eq!(
        from_str::<i128>("-170141183460469231731687303715884105728bint").unwrap(),
        i128::MIN
    );
    assert_eq!(from_str::<f64>("1000000000000000000000").unwrap(), 1e21);
    assert!(from_str::<f64>("-0").unwrap().is_sign_negative());
}

#[test]
fn a_float_is_rounded_once_to_the_type_asked_for() {
    assert_eq!(from_str::<f32>("7.038531e-26").unwrap(), 7.038531e-26_f32);
    assert_eq!(from_str::<f32>("+7.038_531e-26").unwrap(), 7.038531e-26_f32);
    assert!(from_str::<f32>("1e39").unwrap_err().is_data());
}

#[test]
fn a_big_integer_of_any_size_reads_as_data_or_a_string() {
    let digits = format!("-1{}", "0".repeat(20_000));
    let document = format!("{digits}bint");
    assert_eq!(from_str::<String>(&document).unwrap(), digits);
    let data: Data = from_str(&document).unwrap();
    assert_eq!(polywire::structom::text::to_string(&data).unwrap(), document);
}

#[test]
fn strings_and_keys_are_lent_unless_they_have_escapes() {
    #[derive(Deserialize)]
    struct Texts<'a> {
        plain: &'a str,
        raw: &'a str,
        #[serde(borrow)]
        escaped: Cow<'a, str>,
        keys: BTreeMap<&'a str, u8>,
    }
    let document = r#"{plain: "a", raw: 'C:\x', escaped: "\t", keys: {k: 1, "l m": 2, ['n']: 3}}"#;
    let texts: Texts = from_str(document).unwrap();
    assert_eq!((texts.plain, texts.raw, &*texts.escaped), ("a", "C:\\x", "\t"));
    assert!(texts.keys.keys().eq(&["k", "l m", "n"]));
}

#[test]
fn only_a_raw_crlf_in_a_string_becomes_a_line_feed() {
    let read: Vec<String> = from_str("[\"a\r\nb\", 'a\r\nb', \"a\rb\", \"a\\r\\nb\"]").unwrap();
    assert_eq!(read, ["a\nb", "a\nb", "a\rb", "a\r\nb"]);
}

#[test]
fn any_line_ending_ends_a_comment() {
    assert_eq!(from_str::<Vec<u8>>("[1, // a\r2, // b\r\n3, // c\n4]").unwrap(), [1, 2, 3, 4]);
}

#[test]
fn a_field_matches_only_a_whole_key() {
    #[derive(Debug, Default, PartialEq, Deserialize)]
    #[serde(default)]
    struct Odd {
        #[serde(rename = "a:1,b")]
        odd: u8,
        max: u8,
    }
    assert_eq!(from_str::<Odd>("{a:1,b:2}").unwrap(), Odd::default());
    assert_eq!(from_str::<Odd>(r#"{"a:1,b":2,max-age:3}"#).unwrap(), Odd { odd: 2, max: 0 });
}

#[test]
fn nulls_are_marked_or_bare_and_other_metadata_is_ignored() {
    let document = r#"[null, @null("") "null", @a("") @ null ( '' ) 'null', "null",
        @null("") "other", @null("no") "null", @key("") "[1]"]"#;
    let expected = json!([null, null, null, "null", "other", "null", "[1]"]);
    assert_eq!(from_str::<Value>(document).unwrap(), expected);

    let nested: Vec<Option<Option<u8>>> =
        from_str(r#"[null, @null("1") "null", @a("") 1]"#).unwrap();
    assert_eq!(nested, [None, Some(None), Some(Some(1))]);
}

#[test]
fn rich_values_fill_the_standard_types() {
    let document = r#"[dur "1_000ms", inst "1970-01-02", dur "1mn 30d 24h", dur "1y 365d"]"#;
    let (second, day, month, years): (Duration, SystemTime, String, String) =
        from_str(document).unwrap();
    assert_eq!(second, Duration::from_secs(1));
    assert_eq!(day, SystemTime::UNIX_EPOCH + Duration::from_secs(86_400));
    assert_eq!((&*month, &*years), ("61d", "2y"));
}

#[test]
fn a_marked_key_is_parsed_unless_a_string_is_asked_for() {
    let document = r#"{[@key("") "[1, 'a'] // why"]: true}"#;
    let parsed: BTreeMap<(u8, String), bool> = from_str(document).unwrap();
    assert!(parsed[&(1, "a".to_owned())]);
    assert_eq!(from_str::<Value>(document).unwrap(), json!({"[1, 'a'] // why": true}));

    let error = from_str::<Data>("{a: 1,\n [@key(\"\") \"[1\"]: 2}").unwrap_err();
    assert!(error.is_syntax(), "{error}");
    assert_eq!((error.line(), error.column()), (2, 3));
}

#[test]
fn an_enum_takes_the_crates_forms_too() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(deny_unknown_fields)]
    enum Shape {
        Dot,
        Line { len: u8, wide: bool },
    }
    let document = r#"[Dot, "Dot", {"$enum_variant": "Dot"}, Line {len: 1, wide: true},
        {Line: {len: 1, wide: true}}, {len: 1, "$enum_variant": "Line", wide: true}]"#;
    let shapes: Vec<Option<Shape>> = from_str(document).unwrap();
    assert!(shapes[..3].iter().all(|shape| *shape == Some(Shape::Dot)));
    assert!(shapes[3..].iter().all(|shape| *shape == Some(Shape::Line { len: 1, wide: true })));
}

#[test]
fn a_value_that_does_not_fit_is_blamed_at_its_first_byte() {
    let document = "{\n  ports: [80, /* tls */ @note(\"\") \"443\"],\n}";
    let error = from_str::<BTreeMap<String, Vec<u16>>>(document).unwrap_err();
    let expected = r#"invalid type: string "443", expected u16 at ports[1], line 2 column 25"#;
    assert_eq!(error.to_string(), expected);
}

#[test]
fn a_duration_may_have_blanks_around_its_parts() {
    let read = |text: &str| polywire::structom::text::from_str::<String>(text);
    for (text, meant) in [(" 5s", "5s"), ("\t1m  5s\n", "1m 5s"), ("- 5s", "-5s")] {
        assert_eq!(read(&format!("dur \"{text}\"")).unwrap(), meant);
    }
    for text in [" ", " -5s", "--5s", "5 s"] {
        assert!(read(&format!("dur \"{text}\"")).is_err(), "{text}");
    }
}

#[test]
fn a_root_string_may_begin_with_a_raw_nul() {
    let read = |bytes: &[u8]| polywire::structom::text::from_slice::<String>(bytes).unwrap();
    for content in ["\0", "\0a", "\0\0\0", "\0ab", "", "\u{2200}"] {
        for text in [format!("\"{content}\""), format!("'{content}'\n")] {
            assert_eq!(read(text.as_bytes()), content);
            // A quote and three zeros are how UTF-32 begins.
            if !content.starts_with('\0') {
                assert_eq!(read(&crate::support::utf16(&text, u16::to_le_bytes)), content);
            }
        }
    }
}
