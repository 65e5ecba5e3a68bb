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
    assert_eq!(reloads.recv_timeout(Duration::from_millis(400)), Err(RecvTimeoutError::Timeout));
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

#[test]
#[ignore = "needs pkl, in PKL_EXEC"]
fn a_module_beside_the_file_counts() {
    let folder = Folder::new();
    folder.write("base.pkl", "output { value = 1 }");
    let (_port, reloads) =
        watch(pkl_file(&current_pkl(), folder.write("app.pkl", "amends \"base.pkl\"")));
    folder.write("base.pkl", "output { value = 2 }");
    await_value(&reloads, 2);
}
