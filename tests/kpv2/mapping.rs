//! How serde's values are written, and what else a type accepts.

use std::collections::BTreeMap;

use polywire::data::Integer;
use polywire::kpv2::model::Document;
use polywire::{Data, kpv2};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::support::{compact, document, from_k, package, profiles};

fn read<T: DeserializeOwned>(value: &str) -> T {
    kpv2::from_slice(&from_k(value)).unwrap()
}

struct Pairs(Vec<(&'static str, bool)>);

impl Serialize for Pairs {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().copied())
    }
}

#[test]
fn the_order_of_keys_changes_no_byte() {
    let (forward, backward) =
        (|| Pairs(vec![("a", true), ("b", false)]), || Pairs(vec![("b", false), ("a", true)]));
    let expected = kpv2::to_vec(&vec![forward(), forward()]).unwrap();
    assert_eq!(kpv2::to_vec(&vec![forward(), backward()]).unwrap(), expected);
    assert_eq!(kpv2::to_vec(&vec![backward(), forward()]).unwrap(), expected);
}

#[test]
fn a_repeated_key_is_kept_and_comes_last() {
    let maps = vec![Pairs(vec![("a", true), ("b", true)]), Pairs(vec![("a", true), ("a", false)])];
    let document = Document::from_serialize(&maps).unwrap();
    assert!(
        document
            .value
            .to_notation()
            .unwrap()
            .contains("{}|false 1} car, {}|nil cdr}|cons \"#entries\", {}|true a}")
    );
    assert_eq!(
        document.deserialize_into::<Value>().unwrap(),
        json!([{"a": true, "b": true}, {"a": false}])
    );
}

#[test]
fn many_label_sets_at_one_position_each_get_a_wrapper() {
    let value: Value = (0..3000).map(|n| json!({format!("k{n}"): n, "same": null})).collect();
    for options in profiles() {
        assert_eq!(kpv2::from_slice::<Value>(&options.to_vec(&value).unwrap()).unwrap(), value);
    }
}

#[test]
fn integers_of_every_length_read_back() {
    let powers = (0..128).flat_map(|bit| [1_i128 << bit, (1_i128 << bit).wrapping_sub(1)]);
    let mut values: Vec<Integer> =
        powers.flat_map(|n| [n, n.wrapping_neg()]).map(Integer::from).collect();
    values.push(format!("-{}", "9".repeat(200)).parse().unwrap());
    let data = Data::Seq(values.into_iter().map(Data::Integer).collect());
    for options in profiles() {
        assert_eq!(kpv2::from_slice::<Data>(&options.to_vec(&data).unwrap()).unwrap(), data);
    }
}

#[test]
fn characters_from_every_range_read_back() {
    let text: String = (0..=0x10ff)
        .flat_map(|high| [high << 8, high << 8 | 0xff])
        .filter_map(char::from_u32)
        .collect();
    assert!(kpv2::from_slice::<String>(&kpv2::to_vec(&text).unwrap()).unwrap() == text);
}

#[test]
fn only_the_compact_profile_lends_strings_and_both_lend_keys() {
    assert_eq!(kpv2::from_slice::<&str>(&compact().to_vec("'nil").unwrap()).unwrap(), "'nil");
    let error = kpv2::from_slice::<&str>(&package("str_hello")).unwrap_err();
    assert!(error.to_string().contains("expected a borrowed string"), "{error}");
    let bytes = kpv2::to_vec(&json!({"#key": 1})).unwrap();
    assert_eq!(kpv2::from_slice::<BTreeMap<&str, u8>>(&bytes).unwrap(), [("#key", 1)].into());
}

#[test]
fn some_shows_only_around_null_when_the_type_is_unknown() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Buffered {
        Number(u8),
        Nested(Option<Option<u8>>),
    }
    let buffered = |value: Option<Option<u8>>| {
        kpv2::from_slice::<Buffered>(&kpv2::to_vec(&value).unwrap()).unwrap()
    };
    assert_eq!(buffered(Some(Some(3))), Buffered::Number(3));
    assert_eq!(buffered(Some(None)), Buffered::Nested(Some(None)));
    assert_eq!(buffered(None), Buffered::Nested(None));
}

#[test]
fn an_adjacent_tag_comes_before_content_that_sorts_first() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum Amount {
        Big(u128),
    }
    let amount = Amount::Big(u128::MAX);
    assert_eq!(kpv2::from_slice::<Amount>(&kpv2::to_vec(&amount).unwrap()).unwrap(), amount);
}

