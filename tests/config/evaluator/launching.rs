//! What depends on a process's working directory, environment and signals, seen through the command line.

use std::os::unix::fs::symlink;
use std::process::{Command, Stdio};

use super::support::executables;
use crate::fake_pkl::{assert_gone, wait_until};
use crate::support::*;

/// `polywire convert MODULE` in `directory`, with `PKL_EXEC` set to `pkl`.
fn convert(folder: &Folder, directory: &str, pkl: &str, module: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polywire"));
    command.args(["convert", "--compact", module]).env("PKL_EXEC", pkl);
    command.current_dir(folder.path().join(directory));
    command
}

#[track_caller]
fn printed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_project_above_the_working_directory_is_never_run() {
    for pkl in executables() {
        let folder = Folder::new();
        folder.write("work/PklProject", "amends \"pkl:Project\"\ndependencies {");
        folder.write("work/inner/PklProject", "amends \"pkl:Pro");
        folder.write("work/inner/run me.sh", "exec \"$@\"");
        folder.write("elsewhere/app.pkl", "a = 1");
        symlink(&pkl, folder.path().join("work/inner/the pkl")).unwrap();
        symlink(&pkl, folder.path().join("work/inner/pkl")).unwrap();

        // pkl starts in another directory, and each of these must still lead to it.
        for command in [pkl.to_str().unwrap(), "./the pkl", "/bin/sh 'run me.sh' \"./the pkl\"", ""]
        {
            let mut convert = convert(&folder, "work/inner", command, "../../elsewhere/app.pkl");
            assert_eq!(printed(convert.env("PATH", ".")), "{\"a\":1}\n", "{command}");
        }
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_cycle_is_named_behind_a_launcher_that_prints_much() {
    let folder = Folder::new();
    folder.write("launch.sh", "yes banner | head -c 9000 >&2; exec \"$@\"");
    folder.write("app.pkl", "x = new Dynamic { a = x }");
    for pkl in executables() {
        let command = format!("sh launch.sh '{}'", pkl.display());
        assert_mentions(&printed(&mut convert(&folder, "", &command, "app.pkl")), &["is cyclic"]);
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_module_may_be_our_own_standard_input() {
    let folder = Folder::new();
    let source = folder.write("source", "a = 1");
    symlink("/dev/stdin", folder.path().join("input.pkl")).unwrap();
    for pkl in executables() {
        let mut convert = convert(&folder, "", pkl.to_str().unwrap(), "input.pkl");
        let printed = printed(convert.stdin(std::fs::File::open(&source).unwrap()));
        assert_eq!(printed, "{\"a\":1}\n");
    }
}

#[test]
fn the_cache_is_where_that_version_of_pkl_keeps_it() {
    let folder = Folder::new();
    folder.write("app.pkl", "a = 1");
    let script =
        r#"[ "$2" = --version ] && echo "Pkl $1 (Linux, native)" || dd of=request bs=64k count=1"#;
    folder.write("pkl.sh", script);
    for (version, cache) in
        [("0.32.1", "/.pkl/cache"), ("0.33.0-dev", "/xdg/pkl"), ("1.0.0", "/xdg/pkl")]
    {
        let mut convert = convert(&folder, "", &format!("sh pkl.sh {version}"), "app.pkl");
        printed(convert.env("XDG_CACHE_HOME", "/xdg"));
        let request = std::fs::read(folder.path().join("request")).unwrap();
        assert!(request.windows(cache.len()).any(|part| part == cache.as_bytes()), "{version}");
    }
}

#[test]
fn no_child_outlives_a_signal_to_our_process() {
    for signal in ["INT", "TERM", "KILL"] {
        let folder = Folder::new();
        folder.write("app.pkl", "a = 1");
        let script = "[ $1 = server ] || exit; sleep 600 & echo $$ $! > new; mv new pids; wait";
        folder.write("pkl.sh", script);
        let mut convert = convert(&folder, "", "sh pkl.sh", "app.pkl");
        let mut polywire = convert.stderr(Stdio::null()).spawn().unwrap();
        wait_until(|| folder.path().join("pids").exists());
        let kill = format!("kill -s {signal} {}", polywire.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        polywire.wait().unwrap();
        assert_gone(&folder);
    }
}
