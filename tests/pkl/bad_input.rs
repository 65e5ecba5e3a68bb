//! Documents that break the format's rules.

use polywire::Data;
use polywire::pkl::{self, Options, model::Document};
use serde::de::IgnoredAny;

use crate::support::*;

#[test]
fn every_reader_gives_the_same_clear_message() {
    let object = |member: &[u8]| array(&[&[1], &text("A"), &text("a:b"), &array(&[member])]);
    let cases = [
        (vec![0x80], "expected a Pkl value, found a MessagePack map at offset 0"),
        (vec![0xc4, 0], "expected a Pkl value, found a MessagePack bin at offset 0"),
        (vec![0xd4, 0, 0], "expected a Pkl value, found a MessagePack extension at offset 0"),
        (vec![0xc1], "expected a Pkl value, found the unused byte 0xc1 at offset 0"),
        (vec![0x90], "expected a Pkl value, found an empty array at offset 0"),
        (vec![0xa2, b'a', 0xff], "invalid UTF-8 in a string at offset 2"),
        (vec![1, 2], "trailing bytes after the document at offset 1"),
        (array(&[&[0x21]]), "unknown type code 0x21 at offset 0"),
        (array(&[&[0xff]]), "unknown type code -1 at offset 0"),
        (array(&[&text("a")]), "expected a type code, found a string at offset 1"),
        (array(&[&[9], &[1]]), "code 0x09 takes 3 slots, but its array has 2 at offset 0"),
        (array(&[&[4], &[1]]), "expected an array of items, found an integer at offset 2"),
        (array(&[&[7], &[1], &text("y")]), r#"unknown Duration unit "y" at offset 3"#),
        (array(&[&[10], &[1], &[5], &[0]]), "an IntSeq's step is zero at offset 0"),
        (array(&[&[1], &text(""), &text("a:b"), &[0x90]]), "a type's name is empty at offset 2"),
        (
            array(&[&[4], &array(&[&[1], &array(&[&[0x10], &text("a"), &[1]])])]),
            "expected a Pkl value, found an object member at [1], offset 4",
        ),
        (
            object(&array(&[&[4], &[0x90]])),
            "expected an object member, found code 0x04 at offset 9",
        ),
        (object(&array(&[&[0x12], &[0xff], &[1]])), "negative element index -1 at offset 11"),
        (
            object(&array(&[&[0x10], &[1], &[1]])),
            "expected a property's name, found an integer at offset 11",
        ),
        (
            vec![0x92, 4, 0xdd, 0xff, 0xff, 0xff, 0xff],
            "unexpected end of input while reading an array of items at offset 7",
        ),
    ];
    for (bytes, message) in cases {
        assert_eq!(pkl::from_slice::<Data>(&bytes).unwrap_err().to_string(), message);
        assert_eq!(pkl::from_slice::<IgnoredAny>(&bytes).unwrap_err().to_string(), message);
        assert_eq!(Document::from_slice(&bytes).unwrap_err().to_string(), message);
        assert_eq!(pkl::inspect(&bytes, &Options::new()).error.unwrap().to_string(), message);
    }
}

#[test]
fn every_truncation_of_a_vector_is_an_early_end() {
    for name in ["service_worker", "type_values", "non_string_keys", "dynamic_uniform", "bytes"] {
        let bytes = vector(name);
        for cut in (0..bytes.len()).map(|len| &bytes[..len]) {
            assert!(pkl::from_slice::<Data>(cut).unwrap_err().is_eof(), "{name} at {}", cut.len());
            assert!(Document::from_slice(cut).unwrap_err().is_eof(), "{name} at {}", cut.len());
        }
    }
}

#[test]
fn a_module_that_other_decoders_would_refuse_is_refused() {
    let refusal = |name, uri| Options::new().module(name, uri).unwrap_err().to_string();
    for name in ["", " ", "a#b"] {
        assert!(refusal(name, "file:///a.pkl").starts_with("invalid module name"), "{name}");
    }
    for uri in ["", "a.pkl", "file:", "file:///my app.pkl", "file:///100%", "1a:b", "a:b#c#d"] {
        assert!(refusal("a", uri).starts_with("invalid module URI"), "{uri}");
    }
    for uri in ["pkl:base", "polywire:integer"] {
        assert!(refusal("a", uri).ends_with("it is reserved"), "{uri}");
    }
    for uri in ["repl:text", "file:///my%20app.pkl", "projectpackage://example.com/a@1.0.0#/A.pkl"]
    {
        Options::new().module("my-app.config", uri).unwrap();
    }
}

#[test]
fn a_bad_class_is_refused_when_a_property_comes_first() {
    let members = array(&[&array(&[&[0x10], &text("a"), &[1]])]);
    let read = |class: &[u8], uri: &[u8]| {
        pkl::from_slice::<Data>(&array(&[&[1], class, uri, &members])).map_err(|e| e.to_string())
    };
    assert!(read(&text("Zoë"), &text("a:b")).is_ok());
    assert_eq!(read(&text(""), &text("a:b")).unwrap_err(), "a type's name is empty at offset 2");
    for len in 1..70 {
        for position in 0..len {
            let mut name = [&[0xd9, len], &vec![b'a'; len.into()][..]].concat();
            name[2 + usize::from(position)] = 0xff;
            assert!(read(&name, &text("a:b")).unwrap_err().starts_with("invalid UTF-8"));
            assert!(read(&text("A"), &name).unwrap_err().starts_with("invalid UTF-8"));
        }
    }
}
