//! Moving through an open package.

use polywire::kpv2::model::Package;
use serde_json::json;

use crate::support::{package, profiles};

#[test]
fn the_steps_of_k_follow_the_wire() {
    let bytes = package("records");
    let package = Package::open(&bytes).unwrap();
    let cell = package.root().tag("cons").unwrap();
    assert_eq!(
        cell.field("car").unwrap().field("name").unwrap().deserialize_into::<String>().unwrap(),
        "Ada"
    );
    assert_eq!(cell.follow(".cdr/cons.car.id/+/1").unwrap().tag_name(), Some("0"));
    assert_eq!(cell.follow(".car.name/cons.car/ascii.6").unwrap().tag_name(), Some("1"));
    assert_eq!(cell.fields().map(|(label, _)| label).collect::<Vec<_>>(), ["car", "cdr"]);
}

#[test]
fn steps_pass_wrappers_options_and_escapes() {
    #[derive(serde::Serialize)]
    #[serde(rename_all = "lowercase")]
    enum Reserved {
        Nil(u8),
    }
    let value = (
        Some(json!([1, {"#a": 2, "0": 3, "'q": 4}, [5]])),
        Some(Reserved::Nil(6)),
        [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 7],
    );
    for options in profiles() {
        let bytes = options.to_vec(&value).unwrap();
        let package = Package::open(&bytes).unwrap();
        let paths = [
            "[0][0]",
            ".0[1].'#a'",
            "[0]/some[1].0",
            "[0][1].\"'q\"",
            "[0][2][0]",
            "[1]/nil",
            "[2][10]",
        ];
        let found = paths
            .map(|path| package.root().follow(path).unwrap().deserialize_into::<u8>().unwrap());
        assert_eq!(found, [1, 2, 3, 4, 5, 6, 7]);
        assert_eq!(package.root().index(0).unwrap().elements().count(), 3);
    }
}

#[test]
fn a_step_that_leads_nowhere_says_so() {
    let bytes = package("records");
    let package = Package::open(&bytes).unwrap();
    for (path, message) in [
        ("[2]", "the value has no element 2 at offset 665"),
        (".cons", "the value has no field \"cons\" at offset 665"),
        ("/nil", "the value has no tag \"nil\" at offset 665"),
        ("id", "expected `.label`, `/tag` or `[index]`, found `i` at line 1 column 1"),
    ] {
        assert_eq!(package.root().follow(path).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_part_of_a_bomb_is_read() {
    let bytes = package("odd/expansion_bomb");
    let package = Package::open(&bytes).unwrap();
    let near_the_leaves = package.root().follow(&"/b.a".repeat(63)).unwrap();
    assert_eq!(
        near_the_leaves.deserialize_into::<serde_json::Value>().unwrap(),
        json!({"b": {"a": "a", "b": "a"}})
    );
}
