//! The same value as `pkl eval`, whatever the links and the names of folders.

use std::os::unix::fs::symlink;

use serde_json::{Value, json};

use super::support::each_with_its_value;
use crate::support::*;

#[track_caller]
fn assert_as_pkl_eval(folder: &Folder, module: &str, expected: Value) {
    for (pkl, value) in each_with_its_value(folder.path(), module) {
        assert_eq!(value, expected);
        assert_eq!(pkl_file(&pkl, folder.path().join(module)).get::<Value>(), expected);
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn imports_and_projects_are_found_beside_a_link_and_not_its_target() {
    let folder = Folder::new();
    for place in ["", "shared/"] {
        folder.write(&format!("{place}base.pkl"), format!("place = {place:?}"));
        let settings =
            format!("evaluatorSettings {{ externalProperties {{ [\"at\"] = {place:?} }} }}");
        folder.write(&format!("{place}PklProject"), format!("amends \"pkl:Project\"\n{settings}"));
    }
    folder.write(
        "shared/env/m.pkl",
        "base = import(\"../base.pkl\").place\nproject = read(\"prop:at\")",
    );
    symlink("shared/env", folder.path().join("env")).unwrap();
    assert_as_pkl_eval(&folder, "env/m.pkl", json!({"base": "", "project": ""}));
    assert_as_pkl_eval(&folder, "shared/../env/./m.pkl", json!({"base": "", "project": ""}));
}

const A: &str = "import \"b.pkl\"\nclass Port { n = 1 }\nport: Port = b.port";
const B: &str = "import \"a.pkl\"\nport: a.Port = new { n = 2 }";

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn modules_import_each_other_in_a_folder_of_any_name() {
    let folder = Folder::new();
    for name in ["ws@2", "c++", "a b", "(1),[2];$=&'!*", "%41#?"] {
        folder.write(&format!("{name}/b.pkl"), B);
        let path = folder.write(&format!("{name}/a.pkl"), A);
        for (pkl, value) in each_with_its_value(path.parent().unwrap(), "a.pkl") {
            // pkl is given the text of a file that it could not read itself.
            for text in [format!("\u{feff}{A}"), A.to_owned()] {
                folder.write(&format!("{name}/a.pkl"), text);
                assert_eq!(pkl_file(&pkl, &path).get::<Value>(), value, "{name}");
            }
        }
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_module_is_itself_under_a_link_and_under_its_own_name() {
    let folder = Folder::new();
    folder.write("a.pkl", A);
    folder.write("b.pkl", B);
    symlink("a.pkl", folder.path().join("current.pkl")).unwrap();
    assert_as_pkl_eval(&folder, "current.pkl", json!({"port": {"n": 2}}));
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn the_named_module_may_lie_outside_the_root_directory() {
    let folder = Folder::new();
    folder.write("root/base.pkl", "port = 80");
    let path = folder.write("app.pkl", "amends \"root/base.pkl\"");
    for pkl in each_pkl() {
        let loaded = pkl_file(&pkl.root_dir(folder.path().join("root")), &path).get::<Value>();
        assert_eq!(loaded, json!({"port": 80}));
    }
}
