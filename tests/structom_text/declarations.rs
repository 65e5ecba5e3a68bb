//! Declaration files, their imports, and the directory resolver.

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

use polywire::structom::{Declarations, Directory, Resolver};

use crate::support::{files, on_small_stack, options, utf16, vectors};

#[test]
fn a_file_lists_its_own_types() {
    let directory = Directory::new(vectors().join("declared/decls"));
    let order = Declarations::load("./shop//order.stomd", &directory).unwrap();
    assert_eq!(order.file_name(), "shop/order.stomd");
    assert!(order.type_names().eq(["Line", "Order"]));
    let signals = Declarations::load("signals.stomd", &directory).unwrap();
    assert!(signals.type_names().eq(["Light", "Command", "Robot", "Fleet"]));
}

#[test]
fn a_fault_names_the_file_the_position_and_the_cause() {
    let cases = [
        ("// nothing", "1:11: the file declares no struct or enum"),
        ("struct A {}", "1:11: expected at least one field"),
        ("struct A { a: u8 } 1", "1:20: expected `import`, `struct` or `enum`, found `1`"),
        ("struct A { a: u8 b: u8 }", "1:18: expected `,` or `}`"),
        ("struct A { a: u8, \"a\": u8 }", "1:19: the field `a` is declared twice"),
        ("enum A { B, B }", "1:13: the variant `B` is declared twice"),
        ("enum A { B }\r\nenum A { B }", "2:6: the type `A` is declared twice"),
        ("struct A { [3] a: u8, [3] b: u8 }", "1:23: tag 3 goes back"),
        ("enum A { [4294967295] B, C }", "1:26: tag 4294967296 is past the last"),
        ("struct A [65535] { a: enum { B } }", "1:23: type id 65536 is past the last"),
        ("struct A { a: enum { B } } enum C [1] { D }", "1:35: type id 1 goes back"),
        ("struct A { a: struct [5] { b: u8 } }", "1:22: expected `{`"),
        ("struct A { a: String }", "1:15: unknown type `String` (did you mean `str`?)"),
        ("struct A { a: Option<u8> }", "1:15: `Option` takes no type arguments"),
        ("struct A { a: x.B }", "1:15: unknown namespace `x`"),
        ("struct A { a: map<A, u8> }", "1:19: a map's keys cannot be"),
        (
            "import \"b\" enum A { B }",
            "1:8: cannot import `b`: `Declarations::parse` reads no files",
        ),
    ];
    for (text, expected) in cases {
        let message = Declarations::parse("a.stomd", text).unwrap_err().to_string();
        assert!(message.starts_with(&format!("a.stomd:{expected}")), "{message}");
    }
}

#[test]
fn a_bad_import_is_blamed_where_it_stands() {
    let resolver = files(&[
        ("ok", "enum Ok { A }"),
        ("cycle", "import \"d/back\" enum A { B }"),
        ("d/back", "\nimport \"../cycle\" enum A { B }"),
        ("missing", "import \"gone\" enum A { B }"),
        ("twice", "import \"ok\" import \"./ok\" as ok enum A { B }"),
        ("spaces", "import \"ok\" as x import \"d/fine\" as x enum A { B }"),
        ("d/fine", "import \"ok\" as o struct A { a: o.Ok }"),
        ("hidden", "import \"ok\" as o struct A { a: Ok }"),
        ("d/escape", "import \"../../ok\" enum A { B }"),
    ]);
    let cases = [
        (
            "cycle",
            "d/back:2:8: cannot import `cycle`: the imports form a cycle, cycle -> d/back -> cycle",
        ),
        ("missing", "missing:1:8: cannot import `gone`: no such file"),
        ("twice", "twice:1:20: `ok` is imported twice"),
        ("spaces", "spaces:1:25: the namespace `x` is used twice"),
        ("hidden", "hidden:1:32: unknown type `Ok` (did you mean `o.Ok`?)"),
        (
            "d/escape",
            "d/escape:1:8: the file name \"../../ok\" leads out of the declarations directory",
        ),
        ("gone", "gone: no such file"),
    ];
    for (name, expected) in cases {
        assert_eq!(Declarations::load(name, &resolver).unwrap_err().to_string(), expected);
    }
}