#[test]
fn typed_requests_accept_what_k_programs_make() {
    assert_eq!(read::<u8>("{}|_|0|1|1"), 6);
    assert_eq!(read::<u128>(&format!("{{}}|_{}|1", "|0".repeat(100))), 1 << 100);
    assert_eq!(read::<u8>("{{}|0 0, {}|1 1}"), 2);
    assert_eq!(read::<char>("{{}|1 0, {}|0 1, {}|0 2, {}|0 3, {}|0 4, {}|0 5, {}|1 6}|ascii"), 'A');
    assert_eq!(read::<String>("{}|nil"), "");
    assert_eq!(read::<String>("{}|word"), "word");
    assert_eq!(read::<Vec<bool>>("{{}|true 0}"), [true]);
    assert_eq!(read::<(bool,)>("{{}|true car, {}|nil cdr}|cons"), (true,));
    assert_eq!(read::<BTreeMap<String, u8>>("{}"), BTreeMap::new());
    assert_eq!(read::<Vec<u8>>("{}"), [0; 0]);
    assert_eq!(read::<Option<bool>>("{}|null"), None);
    assert_eq!(read::<Option<bool>>("{}|true"), Some(true));
}

#[test]
fn a_variant_named_like_a_convention_reads_as_a_string_and_the_convention_does_not() {
    #[derive(Serialize)]
    #[serde(rename_all = "lowercase")]
    enum Word {
        True,
        False,
        Null,
        None,
    }
    let names = ["true", "false", "null", "none"];
    let bytes = kpv2::to_vec(&[Word::True, Word::False, Word::Null, Word::None]).unwrap();
    assert_eq!(kpv2::from_slice::<Vec<String>>(&bytes).unwrap(), names);
    for name in names {
        assert!(kpv2::from_slice::<String>(&from_k(&format!("{{}}|{name}"))).is_err(), "{name}");
    }
}

#[test]
fn an_enum_takes_reserved_tags() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum List {
        Nil,
        Cons { car: bool, cdr: Box<List> },
        Some(Box<List>),
    }
    let list = List::Cons { car: true, cdr: Box::new(List::Nil) };
    assert_eq!(read::<List>("{{}|true car, {}|nil cdr}|cons|some"), List::Some(Box::new(list)));
    assert_eq!(kpv2::from_slice::<List>(&kpv2::to_vec(&Some("nil")).unwrap()).unwrap(), List::Nil);
}

#[test]
fn a_convention_s_tag_without_its_shape_is_a_variant() {
    assert_eq!(read::<Value>("{}|x|+"), json!({"+": "x"}));
    assert_eq!(
        read::<Value>("{{} car, {}|x cdr}|cons"),
        json!({"cons": {"car": null, "cdr": "x"}})
    );
    assert_eq!(read::<Value>("{}|_|01|'#f'"), json!({"#f": {"01": "_"}}));
    assert_eq!(read::<Value>("{}|_|1"), json!({"1": "_"}));
    let empty = document("?<{} nil, {<{} ascii> car, L cdr} cons>=L", "{}|nil");
    assert_eq!(empty.deserialize_into::<Value>().unwrap(), "");
}

#[test]
fn the_empty_string_names_its_variant_though_it_is_nil() {
    #[derive(Debug, PartialEq, serde::Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum Level {
        Nil,
        #[serde(rename = "")]
        Unset,
    }
    let bytes = polywire::kpv2::to_vec(&["", "nil"]).unwrap();
    assert_eq!(
        polywire::kpv2::from_slice::<Vec<Level>>(&bytes).unwrap(),
        [Level::Unset, Level::Nil]
    );
}

#[test]
fn ks_unit_is_a_struct_of_options() {
    #[derive(Debug, Default, PartialEq, serde::Deserialize)]
    struct Sparse {
        name: Option<String>,
        size: Option<u8>,
    }
    #[derive(Debug, PartialEq, serde::Deserialize)]
    enum Event {
        Seen { at: Option<u8> },
    }
    let from_k = crate::support::from_k;
    assert_eq!(kpv2::from_slice::<Sparse>(&from_k("{}")).unwrap(), Sparse::default());
    assert_eq!(kpv2::from_slice::<Event>(&from_k("{}|Seen")).unwrap(), Event::Seen { at: None });
}
