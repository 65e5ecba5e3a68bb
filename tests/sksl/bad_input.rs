//! Damaged files, and readers and writers that fail.

use std::io::{self, ErrorKind, Read};

use polywire::sksl::{self, File, Options};

use crate::support::{all_vectors, decoded, offset_of, vector};

#[test]
fn each_fault_is_named_with_its_command_and_offset() {
    // The command to damage, how far into it, the new bytes, and the message.
    let faults: &[(&str, usize, &[u8], &str)] = &[
        (
            "version",
            0,
            &[200],
            "unknown SkSL binary version 200, expected one of 5, 8, 10, 11, 12, 14",
        ),
        ("strings", 2, &[255], "a string overruns the string data"),
        ("Program", 0, &[20], "expected Program or SymbolTable, found Elements"),
        ("SymbolTable", 1, &[2], "invalid bool 2 in SymbolTable"),
        ("Variable", 0, &[40], "expected a symbol, found Nop in SymbolTable"),
        ("Variable", 1, &[0, 0], "symbol id 0 is outside 1 to 65534 in Variable"),
        ("Variable", 1, &[255, 255], "symbol id 65535 is outside 1 to 65534 in Variable"),
        ("Variable", 4, &[3, 0], "string offset 3 is not the start of a string in Variable"),
        ("Variable", 4, &[39, 0], "string offset 39 is not the start of a string in Variable"),
        ("Variable", 4, &[0, 0], "string offset 0 is not the start of a string in Variable"),
        ("Variable", 11, &[4], "invalid storage 4 in Variable"),
        ("DefaultModifiers", 0, &[16], "expected modifiers, found DefaultLayout in Variable"),
        ("DefaultLayout", 0, &[58], "expected a layout, found Void in Modifiers"),
        ("SymbolRef", 0, &[55], "expected a type, found Variable in Variable"),
        ("FunctionDeclaration", 1, &[1, 0], "symbol id 1 is defined twice in FunctionDeclaration"),
        ("FunctionDefinition", 0, &[44], "expected an element, found Return in Elements"),
        ("FunctionDefinition", 1, &[5, 0], "symbol id 5 is not defined in FunctionDefinition"),
        ("Block", 0, &[40], "expected Block, found Nop in FunctionDefinition"),
        ("Return", 0, &[59], "unknown opcode 59 for version 8 in Block"),
        ("Return", 0, &[3], "expected a statement, found BoolLiteral in Block"),
        ("Swizzle", 0, &[58], "expected an expression, found Void in Binary"),
        ("Swizzle", 5, &[0], "invalid component count 0 in Swizzle"),
        ("Swizzle", 5, &[5], "invalid component count 5 in Swizzle"),
        ("Swizzle", 6, &[4], "invalid swizzle component 4 in Swizzle"),
        ("Binary", 8, &[83], "invalid operator 83 in Binary"),
        ("Binary", 8, &[63], "invalid operator 63 in Binary"),
        ("VariableReference", 1, &[231, 3], "symbol id 999 is not defined in VariableReference"),
        ("VariableReference", 3, &[4], "invalid reference kind 4 in VariableReference"),
    ];
    for &(command, within, patch, message) in faults {
        let mut bytes = vector("inline_marker");
        let offset = offset_of(&bytes, command) + within;
        bytes[offset..][..patch.len()].copy_from_slice(patch);
        let error = sksl::from_slice(&bytes).unwrap_err();
        assert_eq!(error.to_string(), format!("{message} at offset {offset}"));
        assert!(error.is_syntax());
    }
}

