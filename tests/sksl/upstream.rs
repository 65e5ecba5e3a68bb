//! Skia's own modules, programs that it wrote, and the vectors that hold a function of Skia's.

use polywire::sksl::{self, Element, File, Options};

use crate::support::{
    assert_survives_serde, corpus, files_in, read, read_text, skia_binaries, tokens,
};

/// Each module's path, its bytes and the numbers that are known about it.
fn modules() -> Vec<(String, Vec<u8>, Vec<usize>)> {
    let facts = read_text(corpus().join("sksl/FACTS.tsv"));
    let rows = facts.lines().skip(1).map(|row| {
        let (name, numbers) = row.split_once('\t').unwrap();
        let numbers = numbers.split('\t').map(|number| number.parse().unwrap()).collect();
        (name.to_owned(), read(corpus().join("sksl").join(name)), numbers)
    });
    let modules: Vec<_> = rows.collect();
    assert_eq!(modules.len(), 39);
    modules
}

fn outside_vector(name: &str) -> Vec<u8> {
    read(corpus().join("../vectors/sksl").join(name))
}

fn count_strings(bytes: &[u8]) -> usize {
    let outline = sksl::inspect(bytes, &Options::new());
    outline.entries[1].detail.strip_prefix("count ").unwrap().parse().unwrap()
}

#[test]
#[ignore = "needs POLYWIRE_CORPUS"]
fn modules_match_their_facts_and_encode_exactly() {
    for (name, bytes, facts) in modules() {
        assert!(sksl::looks_like(&bytes), "{name}");
        let file = sksl::from_slice(&bytes).expect(&name);
        let bodies = file.elements.iter().filter(|item| matches!(item, Element::Function(_)));
        let found = [
            u16::from(file.version).into(),
            bytes.len(),
            count_strings(&bytes),
            file.symbols.owned.len(),
            file.elements.len(),
            bodies.count(),
        ];
        assert_eq!(found[..], facts, "{name}");
        assert_eq!(file.program, None);
        file.validate().expect(&name);
        assert!(sksl::to_vec(&file).unwrap() == bytes, "{name}");
    }
}

#[test]
#[ignore = "needs POLYWIRE_CORPUS"]
fn modules_survive_other_formats() {
    modules().iter().for_each(|(name, bytes, _)| assert_survives_serde(name, bytes));
}

#[test]
#[ignore = "needs POLYWIRE_CORPUS"]
fn modules_print_every_function_once_and_without_placeholders() {
    for (name, bytes, _) in modules() {
        let file = sksl::from_slice(&bytes).unwrap();
        let source = file.to_source().expect(&name);
        for placeholder in ["_esc_", "$field", "/*"] {
            assert!(!source.contains(placeholder), "{name} has {placeholder}");
        }
        let index = file.index();
        let functions = index.iter().filter(|symbol| index.function(symbol.id()).is_some());
        let signatures = source.lines().filter(|line| {
            !line.starts_with(' ')
                && !line.contains(" = ")
                && [");", ") {", ") {}"].iter().any(|end| line.ends_with(end))
        });
        assert_eq!(signatures.count(), functions.count(), "{name}");
    }
}

#[test]
#[ignore = "needs POLYWIRE_CORPUS"]
fn c_arrays_read_as_their_binaries_and_are_written_exactly() {
    let mut compared = 0;
    for (name, bytes, _) in modules() {
        let path = corpus().join("sksl").join(name.replace(".bin", ".dehydrated.sksl"));
        if path.exists() {
            let text = read_text(path);
            assert!(sksl::looks_like(text.as_bytes()), "{name}");
            let file: File = sksl::from_slice(text.as_bytes()).unwrap();
            assert!(sksl::to_vec(&file).unwrap() == bytes, "{name}");
            let module = name.split(['/', '.']).nth(1).unwrap();
            assert!(sksl::to_c_array(&file, module).unwrap() == text, "{name}");
            compared += 1;
        }
    }
    assert_eq!(compared, 7);
}

