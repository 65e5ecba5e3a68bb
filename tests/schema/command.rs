//! `polywire generate`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::folder;

/// The exit status, and all that was printed.
fn generate(folder: &Path, arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polywire"));
    let run =
        command.current_dir(folder).arg("generate").args(arguments.split(' ')).output().unwrap();
    (run.status.code().unwrap(), String::from_utf8([run.stdout, run.stderr].concat()).unwrap())
}

#[track_caller]
fn assert_says((status, said): (i32, String), expected: i32, part: &str) {
    assert!(status == expected && said.contains(part), "{status}: {said}");
}

#[test]
fn check_tells_whether_the_output_is_up_to_date() {
    let folder = folder(&[("a.stomd", "struct A { x: u8 }")]);
    let (run, out) = (|arguments| generate(folder.path(), arguments), folder.path().join("a.rs"));
    assert_says(run("a.stomd -o a.rs --check"), 1, "a.rs: missing");
    assert_eq!(run("a.stomd -o a.rs"), (0, String::new()));
    let written = fs::read_to_string(&out).unwrap();
    assert_eq!(run("a.stomd --to rust"), (0, written.clone()));
    fs::write(&out, written.replace('\n', "\r\n")).unwrap();
    assert_eq!(run("a.stomd --to rust -o a.rs --check"), (0, String::new()));

    fs::write(folder.path().join("a.stomd"), "struct A { x: u16 }").unwrap();
    assert_says(run("a.stomd -o a.rs --check"), 1, "a.rs: out of date");
    assert!(fs::read_to_string(out).unwrap().contains("x: u8"));
}

#[test]
fn declarations_follow_those_in_the_output_and_a_refusal_keeps_them() {
    let schema = r#"{ "type": "object", "properties": { "a": { "type": "string" } } }"#;
    let (kept, broken) = ("struct Job [5] { [3] a?: str }", "struct Job { a?: u8 }");
    let folder = folder(&[("job.json", schema), ("kept.stomd", kept), ("broken.stomd", broken)]);
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(generate(folder.path(), "job.json --root Job -o kept.stomd").0, 0);
    assert!(read("kept.stomd").contains("struct Job [5] {\n    [3] a?: str,\n}"));
    assert_says(generate(folder.path(), "job.json --root Job -o broken.stomd"), 1, "`Job.a`");
    assert_eq!(read("broken.stomd"), broken);
}

#[test]
fn bad_usage_exits_with_2() {
    let folder = folder(&[("a.stomd", "struct A { x: u8 }")]);
    for (arguments, part) in [
        ("a.stomd", "--to"),
        ("a.stomd --to rust --check", "--output"),
        ("a.stomd --to rust -o ./a.stomd", "part of the schema"),
        ("a.stomd --to pkl --root B", "no type is declared as \"B\""),
    ] {
        assert_says(generate(folder.path(), arguments), 2, part);
    }
    assert_says(generate(folder.path(), "a.stomd --to pkl --root A"), 0, "module A\n\nx: UInt8\n");
}
