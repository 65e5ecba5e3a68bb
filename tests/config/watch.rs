//! Reloading when files change.

use std::fs;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use polywire::config::{Loader, Watched};

use crate::support::*;

const PATIENCE: Duration = Duration::from_secs(20);

type Reloads = Receiver<Result<u16, String>>;

fn watch(loader: Loader) -> (Watched<u16>, Reloads) {
    let (sender, reloads) = mpsc::channel();
    let watched = loader.watch::<u16>(move |reload| {
        let _ = sender.send(reload.map(|value| *value).map_err(|error| error.to_string()));
    });
    (watched.unwrap(), reloads)
}

/// A slow machine may show a reload of a file that is half saved.
#[track_caller]
fn await_value(reloads: &Reloads, value: u16) {
    while reloads.recv_timeout(PATIENCE).unwrap() != Ok(value) {}
}

#[test]
fn a_bad_edit_keeps_the_last_good_value() {
    let folder = Folder::new();
    let (port, reloads) = watch(Loader::new().file(folder.write("port.json", "1")));
    assert_eq!(*port.current(), 1);

    folder.write("port.json", "\"http\"");
    assert_mentions(&reloads.recv_timeout(PATIENCE).unwrap().unwrap_err(), &["port.json"]);
    assert_eq!(*port.current(), 1);

    folder.write("port.json", "2");
    await_value(&reloads, 2);
    assert_eq!(*port.current(), 2);
}

#[test]
fn saving_by_renaming_works_again_and_again() {
    let folder = Folder::new();
    let path = folder.write("port.json", "1");
    let (_port, reloads) = watch(Loader::new().file(&path));
    for value in 2..5 {
        fs::rename(&path, folder.path().join("port.json~")).unwrap();
        fs::rename(folder.write(".port.json.tmp", value.to_string()), &path).unwrap();
        await_value(&reloads, value);
    }
}

#[test]
fn an_optional_file_may_come_and_go_with_its_directory() {
    let folder = Folder::new();
    let (_port, reloads) =
        watch(json(&["1"]).optional_file(folder.path().join("etc/app/port.json")));
    for value in [2, 3] {
        folder.write("etc/app/port.json", value.to_string());
        await_value(&reloads, value);
        fs::remove_dir_all(folder.path().join("etc")).unwrap();
        await_value(&reloads, 1);
    }
}

/// As Kubernetes updates a mounted ConfigMap.
#[cfg(unix)]
#[test]
fn a_swapped_link_is_followed() {
    use std::os::unix::fs::symlink;

    let folder = Folder::new();
    let at = |name: &str| folder.path().join(name);
    folder.write("v1/port.json", "1");
    folder.write("v2/port.json", "2");
    symlink("v1", at("..data")).unwrap();
    symlink("..data/port.json", at("port.json")).unwrap();
    let (_port, reloads) = watch(Loader::new().file(at("port.json")));

    symlink("v2", at("..next")).unwrap();
    fs::rename(at("..next"), at("..data")).unwrap();
    await_value(&reloads, 2);
    folder.write("v2/port.json", "3");
    await_value(&reloads, 3);
}

#[test]
fn other_files_and_our_own_reading_cause_no_reload_and_dropping_stops_it() {
    let folder = Folder::new();
    let (port, reloads) = watch(Loader::new().file(folder.write("port.json", "1")));
    folder.write("app.log", "started");
    assert_quiet(&reloads);
    drop(port);
    assert_eq!(reloads.recv_timeout(PATIENCE), Err(RecvTimeoutError::Disconnected));
}

#[test]
fn the_first_load_must_succeed() {
    let folder = Folder::new();
    assert!(
        Loader::new()
            .file(folder.path().join("gone.json"))
            .watch::<u16>(|_| {})
            .unwrap_err()
            .is_io()
    );
}

#[track_caller]
fn assert_quiet(reloads: &Reloads) {
    assert_eq!(reloads.recv_timeout(Duration::from_millis(500)), Err(RecvTimeoutError::Timeout));
}

#[cfg(unix)]
mod links {
    use std::os::unix::fs::symlink;

    use super::*;

    /// Points the link `name` at `target` in one step.
    fn point(folder: &Folder, name: &str, target: &str) {
        let (link, next) = (folder.path().join(name), folder.path().join("next link"));
        fs::create_dir_all(link.parent().unwrap()).unwrap();
        symlink(target, &next).unwrap();
        fs::rename(next, link).unwrap();
    }

