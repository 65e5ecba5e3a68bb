//! Files and small trees that several tests use.

use std::path::Path;

use polywire::sksl::{
    self, Builder, Expression, File, Modifiers, Options, ProgramKind, Statement, Version,
};

#[path = "../support/mod.rs"]
mod shared;
pub use shared::*;

pub const VECTORS: [&str; 5] =
    ["control_flow", "inline_marker", "interface_block", "operators", "structs"];

pub fn read(path: impl AsRef<Path>) -> Vec<u8> {
    test_file(Path::new("..").join(path))
}

pub fn read_text(path: impl AsRef<Path>) -> String {
    String::from_utf8(read(path)).unwrap()
}

pub fn vector(name: &str) -> Vec<u8> {
    read(format!("tests/vectors/sksl/{name}.bin"))
}

pub fn decoded(name: &str) -> File {
    sksl::from_slice(&vector(name)).unwrap()
}

/// Every vector in both of its versions, with its name.
pub fn all_vectors() -> impl Iterator<Item = (String, Vec<u8>)> {
    let names = VECTORS.into_iter().flat_map(|name| [name.to_owned(), format!("v11/{name}")]);
    names.map(|name| (name.clone(), vector(&name)))
}

/// Where the first command of this kind starts.
pub fn offset_of(bytes: &[u8], command: &str) -> usize {
    let outline = sksl::inspect(bytes, &Options::new());
    outline.entries.iter().find(|entry| entry.kind == command).expect(command).offset
}

pub fn plain() -> Modifiers {
    Modifiers::default()
}

pub fn int(value: i64) -> Expression {
    Expression::int("int", value)
}

/// A program of `void main() { body }`, after whatever `body` adds to it.
pub fn main_in(version: Version, body: impl FnOnce(&mut Builder) -> Vec<Statement>) -> File {
    let kind = match version {
        Version::V8 | Version::V11 => ProgramKind::Fragment,
        _ => ProgramKind::Other(0),
    };
    let mut program = Builder::with_version(version, kind);
    let body = body(&mut program);
    let main = program.function(plain(), "void", "main", &[]);
    program.define(main, body);
    program.finish()
}

pub fn main_of(body: impl IntoIterator<Item = Statement>) -> File {
    main_in(Version::V8, |_| body.into_iter().collect())
}

/// Source without its layout: tokens with one space between them.
pub fn tokens(source: &str) -> String {
    let mut spaced = String::new();
    for character in source.chars() {
        if "(){}[],;".contains(character) {
            spaced.extend([' ', character, ' ']);
        } else {
            spaced.push(character);
        }
    }
    spaced.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Checks that the tree in `bytes` comes back from serde_json and from each format that is built.
pub fn assert_survives_serde(name: &str, bytes: &[u8]) {
    let file = sksl::from_slice(bytes).unwrap();
    macro_rules! through {
        ($($format:ident)::+) => {
            let label = concat!($(stringify!($format), " "),+);
            let stored = $($format)::+::to_vec(&file).expect(label);
            let restored: File = $($format)::+::from_slice(&stored).expect(label);
            assert!(restored == file, "{label}changed the tree of {name}");
            assert!(sksl::to_vec(&restored).unwrap() == bytes, "{label}changed the bytes of {name}");
        };
    }
    through!(serde_json);
    #[cfg(feature = "pkl")]
    through!(polywire::pkl);
    #[cfg(feature = "preszr")]
    through!(polywire::preszr);
    #[cfg(feature = "kpv2")]
    through!(polywire::kpv2);
    #[cfg(feature = "structom")]
    through!(polywire::structom);
    #[cfg(feature = "structom")]
    through!(polywire::structom::text);
}

/// A shader from `top-level code ~ the start of main`, or from the latter alone.
pub fn effect(code: &str) -> String {
    let (top, body) = code.split_once(" ~").unwrap_or(("", code));
    format!("{top}\nhalf4 main(float2 p) {{\n{body}\nreturn half4(1);\n}}\n")
}

pub fn parsed(code: &str) -> File {
    sksl::from_source(effect(code)).unwrap()
}

/// Checks that `file` prints as [`effect`] of `code` does, whatever the layout.
#[track_caller]
pub fn assert_prints_as(file: &File, code: &str) {
    let expected = effect(code).replace("return half4(1);", "return half4(1.0);");
    assert_eq!(tokens(&file.to_source().unwrap()), tokens(&expected));
}

/// The id of the `nth` symbol with this name.
pub fn id_of(file: &File, name: &str, nth: usize) -> sksl::SymbolId {
    file.index().named(name)[nth].id()
}

/// The programs that three releases of Skia wrote.
pub fn skia_binaries() -> Vec<std::path::PathBuf> {
    let folders =
        ["m102", "m103", "m104"].map(|it| [it.into(), format!("{it}-without-builtin-variables")]);
    let files = |folder| files_in(corpus().join("sksl-programs").join(folder), "bin");
    folders.into_iter().flatten().flat_map(files).collect()
}
