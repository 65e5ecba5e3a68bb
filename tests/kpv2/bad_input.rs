//! Damaged packages, through every way in.

use polywire::kpv2::model::{Document, Package};
use polywire::kpv2::{self, Options};
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use crate::support::{from_k, names, package, profiles};

const MESSAGES: [(&str, &str); 31] = [
    ("p1_edge_target", "an edge of pattern node 0 leads to node"),
    ("p2_edge_symbol", "an edge of pattern node 0 has symbol 2, but there are 2"),
    ("p3_edge_order", "has symbol 0 after symbol 1, but they must ascend"),
    ("p3_edge_repeat", "but they must ascend"),
    ("p4_any_with_edge", "is `(...)` but has edges"),
    ("p5_no_root", "the pattern has no root node"),
    ("v1_pattern_id", "but there are 2"),
    ("v2_child_product", "refers to a child before the first node"),
    ("v2_child_union", "refers to a child before the first node"),
    ("v3_product_at_union", "unexpected end of input"),
    ("v4_union_at_product", "trailing bytes"),
    ("v5_value_at_any", "is at the pattern `(...)`, which holds no value"),
    ("v6_tag_ordinal", "has tag ordinal 2, but there are 2"),
    ("v7_root_pattern", "is the root, so it must be at pattern node 0"),
    ("v8_empty_union", "is at a union with no tags"),
    ("x_child_pattern", "has a child at pattern node 1, but its edge leads to 0"),
    ("x_empty_file", "unexpected end of input while reading the KPV2 header at offset 0"),
    ("x_flags", "reserved KPV2 flags are set"),
    ("x_huge_count", "unexpected end of input while reading 281474976710656 value nodes"),
    ("x_kind_unused", "unknown pattern node kind 5"),
    ("x_kind_used", "unknown pattern node kind 5"),
    ("x_magic", "not a KPV2 package"),
    ("x_no_values", "the package has no value node"),
    ("x_symbol_bad_utf8", "a symbol is not valid UTF-8"),
    (
        "x_symbol_order",
        "symbols must ascend by their UTF-8 bytes, but \"a\" follows \"b\" at offset 9",
    ),
    ("x_symbol_repeat", "symbols must ascend"),
    ("x_symbol_utf16_order", "symbols must ascend"),
    ("x_trailing", "trailing bytes after the document at offset 28"),
    ("x_truncated", "unexpected end of input"),
    ("x_varint_overflow", "a varint does not fit in 64 bits"),
    ("x_version", "unsupported KPV2 format version 2, expected 1 at offset 4"),
];

#[test]
fn each_invalid_vector_is_refused_with_its_reason() {
    assert_eq!(names("invalid/").len(), MESSAGES.len());
    for (name, reason) in MESSAGES {
        let bytes = package(&format!("invalid/{name}"));
        let errors = [
            kpv2::from_slice::<IgnoredAny>(&bytes).unwrap_err(),
            kpv2::from_reader::<_, Value>(&bytes[..]).unwrap_err(),
            Document::from_slice(&bytes).unwrap_err(),
            Package::open(&bytes).unwrap_err(),
            kpv2::inspect(&bytes, &Options::new()).error.unwrap(),
        ];
        for error in errors {
            assert!(error.to_string().contains(reason), "{name}: {error}");
            assert!(error.offset().is_some(), "{name}");
        }
    }
}

fn samples() -> [Vec<u8>; 2] {
    let value = json!([{"id": 70000, "name": "Zoë 日本"}, [1.5, -0.1], null, {}]);
    profiles().map(|options| options.to_vec(&value).unwrap())
}

#[test]
fn every_truncation_is_an_early_end() {
    for bytes in samples() {
        for len in 0..bytes.len() {
            assert!(kpv2::from_slice::<IgnoredAny>(&bytes[..len]).unwrap_err().is_eof(), "{len}");
        }
    }
}

#[test]
fn a_changed_byte_is_refused_or_read_alike_by_slices_streams_and_the_model() {
    for sample in samples() {
        for (offset, flip) in (0..sample.len()).zip([0x01, 0x80, 0x02].into_iter().cycle()) {
            let mut bytes = sample.clone();
            bytes[offset] ^= flip;
            let direct = kpv2::from_slice::<polywire::Data>(&bytes).ok();
            let rewritten =
                Document::from_slice(&bytes).and_then(|document| document.deserialize_into());
            assert_eq!(rewritten.ok(), direct, "{offset}");
            let stream = kpv2::Deserializer::from_reader(&bytes[..]).into_iter();
            let streamed = stream.collect::<Result<Vec<polywire::Data>, _>>().ok();
            assert_eq!(streamed, direct.map(|value| vec![value]), "{offset}");
        }
    }
}

#[test]
fn a_type_error_names_the_path_and_the_record() {
    let bytes = kpv2::to_vec(&json!({"ports": [80, "x"]})).unwrap();
    let error =
        kpv2::from_slice::<std::collections::BTreeMap<String, Vec<u16>>>(&bytes).unwrap_err();
    let offset = Package::open(&bytes).unwrap().root().follow(".ports[1]").unwrap().offset();
    let expected = format!("invalid type: string \"x\", expected u16 at ports[1], offset {offset}");
    assert_eq!(error.to_string(), expected);
}

#[test]
fn a_surrogate_is_not_a_character() {
    let word = |value: u32, width| {
        let bits: Vec<_> =
            (0..width).map(|bit| format!("{{}}|{} {bit}", value >> bit & 1)).collect();
        format!("{{{}}}", bits.join(", "))
    };
    let surrogate = format!("{{{}|h80_CF hi, {} lo}}|bmp_common", word(0x58, 7), word(0, 8));
    let bytes = from_k(&format!("{{{surrogate} car, {{}}|nil cdr}}|cons"));
    let error = kpv2::from_slice::<String>(&bytes).unwrap_err();
    assert!(error.to_string().starts_with("the code point U+D800 is not a character"), "{error}");
}

#[test]
fn entries_must_be_pairs() {
    let error =
        kpv2::from_slice::<Value>(&from_k("{{{} car, {}|nil cdr}|cons '#entries'}")).unwrap_err();
    assert!(error.to_string().contains("not a pair of a key and a value"), "{error}");
}

#[test]
fn inspect_shows_what_comes_before_a_fault() {
    let whole = kpv2::inspect(&package("spec_example"), &Options::new());
    let details: Vec<_> = whole.entries.iter().rev().take(2).map(|entry| &entry.detail).collect();
    assert_eq!(details, ["V2|tag1 at P0", "V1|tag1 at P0"]);
    let sections = whole.entries.iter().filter(|entry| entry.depth == 0);
    assert_eq!(sections.map(|entry| entry.size.unwrap()).sum::<usize>(), 37);

    let cut = kpv2::inspect(&package("spec_example")[..36], &Options::new());
    assert!(cut.error.unwrap().is_eof());
    let last = cut.entries.last().unwrap();
    assert_eq!((cut.entries.len(), last.offset, last.size), (whole.entries.len(), 34, None));
}
