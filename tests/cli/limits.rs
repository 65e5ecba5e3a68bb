//! Bombs, great depth and honest repetition, under every command.

use polywire::Format;
use polywire::sksl::{self, Builder, Expression, Modifiers, ProgramKind, Statement};

use crate::polywire;

const DEPTH: usize = 100_000;

fn sksl_main(body: impl IntoIterator<Item = Statement>) -> Vec<u8> {
    let mut program = Builder::new(ProgramKind::Fragment);
    let main = program.function(Modifiers::default(), "void", "main", &[]);
    program.define(main, body);
    sksl::Options::new().max_expansion(u64::MAX).to_vec(&program.finish()).unwrap()
}

#[test]
fn errors_name_the_flag_that_raises_a_limit() {
    polywire("convert --max-depth 1", "[[1]]").fails(1, &["--max-depth"]);
    polywire("convert --max-document-size 4", "[[1]]").fails(1, &["--max-document-size"]);
    polywire("convert --stream --max-document-size 4", "[[1]]").fails(1, &["--max-document-size"]);
    polywire("convert kpv2/dag_doubling.kpv2 --max-expansion 1K", "")
        .fails(1, &["1024 bytes", "--max-expansion"]);
    polywire("convert --max-expansion lots", "").fails(2, &["64M"]);
}

#[test]
fn untrusted_lowers_the_limits_and_a_flag_sets_each() {
    // 11 KB that stand for 2 MB.
    let (slots, text) = (vec!["\"2\""; 2000].join(","), "x".repeat(1024));
    let copies = format!(r#"[["2",[],{{}},{{}},1],[{slots}],"{text}"]"#);
    for mode in ["", "--stream"] {
        let convert = |flags| polywire(&format!("convert -t pkl-binary {mode} {flags}"), &copies);
        let whole = convert("").bytes();
        for flags in ["--untrusted", "--max-expansion-ratio 100"] {
            convert(flags).fails(1, &["`--max-expansion-ratio`"]);
        }
        assert!(convert("--untrusted --max-expansion-ratio 1000").bytes() == whole);
    }
    let doubling =
        "convert preszr/shared-doubling.preszr --untrusted --max-expansion-ratio 1000000";
    polywire(doubling, "").fails(1, &["67108864 bytes", "`--max-expansion`"]);

    let large = format!("\"{}\"", "x".repeat(4 << 20));
    for command in ["convert", "check -", "inspect"] {
        polywire(&format!("{command} --untrusted"), &large).fails(1, &["--max-document-size"]);
    }
    polywire("check - -f json --untrusted --max-document-size 5M", &large).text();
}

#[cfg(target_os = "linux")]
mod within_256_mib {
    use super::*;
    use crate::{EXECUTABLE, Run, run, vector};

    fn capped(arguments: &str, stdin: &[u8]) -> Run {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", "ulimit -v 262144; exec \"$0\" \"$@\"", EXECUTABLE, "--max-depth=200"]);
        run(shell.args(arguments.split_whitespace()), stdin)
    }

    /// Each with its format.
    fn bombs() -> [(&'static str, Vec<u8>); 4] {
        let holes = br#"[["2",[],{"1":2},{},1],{"4294967294":1}]"#.to_vec();
        let range = [&[0x94, 0x0a, 0x00, 0xcf][..], &i64::MAX.to_be_bytes(), &[0x01]].concat();
        [
            ("preszr", vector("preszr/shared-doubling.preszr")),
            ("kpv2", vector("kpv2/odd/expansion_bomb.kpv2")),
            ("preszr", holes),
            ("pkl-binary", range),
        ]
    }

    #[test]
    fn a_bomb_converts_through_its_model_and_in_no_other_way() {
        let streamed = Format::ALL.iter().map(|format| (format.name(), "--stream"));
        let all = Format::ALL.iter().map(|format| format.name());
        let single = all.chain(["pkl", "sksl", "sksl-binary"]).map(|to| (to, ""));
        for (to, flag) in single.chain(streamed) {
            for (from, bomb) in bombs() {
                let run = capped(&format!("convert --to {to} {flag}"), &bomb);
                if to == from || (from, to) == ("pkl-binary", "pkl") {
                    assert!(run.bytes().len() < bomb.len() + 100, "{from} to {to} {flag}");
                } else {
                    run.fails(1, &["--max-expansion"]);
                }
            }
        }
    }

    #[test]
    fn a_part_that_is_a_bomb_is_refused_and_one_beside_it_is_read() {
        let doubling = vector("preszr/shared-doubling.preszr");
        for flag in ["", "--stream"] {
            for (from, bomb) in bombs() {
                let whole = capped(&format!("convert --at= --to {from} {flag}"), &bomb);
                whole.fails(1, &["--max-expansion"]);
                let first = if from == "kpv2" { "/b" } else { "/0" };
                capped(&format!("convert --at {first} {flag}"), &bomb)
                    .fails(1, &["--max-expansion"]);
            }
            let leaf = format!("convert -c --at {} {flag}", "/1".repeat(40));
            assert_eq!(capped(&leaf, &doubling).text(), "[null]\n");
        }
    }

    #[test]
    fn a_bomb_is_checked_and_shown_without_being_expanded() {
        for (format, bomb) in bombs() {
            assert_eq!(capped("check -", &bomb).text(), format!("standard input: ok ({format})\n"));
            let drawn = (format != "pkl-binary").then_some("inspect --dot");
            for command in drawn.into_iter().chain(["inspect"]) {
                assert!((1..100 * bomb.len()).contains(&capped(command, &bomb).bytes().len()));
            }
        }
    }

    #[test]
    fn sksl_whose_source_would_pass_the_limit_is_refused() {
        let name = Expression::Setting(";".repeat(255).into());
        let call = Expression::call("int", "f", vec![name; 255]);
        let bomb = sksl_main(vec![Statement::block(vec![call.into(); 255]); 22]);
        capped("convert --to sksl", &bomb).fails(1, &["--max-expansion"]);

        // This one has few enough commands to be read, and each is a long line far to the right.
        let markers =
            Statement::block(vec![Statement::InlineMarker((&*";".repeat(255)).into()); 255]);
        let blocks = Statement::block(vec![Statement::block(vec![markers; 255]); 14]);
        let bomb = sksl_main([(0..120).fold(blocks, |inner, _| Statement::block([inner]))]);
        sksl::from_slice(&bomb).unwrap();
        capped("convert --to sksl", &bomb).fails(1, &["--max-expansion"]);
    }
}