    fn releases() -> Folder {
        let folder = Folder::new();
        folder.write("releases/1/port.json", "1");
        folder.write("releases/2/port.json", "2");
        folder
    }

    #[test]
    fn a_directory_on_the_way_is_swapped() {
        let folder = releases();
        point(&folder, "current", "releases/1");
        let (_port, reloads) = watch(Loader::new().file(folder.path().join("current/port.json")));
        point(&folder, "current", "releases/2");
        await_value(&reloads, 2);

        folder.write("releases/1/port.json", "4");
        assert_quiet(&reloads);
        folder.write("releases/2/port.json", "3");
        await_value(&reloads, 3);
    }

    #[test]
    fn the_middle_of_a_chain_is_swapped_and_made_a_loop() {
        let folder = releases();
        point(&folder, "etc/port.json", "../middle/port.json");
        point(&folder, "middle/port.json", "../releases/1/port.json");
        let (_port, reloads) = watch(Loader::new().file(folder.path().join("etc/port.json")));
        point(&folder, "middle/port.json", "../etc/port.json");
        reloads.recv_timeout(PATIENCE).unwrap().unwrap_err();
        point(&folder, "middle/port.json", "../releases/2/port.json");
        await_value(&reloads, 2);
    }

    #[test]
    fn a_target_is_deleted_and_made_again() {
        let folder = releases();
        point(&folder, "etc/port.json", "../releases/1/port.json");
        let (_port, reloads) = watch(Loader::new().file(folder.path().join("etc/port.json")));
        fs::remove_dir_all(folder.path().join("releases")).unwrap();
        reloads.recv_timeout(PATIENCE).unwrap().unwrap_err();
        folder.write("releases/1/port.json", "3");
        await_value(&reloads, 3);
    }
}

#[test]
fn a_grandparent_is_renamed() {
    let folder = Folder::new();
    let at = |name: &str| folder.path().join(name);
    let (_port, reloads) = watch(Loader::new().file(folder.write("app/etc/port.json", "1")));
    folder.write("new/etc/port.json", "2");
    fs::rename(at("app"), at("old")).unwrap();
    fs::rename(at("new"), at("app")).unwrap();
    await_value(&reloads, 2);
    folder.write("app/etc/port.json", "3");
    await_value(&reloads, 3);
}

#[test]
fn declarations_beside_a_file_count() {
    let folder = Folder::new();
    let (_port, reloads) = watch(Loader::new().file(folder.write("port.stom", "1")));
    folder.write("types.stomd", "");
    await_value(&reloads, 1);
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC"]
fn all_that_pkl_imported_or_read_counts_and_nothing_else() {
    let folder = Folder::new();
    let sum = r#"output { value =
      import("../lib/base.pkl").n
        + read("../data/n.txt").text.toInt()
        + (read?("../local/n.txt")?.text?.toInt() ?? 0)
        + import*("../more/*.pkl").length
    }"#;
    folder.write("lib/base.pkl", "n = import(\"../deep/n.pkl\").n");
    folder.write("deep/n.pkl", "n = 1");
    folder.write("data/n.txt", "0");
    folder.write("more/app.log", "");
    let (_port, reloads) = watch(pkl_file(&current_pkl(), folder.write("app/app.pkl", sum)));
    for name in ["app/other.pkl", "data/app.log", "more/app.log"] {
        folder.write(name, "changed");
    }
    assert_quiet(&reloads);

    for (name, text, value) in [
        ("deep/n.pkl", "n = 2", 2),
        ("data/n.txt", "10", 12),
        ("local/n.txt", "100", 112),
        ("more/a.pkl", "", 113),
    ] {
        folder.write(name, text);
        await_value(&reloads, value);
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC"]
fn an_import_that_an_edit_adds_is_watched_before_it_exists() {
    let folder = Folder::new();
    let (_port, reloads) =
        watch(pkl_file(&current_pkl(), folder.write("app/app.pkl", "output { value = 1 }")));
    folder.write("app/app.pkl", "amends \"../lib/base.pkl\"");
    reloads.recv_timeout(PATIENCE).unwrap().unwrap_err();
    folder.write("lib/base.pkl", "output { value = read?(\"prop:n\")?.toInt() ?? 2 }");
    await_value(&reloads, 2);

    let settings = r#"evaluatorSettings { externalProperties { ["n"] = "3" } }"#;
    folder.write("PklProject", format!("amends \"pkl:Project\"\n{settings}"));
    await_value(&reloads, 3);
}
