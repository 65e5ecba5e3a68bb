use std::collections::BTreeMap;

use polywire::{Data, json};
use serde::Deserialize;
use serde_bytes::ByteBuf;
use serde_json::Value;

#[test]
fn it_writes_the_bytes_that_serde_json_writes() {
    let value = (
        serde_json::json!({"a": [], "b": {}, "c": [1.0, 1e300, -0.0, "é\n\u{1}\"", null, {"d": true}]}),
        BTreeMap::from([(-1, Ok::<f32, u8>(0.1)), (2, Err(3))]),
        serde_bytes::Bytes::new(&[1, 2]),
        u128::MAX,
    );
    assert_eq!(json::to_string(&value).unwrap(), serde_json::to_string(&value).unwrap());
    assert_eq!(
        json::to_string_pretty(&value).unwrap(),
        serde_json::to_string_pretty(&value).unwrap()
    );
}

#[test]
fn what_json_cannot_hold_is_refused_with_its_path() {
    let nan = json::to_string(&BTreeMap::from([("load", [f64::INFINITY])])).unwrap_err();
    assert_eq!(nan.to_string(), "JSON cannot hold the float inf at load[0]");
    let key = json::to_string(&[BTreeMap::from([((1, 2), 3)])]).unwrap_err();
    assert_eq!(
        key.to_string(),
        "a key in JSON must be a string, a number or a boolean at [0][[1, 2]]"
    );
}

#[test]
fn bytes_take_a_level_on_writing_as_on_reading() {
    let (options, bytes) = (json::Options::new().max_depth(1), serde_bytes::ByteBuf::from([1]));
    assert_eq!(options.to_string(&bytes).unwrap(), "[1]");
    assert!(options.from_str::<[serde_bytes::ByteBuf; 1]>("[[1]]").is_err());
    assert_eq!(options.to_string(&[bytes]).unwrap_err().limit(), Some(polywire::Limit::Depth));
}

#[test]
fn a_long_integer_is_exact_where_the_type_can_hold_it() {
    let text = "100000000000000000001";
    assert_eq!(json::from_str::<u128>(text).unwrap().to_string(), text);
    assert_eq!(json::from_str::<Data>(text).unwrap().to_string(), text);
    assert_eq!(
        json::from_str::<Value>(text).unwrap(),
        serde_json::from_str::<Value>(text).unwrap()
    );
}

#[test]
fn it_refuses_what_serde_json_refuses() {
    for text in [
        "",
        "[1,]",
        "{\"a\":1,}",
        "{a:1}",
        "01",
        "1.",
        "1e999",
        "[1 2]",
        "\"\\x\"",
        "\"\\ud800\"",
        "nul",
        "{\"a\"}",
        "[1]]",
    ] {
        let (ours, theirs) = (
            json::from_str::<Value>(text).unwrap_err(),
            serde_json::from_str::<Value>(text).unwrap_err(),
        );
        assert_eq!(
            (ours.is_eof(), ours.line()),
            (theirs.is_eof(), theirs.line()),
            "{text}: {ours}"
        );
    }
}

#[test]
fn an_error_of_serde_json_keeps_its_category() {
    let error = |text: &str| polywire::Error::from(serde_json::from_str::<u8>(text).unwrap_err());
    assert!(error("").is_eof() && error("x").is_syntax() && error("[]").is_data());
}

#[test]
fn an_outline_counts_the_byte_order_mark_and_goes_up_to_a_bad_byte() {
    for (text, fault) in
        [(&b"\xef\xbb\xbf[1,x]"[..], "expected"), (b"\xef\xbb\xbf[1,\xe9]", "UTF-8")]
    {
        let outline = json::inspect(text, &json::Options::new());
        assert_eq!(Vec::from_iter(outline.entries.iter().map(|entry| entry.offset)), [3, 4]);
        let error = outline.error.unwrap();
        assert!(error.offset() == Some(6) && error.to_string().contains(fault), "{error}");
    }
}

#[test]
fn an_outline_stops_at_the_depth_limit() {
    let outline = json::inspect("[".repeat(100_000).as_bytes(), &json::Options::new());
    assert_eq!(outline.entries.len(), 128);
    assert_eq!(outline.error.unwrap().limit(), Some(polywire::Limit::Depth));
}

/// What a slice and a reader yield of `bytes`.
fn streamed<T: serde::de::DeserializeOwned>(bytes: &[u8]) -> [Vec<polywire::Result<T>>; 2] {
    [
        json::Deserializer::from_slice(bytes).into_iter().collect(),
        json::Deserializer::from_reader(bytes).into_iter().collect(),
    ]
}

