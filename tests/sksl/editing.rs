//! Uniforms, renaming, removing and changing the version.

use polywire::sksl::{self, File, Version};

use crate::support::{assert_prints_as, decoded, id_of, parsed, vector};

#[test]
fn uniforms_are_packed_in_order() {
    let file = parsed(
        "uniform half a; const int k = 2; layout(color) uniform half3 b; uniform shader s;
         uniform float3x3 m[k]; uniform int2 n; ~",
    );
    let row = |it: sksl::Uniform| {
        format!("{} {} {} {} {}", it.ty, it.name, it.offset, it.size, it.is_color)
    };
    assert_eq!(
        file.uniforms().unwrap().into_iter().map(row).collect::<Vec<_>>(),
        [
            "half a 0 4 false",
            "half3 b 4 12 true",
            "shader s 16 0 false",
            "float3x3[2] m 16 72 false",
            "int2 n 88 8 false"
        ]
    );
    let error = decoded("interface_block").uniforms().unwrap_err();
    assert_eq!(
        error.to_string(),
        "the layout of uniform `Globals` depends on the GPU at elements[0]"
    );
}

/// Checks that an edit gave the tree, tables included, that parsing `code` gives.
#[track_caller]
fn assert_is(file: &File, code: &str) {
    let entries = |file: &File| {
        let name = |entry: &sksl::TableEntry| {
            let sksl::TableEntry::Owned(position) = *entry else { panic!() };
            match &file.symbols.owned[usize::from(position)] {
                sksl::Symbol::Overloads(set) => Some(format!("{} overloads", set.functions.len())),
                other => file.index().get(other.id()?)?.name().map(str::to_owned),
            }
        };
        file.symbols.entries.iter().map(name).collect::<Vec<_>>()
    };
    file.type_check().unwrap();
    assert_prints_as(file, code);
    assert_eq!(entries(file), entries(&parsed(code)));
}

#[test]
fn a_rename_reaches_every_use_and_the_tables() {
    let overloads = "void f() {} void f(bool b) {} void g(bool2 b) {} ~ f(); f(true);";
    for (code, old, new, expected) in [
        ("int a; int b; ~ a = b;", "a", "z", "int z; int b; ~ z = b;"),
        ("int a; ~ a; int b;", "a", "b", "int b; ~ b; int b;"),
        ("struct A { int n; }; ~ A a[2];", "A", "z", "struct z { int n; }; ~ z a[2];"),
        (overloads, "f", "g", "void g() {} void f(bool b) {} void g(bool2 b) {} ~ g(); f(true);"),
    ] {
        let mut file = parsed(code);
        file.rename(id_of(&file, old, 0), new).unwrap();
        assert_is(&file, expected);
    }
    let mut file = decoded("interface_block");
    file.rename(id_of(&file, "bones", 0), "Arm").unwrap();
    assert!(file.to_source().unwrap().contains("} Arm[2];"));
    file.rename(id_of(&file, "Arm", 0), "bones").unwrap();
    assert_eq!(sksl::to_vec(&file).unwrap(), vector("interface_block"));
}

#[test]
fn a_rename_that_would_capture_is_refused_and_changes_nothing() {
    let original = parsed("int a; int b; void f() {} void g() {} ~ int c; c = a; f();");
    for (old, new, cause) in [
        ("a", "b", "would clash"),
        ("a", "c", "would clash"),
        ("c", "a", "would clash"),
        ("c", "f", "would clash"),
        ("c", "p", "would clash"),
        ("a", "g", "would clash"),
        ("f", "g", "would clash"),
        ("a", "mix", "has a meaning to Skia"),
        ("a", "half4", "is reserved"),
        ("a", "for", "is a keyword"),
        ("a", "x; y", "is not an identifier"),
        ("main", "start", "finds by its name"),
    ] {
        let mut file = original.clone();
        let error = file.rename(id_of(&file, old, 0), new).unwrap_err();
        assert!(error.to_string().contains(cause) && file == original, "{old} to {new}: {error}");
    }
}

#[test]
fn an_unused_symbol_is_removed_with_its_declaration() {
    for (code, name, expected) in [
        ("uniform int a; uniform int b; ~ b;", "a", "uniform int b; ~ b;"),
        ("void f(int n); void f(int n) { n; } int z; ~", "f", "int z; ~"),
        ("void f() {} void f(bool b) {} ~ f(true);", "f", "void f(bool b) {} ~ f(true);"),
        ("struct S { int n; }; int z; ~", "S", "int z; ~"),
        ("int a = 1, b = 2; b;", "a", "int b = 2; b;"),
        ("float a = p.x++;", "a", "p.x++;"),
        ("for (int a = 1;;) {}", "a", "for (;;) {}"),
    ] {
        let mut file = parsed(code);
        file.remove(id_of(&file, name, 0)).unwrap();
        assert_is(&file, expected);
    }
}

#[test]
fn a_symbol_in_use_is_not_removed() {
    let original = parsed("struct S { int n; }; S s[2]; void f() {} ~ int a; a; s; f();");
    for name in ["S", "s", "f", "a", "p"] {
        let mut file = original.clone();
        let error = file.remove(id_of(&file, name, 0)).unwrap_err().to_string();
        assert!(
            error.contains(if name == "p" { "is not a global" } else { "still used" }),
            "{error}"
        );
        assert_eq!(file, original);
    }
}

#[test]
fn a_parsed_effect_goes_to_the_versions_that_can_name_its_kind() {
    let original = parsed("int a, b;");
    for version in
        [Version::V5, Version::V8, Version::V10, Version::V11, Version::V12, Version::V14]
    {
        let mut file = original.clone();
        if file.set_version(version).is_ok() {
            let read = sksl::from_slice(&sksl::to_vec(&file).unwrap()).unwrap();
            assert_prints_as(&read, "int a; int b;");
        }
        let can_name = (Version::V8..=Version::V11).contains(&version);
        assert_eq!(file.version, if can_name { version } else { Version::V11 });
    }
}
