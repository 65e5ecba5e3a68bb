//! Depth, expansion and streams.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU32, Ordering};

use polywire::kpv2::model::{self, Document, Package, Pattern, ValueId};
use polywire::kpv2::{self, Options};
use polywire::{Data, Limit, Limits};
use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use crate::support::{document, on_small_stack, package, profiles};

const DEEP: usize = 100_000;

/// A list of two equal lists, `levels` times over, around `leaf`.
fn add_tower(value: &mut model::Value, leaf: ValueId, levels: usize) -> ValueId {
    let nil = value.add_value(&"{}|nil".parse().unwrap());
    (0..levels).fold(leaf, |inner, _| {
        [inner; 2].into_iter().fold(nil, |tail, head| {
            let cell = value.add_product([("car", head), ("cdr", tail)]).unwrap();
            value.add_variant("cons", cell).unwrap()
        })
    })
}

fn package_of(mut value: model::Value, root: ValueId) -> Vec<u8> {
    value.set_root(root).unwrap();
    Document::new(value.pattern(), value).to_vec().unwrap()
}

/// `{a: .., bomb: ..}`, where the bomb is a tower of 60 levels.
fn record_with_bomb(a: &impl Serialize) -> Vec<u8> {
    let bytes = crate::support::compact().to_vec(a).unwrap();
    let mut value = Document::from_slice(&bytes).unwrap().value;
    let nil = value.add_value(&"{}|nil".parse().unwrap());
    let bomb = add_tower(&mut value, nil, 60);
    let root = value.add_product([("a", value.root()), ("bomb", bomb)]).unwrap();
    package_of(value, root)
}

#[test]
fn a_struct_that_leaves_the_bomb_out_has_the_whole_limit() {
    #[derive(Deserialize)]
    struct Skipping<'a> {
        #[serde(borrow)]
        a: Vec<&'a str>,
    }
    let line = "k".repeat(100_000);
    let copies = vec![&*line; 1000];
    assert!(kpv2::from_slice::<Skipping>(&record_with_bomb(&copies)).unwrap().a == copies);
}

#[test]
fn a_value_of_some_size_is_read_beside_a_bomb_deeper_down() {
    #[derive(Deserialize)]
    struct Skipping<T> {
        a: T,
    }
    let numbers = Value::from(vec![1; 50_000]);
    let mut value = Document::from_slice(&record_with_bomb(&numbers)).unwrap().value;
    let root = value.add_product([("a", value.root())]).unwrap();
    let read: Skipping<Skipping<Value>> = kpv2::from_slice(&package_of(value, root)).unwrap();
    assert!(read.a.a == numbers);
}

#[test]
fn a_typed_reading_of_a_bomb_stops_early() {
    #[derive(Debug, Deserialize)]
    struct Tree(#[serde(deserialize_with = "count")] ());
    fn count<'de, D: Deserializer<'de>>(children: D) -> Result<(), D::Error> {
        static SEEN: AtomicU32 = AtomicU32::new(0);
        assert!(SEEN.fetch_add(1, Ordering::Relaxed) < 1_000_000);
        Vec::<Tree>::deserialize(children).map(drop)
    }
    let bytes = record_with_bomb(&());
    let package = Package::open(&bytes).unwrap();
    let error = package.root().field("bomb").unwrap().deserialize_into::<Tree>().unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Expansion));
}

#[test]
fn bytes_count_as_values_where_they_are_read_as_such() {
    let mut value = model::Value::from_serialize(serde_bytes::Bytes::new(&[0; 1000])).unwrap();
    let bytes = value.root();
    let root = add_tower(&mut value, bytes, 7);
    let (bytes, options) = (package_of(value, root), Options::new().max_expansion(1 << 20));
    options.from_slice::<Data>(&bytes).unwrap();
    assert_eq!(options.from_slice::<Value>(&bytes).unwrap_err().limit(), Some(Limit::Expansion));
}

#[test]
fn a_bomb_is_refused_unless_it_is_skipped() {
    #[derive(Deserialize)]
    struct Skipping {
        a: bool,
    }
    #[derive(Debug, Deserialize)]
    struct Keeping<T> {
        #[serde(rename = "bomb")]
        _bomb: T,
    }
    #[derive(Debug, Deserialize)]
    #[serde(transparent)]
    struct Tree {
        _children: Vec<Tree>,
    }

    let bytes = record_with_bomb(&true);
    assert!(kpv2::from_slice::<Skipping>(&bytes).unwrap().a);
    for error in [
        kpv2::from_slice::<Value>(&bytes).unwrap_err(),
        kpv2::from_slice::<Data>(&bytes).unwrap_err(),
        kpv2::from_slice::<Keeping<Value>>(&bytes).unwrap_err(),
        kpv2::from_slice::<Keeping<Tree>>(&bytes).unwrap_err(),
        Document::from_slice(&bytes).unwrap().value.to_notation().unwrap_err(),
    ] {
        assert_eq!(error.limit(), Some(Limit::Expansion), "{error}");
    }
}

