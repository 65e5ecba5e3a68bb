//! `--pattern`, and k's notation.

use std::fs;

use polywire::kpv2::model::Document;

use crate::support::utf16;
use crate::{EXECUTABLE, Run, polywire, run, vector};

pub const NATURALS: &str = "?<{} nil, {<{} _, B 0, B 1>=B car, L cdr} cons>=L";

fn under(pattern: &str, arguments: &str, stdin: impl AsRef<[u8]>) -> Run {
    let mut command = std::process::Command::new(EXECUTABLE);
    command.args(["convert", "--pattern", pattern]).args(arguments.split_whitespace());
    run(&mut command, stdin.as_ref())
}

#[test]
fn notation_is_written_and_read() {
    for name in ["bool_true", "enums", "floats", "five_kinds"] {
        let about = String::from_utf8(vector(&format!("kpv2/{name}.txt"))).unwrap();
        let part = |label| about.lines().find_map(|line| line.strip_prefix(label)).unwrap();
        let package = vector(&format!("kpv2/{name}.kpv2"));
        let value = polywire("convert --to kpv2-text", &package).text();
        assert_eq!(value, format!("{}\n", part("value: ")));
        let pattern = polywire("convert --to kpv2-pattern", &package).text();
        assert_eq!(under(&pattern, "-f kpv2-text -t kpv2", value).bytes(), package, "{name}");
        assert!(
            pattern.parse::<polywire::kpv2::model::Pattern>().unwrap()
                == part("pattern: ").parse().unwrap()
        );
    }
    assert_eq!(polywire("convert -t kpv2-text", r#"{"a": 6}"#).text(), "{{}|_|0|1|1|+ a}\n");
    assert_eq!(polywire("convert -c -f kpv2-text", "{{}|_|0|1|1|+ a}").text(), "{\"a\":6}\n");
    polywire("convert -f kpv2-text", "{\n{} a").fails(1, &["line 2"]);
    polywire("convert -f kpv2-pattern", "?{}").fails(2, &["--pattern"]);
    polywire("convert kpv2/odd/expansion_bomb.kpv2 -t kpv2-text", "")
        .fails(1, &["--max-expansion"]);
}

#[test]
fn a_value_takes_the_form_that_the_pattern_asks_for() {
    let usual = polywire("convert -t kpv2", "[2]").bytes();
    for input in [b"[2]", &usual[..]] {
        let package = under(NATURALS, "-t kpv2", input).bytes();
        assert_eq!(Document::from_slice(&package).unwrap().pattern, NATURALS.parse().unwrap());
        let value = under(NATURALS, "-t kpv2-text", input).text();
        assert_eq!(value, "{{}|_|0|1 car, {}|nil cdr}|cons\n");
    }
    under(NATURALS, "-t kpv2", "[2, -1]").fails(1, &["does not fit", "at [1]"]);
    under(NATURALS, "-t kpv2 --stream", "[2] [-1]").fails(1, &["document 2", "does not fit"]);
}

#[test]
fn a_pattern_is_notation_or_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("naturals.k");
    let name = file.to_str().unwrap();
    let expected = under(NATURALS, "-t kpv2", "[2]").bytes();
    let saved = format!("\u{feff}// a list\r\n{NATURALS}\r\n\r\n");
    for bytes in [utf16(&saved, u16::to_le_bytes), saved.into_bytes()] {
        fs::write(&file, bytes).unwrap();
        assert_eq!(under(name, "-t kpv2", "[2]").bytes(), expected);
    }
    fs::write(&file, "?<\n{} nil").unwrap();
    under(name, "-t kpv2", "[]").fails(1, &["naturals.k: ", "line 2"]);
    under("?<", "-t kpv2", "[]").fails(2, &["--pattern: ", "line 1"]);
    under("{}", "-t kpv2", "[]").fails(1, &["begins with `?`"]);
    under(NATURALS, "-t json", "[]").fails(2, &["--pattern is for writing kpv2"]);
}
