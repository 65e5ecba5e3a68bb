//! Outlines.

use polywire::inspect::Outline;
use polywire::sksl::{self, Options};

use crate::support::{decoded, offset_of, vector};

fn outline(input: &[u8]) -> Outline {
    sksl::inspect(input, &Options::new())
}

#[test]
fn each_command_has_its_place_and_values() {
    let Outline { entries, error, .. } = outline(&vector("inline_marker"));
    assert!(error.is_none());
    let rows =
        entries.iter().map(|it| (it.offset, it.size.unwrap(), it.depth, &*it.kind, &*it.detail));
    assert_eq!(
        rows.take(10).collect::<Vec<_>>(),
        [
            (0, 2, 0, "version", "8"),
            (2, 39, 0, "strings", "count 8"),
            (41, 186, 0, "Program", "RuntimeColorFilter"),
            (43, 76, 1, "SymbolTable", "owned 4 entries 2"),
            (47, 12, 2, "Variable", "#1 \"v\" Parameter"),
            (50, 1, 3, "DefaultModifiers", ""),
            (53, 5, 3, "SymbolRef", "\"half\""),
            (59, 19, 2, "FunctionDeclaration", "#2 \"twice\" #1"),
            (62, 6, 3, "Modifiers", "HAS_SIDE_EFFECTS"),
            (63, 1, 4, "DefaultLayout", ""),
        ]
    );
}

#[test]
fn a_damaged_file_shows_all_that_came_before_the_fault() {
    let mut bytes = vector("inline_marker");
    let whole = outline(&bytes).entries;
    let fault = offset_of(&bytes, "Return");
    bytes[fault] = 200;
    let Outline { entries, error, .. } = outline(&bytes);
    assert_eq!(error.unwrap().offset(), Some(fault));
    assert_eq!(entries.len(), whole.iter().filter(|entry| entry.offset < fault).count());
    let open = entries.iter().filter(|entry| entry.size.is_none()).map(|entry| &entry.kind);
    assert_eq!(open.collect::<Vec<_>>(), ["Program", "Elements", "FunctionDefinition", "Block"]);
}

#[test]
fn a_c_array_shows_its_bytes_as_far_as_the_text_is_whole() {
    let text = sksl::to_c_array(&decoded("structs"), "m").unwrap();
    assert_eq!(outline(text.as_bytes()).entries, outline(&vector("structs")).entries);

    let cut = outline(&text.as_bytes()[..text.len() / 2]);
    assert!(cut.entries.len() > 50 && cut.error.unwrap().to_string().contains("a C array"));
}
