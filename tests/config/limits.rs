//! Depth, size and expansion, on a thread with a 2 MiB stack.

use std::cell::Cell;
use std::collections::HashMap;
use std::marker::PhantomData;

use polywire::config::Loader;
use polywire::{Data, Format, Limit, Limits};
use serde::de::{DeserializeOwned, Error, Unexpected};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::support::*;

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
fn a_value_counts_as_it_does_in_every_format() {
    // A map, a key of two bytes, a list, a string of three bytes and a number.
    let (value, size) = (serde_json::json!({"ab": ["cde", 1]}), 5 * 16 + 2 + 3);
    for format in Format::ALL {
        let name = format!("a.{}", format.extension());
        let loader = Loader::new().document(name, format.to_vec(&value).unwrap());
        assert_eq!(limit_of(&loader.clone().max_expansion(size - 1)), Some(Limit::Expansion));
        assert_eq!(loader.max_expansion(size).get::<Value>(), value, "{format}");
    }
}

#[test]
fn the_ratio_to_the_documents_size_holds() {
    let zeros = Format::Kpv2.to_vec(&vec![vec![0_u8; 400]; 400]).unwrap();
    // IntSeq(0, 2^17).
    let range = b"\x94\x0a\x00\xce\0\x02\0\0\x01".to_vec();
    for (name, bytes) in [("a.preszr", doubling(16)), ("a.kpv2", zeros), ("a.pklb", range)] {
        let loader = Loader::new().document(name, bytes);
        assert!(loader.load::<Value>().is_ok(), "{name}");
        let message = loader.limits(Limits::untrusted()).refusal::<Value>();
        assert_mentions(&message, &[name, "`Loader::max_expansion_ratio`"]);
    }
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
    let report = loader.load_with_report::<HashMap<String, Nothing>>();
    assert_eq!(report.err().unwrap().limit(), Some(Limit::Expansion));
}

#[test]
fn many_variables_fill_a_dynamic_value() {
    let variables = (0..300).map(|index| (format!("APP_K{index}"), index.to_string()));
    let loaded: Value = json(&[r#"{"K-7": 0}"#]).env_from("APP", variables).load().unwrap();
    assert_eq!([&loaded["K-7"], &loaded["k299"]], [7, 299]);
}

/// Loads a `T`, and counts the runs of its `Deserialize`.
fn count_readings<T: DeserializeOwned>(loader: Loader) -> (polywire::Result<()>, usize) {
    thread_local!(static RUNS: Cell<usize> = const { Cell::new(0) });
    struct Counted<T>(PhantomData<T>);
    impl<'de, T: Deserialize<'de>> Deserialize<'de> for Counted<T> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            RUNS.set(RUNS.get() + 1);
            T::deserialize(deserializer).map(|_| Counted(PhantomData))
        }
    }
    (loader.load::<Counted<T>>().map(drop), RUNS.take())
}

#[test]
fn a_load_runs_deserialize_no_more_often_than_the_manual_says() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Never {
        Flag(#[expect(dead_code, reason = "it never matches")] bool),
    }
    let ones =
        |count| Loader::new().env_from("APP", (0..count).map(|n| (format!("APP_K{n}"), "1")));
    for count in [6, 50] {
        let (result, runs) = count_readings::<Never>(ones(count));
        assert_mentions(&result.unwrap_err().to_string(), &["did not match any variant"]);
        assert!(runs <= 4096, "{runs}");
    }
    assert_eq!(count_readings::<HashMap<String, u8>>(ones(6)).1, 1);

    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        _rest: HashMap<String, Vec<bool>>,
    }
    let (result, runs) = count_readings::<Flat>(vars(&[("APP_K", &"1,".repeat(100))]));
    assert!(result.is_ok() && runs > 100, "{runs}");

    /// Refuses in another way each time, so that there is always one more thing to try.
    struct Fickle;
    impl<'de> Deserialize<'de> for Fickle {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let texts = Vec::<Value>::deserialize(deserializer)?;
            let found = texts.iter().find_map(Value::as_u64).unwrap_or_default();
            Err(Error::invalid_type(Unexpected::Unsigned(found), &"something else"))
        }
    }
    let list = (0..100).map(|index| (format!("APP_{index}"), "1"));
    let (result, runs) = count_readings::<Fickle>(Loader::new().env_from("APP", list));
    assert_mentions(&result.unwrap_err().to_string(), &["more than 4096 readings"]);
    assert_eq!(runs, 4096);
}
