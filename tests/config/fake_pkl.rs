//! Executables that die, hang or talk nonsense, as shell scripts.

use std::io::ErrorKind;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, thread};

use polywire::config::{Evaluator, Module};
use polywire::{Data, Error};

use crate::support::*;

/// A `created` message with the evaluator id 1.
const CREATED: &[u8] = b"\x92\x21\x81\xabevaluatorId\x01";

/// Runs `script` as pkl on a module of that text. It can `cat answer`.
fn run(
    folder: &Folder,
    script: &str,
    answer: &[u8],
    text: &str,
    timeout: Duration,
) -> Result<Vec<u8>, Error> {
    folder.write("answer", answer);
    let executable =
        folder.write("pkl", format!("#!/bin/sh\ncd \"$(dirname \"$0\")\"\n{script}\n"));
    fs::set_permissions(&executable, fs::Permissions::from_mode(0o755)).unwrap();
    let evaluator = Evaluator::new().executable(executable).timeout(timeout);
    let evaluator = evaluator.resource_reader("secret", |_| Err(ErrorKind::NotFound.into()));
    let module = Module::file(folder.write("app.pkl", text));
    loop {
        match evaluator.evaluate(&module) {
            // Another test has forked while the script was open for writing.
            Err(error) if error.io_error_kind() == Some(ErrorKind::ExecutableFileBusy) => {
                thread::yield_now()
            }
            result => return result,
        }
    }
}

fn refusal(script: &str, answer: &[u8]) -> String {
    run(&Folder::new(), script, answer, "a = 1", Duration::from_secs(30)).unwrap_err().to_string()
}

fn answer_with(document: &[u8]) -> Vec<u8> {
    let len = u32::try_from(document.len()).unwrap().to_be_bytes();
    [CREATED, b"\x92\x24\x81\xa6result\xc6", &len, document].concat()
}

pub fn assert_gone(folder: &Folder) {
    let is_running = |pid: &str| {
        let state = Command::new("ps").args(["-o", "stat=", "-p", pid]).output().unwrap().stdout;
        !matches!(state.trim_ascii(), [] | [b'Z', ..])
    };
    let pids = fs::read_to_string(folder.path().join("pids")).unwrap();
    wait_until(|| !pids.split_whitespace().any(is_running));
}

#[track_caller]
pub fn wait_until(is_so: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(20), "it never came to be");
        thread::sleep(Duration::from_millis(20));
    }
}

#[test]
fn a_pkl_that_dies_is_reported_with_its_last_words() {
    let message = refusal("echo out of memory >&2; exit 3", b"");
    assert_mentions(
        &message,
        &["app.pkl: pkl exited without an answer (exit status: 3)\nout of memory"],
    );
    let cut_short = &answer_with(b"\xa5hello")[..CREATED.len() + 16];
    assert_mentions(&refusal("cat answer", cut_short), &["pkl exited without an answer"]);
}

#[test]
fn a_pkl_that_hangs_is_killed_with_its_children() {
    let folder = Folder::new();
    // It never reads the module, which is larger than a pipe holds.
    let script = "sleep 600 & echo $$ $! > pids; cat answer; wait";
    let error =
        run(&folder, script, CREATED, &"a".repeat(1 << 20), Duration::from_secs(2)).unwrap_err();
    assert_eq!(error.io_error_kind(), Some(ErrorKind::TimedOut));
    assert_mentions(&error.to_string(), &["app.pkl: pkl timed out after 2s", "Evaluator::timeout"]);
    assert_gone(&folder);
}

#[test]
fn endless_chatter_does_not_put_off_the_deadline() {
    let error =
        run(&Folder::new(), "yes >&2", b"", "a = 1", Duration::from_millis(300)).unwrap_err();
    assert_eq!(error.io_error_kind(), Some(ErrorKind::TimedOut));
    assert!(error.to_string().len() < 3000);
}

#[test]
fn full_pipes_block_nothing_and_success_leaves_no_child() {
    let folder = Folder::new();
    let document = polywire::pkl::to_vec(&"x".repeat(1 << 20)).unwrap();
    let script = "echo $$ > pids; cat answer >&2; cat answer; sleep 600";
    let bytes =
        run(&folder, script, &answer_with(&document), &"a".repeat(1 << 20), Duration::MAX).unwrap();
    assert!(bytes == document);
    assert_eq!(
        polywire::pkl::from_slice::<Data>(&bytes).unwrap().as_str().map(str::len),
        Some(1 << 20)
    );
    assert_gone(&folder);
}

#[test]
fn another_program_is_recognised() {
    assert_mentions(
        &refusal("echo Usage: tool; sleep 600", b""),
        &["does not answer as `pkl server` does", "Usage: tool"],
    );
    let deep = [0x92; 100_000];
    assert_mentions(
        &refusal("cat answer; sleep 600", &deep),
        &["does not answer as `pkl server` does"],
    );
}

#[test]
fn a_wrong_member_count_names_the_cure() {
    let document = fs::read(vectors().join("malformed_dynamic_local.bin")).unwrap();
    let message = refusal("cat answer; sleep 600", &answer_with(&document));
    assert_mentions(&message, &["app.pkl: pkl wrote a malformed document", "move the `local` out"]);
}

#[test]
fn a_missing_resource_is_an_empty_answer_only_for_a_pkl_that_takes_it_for_null() {
    let request = b"\x92\x26\x83\xa9requestId\x07\xabevaluatorId\x01\xa3uri\xa8secret:a";
    for (version, fields) in [("0.31.0", 3), ("0.31.1", 2)] {
        let folder = Folder::new();
        // It ends once our answer, whose last field is the evaluator's id, has come.
        let script = format!(
            "[ $1 = server ] || exec echo Pkl {version}; exec 3<&0; cat <&3 > heard & cat answer
             until [ $(grep -ao evaluatorId heard | wc -l) = 2 ]; do sleep 0.05; done; kill $!"
        );
        run(&folder, &script, &[CREATED, request].concat(), "a = 1", Duration::from_secs(30))
            .unwrap_err();
        let heard = fs::read(folder.path().join("heard")).unwrap();
        assert!(heard.windows(3).any(|start| start == [0x92, 0x27, 0x80 + fields]), "{version}");
    }
}
