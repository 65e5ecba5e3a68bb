//! What is said about invalid documents.

use std::collections::BTreeMap;

use polywire::structom::model::Document;
use polywire::{Data, structom};
use serde::Deserialize;
use serde_json::Value;

use crate::support::{binaries, hex, resolving};

#[test]
fn invalid_vectors() {
    let expected = BTreeMap::from([
        ("bad_utf8", "a string is not valid UTF-8 at offset 3"),
        ("bool_two", "invalid bool 0x02, expected 0 or 1 at offset 2"),
        ("declared_duplicate_field", "duplicate field `x` at offset 25"),
        ("declared_missing_field", "missing field `y`, which `Pixel` requires at offset 14"),
        (
            "declared_reserved_mlen",
            "the field with tag 2 has the reserved length code 6 at offset 25",
        ),
        ("declared_unknown_variant", "`Light` declares no variant with tag 2 at offset 15"),
        ("header_only", "unexpected end of input while reading a type id at offset 1"),
        (
            "huge_count",
            "unexpected end of input while reading a value of type vuint at [0], offset 12",
        ),
        ("trailing_byte", "trailing bytes after the document at offset 3"),
        (
            "truncated_string",
            "unexpected end of input while reading a value of type str at offset 5",
        ),
        ("truncated_u32", "unexpected end of input while reading a value of type u32 at offset 4"),
        (
            "unfinished_varint",
            "unexpected end of input while reading a value of type vuint at offset 4",
        ),
        ("unknown_typeid", "unknown type id 0x21 at offset 1"),
        ("varint_eleven_bytes", "a varint does not fit in 64 bits at offset 2"),
        ("varint_overflow", "a varint does not fit in 64 bits at offset 2"),
    ]);
    let (files, options) = (binaries("invalid"), resolving());
    assert_eq!(files.len(), expected.len());
    for (path, bytes) in files {
        let message = expected[path.file_stem().unwrap().to_str().unwrap()];
        assert_eq!(options.from_slice::<Value>(&bytes).unwrap_err().to_string(), message);
        assert_eq!(Document::from_slice_with(&bytes, &options).unwrap_err().to_string(), message);
        assert_eq!(structom::inspect(&bytes, &options).error.unwrap().to_string(), message);
    }
}

#[test]
fn other_faults() {
    let cases = [
        ("23 22 10 01 00", "a map key cannot be an array or a map at offset 2"),
        ("23 01 01 01 22 10 00 08 01", "a map key cannot be an array or a map at offset 5"),
        ("22 21 00", "unknown type id 0x21 at offset 2"),
        ("22 01 02 08 01 82", "unknown type id 0x82 at [1], offset 6"),
        ("23 10 01 01 07 08 05", "invalid bool 0x05, expected 0 or 1 at [7], offset 7"),
        (
            "31 0000000000000000 40420f00",
            "an instN has 1000000 nanoseconds within one millisecond at offset 10",
        ),
    ];
    for (body, message) in cases {
        let bytes = hex(&format!("00 {body}"));
        assert_eq!(structom::from_slice::<Data>(&bytes).unwrap_err().to_string(), message);
        assert_eq!(Document::from_slice(&bytes).unwrap_err().to_string(), message);
        assert!(structom::from_slice::<serde::de::IgnoredAny>(&bytes).unwrap_err().is_syntax());

        let mut stream = structom::Deserializer::from_reader(&bytes[..]);
        assert_eq!(Data::deserialize(&mut stream).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_marked_key_must_be_notation() {
    let bytes = hex("00 23 01 01 01 01 20 04 '[1 2' 08 01");
    assert_eq!(structom::from_slice::<Data>(&bytes).unwrap_err().offset(), Some(5));
    assert_eq!(Document::from_slice(&bytes).unwrap_err().offset(), Some(5));
}
