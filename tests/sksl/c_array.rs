//! The C-array text, and telling SkSL from other content.

use polywire::sksl::{self, File, Version};

use crate::support::{all_vectors, decoded, read};

const EMPTY: &str = "8,0,0,0,52,0,0,0,0,0,20,21";

#[test]
fn text_is_read_as_people_save_it() {
    for name in ["structs", "v11/structs"] {
        let file = decoded(name);
        let text = sksl::to_c_array(&file, "structs").unwrap();
        let utf16 =
            |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        let marked = format!("\u{feff}{text}");
        let forms: [Vec<u8>; _] = [
            text.clone().into(),
            marked.clone().into(),
            (text.replace('\n', "\r\n") + "\r\n\r\n").into(),
            format!("// © {{1}}\n/* {{2}} */\n#include <stdint.h>\n{text}").into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_be_bytes),
            // Its first two bytes are those of version 10.
            utf16(&format!("\n{text}"), u16::to_le_bytes),
        ];
        for (position, form) in forms.iter().enumerate() {
            assert!(sksl::looks_like(form), "form {position}");
            assert_eq!(sksl::from_slice(form).unwrap(), file, "form {position}");
        }
    }
}

#[test]
fn numbers_are_read_as_c_reads_them() {
    let text = "uint8_t a[] = { 0x08, 0, 0, 0, /* table */ 064,0,0,0,0,0, // elements\n 20, 21 };";
    assert_eq!(sksl::from_slice(text.as_bytes()).unwrap(), File::default());
}

#[test]
fn faults_in_the_text_have_a_line_and_column() {
    for (text, message) in [
        (
            "a[] = {8,\n256}".into(),
            r#"expected a number from 0 to 255, found "256" at line 2 column 1"#,
        ),
        (
            "a[] = {8,-1}".into(),
            r#"expected a number from 0 to 255, found "-" at line 1 column 10"#,
        ),
        (
            "a[] = {8,,0}".into(),
            r#"expected a number from 0 to 255, found "," at line 1 column 10"#,
        ),
        ("a[] = {8 0}".into(), r#"expected `,` or `}`, found "0" at line 1 column 10"#),
        (
            "a[] = {8,0".into(),
            "unexpected end of input while reading a C array at line 1 column 11",
        ),
        (
            "a[] = {8,/*".into(),
            "unexpected end of input while reading a comment at line 1 column 12",
        ),
        ("uniform half4 tint;".into(), "expected an SkSL binary or a C array of its bytes"),
        (format!("a[] = {{{EMPTY}}};\nb[] = {{1}};"), "found a second at line 2 column 7"),
        (
            format!("a[] = {{{EMPTY},0}};"),
            "at offset 12\nthe offset counts the numbers in the C array",
        ),
    ] {
        let error = sksl::from_slice(String::as_bytes(&text)).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
    let legacy = sksl::from_slice(b"// \xa9 2022\na[] = {8};").unwrap_err();
    assert!(legacy.to_string().contains("legacy encoding") && legacy.line() == 1, "{legacy}");
}

#[test]
fn version_14_is_declared_constexpr() {
    let text = sksl::to_c_array(&File { version: Version::V14, ..File::default() }, "m").unwrap();
    assert_eq!(
        text,
        "static constexpr uint8_t SKSL_INCLUDE_m[] = {14,0,0,0,\n52,0,0,0,0,0,\n20,\n21,};\n\
         static constexpr size_t SKSL_INCLUDE_m_LENGTH = sizeof(SKSL_INCLUDE_m);\n"
    );
}

#[test]
fn the_array_name_cannot_become_code() {
    for name in ["", "a[] = {}; int b", "a\n", "é"] {
        assert!(sksl::to_c_array(&File::default(), name).unwrap_err().is_data(), "{name:?}");
    }
}

#[test]
fn detection_takes_binaries_even_when_cut_and_nothing_else() {
    for (name, bytes) in all_vectors() {
        assert!(sksl::looks_like(&bytes) && sksl::looks_like(&bytes[..20]), "{name}");
    }
    let others: [&[u8]; _] = [
        b"",
        b"\x08",
        b"\x08\0\0\0\x01",
        b"\x09\0\0\0\x34",
        b"\x08\0\x02\0\x05a\x34",
        b"{8,0}",
        b"[{8,0}]",
        b"a[] = {9,0}",
        b"\n\0{\0}\0\n\0",
        &read("tests/vectors/sksl/structs.sksl"),
    ];
    for bytes in others {
        assert!(!sksl::looks_like(bytes), "{bytes:?}");
    }
}