#[test]
fn the_bomb_vector_is_valid_but_cannot_be_expanded() {
    let bytes = package("odd/expansion_bomb");
    kpv2::from_slice::<IgnoredAny>(&bytes).unwrap();
    assert!(kpv2::from_slice::<Value>(&bytes).unwrap_err().limit().is_some());
    let error = Options::new().max_depth(200).from_slice::<Value>(&bytes).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Expansion));
}

#[test]
fn what_is_written_under_a_limit_is_read_under_it() {
    let value = serde_json::json!({"rows": [["abc", "abc"], ["abc", "abc"]]});
    let size = 7 * 16 + "rows".len() as u64 + 4 * 3;
    for options in profiles() {
        let (enough, short) =
            (options.clone().max_expansion(size), options.max_expansion(size - 1));
        let bytes = enough.to_vec(&value).unwrap();
        assert_eq!(enough.from_slice::<Value>(&bytes).unwrap(), value);
        assert_eq!(short.to_vec(&value).unwrap_err().limit(), Some(Limit::Expansion));
        assert_eq!(short.from_slice::<Value>(&bytes).unwrap_err().limit(), Some(Limit::Expansion));
    }
}

#[test]
fn escapes_and_entries_count_no_more_on_reading_than_on_writing() {
    let keyed = |key: Data| Data::from_iter([(key, Data::Null)]);
    let items =
        [(keyed("#a".into()), 34), (keyed(1.into()), 88), (Data::Map(Default::default()), 40)];
    for (item, size) in items {
        let value = Data::Seq(vec![item; 70_000]);
        let options = Options::new().max_expansion(70_000 * size);
        assert!(options.from_slice::<Data>(&options.to_vec(&value).unwrap()).unwrap() == value);
        assert!(options.max_expansion(70_000 * size - 1).to_vec(&value).is_err());
    }
}

#[test]
fn honest_repetition_is_read() {
    let copies = vec!["k".repeat(1000); 100_000];
    let bytes = crate::support::compact().to_vec(&copies).unwrap();
    assert!(kpv2::from_slice::<Vec<&str>>(&bytes).unwrap() == copies);
}

#[test]
fn a_deep_value_overflows_no_stack() {
    on_small_stack(|| {
        let bytes = package("deep_chain");
        assert_eq!(kpv2::from_slice::<Value>(&bytes).unwrap_err().limit(), Some(Limit::Depth));
        let document = Document::from_slice(&bytes).unwrap();
        let text = document.value.to_notation().unwrap();
        assert!(text == format!("{{}}|zero{}", "|succ".repeat(DEEP)));
        assert!(document.value.clone() == text.parse().unwrap());
        assert!(format!("{document:?}").len() > DEEP && document.to_dot().len() > DEEP);
        assert!(kpv2::inspect(&bytes, &Options::new()).entries.len() > DEEP);
        let package = Package::open(&bytes).unwrap();
        assert_eq!(package.root().follow(&"/succ".repeat(DEEP)).unwrap().tag_name(), Some("zero"));
    });
}

#[test]
fn a_deep_pattern_overflows_no_stack() {
    on_small_stack(|| {
        let text = format!("{}{{}}{}", "{".repeat(DEEP), " x}".repeat(DEEP));
        let pattern: Pattern = text.parse().unwrap();
        assert!(pattern.to_notation().unwrap()[1..] == text);
        let document = Document::new(pattern, text.parse().unwrap());
        assert!(document.clone() == document && document.to_dot().len() > DEEP);
        assert!(document.value.to_notation().unwrap() == text);
        let bytes = document.to_vec().unwrap();
        assert_eq!(kpv2::from_slice::<Data>(&bytes).unwrap_err().limit(), Some(Limit::Depth));
        assert!(text[..DEEP].parse::<Pattern>().unwrap_err().is_eof());
    });
}

#[test]
fn a_deep_value_can_be_changed_and_a_misfit_in_it_found() {
    on_small_stack(|| {
        let mut document = Document::from_slice(&package("deep_chain")).unwrap();
        document.value.set(&"/succ".repeat(DEEP), &"{}|other".parse().unwrap()).unwrap();
        assert!(document.to_vec().unwrap_err().to_string().contains("unlisted tag \"other\""));
        let error = document.value.deserialize_node::<Data>(document.value.root()).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Depth));
    });
}