#[test]
fn honest_repetition_converts_at_the_default_limits() {
    let row = format!("[{}]", vec!["0"; 2000].join(","));
    let zeros = Format::Kpv2.to_vec(&vec![vec![0_u8; 2000]; 2000]).unwrap();
    assert!(polywire("convert -c", zeros).text() == format!("[{}]\n", vec![row; 2000].join(",")));

    let (slots, text) = (vec!["\"2\""; 100_000].join(","), "x".repeat(1024));
    let copies = format!(r#"[["2",[],{{}},{{}},1],[{slots}],"{text}"]"#);
    let written = polywire("convert --to pkl-binary", copies).bytes();
    assert!(Format::Pkl.from_slice::<Vec<&str>>(&written).unwrap() == vec![text; 100_000]);
}

#[test]
fn great_depth_is_refused_or_with_a_raised_limit_converted() {
    let deep = format!("{}{}\n", "[".repeat(DEPTH), "]".repeat(DEPTH));
    for &format in Format::ALL {
        let raised = format!("convert -c --max-depth {DEPTH}");
        // KPV2's k profile would warn of how much it grows.
        let profile = if format == Format::Kpv2 { " --profile compact" } else { "" };
        let bytes =
            polywire(&format!("{raised} --from json --to {format}{profile}"), &deep).bytes();
        for flags in ["", "--stream", "--at /0", "--to pkl", "--to sksl"] {
            polywire(&format!("convert {flags}"), &bytes).fails(1, &["--max-depth"]);
        }
        // Their models are flat tables, in which nothing nests.
        let is_flat = matches!(format, Format::Preszr | Format::Kpv2);
        let by_model = ["check -", "inspect", &format!("convert --to {format}")];
        for command in by_model.into_iter().chain(is_flat.then_some("inspect --dot")) {
            let run = polywire(command, &bytes);
            if is_flat { run.fails(0, &[]) } else { run.fails(1, &["--max-depth"]) }
        }
        assert!(polywire(&raised, &bytes).text() == deep, "{format}");
    }
}

#[test]
fn great_depth_in_sksl_is_refused_or_with_a_raised_limit_converted() {
    const NEGATION: [u8; 2] = [42, 50];
    let flat = sksl_main([Expression::Bool(true).into()]);
    let entries = sksl::inspect(&flat, &sksl::Options::new()).entries;
    let literal = entries.iter().find(|entry| entry.kind == "BoolLiteral").unwrap().offset;
    let deep = [&flat[..literal], &NEGATION.repeat(DEPTH - 2), &flat[literal..]].concat();
    for command in ["check -", "inspect", "convert", "convert --at /version", "convert --to sksl"] {
        polywire(command, &deep).fails(1, &["--max-depth"]);
    }
    let raised = |to| polywire(&format!("convert --max-depth {DEPTH} --to {to}"), &deep);
    assert!(raised("sksl-binary").bytes() == deep);
    assert_eq!(raised("sksl").text().matches('-').count(), DEPTH - 2);

    let deep = [&flat[..literal], &NEGATION.repeat(100), &flat[literal..]].concat();
    polywire("convert", &deep).fails(1, &["--max-depth"]);
    let tree = polywire("convert --max-depth 400", &deep).bytes();
    assert!(polywire("convert --max-depth 400 --to sksl-binary", tree).bytes() == deep);
}

#[test]
fn great_depth_in_declarations_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let deep = format!("struct A {{ a: {}u8{} }}", "arr<".repeat(DEPTH), ">".repeat(DEPTH));
    std::fs::write(folder.path().join("deep.stomd"), deep).unwrap();
    crate::polywire_in(folder.path(), "check deep.stomd", "").fails(1, &["deep.stomd", "nest"]);
}

#[test]
#[ignore = "needs the pkl executable that PKL_EXEC names"]
fn great_depth_in_pkl_source_is_refused() {
    let deep = format!("{}{}", "a {".repeat(DEPTH), "}".repeat(DEPTH));
    polywire("convert --from pkl", deep).fails(1, &["overflow"]);
}
