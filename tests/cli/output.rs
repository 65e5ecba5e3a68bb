//! `-o` has the effect of the shell's `>`, and a signal leaves nothing behind.

#![cfg(target_os = "linux")]

use std::fs::{self, File, Permissions};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::fs::{XattrFlags, getxattr, setxattr};
use rustix::process::{Pid, Signal, geteuid, kill_process};
use tempfile::TempDir;

use crate::{EXECUTABLE, Run, polywire_in, run};

const NOBODY: u32 = 65534;
const OLD: &str = "the old content";

/// A folder with the file `out` in it.
fn folder() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out");
    fs::write(&out, OLD).unwrap();
    (folder, out)
}

fn text(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

fn count(folder: &TempDir) -> usize {
    folder.path().read_dir().unwrap().count()
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

/// `$0` in the script is the command.
fn shell(folder: &TempDir, script: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.current_dir(folder).args(["-c", script, EXECUTABLE]);
    shell
}

/// Converts to `out` as a user whom permissions bind.
fn convert_unprivileged(folder: &TempDir) -> Run {
    // That user may have no way to the executable by its path.
    let mut command = Command::new("/proc/self/fd/0");
    if geteuid().is_root() {
        command.uid(NOBODY).gid(NOBODY);
    }
    command.current_dir(folder).args(["convert", "in.json", "-o", "out"]);
    let output = command.stdin(File::open(EXECUTABLE).unwrap()).output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    Run { status: output.status.code(), stdout: output.stdout, stderr }
}

fn wait_until(mut is_so: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(120), "it never happened");
        std::thread::sleep(Duration::from_millis(1));
    }
}

fn send(child: &Child, signal: Signal) {
    kill_process(Pid::from_child(child), signal).unwrap();
}

#[test]
fn an_open_descriptor_is_written_where_it_stands() {
    for script in [
        "$0 convert -o /dev/stdout >> out",
        "$0 convert -o /dev/stderr 2>> out",
        "$0 convert -o /proc/self/fd/1 >> out",
        "$0 convert -o /dev/fd/3 3>> out",
        "ln -s /dev/stdout link; $0 convert -o link >> out",
    ] {
        let (folder, out) = folder();
        run(&mut shell(&folder, &script.replace("$0", "\"$0\"")), b"[]").bytes();
        assert_eq!(text(out), format!("{OLD}[]\n"), "{script}");
    }
    let (folder, out) = folder();
    let between = "{ echo a; \"$0\" convert -o /dev/stdout; echo b; } > out";
    run(&mut shell(&folder, between), b"[]").bytes();
    assert_eq!(text(out), "a\n[]\nb\n");
}

#[test]
fn a_file_is_replaced_atomically_and_keeps_its_owner() {
    let (folder, out) = folder();
    if geteuid().is_root() {
        chown(&out, Some(NOBODY), Some(NOBODY - 1)).unwrap();
    }
    set_mode(&out, 0o640);
    let access = || fs::metadata(&out).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let (before, reader) = (access(), File::open(&out).unwrap());
    polywire_in(folder.path(), "convert -o out", "[]").bytes();
    assert_eq!((text(&out).as_str(), access(), count(&folder)), ("[]\n", before, 1));
    assert_eq!(std::io::read_to_string(reader).unwrap(), OLD);
}

#[test]
fn permissions_decide_as_they_do_for_the_shell() {
    for (folder_mode, mode, expected) in [
        (0o777, 0o444, OLD),
        (0o777, 0o666, "[]\n"),
        (0o555, 0o666, "[]\n"),
        (0o1777, 0o622, "[]\n"),
    ] {
        let (folder, out) = folder();
        fs::write(folder.path().join("in.json"), "[]").unwrap();
        set_mode(&folder.path().join("in.json"), 0o644);
        set_mode(&out, mode);
        set_mode(folder.path(), folder_mode);
        let run = convert_unprivileged(&folder);
        set_mode(folder.path(), 0o700);
        if expected == OLD {
            run.fails(1, &["out: cannot write", "denied"]);
        } else {
            run.bytes();
        }
        let file = fs::metadata(&out).unwrap();
        assert_eq!((file.uid(), file.mode() & 0o777), (geteuid().as_raw(), mode));
        assert_eq!((text(&out).as_str(), count(&folder)), (expected, 2));
    }
}