#[test]
fn the_deepest_serde_value_goes_under_a_pattern() {
    #[derive(Serialize)]
    struct Level(Vec<Option<Option<Option<Level>>>>);
    on_small_stack(|| {
        let value = (1..96).fold(Level(vec![]), |inner, _| Level(vec![Some(Some(Some(inner)))]));
        let pattern = "<<{} nil, {<W some, L '#list'>=W car, L cdr} cons>=L '#list'>";
        Document::with_pattern(&value, pattern.parse().unwrap(), &Options::new()).unwrap();
    });
}

#[test]
fn the_model_keeps_a_bomb_small() {
    let bytes = package("odd/expansion_bomb");
    let document = Document::from_slice(&bytes).unwrap();
    assert!(document.clone() == document && document.to_vec().unwrap().len() <= bytes.len());
    assert!(format!("{document:?}").len() + document.to_dot().len() < 100 * bytes.len());
    assert!(kpv2::inspect(&bytes, &Options::new()).entries.len() < bytes.len());
    assert!(document.deserialize_into::<Data>().unwrap_err().limit().is_some());
}

#[test]
fn long_runs_of_tags_that_take_no_level_are_not_recursed_into() {
    on_small_stack(|| {
        let pattern = "?<N some, N '#0', {} true, {} none>=N";
        let tags = "|some|'#0'".repeat(DEEP / 2);
        let around = |inner| document(pattern, &format!("{{}}|{inner}{tags}")).to_vec().unwrap();
        assert_eq!(kpv2::from_slice::<Value>(&around("true")).unwrap(), true);
        assert_eq!(kpv2::from_slice::<Data>(&around("none")).unwrap(), Data::Null);
        assert_eq!(
            kpv2::from_slice::<Value>(&around("none")).unwrap_err().limit(),
            Some(Limit::Depth)
        );

        let long = ("é".repeat(DEEP), serde_bytes::ByteBuf::from(vec![7; DEEP]));
        for options in profiles() {
            let read: (String, serde_bytes::ByteBuf) =
                kpv2::from_slice(&options.to_vec(&long).unwrap()).unwrap();
            assert!(read == long);
        }
    });
}

#[test]
fn a_stream_takes_no_byte_of_the_next_package() {
    for name in crate::support::names("").into_iter().chain(crate::support::names("odd/")) {
        let twice = package(&name).repeat(2);
        let mut rest = &twice[..];
        IgnoredAny::deserialize(&mut kpv2::Deserializer::from_reader(&mut rest)).unwrap();
        assert_eq!(rest.len(), twice.len() / 2, "{name}");
    }
}

#[test]
fn copies_of_a_long_integer_are_charged_for_their_conversion() {
    let long = Data::Integer("7".repeat(5000).parse().unwrap());
    for options in profiles() {
        let read = |count| {
            let bytes = options.to_vec(&vec![&long; count]).unwrap();
            options.clone().max_expansion(1 << 19).from_slice::<Data>(&bytes).map(drop)
        };
        read(3).unwrap();
        // Their bits alone are under the limit.
        assert_eq!(read(25).unwrap_err().limit(), Some(Limit::Expansion));
        let written = options.clone().max_expansion(1 << 19).to_vec(&vec![&long; 25]);
        assert_eq!(written.map(drop).unwrap_err().limit(), Some(Limit::Expansion));
    }
}

