use std::collections::BTreeMap;

use polywire::{Data, json};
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