#[test]
fn a_dangling_link_gets_its_target() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::create_dir(path("sub")).unwrap();
    symlink("sub/second", path("first")).unwrap();
    symlink("../target", path("sub/second")).unwrap();
    polywire_in(folder.path(), "convert -o first", "[1,").fails(1, &[]);
    assert!(!path("target").exists());

    run(&mut shell(&folder, "umask 027; \"$0\" convert -o first"), b"[]").bytes();
    assert!(path("first").is_symlink() && path("sub/second").is_symlink());
    assert_eq!(text(path("target")), "[]\n");
    assert_eq!(fs::metadata(path("target")).unwrap().mode() & 0o777, 0o640);

    symlink("circle", path("circle")).unwrap();
    for out in ["circle", "absent/", "sub"] {
        polywire_in(folder.path(), &format!("convert -o {out}"), "[]").fails(1, &["cannot write"]);
    }
    assert_eq!(count(&folder), 4);
}

#[test]
fn hard_links_stay_one_file() {
    let (folder, out) = folder();
    let twin = folder.path().join("twin");
    fs::hard_link(&out, &twin).unwrap();
    polywire_in(folder.path(), "convert --stream -f json -o out", "1 oops").fails(1, &[]);
    assert_eq!(text(&twin), OLD);
    for json in ["[\"longer than the old content was\"]\n", "[1,2]\n"] {
        polywire_in(folder.path(), "convert -c -o out", json).bytes();
        assert_eq!(text(&twin), json);
    }
    polywire_in(folder.path(), "convert twin -o out", "").bytes();
    assert_eq!((text(&twin).as_str(), count(&folder)), ("[\n  1,\n  2\n]\n", 2));
}

#[test]
#[ignore = "needs a temporary directory that can hold extended attributes"]
fn extended_attributes_are_kept() {
    let (folder, out) = folder();
    setxattr(&out, "user.note", b"kept", XattrFlags::empty()).unwrap();
    polywire_in(folder.path(), "convert -o out", "[]").bytes();
    let mut note = [0_u8; 4];
    getxattr(&out, "user.note", &mut note).unwrap();
    assert_eq!((text(&out).as_str(), &note), ("[]\n", b"kept"));
}

#[test]
fn a_signal_during_a_conversion_leaves_no_file() {
    for signal in [Signal::INT, Signal::TERM, Signal::KILL] {
        let (folder, out) = folder();
        let mut convert = shell(&folder, "exec \"$0\" convert --stream -f json -o out");
        let mut child = convert.stdin(Stdio::piped()).spawn().unwrap();
        // More than a pipe holds, so the conversion has begun.
        let lines = format!("\"{}\"\n", "x".repeat(1000)).repeat(1000);
        child.stdin.as_ref().unwrap().write_all(lines.as_bytes()).unwrap();
        send(&child, signal);
        // A job in the background inherits that SIGINT is ignored.
        send(&child, Signal::TERM);
        assert!(child.wait().unwrap().signal().is_some());
        assert_eq!((text(&out).as_str(), count(&folder)), (OLD, 1));
    }
}

#[test]
fn a_signal_while_pkl_runs_leaves_no_file_and_no_child() {
    let (folder, out) = folder();
    let path = |name| folder.path().join(name);
    fs::write(path("app.pkl"), "a = 1").unwrap();
    fs::write(path("pkl.sh"), "[ $1 = server ] || exit; echo $$ > new; mv new pid; exec sleep 600")
        .unwrap();
    let mut convert = shell(&folder, "exec \"$0\" convert app.pkl -o out");
    let mut child = convert.env("PKL_EXEC", "sh pkl.sh").spawn().unwrap();
    wait_until(|| path("pid").exists());
    send(&child, Signal::TERM);
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));

    // A process that has ended has no working directory, even before it is waited for.
    let directory = format!("/proc/{}/cwd", text(path("pid")).trim());
    wait_until(|| fs::read_link(&directory).is_err());
    assert_eq!((text(&out).as_str(), count(&folder)), (OLD, 4));
}

#[test]
fn a_signal_does_not_cut_short_the_writing_in_place() {
    let (folder, out) = folder();
    fs::hard_link(&out, folder.path().join("twin")).unwrap();
    let (slots, long) = (vec!["\"2\""; 1000].join(","), "x".repeat(32_000));
    let copies = format!(r#"[["2",[],{{}},{{}},1],[{slots}],"{long}"]"#);
    fs::write(folder.path().join("in.preszr"), copies).unwrap();
    let mut convert = shell(&folder, "exec \"$0\" convert in.preszr -t pkl-binary -o out");
    let mut child = convert.spawn().unwrap();
    wait_until(|| fs::metadata(&out).unwrap().len() > OLD.len() as u64);
    send(&child, Signal::TERM);
    child.wait().unwrap();
    let written = fs::read(&out).unwrap();
    assert!(polywire::pkl::from_slice::<Vec<&str>>(&written).unwrap() == vec![long; 1000]);
}