/// Where the size worked out from the graph is too low, a bomb is stopped only at the limit.
#[test]
fn no_value_is_charged_more_than_was_foreseen() {
    fn check<T: serde::de::DeserializeOwned>(leaf: &model::Value) {
        let tower = |levels| {
            let mut value = leaf.clone();
            let leaf = value.root();
            let root = add_tower(&mut value, leaf, levels);
            package_of(value, root)
        };
        let read = |bytes: &[u8], limit| Options::new().max_expansion(limit).from_slice::<T>(bytes);
        let pair = tower(1);
        read(&pair, 1 << 20).unwrap();
        let limits = Vec::from_iter(0..1 << 20);
        let charge = limits.partition_point(|&limit| read(&pair, limit).is_err()) as u64;
        let levels = 24 - charge.ilog2();
        let total = ((charge + 32) << levels) - 32;
        let error = read(&tower(1 + levels as usize), total - 1).map(drop).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Expansion));
        let text = leaf.to_notation().unwrap();
        assert!(error.path().to_string().starts_with("[0]"), "{text} at {}", error.path());
    }
    let written = ["compact_record", "enums", "five_kinds", "floats", "lookalikes", "options"]
        .map(|name| Document::from_slice(&package(name)).unwrap().value);
    let bits = |count| "|1".repeat(count);
    let word = "{{}|0 0, {}|1 1, {}|0 2, {}|0 3, {}|0 4, {}|0 5, {}|1 6";
    let (byte, character) = (format!("{word}, {{}}|0 7}}"), format!("{word}}}|ascii"));
    let cons = |head: &str, tail: &str| format!("{{{head} car, {tail} cdr}}|cons");
    check::<Data>(&(cons(&byte, "{}|nil") + "|bytes").parse().unwrap());
    let by_hand = [
        "{}|none|some|'#0'|some".to_owned(),
        format!("{{}}|_{}", bits(5)),
        format!("{{}}|_{}", bits(70)),
        "{}|_|'7f'|'00'".to_owned(),
        cons(&byte, "{}|nil"),
        cons("{}", &cons(&character, "{}|nil")),
        cons("{}", &cons(&byte, "{}|nil")),
        format!("{{{} '#entries'}}", cons("{{}|_|1|+ 0, {}|a 1}", "{}|nil")),
        byte,
        character,
    ];
    for leaf in written.into_iter().chain(by_hand.map(|text| text.parse().unwrap())) {
        check::<Value>(&leaf);
        check::<Data>(&leaf);
    }
    check::<Data>(&format!("{{}}|_{}|+", bits(700)).parse().unwrap());
}

#[test]
fn a_some_around_null_counts_on_writing_as_on_reading() {
    let (value, size) = ([Some(Some(None::<u8>)), None].to_vec(), 4 * 16);
    let (enough, short) =
        (Options::new().max_expansion(size), Options::new().max_expansion(size - 1));
    let bytes = enough.to_vec(&value).unwrap();
    enough.from_slice::<Value>(&bytes).unwrap();
    for result in [short.to_vec(&value).map(drop), short.from_slice::<Value>(&bytes).map(drop)] {
        assert_eq!(result.unwrap_err().limit(), Some(Limit::Expansion));
    }
}

#[test]
fn honest_repetition_is_read_by_large_types_and_ones_that_read_tags() {
    #[derive(Clone, PartialEq, Deserialize)]
    enum Flag {
        #[serde(rename = "true")]
        True,
    }
    let line = "k".repeat(1024);
    let bytes = crate::support::compact().to_vec(&(true, vec![&line; 100_000])).unwrap();
    let (_, lines): (Flag, Vec<&str>) = kpv2::from_slice(&bytes).unwrap();
    assert!(lines == vec![&*line; 100_000]);

    let zeros = vec![vec![0.0; 2000]; 500];
    let bytes = kpv2::to_vec(&(true, &zeros)).unwrap();
    assert!(kpv2::from_slice::<(Flag, Vec<Vec<f64>>)>(&bytes).unwrap().1 == zeros);

    let rows = vec![vec![None::<[u64; 32]>; 1000]; 500];
    assert!(
        kpv2::from_slice::<Vec<Vec<Option<[u64; 32]>>>>(&kpv2::to_vec(&rows).unwrap()).unwrap()
            == rows
    );
}

#[test]
fn a_tuple_costs_the_same_as_a_map() {
    let options = Options::new().max_expansion(2 * 16);
    let bytes = options.to_vec(&(7, 8)).unwrap();
    assert_eq!(options.from_slice::<BTreeMap<String, u8>>(&bytes).unwrap()["1"], 8);
}

#[test]
fn rows_with_the_same_bytes_read_back_as_their_own_type() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Row {
        icon: serde_bytes::ByteBuf,
        histogram: Option<[[u64; 32]; 4]>,
    }
    fn check<T: Clone + PartialEq + Serialize + serde::de::DeserializeOwned>(row: T) {
        // The bytes pass this limit only as values.
        let options = crate::support::compact().max_expansion(128 << 20);
        let rows = vec![row; 100_000];
        assert!(options.from_slice::<Vec<T>>(&options.to_vec(&rows).unwrap()).unwrap() == rows);
    }
    check(Row { icon: vec![7; 100].into(), histogram: None });
    check(Data::Seq(vec![Data::Seq(vec![Data::Bytes(vec![7; 100])]), true.into()]));
}