#[test]
fn faults_in_small_files() {
    let cases: &[(&[u8], &str)] = &[
        (&[], "unexpected end of input while reading the header at offset 0"),
        (
            &[8, 0, 96, 234, 0],
            "unexpected end of input while reading 60000 bytes of string data at offset 5",
        ),
        (&[8, 0, 2, 0, 1, 255], "a string is not valid UTF-8 at offset 4"),
        (
            &[8, 0, 0, 0, 52, 0, 0, 0, 1, 0, 0, 0, 20, 21],
            "entry 0 is out of range for 0 owned symbols in SymbolTable at offset 10",
        ),
        (
            &[8, 0, 0, 0, 52, 0, 0, 0, 0, 0, 20, 21, 0],
            "trailing bytes after the last command at offset 12",
        ),
        // An array of itself.
        (
            &[8, 0, 0, 0, 52, 0, 1, 0, 0, 1, 0, 51, 1, 0, 2],
            "symbol id 1 is not defined in SymbolRef at offset 12",
        ),
        // Version 5 has no escape for names.
        (
            &[5, 0, 1, 0, 0, 49, 0, 1, 0, 48, 255, 255, 2, 0],
            "symbol id 65535 is not defined in SymbolRef at offset 10",
        ),
        (&[11, 0, 0, 0, 34], "unknown opcode 34 for version 11 at offset 4"),
        (&[11, 0, 0, 0, 43, 0, 2], "invalid language version 2 in Program at offset 6"),
    ];
    for (bytes, message) in cases {
        assert_eq!(sksl::from_slice(bytes).unwrap_err().to_string(), *message);
    }
}

#[test]
fn a_file_cut_anywhere_is_an_early_end() {
    for (name, bytes) in all_vectors() {
        for len in 0..bytes.len() {
            let error = sksl::from_slice(&bytes[..len]).unwrap_err();
            assert!(error.is_eof() && error.offset() == Some(len), "{name} at {len}: {error}");
        }
    }
}

#[test]
fn any_changed_byte_is_refused_or_gives_a_tree_that_is_safe_to_use() {
    let (mut refused, mut written) = (0, 0);
    for (_, original) in all_vectors().step_by(2) {
        for (offset, change) in (0..original.len()).flat_map(|at| [(at, 1), (at, 255)]) {
            let mut bytes = original.clone();
            bytes[offset] = bytes[offset].wrapping_add(change);
            let Ok(file) = sksl::from_slice(&bytes) else {
                refused += 1;
                continue;
            };
            let source = file.to_source();
            if let Ok(rewritten) = sksl::to_vec(&file) {
                assert_eq!(sksl::from_slice(&rewritten).unwrap(), file);
                source.expect("a valid tree prints");
                written += 1;
            }
        }
    }
    assert!(refused > 1000 && written > 1000, "{refused} refused, {written} written");
}

#[test]
fn long_forms_and_spare_strings_are_read_and_not_written() {
    let file = |strings: &[u8], modifiers: &[u8], name: u8| {
        let header = [8, 0, strings.len() as u8, 0];
        let variable = [&[55, 1, 0], modifiers, &[name, 0, 51, 255, 255, 2, 0, 0]].concat();
        [&header, strings, &[52, 0, 1, 0], &variable, &[0, 0, 20, 21]].concat()
    };
    let long = file(b"\x01a\x03odd\x01a", &[39, 5, 255, 255, 0, 0, 0, 0], 8);
    assert_eq!(sksl::to_vec(&sksl::from_slice(&long).unwrap()).unwrap(), file(b"\x01a", &[17], 2));
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(ErrorKind::ConnectionReset.into())
    }
}

#[test]
fn a_reader_or_writer_that_fails_at_any_byte_is_an_io_error() {
    let (bytes, file) = (vector("inline_marker"), decoded("inline_marker"));
    for len in 0..=bytes.len() {
        let error = sksl::from_reader(bytes[..len].chain(Broken)).unwrap_err();
        assert_eq!(error.io_error_kind(), Some(ErrorKind::ConnectionReset));
    }
    for len in 0..bytes.len() {
        let error = sksl::to_writer(&mut vec![0; len][..], &file).unwrap_err();
        assert_eq!(error.io_error_kind(), Some(ErrorKind::WriteZero));
    }
}

#[test]
fn a_refused_tree_writes_nothing() {
    let file = File { version: sksl::Version::V11, ..decoded("inline_marker") };
    let mut output = Vec::new();
    assert!(Options::new().to_writer(&mut output, &file).unwrap_err().is_data());
    assert_eq!(output, b"");
}