#[test]
fn a_resolver_never_sees_a_name_outside_its_directory() {
    let never = |name: &str| panic!("asked for {name:?}");
    for name in ["../a", "a/../../b", "/a", "C:/a", "a\\b", "scheme://a", "a\0", "", "."] {
        assert!(Declarations::load(name, &never).is_err());
        let document = format!("import '{name}' 1");
        assert!(options().resolver(never).from_str::<u8>(&document).unwrap_err().is_syntax());
    }
}

#[test]
fn a_directory_keeps_to_itself() {
    let parent = tempfile::tempdir().unwrap();
    let (root, outside) = (parent.path().join("root"), parent.path().join("root.stomd"));
    fs::create_dir_all(root.join("sub")).unwrap();
    fs::write(&outside, "outside").unwrap();
    fs::write(root.join("inside"), "inside").unwrap();
    let directory = Directory::new(&root);

    assert_eq!(directory.read("sub/../inside").unwrap(), b"inside");
    for name in ["../root.stomd", outside.to_str().unwrap(), "sub"] {
        assert!(directory.read(name).is_err(), "{name}");
    }
    #[cfg(unix)]
    {
        use std::os::unix::fs::symlink;
        symlink("../inside", root.join("sub/alias")).unwrap();
        symlink(&outside, root.join("file")).unwrap();
        symlink("..", root.join("up")).unwrap();
        assert_eq!(directory.read("sub/alias").unwrap(), b"inside");
        for name in ["file", "up/root.stomd"] {
            assert!(directory.read(name).unwrap_err().to_string().contains("symbolic link"));
        }
    }
}

#[test]
fn a_huge_file_or_name_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    fs::File::create(folder.path().join("huge")).unwrap().set_len((16 << 20) + 1).unwrap();
    let error = Declarations::load("huge", &Directory::new(folder.path())).unwrap_err();
    assert_eq!(error.to_string(), "huge: it is larger than the limit of 16777216 bytes");

    let error = Declarations::parse("a", &format!("enum {} {{ B }}", "A".repeat(256))).unwrap_err();
    assert_eq!(error.to_string(), "a:1:6: the name is longer than the limit of 255 bytes");
    for source in ["struct A { _0: u8, NAME?: u8 }", "enum A { NAME }"] {
        let parse = |len| Declarations::parse("a", &source.replace("NAME", &"n".repeat(len)));
        assert!(parse(255).is_ok() && parse(256).unwrap_err().to_string().contains("255 bytes"));
    }
}

#[test]
fn a_file_may_be_utf16() {
    let utf16 = |_: &str| Ok(utf16("\u{feff}enum A { B }\r\n", u16::to_be_bytes));
    assert!(Declarations::load("a", &utf16).unwrap().type_names().eq(["A"]));
}

#[test]
fn diamonds_read_each_file_once() {
    let reads = AtomicUsize::new(0);
    let ladder = |name: &str| {
        reads.fetch_add(1, Ordering::Relaxed);
        let next = name[1..].parse::<u32>().unwrap() + 1;
        let imports =
            if next < 50 { format!("import 'l{next}' import 'r{next}'") } else { String::new() };
        Ok(format!("{imports} enum A {{ B }}").into_bytes())
    };
    Declarations::load("l0", &ladder).unwrap();
    assert_eq!(reads.into_inner(), 99);
}

#[test]
fn endless_imports_and_deep_types_hit_a_limit() {
    on_small_stack(|| {
        let chain = |name: &str| Ok(format!("import '{name}x' enum A {{ B }}").into_bytes());
        let error = Declarations::load("x", &chain).unwrap_err();
        assert!(error.to_string().contains("limit of 64 files"), "{error}");

        let tree = |name: &str| {
            let imports = format!("import '{name}l' import '{name}r'");
            Ok(format!("{} enum A {{ B }}", if name.len() < 40 { &imports } else { "" })
                .into_bytes())
        };
        let error = Declarations::load("x", &tree).unwrap_err();
        assert!(error.to_string().contains("limit of 4096 files"), "{error}");

        for (opening, closing) in [("arr<", ">"), ("map<str,", ">"), ("enum { V { a: ", "}}")] {
            let nest = |levels| {
                format!("struct A {{ a: {}u8{} }}", opening.repeat(levels), closing.repeat(levels))
            };
            Declarations::parse("a", &nest(128)).unwrap();
            let error = Declarations::parse("a", &nest(100_000)).unwrap_err();
            assert!(error.to_string().contains("limit of 128 levels"), "{error}");
        }
    });
}