#[test]
fn a_list_of_the_same_bytes_reads_back_after_a_matrix_of_zeros() {
    type Both = (Vec<Vec<u8>>, Vec<serde_bytes::ByteBuf>);
    let both: Both = (vec![vec![0; 2000]; 2000], vec![vec![7; 1000].into(); 17_000]);
    // The bytes pass this limit only as values.
    let options = crate::support::compact().max_expansion(256 << 20);
    assert!(options.from_slice::<Both>(&options.to_vec(&both).unwrap()).unwrap() == both);
}

#[test]
fn bytes_in_serdes_buffer_are_read_beside_more_that_are_kept_whole() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Digest {
        Bytes(serde_bytes::ByteBuf),
    }
    type Row = (serde_bytes::ByteBuf, Digest);
    let rows: Vec<Row> = vec![(vec![7; 1200].into(), Digest::Bytes(vec![9; 64].into())); 30_000];
    let options = crate::support::compact().max_expansion(128 << 20);
    assert!(options.from_slice::<Vec<Row>>(&options.to_vec(&rows).unwrap()).unwrap() == rows);
}

#[test]
fn many_wide_rows_with_the_same_bytes_read_back() {
    type Row = (serde_bytes::ByteBuf, BTreeMap<String, u8>);
    let fields = BTreeMap::from_iter((0..20).map(|field| (format!("field{field}"), field)));
    let rows: Vec<Row> = vec![(vec![7; 200].into(), fields); 50_000];
    let options = crate::support::compact().max_expansion(128 << 20);
    assert!(options.from_slice::<Vec<Row>>(&options.to_vec(&rows).unwrap()).unwrap() == rows);
}

#[test]
fn many_copies_of_bytes_read_back_beside_a_matrix() {
    type Both = (Vec<Vec<serde_bytes::ByteBuf>>, Vec<Vec<u8>>);
    let both: Both = (vec![vec![vec![7; 1000].into(); 270]; 270], vec![vec![0; 1400]; 1400]);
    for options in profiles() {
        assert!(options.from_slice::<Both>(&options.to_vec(&both).unwrap()).unwrap() == both);
    }
}

#[test]
fn what_is_written_under_a_ratio_is_read_under_it() {
    let line = "x".repeat(5000);
    for loose in profiles() {
        let options = loose.clone().limits(Limits::untrusted());
        let counts = Vec::from_iter(0..2000);
        let most = counts.partition_point(|&count| options.to_vec(&vec![&line; count]).is_ok()) - 1;
        let bytes = options.to_vec(&vec![&line; most]).unwrap();
        assert_eq!(options.from_slice::<Vec<String>>(&bytes).unwrap().len(), most);

        let more = loose.to_vec(&vec![&line; most + 1]).unwrap();
        let error = options.from_slice::<Vec<String>>(&more).unwrap_err();
        assert!(error.to_string().contains("max_expansion_ratio"), "{error}");
    }
}

#[test]
fn the_model_keeps_to_the_ratio() {
    let options = Options::new().limits(Limits::untrusted());
    let zeros = vec![vec![0_u8; 500]; 500];
    let document = Document::from_serialize(&zeros).unwrap();
    let value = &document.value;
    assert!(document.deserialize_into::<Data>().is_ok() && value.to_notation().is_ok());
    let label = "k".repeat(10_000);
    let chain = format!("{}{{}}{}", "{".repeat(500), format!(" {label}}}").repeat(500));
    for result in [
        Document::from_serialize_with(&zeros, &options).map(drop),
        document.deserialize_into_with::<Data>(&options).map(drop),
        value.deserialize_node_with::<Data>(value.root(), &options).map(drop),
        value.to_notation_with(&options).map(drop),
        chain.parse::<Pattern>().unwrap().to_notation_with(&options).map(drop),
    ] {
        assert_eq!(result.unwrap_err().limit(), Some(Limit::Expansion));
    }
    let distinct = model::Value::from_serialize(&Vec::from_iter(0..20_000)).unwrap();
    assert!(distinct.to_notation_with(&options).unwrap().len() > 1 << 19);
}

#[test]
fn the_model_converts_with_the_options_that_it_is_given() {
    let options = Options::new().max_depth(200);
    let deep = (0..140).fold(Data::Null, |inner, _| Data::Seq(vec![inner]));
    let document = Document::from_serialize_with(&deep, &options).unwrap();
    assert_eq!(document.deserialize_into::<Data>().unwrap_err().limit(), Some(Limit::Depth));
    assert!(document.deserialize_into_with::<Data>(&options).unwrap() == deep);
    let value = model::Value::from_serialize_with(&deep, &options).unwrap();
    assert!(value.deserialize_node_with::<Data>(value.root(), &options).unwrap() == deep);
}
