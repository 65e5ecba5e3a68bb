//! The command line, end to end.

#![cfg(feature = "cli")]

mod check;
mod convert;
mod files;
mod golden;
mod inspect;
mod k;
mod limits;
mod manners;
mod output;
mod pkl_source;
mod slips;
mod streams;
#[path = "../support/mod.rs"]
mod support;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::support::{stems_in, test_file, test_path};

const EXECUTABLE: &str = env!("CARGO_BIN_EXE_polywire");

struct Run {
    status: Option<i32>,
    stdout: Vec<u8>,
    stderr: String,
}

impl Run {
    #[track_caller]
    fn bytes(self) -> Vec<u8> {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        self.stdout
    }

    #[track_caller]
    fn text(self) -> String {
        String::from_utf8(self.bytes()).unwrap()
    }

    #[track_caller]
    fn fails(&self, status: i32, parts: &[&str]) {
        assert!(
            self.status == Some(status) && parts.iter().all(|part| self.stderr.contains(part)),
            "{:?}: {}",
            self.status,
            self.stderr
        );
    }
}

fn run(command: &mut Command, stdin: &[u8]) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may stop reading early.
        scope.spawn(move || pipe.write_all(stdin).ok());
        child.wait_with_output().unwrap()
    });
    Run {
        status: output.status.code(),
        stdout: output.stdout,
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs in `folder`, with the arguments split at spaces.
fn polywire_in(folder: &Path, arguments: &str, stdin: impl AsRef<[u8]>) -> Run {
    run(
        Command::new(EXECUTABLE).current_dir(folder).args(arguments.split_whitespace()),
        stdin.as_ref(),
    )
}

/// Runs among the vectors.
fn polywire(arguments: &str, stdin: impl AsRef<[u8]>) -> Run {
    polywire_in(&vectors(), arguments, stdin)
}

fn vectors() -> PathBuf {
    test_path("vectors")
}

fn vector(name: &str) -> Vec<u8> {
    test_file(vectors().join(name))
}

/// The vectors in `folder` with that extension, as `folder/name`.
fn names(folder: &str, extension: &str) -> Vec<String> {
    let extension = extension.trim_start_matches('.');
    let stems = stems_in(vectors().join(folder), extension);
    stems.map(|stem| format!("{folder}/{stem}.{extension}")).collect()
}
