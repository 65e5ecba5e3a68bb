use std::process::{Command, Stdio};

use crate::{EXECUTABLE, polywire, run, vectors};

#[test]
fn help_version_and_completions() {
    for command in ["", "convert", "check", "inspect"] {
        assert!(polywire(&format!("{command} --help"), "").text().contains("Examples:"));
    }
    assert_eq!(
        polywire("--version", "").text(),
        format!("polywire {}\n", env!("CARGO_PKG_VERSION"))
    );
    assert!(polywire("completions bash", "").text().contains("--declarations"));
}

#[test]
fn bad_usage_is_status_2() {
    for arguments in ["", "convert --to yaml", "convert a b", "check", "frobnicate"] {
        assert_eq!(polywire(arguments, "").status, Some(2), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    for command in ["convert", "inspect", "check"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut polywire = Command::new(EXECUTABLE);
        let output = polywire
            .arg(command)
            .arg(vectors().join("kpv2/list_long.kpv2"))
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{command}");
    }
}

#[test]
fn a_pipe_gets_no_colour() {
    let run = run(Command::new(EXECUTABLE).arg("inspect").env("CLICOLOR_FORCE", "1"), b"[1,");
    assert!(
        !run.stdout.is_empty() && !run.stdout.contains(&0x1b) && !run.stderr.contains('\u{1b}')
    );
}

#[test]
#[ignore = "needs util-linux's `script`, to give it a terminal"]
fn a_terminal_gets_colour_but_no_binary() {
    let on_terminal = |line: &str| {
        let mut script = Command::new("script");
        script.args(["-qec", line, "/dev/null"]).current_dir(vectors()).env("POLYWIRE", EXECUTABLE);
        let output = script
            .env("TERM", "xterm")
            .env_remove("NO_COLOR")
            .env_remove("CLICOLOR")
            .stdin(Stdio::null())
            .output()
            .unwrap();
        (output.status.code(), String::from_utf8(output.stdout).unwrap())
    };
    assert!(on_terminal("\"$POLYWIRE\" inspect kpv2/unit.kpv2").1.contains('\u{1b}'));
    assert!(!on_terminal("NO_COLOR=1 \"$POLYWIRE\" inspect kpv2/unit.kpv2").1.contains('\u{1b}'));

    let (status, said) = on_terminal("\"$POLYWIRE\" convert kpv2/unit.kpv2 --to kpv2");
    assert!(status == Some(2) && said.contains("not written to a terminal"), "{said}");

    let (status, drawn) = on_terminal(
        "(echo [1]; sleep 1; echo [2]; sleep 1; echo [3]) | \"$POLYWIRE\" convert --stream >/dev/null",
    );
    assert!(status == Some(0) && drawn.contains("B/s"), "{drawn:?}");
}
