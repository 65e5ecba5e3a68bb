use polywire::Format;
use polywire::format::Detection;
use serde_json::json;

use crate::support::{files_in, utf16};

#[test]
fn what_we_write_is_recognised_whole_or_cut() {
    let value = json!({"name": "Zoë", "tags": ["[[\"2\",[],{}", "KPV2"]});
    for &format in Format::ALL {
        let bytes = format.to_vec(&value).unwrap();
        assert_eq!(Format::detect(&bytes), Detection::Certain(format));
        assert_eq!(Format::detect(&bytes[..bytes.len() - 2]), Detection::Likely(format));
    }
}

#[test]
fn a_stream_of_structom_arrays_is_not_taken_for_utf16() {
    let stream = Format::Structom.to_vec(&[1, 2, 3]).unwrap().repeat(4);
    assert_eq!(Format::detect(&stream), Detection::Likely(Format::Structom));
}

#[test]
fn a_string_that_holds_another_format_is_of_its_own_format() {
    // In structom a string's tag is a space, and so are some of its lengths.
    for (start, len) in [("[[\"2\",[],{},{", 13), ("[[\"2\",[],{}", 32), ("import \"a\"", 32)] {
        for &format in Format::ALL {
            let bytes = format.to_vec(&format!("{start:len$}")).unwrap();
            let Detection::Certain(found) = Format::detect(&bytes) else { panic!("{format}") };
            assert!(found == format || (found, format) == (Format::Json, Format::StructomText));
        }
    }
}

#[test]
fn real_files_are_recognised_unless_they_are_bare_scalars() {
    let kinds = [
        ("pkl", "bin", Format::Pkl),
        ("preszr", "preszr", Format::Preszr),
        ("preszr/v2.0", "preszr", Format::Preszr),
        ("kpv2", "kpv2", Format::Kpv2),
        ("structom", "bin", Format::Structom),
        ("structom/declared", "bin", Format::Structom),
        ("structom/declared", "stom", Format::StructomText),
    ];
    for (folder, extension, format) in kinds {
        let files = files_in(format!("vectors/{folder}"), extension);
        assert!(files.len() > 5);
        for path in files {
            let name = path.to_str().unwrap().rsplit("vectors").next().unwrap();
            let right = match Format::detect(&std::fs::read(&path).unwrap()) {
                Detection::Certain(found) => found == format,
                Detection::Ambiguous(found) => name.contains("scalar") && found.contains(&format),
                Detection::Likely(found) => {
                    (name.contains("declared") || name.contains("malformed")) && found == format
                }
                _ => false,
            };
            assert!(right, "{name}");
        }
    }
}

#[test]
fn doubt_is_reported() {
    assert_eq!(
        Format::detect(b"7"),
        Detection::Ambiguous(vec![Format::Json, Format::Pkl, Format::Preszr])
    );
    assert_eq!(
        Format::detect(b"\"NaN\""),
        Detection::Ambiguous(vec![Format::Json, Format::Preszr])
    );
    for unknown in [&b""[..], b"\x89PNG\r\n\x1a\n", b"<html>"] {
        assert_eq!(Format::detect(unknown), Detection::Unknown);
    }
}

#[test]
fn json_that_resembles_a_preszr_header_is_json() {
    assert_eq!(Format::detect(br#"[["2", [1]], ["3", [4]]]"#), Detection::Certain(Format::Json));
}

#[test]
fn text_whose_first_byte_counts_up_to_a_stomd_name_is_text() {
    let name = |len: u8| format!("{}.stomd", "a".repeat(usize::from(len) - ".stomd".len()));
    let string = format!("\"{}\"", name(b'"'));
    assert_eq!(Format::detect(string.as_bytes()), Detection::Certain(Format::Json));
    for text in [
        format!("{{schema: '{}'}}", name(b'{' - 9)),
        format!("['{}']", name(b'[' - 1)),
        format!("// {}\n[1]", name(b'/' - 2)),
        format!("\n//{}\n[1]", name(b'\n' - 2)),
    ] {
        assert_eq!(Format::detect(text.as_bytes()), Detection::Certain(Format::StructomText));
    }
    // Declared documents: a type's id and a value follow the name.
    for binary in [format!("\"{}\x01\"", name(b'"')), format!("\r{} A", name(b'\r'))] {
        assert_eq!(Format::detect(binary.as_bytes()), Detection::Likely(Format::Structom));
    }
}

#[test]
fn text_is_recognised_in_any_encoding() {
    for format in [Format::Json, Format::Preszr, Format::StructomText] {
        let text = format!(
            "\u{feff}{}\r\n",
            String::from_utf8(format.to_vec(&json!({"a": "é"})).unwrap()).unwrap()
        );
        let utf16 = utf16(&text, u16::to_be_bytes);
        assert_eq!(
            [Format::detect(text.as_bytes()), Format::detect(&utf16)],
            [Detection::Certain(format), Detection::Certain(format)]
        );
    }
    assert_eq!(Format::detect(b"{\"a\": \"caf\xe9\"}"), Detection::Likely(Format::Json));
    for legacy in [&b"// caf\xe9\n[1] [2]"[..], b"struct S { a: str } S { a: \"caf\xe9\" }"] {
        assert_eq!(Format::detect(legacy), Detection::Likely(Format::StructomText));
    }
    let utf32 = b"\xff\xfe\0\0[\0\0\0]\0\0\0";
    let Detection::Likely(format) = Format::detect(utf32) else { panic!("it is text") };
    assert!(format.from_slice::<u8>(utf32).unwrap_err().to_string().contains("UTF-32"));
}
