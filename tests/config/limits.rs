//! Depth, size and expansion, on a thread with a 2 MiB stack.

use polywire::config::Loader;
use polywire::{Data, Format, Limit};
use serde::Deserialize;
use serde_json::Value;

use crate::support::*;

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[track_caller]
fn limit_of(loader: &Loader) -> Option<Limit> {
    let error = loader.load::<Value>().unwrap_err();
    assert!(error.to_string().contains("`Loader::max_"), "{error}");
    error.limit()
}

fn nested(depth: usize) -> String {
    format!("{}1{}", r#"{"a":"#.repeat(depth), "}".repeat(depth))
}

#[test]
fn deep_nesting_is_refused_in_every_kind_of_layer() {
    on_small_stack(|| {
        const DEPTH: usize = 100_000;
        let pkl_lists = [[0x92, 0x04, 0x91].repeat(DEPTH), vec![0x01]].concat();
        let cells: String = (2..DEPTH + 2).map(|next| format!(r#"["{next}"],"#)).collect();
        for loader in [
            json(&[&nested(DEPTH)]),
            Loader::new().document("a.preszr", format!(r#"[["2",[],{{}},{{}},1],{cells}[]]"#)),
            Loader::new().document("a.stom", nested(DEPTH)),
            Loader::new().document("a.pklb", pkl_lists),
            Loader::new().set(vec!["a"; DEPTH].join("."), 1),
            json(&[r#"{"a": {}}"#]).set("a", nested(DEPTH)),
            vars(&[(&format!("APP_{}", vec!["A"; DEPTH].join("__")), "1")]),
        ] {
            assert_eq!(limit_of(&loader), Some(Limit::Depth));
        }
    });
}

#[test]
fn the_deepest_value_allowed_merges() {
    on_small_stack(|| {
        let path = vec!["a"; 128].join(".");
        let data: Data = json(&[&nested(128)]).get();
        for format in Format::ALL {
            let name = format!("a.{}", format.extension());
            let loader =
                Loader::new().defaults(&data).document(name, format.to_vec(&data).unwrap());
            let (value, report) = loader.set(&path, 2).load_with_report::<Value>().unwrap();
            assert_eq!(value.pointer(&"/a".repeat(128)), Some(&2.into()), "{format}");
            assert!(report.origin(&path).is_some());
        }
    });
}

#[test]
fn the_limits_can_be_set() {
    assert_eq!(limit_of(&json(&["[[1]]"]).max_depth(1)), Some(Limit::Depth));
    assert!(json(&[&nested(140)]).max_depth(140).load::<Data>().is_ok());
    assert_eq!(limit_of(&json(&["[1, 2, 3]"]).max_expansion(100)), Some(Limit::Expansion));

    let folder = Folder::new();
    let loader = Loader::new().file(folder.write("a.json", "[1, 2]"));
    assert_eq!(limit_of(&loader.clone().max_document_size(5)), Some(Limit::DocumentSize));
    assert_eq!(loader.max_document_size(6).get::<[u8; 2]>(), [1, 2]);
}

#[test]
fn an_endless_range_is_refused_unless_it_is_skipped() {
    #[derive(Deserialize)]
    struct Nothing {}

    // A Mapping of "a" to IntSeq(0, 2^62).
    let bytes = b"\x92\x03\x81\xa1a\x94\x0a\x00\xcf\x40\0\0\0\0\0\0\0\x01";
    let loader = Loader::new().document("a.pklb", bytes);
    assert_eq!(limit_of(&loader), Some(Limit::Expansion));
    assert!(loader.load::<Nothing>().is_ok());
}

#[test]
fn shared_data_that_doubles_sixty_times_is_refused() {
    let kpv2 = include_bytes!("../vectors/kpv2/odd/expansion_bomb.kpv2").to_vec();
    for (name, bomb) in [("a.preszr", doubling(60)), ("a.kpv2", kpv2)] {
        for name in [name, "a"] {
            assert_eq!(limit_of(&Loader::new().document(name, &bomb)), Some(Limit::Expansion));
        }
    }
}

#[test]
fn what_only_a_loader_finds_too_large_is_refused_before_it_expands() {
    let holes = br#"[["2",[],{"1":2},{},1],{"50000000":1}]"#;
    let error = Loader::new().document("a.preszr", holes).load::<Value>().unwrap_err();
    assert_mentions(&error.to_string(), &["a.preszr: ", "limit of 1073741824 bytes"]);
    // The running charge would have stopped at an element.
    assert!(error.path().is_empty(), "{error}");
    assert_eq!(limit_of(&Loader::new().document("a.preszr", doubling(24))), Some(Limit::Expansion));
}

fn doubling(times: usize) -> Vec<u8> {
    let cells: String = (2..times + 2).map(|next| format!(r#"["{next}","{next}"],"#)).collect();
    format!(r#"[["2",[],{{}},{{}},1],{cells}[]]"#).into_bytes()
}

#[test]
fn repetitive_data_loads() {
    let copies = vec!["x".repeat(1024); 100_000];
    let loader = Loader::new().document("a.preszr", Format::Preszr.to_vec(&copies).unwrap());
    assert!(loader.get::<Vec<String>>() == copies);

    let zeros = vec![vec![0_u8; 2000]; 2000];
    let loader = Loader::new().document("a.kpv2", Format::Kpv2.to_vec(&zeros).unwrap());
    assert!(loader.get::<Vec<Vec<u8>>>() == zeros);
}

/// Counting each key's column from the start of the file would not get through these.
#[test]
fn many_unused_keys_are_reported() {
    #[derive(Deserialize)]
    struct Nothing {}

    let members: Vec<_> = (100_000..200_000).map(|n| format!(r#""k{n}":0"#)).collect();
    let loader = json(&[&format!("{{{}}}", members.join(","))]);
    let (Nothing {}, report) = loader.load_with_report().unwrap();
    let last = report.unused()[99_999].to_string();
    assert_eq!(last, format!("1.json:1:{}: unused key `k199999`", 2 + 99_999 * 12));
}

#[test]
fn the_paths_of_unused_keys_count_as_expansion() {
    #[derive(Debug, Deserialize)]
    struct Nothing {}

    let members: Vec<_> = (0..20_000).map(|n| format!(r#""k{n}":0"#)).collect();
    let loader = json(&[&format!(r#"{{"{}":{{{}}}}}"#, "k".repeat(500_000), members.join(","))]);
    let report = loader.load_with_report::<std::collections::HashMap<String, Nothing>>();
    assert_eq!(report.err().unwrap().limit(), Some(Limit::Expansion));
}

#[test]
fn many_variables_fill_a_dynamic_value() {
    let variables = (0..300).map(|index| (format!("APP_K{index}"), index.to_string()));
    let loaded: Value = json(&[r#"{"K-7": 0}"#]).env_from("APP", variables).load().unwrap();
    assert_eq!([&loaded["K-7"], &loaded["k299"]], [7, 299]);
}

#[test]
fn the_search_for_a_reading_ends() {
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    enum Never {
        Flag(#[expect(dead_code, reason = "it never matches")] bool),
    }
    let variables = (0..50).map(|index| (format!("APP_K{index}"), "1"));
    assert_mentions(
        &Loader::new().env_from("APP", variables).refusal::<Never>(),
        &["did not match any variant"],
    );
}