#[test]
fn what_only_javascript_allows_is_named_at_its_own_line() {
    for (text, cause, line, column) in [
        ("{\n  // why\n  \"a\": 1\n}", "comments", 2, 3),
        ("[1 /* one */]", "comments", 1, 4),
        ("# title\n[]", "comments", 1, 1),
        ("{}\n// the end", "comments", 2, 1),
        ("{\"a\": 1,\n\n}", "trailing comma", 1, 8),
        ("[\n[1],\n]", "trailing comma", 2, 4),
        ("{\"a\":\nNaN}", "`NaN`", 2, 1),
        ("NaN", "`NaN`", 1, 1),
        ("[nan]", "`nan`", 1, 2),
        ("[1, -Infinity]", "`-Infinity`", 1, 5),
        ("{inf: 1}", "a key in double quotes", 1, 2),
        (r#"["\u12//"]"#, "hexadecimal", 1, 7),
    ] {
        let last = streamed::<Value>(text.as_bytes()).map(|mut items| items.pop().unwrap());
        let skipped = json::from_str::<serde::de::IgnoredAny>(text).map(|_| Value::Null);
        for error in last.into_iter().chain([json::from_str(text), skipped]).map(Result::unwrap_err)
        {
            assert!(error.is_syntax() && error.to_string().contains(cause), "{text}: {error}");
            assert_eq!((error.line(), error.column()), (line, column), "{text}: {error}");
        }
    }
}

#[test]
fn a_stream_parts_its_values_as_serde_json_does() {
    for text in ["2031-10-25", "7null", "truefalse", "1 2", "true{}1[]null\"a\"2", "nul 1", "1. 2"]
    {
        let theirs = serde_json::Deserializer::from_str(text).into_iter::<Value>();
        let mut expected = Vec::from_iter(theirs.map(|item| item.map_err(|error| error.is_eof())));
        expected.truncate(expected.iter().position(Result::is_err).map_or(usize::MAX, |at| at + 1));
        for items in streamed::<Value>(text.as_bytes()) {
            let ours = items.into_iter().map(|item| item.map_err(|error| error.is_eof()));
            assert_eq!(Vec::from_iter(ours), expected, "{text}");
        }
    }
}

#[test]
fn joined_json_lines_keep_their_positions() {
    for mut items in streamed::<u8>("\u{feff}1\n\u{feff}2\n\u{feff}true".as_bytes()) {
        let error = items.pop().unwrap().unwrap_err();
        assert_eq!(Vec::from_iter(items.into_iter().flatten()), [1, 2]);
        assert_eq!((error.line(), error.column(), error.offset()), (3, 1, Some(13)));
    }
}

#[test]
fn a_stream_does_not_resume_after_a_broken_document() {
    let items =
        json::Deserializer::from_str("[true] [true,] [1]").into_iter::<[u8; 1]>().resuming();
    let errors = Vec::from_iter(items.map(Result::unwrap_err));
    assert!(matches!(&errors[..], [unfit, broken] if unfit.is_data() && broken.is_syntax()));
}

#[test]
fn a_string_that_is_read_as_bytes_need_not_be_unicode() {
    for text in [&br#""a\udc00""#[..], br#""\ud83c\ud83c\udc00\n""#, b"\"\xff\"", b"\"\\t\xe9.\""] {
        let expected: ByteBuf = serde_json::from_slice(text).unwrap();
        assert_eq!(json::from_slice::<ByteBuf>(text).unwrap(), expected);
        assert!(json::from_slice::<String>(text).unwrap_err().is_syntax());
    }
    assert_eq!(json::from_slice::<[&[u8]; 2]>(b"[\"\xff\",\"a\"]").unwrap(), [b"\xff", b"a"]);
}

#[test]
fn bad_utf8_matters_only_in_a_string_that_is_read() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Named<S> {
        name: S,
    }
    let text = b"\xef\xbb\xbf{\"old\": [\"caf\xe9\"],\n\"name\": \"caf\xc3\xa9?\"}";
    assert_eq!(json::from_slice::<Named<&str>>(text).unwrap().name, "café?");
    assert_eq!(polywire::Format::Json.from_slice::<Named<&str>>(text).unwrap().name, "café?");
    for items in streamed::<Named<String>>(text) {
        assert!(matches!(&items[..], [Ok(named)] if named.name == "café?"));
    }
    let errors = [
        (json::from_slice::<Value>(text).unwrap_err(), "old[0]", 16),
        (json::from_slice::<Named<String>>(b"{\"name\":\"\\n\xe9\"}").unwrap_err(), "name", 11),
        (json::from_slice::<Named<u8>>(b"{\"name\":\xe9}").unwrap_err(), "name", 8),
        (json::from_slice::<Named<u8>>(b"{\"nam\xe9\":1}").unwrap_err(), "", 5),
    ];
    for (error, path, offset) in errors {
        assert!(error.to_string().contains("not valid UTF-8") && error.path() == path, "{error}");
        assert_eq!((error.line(), error.offset()), (1, Some(offset)));
    }
}

#[test]
fn our_error_becomes_serde_jsons() {
    let error = |text: &str| serde_json::Error::from(json::from_str::<Vec<u8>>(text).unwrap_err());
    let (unfit, cut) = (error("[1,\n true]"), error("[1,\n  2"));
    assert!(unfit.is_data() && (unfit.line(), unfit.column()) == (2, 2));
    assert_eq!(
        unfit.to_string(),
        "invalid type: boolean `true`, expected u8 at [1] at line 2 column 2"
    );
    assert!(cut.is_eof() && (cut.line(), cut.column()) == (2, 4));
    assert!(error("[1,]").to_string().contains("trailing comma"));
    let full = serde_json::Error::from(json::to_writer(&mut [][..], &1).unwrap_err());
    assert_eq!(full.io_error_kind(), Some(std::io::ErrorKind::WriteZero));
}

#[test]
fn the_recursion_limit_can_be_lifted() {
    let deep = (0..140).fold(Value::Null, |inner, _| Value::Array(vec![inner]));
    macro_rules! check {
        ($($format:ident)::+) => {{
            use polywire::$($format)::+ as format;
            let bytes = format::Options::new().max_depth(140).to_vec(&deep).unwrap();
            assert!(format::from_slice::<Value>(&bytes).is_err());
            let mut deserializer = format::Deserializer::from_slice(&bytes);
            deserializer.disable_recursion_limit();
            assert_eq!(Value::deserialize(&mut deserializer).unwrap(), deep);
        }};
    }
    check!(json);
    check!(pkl);
    check!(preszr);
    check!(kpv2);
    check!(structom);
    check!(structom::text);
}