#[test]
#[ignore = "needs POLYWIRE_CORPUS"]
fn the_shared_function_vector_encodes_exactly_and_prints() {
    let source = String::from_utf8(outside_vector("shared_function.sksl")).unwrap();
    for name in ["shared_function.bin", "v11/shared_function.bin"] {
        let bytes = outside_vector(name);
        assert_survives_serde(name, &bytes);
        let file = sksl::from_slice(&bytes).unwrap();
        assert_eq!(tokens(&file.to_source().unwrap()), tokens(&source));
        let whole = Options::new().print_shared_functions(true).to_source(&file).unwrap();
        assert!(whole.starts_with("half4 unpremul(half4 color) {\n"), "{whole}");
    }
}

#[test]
#[ignore = "needs POLYWIRE_CORPUS"]
fn invalid_vectors_are_refused_for_their_reasons() {
    for (name, reason, offset) in [
        ("bad_operator", "invalid operator 83 in Binary", 203),
        ("bad_version", "unknown SkSL binary version 200", 0),
        ("entry_index_out_of_range", "entry 4 is out of range for 4 owned symbols", 143),
        ("string_offset_out_of_range", "string offset 64 is not the start of a string", 78),
        ("string_table_overrun", "while reading 60000 bytes of string data", 312),
        ("trailing_bytes", "trailing bytes", 312),
        ("truncated", "unexpected end of input while reading FloatLiteral", 230),
        ("undefined_symbol_id", "symbol id 999 is not defined in VariableReference", 196),
        ("unknown_opcode", "unknown opcode 59", 185),
        ("wrong_category", "expected a statement, found BoolLiteral in Block", 185),
    ] {
        let error = sksl::from_slice(&outside_vector(&format!("invalid/{name}.bin"))).unwrap_err();
        assert!(error.to_string().contains(reason), "{name}: {error}");
        assert_eq!(error.offset(), Some(offset), "{name}");
    }
}

#[test]
#[ignore = "needs POLYWIRE_CORPUS"]
fn programs_that_skia_wrote_are_well_typed_and_encode_exactly() {
    let paths = skia_binaries();
    assert_eq!(paths.len(), 266);
    for path in paths {
        let (name, bytes) = (path.display().to_string(), read(&path));
        let file = sksl::from_slice(&bytes).expect(&name);
        file.type_check().expect(&name);
        assert!(sksl::to_vec(&file).unwrap() == bytes, "{name}");
        let source = file.to_source().expect(&name);
        assert!(!source.contains("$field") && !source.contains("_esc_"), "{name}: {source}");
        if name.contains(".shader.") || name.contains(".filter.") {
            sksl::from_source(&source).expect(&name);
        }
    }
    for path in files_in(corpus().join("sksl-programs/builder"), "bin") {
        sksl::from_slice(&read(&path)).unwrap().type_check().unwrap();
    }
}

#[test]
#[ignore = "needs POLYWIRE_CORPUS"]
fn every_symbol_of_those_programs_is_renamed_and_removed_or_kept_for_a_reason() {
    let (mut renamed, mut removed) = (0, 0);
    for path in skia_binaries().iter().filter(|path| path.to_str().unwrap().contains("m104/")) {
        let original = sksl::from_slice(&read(path)).unwrap();
        for symbol in original.index().iter().filter(|symbol| symbol.name().is_some()) {
            let name = format!("{} of {}", symbol.name().unwrap(), path.display());
            let (mut first, mut second) = (original.clone(), original.clone());
            match first.rename(symbol.id(), "fresh") {
                Ok(()) => renamed += first.type_check().map(|()| 1).expect(&name),
                Err(error) => assert!(error.to_string().contains("by its name"), "{name}: {error}"),
            }
            match second.remove(symbol.id()).map_err(|error| error.to_string()) {
                Ok(()) if symbol.name() == Some("main") => {}
                Ok(()) => removed += second.type_check().map(|()| 1).expect(&name),
                Err(error) => assert!(
                    error.contains("still used") || error.contains("not a global"),
                    "{name}: {error}"
                ),
            }
        }
    }
    assert!(renamed > 0 && removed > 0);
}
