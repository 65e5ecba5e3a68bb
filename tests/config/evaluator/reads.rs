//! Which paths an evaluation depends on.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};

use polywire::config::{Evaluator, Module};

use crate::support::*;

/// The paths in `folder` that evaluating its `app/app.pkl` reports, and whether that succeeds.
fn reads(pkl: Evaluator, folder: &Folder) -> (Vec<String>, bool) {
    let (sender, paths) = mpsc::channel();
    let pkl = pkl.on_read(move |path| sender.send(path.to_owned()).unwrap());
    let pkl = pkl.on_log(|log| assert!(!log.is_warning, "{}", log.message));
    let is_ok = pkl.evaluate(&Module::file(folder.path().join("app/app.pkl"))).is_ok();
    let inside = paths
        .try_iter()
        .filter_map(|path| Some(path.strip_prefix(folder.path()).ok()?.to_str()?.to_owned()));
    (inside.collect(), is_ok)
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn imports_reads_globs_and_missing_files_are_all_reported() {
    let folder = Folder::new();
    folder.write(
        "app/app.pkl",
        r#"
        class Resource
        local thread: Resource? = null
        base = import("../my lib/base.pkl")
        teams = import*("../teams/*.pkl")
        notes = read*("../notes/*.txt").toMap().values.map((note) -> note.text)
        text = "\(thread?.toString()) read?(\(read?("env:NO_SUCH_NAME")))""#,
    );
    let fallback = r#"port = (read?("local.txt") ?? read("default.txt")).text.toInt()"#;
    folder.write("my lib/base.pkl", fallback);
    for name in ["my lib/default.txt", "notes/é.txt", "notes/skipped.md"] {
        folder.write(name, "80");
    }
    folder.write("teams/web.pkl", "a = 1");
    folder.write("app/unused.pkl", "a = 1");
    let expected = [
        "PklProject",
        "app/PklProject",
        "app/app.pkl",
        "my lib/base.pkl",
        "my lib/default.txt",
        "my lib/local.txt",
        "notes",
        "notes/é.txt",
        "teams",
        "teams/web.pkl",
    ];
    for pkl in each_pkl() {
        assert_eq!(reads(pkl, &folder), (expected.map(String::from).into(), true));
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_failure_reports_what_would_mend_it() {
    let folder = Folder::new();
    for pkl in each_pkl() {
        let _ = std::fs::remove_dir_all(folder.path().join("app"));
        assert_eq!(reads(pkl.clone(), &folder), (vec!["app/app.pkl".into()], false));
        folder.write("app/app.pkl", "amends \"../gone.pkl\"");
        let expected = vec!["app/app.pkl".into(), "gone.pkl".into()];
        assert_eq!(reads(pkl.no_project(), &folder), (expected, false));
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_project_its_local_dependencies_and_its_module_path_are_reported() {
    let folder = crate::projects::app_with_library("app");
    let body = r#"dependencies { ["lib"] = import("../lib/PklProject") }
        evaluatorSettings { modulePath { "shared" } }"#;
    folder.write("app/PklProject", format!("amends \"pkl:Project\"\n{body}"));
    folder.write("app/shared/a/b.pkl", "b = 1");
    folder.write(
        "app/app.pkl",
        "a = import(\"@lib/Ports.pkl\")\nb = import(\"modulepath:/a/b.pkl\")",
    );
    let expected = [
        "app/PklProject",
        "app/PklProject.deps.json",
        "app/app.pkl",
        "app/shared",
        "app/shared/a",
        "app/shared/a/b.pkl",
        "lib/PklProject",
        "lib/Ports.pkl",
    ];
    for pkl in each_pkl() {
        assert_eq!(reads(pkl, &folder), (expected.map(String::from).into(), true));
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn learning_them_asks_no_reader_twice_and_opens_nothing_outside_the_root() {
    let folder = Folder::new();
    folder.write("secret.txt", "x");
    folder.write("app/app.pkl", "a = read(\"vault:a\").text\nb = read(\"../secret.txt\").text");
    for pkl in each_pkl() {
        let asked = Arc::new(AtomicUsize::new(0));
        let count = Arc::clone(&asked);
        let pkl = pkl.no_project().root_dir(folder.path().join("app"));
        let pkl = pkl.resource_reader("vault", move |_| {
            count.fetch_add(1, Ordering::Relaxed);
            Ok(Vec::new())
        });
        assert_eq!(reads(pkl, &folder), (vec!["app/app.pkl".into()], false));
        assert_eq!(asked.load(Ordering::Relaxed), 1);
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC"]
fn a_pipe_is_read_once_and_a_list_that_may_be_short_is_warned_of() {
    let folder = Folder::new();
    let pipe = folder.path().join("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    std::thread::spawn(move || std::fs::write(pipe, "once"));
    let (sender, logs) = mpsc::channel();
    let pkl = current_pkl().on_read(|_| {});
    let pkl = pkl.on_log(move |log| sender.send(log.message.to_owned()).unwrap());
    let path = folder.write("app.pkl", "output { value = read(\"pipe\").text }");
    assert_eq!(pkl_file(&pkl, path).get::<String>(), "once");
    assert_mentions(&logs.try_recv().unwrap(), &["files that this module reads are not known"]);
}
