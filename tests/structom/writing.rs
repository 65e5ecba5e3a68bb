//! The bytes of schemaless documents.

use std::collections::BTreeMap;

use polywire::Data;
use polywire::data::{SignedDuration, Timestamp, Uuid};
use polywire::structom::{self, Integers, Options};
use serde::{Deserialize, Serialize, Serializer};
use serde_bytes::ByteBuf;

use crate::support::{hex, pinned};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Shape {
    Dot,
    Circle(u8),
    Line(u8, u8),
    Box { w: u8 },
}

#[test]
fn scalars() {
    pinned(true, "08 01");
    pinned(200_u8, "10 c8");
    pinned(0x1234_u16, "11 3412");
    pinned(1_u32, "12 01000000");
    pinned(300_u64, "1c ac02");
    pinned(-1_i8, "14 ff");
    pinned(-2_i16, "15 feff");
    pinned(-2_i32, "16 feffffff");
    pinned(-65_i64, "1d bf7f");
    pinned(5_u128, "1c 05");
    pinned(-5_i128, "1d 7b");
    pinned(1_u128 << 64, "1f 09 0000000000000000 01");
    pinned(1.5_f32, "18 0000c03f");
    pinned(1.5_f64, "19 000000000000f83f");
    pinned('é', "20 02 c3a9");
    pinned(ByteBuf::from([1, 2]), "22 10 02 01 02");
}

#[test]
fn rich_values_are_native_where_they_fit() {
    let time = |text: &str| text.parse::<Timestamp>().unwrap();
    pinned(time("1970-01-01T00:00:01Z"), "30 e803000000000000");
    pinned(time("1969-12-31T23:59:59.999000005Z"), "31 ffffffffffffffff 05000000");
    pinned("-1ns".parse::<SignedDuration>().unwrap(), "32 ffffffffffffffff");
    pinned("300y".parse::<SignedDuration>().unwrap(), "20 04 '300y'");
    pinned(Uuid::from_bytes([0xab; 16]), &format!("33 {}", "ab".repeat(16)));
}

#[test]
fn nulls_are_marked_strings() {
    pinned(None::<u8>, "01 20 04 'null'");
    pinned(Some(Some(None::<u8>)), "01 01 01 20 04 'null'");
    pinned(Some(()), "01 01 20 04 'null'");
    pinned(Some("null".to_owned()), "20 04 'null'");
    pinned(Some(vec![None::<u8>]), "22 01 01 01 20 04 'null'");
    pinned(Some(Shape::Circle(1)), "23 20 01 01 06 'Circle' 10 01");
}

#[test]
fn variants() {
    pinned(Shape::Dot, "20 03 'Dot'");
    pinned(Shape::Line(1, 2), "23 20 01 01 04 'Line' 22 10 02 01 02");
    pinned(Shape::Box { w: 1 }, "23 20 01 01 03 'Box' 23 20 01 01 01 'w' 10 01");
}

#[test]
fn items_share_their_type_until_one_differs() {
    pinned(Vec::<u8>::new(), "22 01 00");
    pinned(vec![1_u64, 300], "22 1c 02 01 ac02");
    pinned((1_u64, 300_u64, true, 2_u64), "22 01 04 1c 01 1c ac02 08 01 1c 02");
    pinned(vec![Some("a".to_owned()), None], "22 01 02 20 01 'a' 01 20 04 'null'");
    pinned((1_u8, vec![2_u8], 3_u8), "22 01 03 10 01 22 10 01 02 10 03");
    pinned((Vec::<u8>::new(), 3_u8), "22 01 02 22 01 00 10 03");
}

#[test]
fn keys_share_their_type_until_one_differs() {
    pinned(BTreeMap::<u8, u8>::new(), "23 01 01 00");
    pinned(BTreeMap::from([(1_u8, true), (2, false)]), "23 10 01 02 01 08 01 02 08 00");
    pinned(
        BTreeMap::from([(None, 1_u8), (Some(2_u8), 3)]),
        "23 01 01 02 01 20 04 'null' 10 01 10 02 10 03",
    );

    let mixed = |keys: [Data; 2]| Data::from_iter(keys.map(|key| (key, vec![true])));
    pinned(mixed(["a".into(), 7.into()]), "23 01 01 02 20 01 'a' 22 08 01 01 1c 07 22 08 01 01");
    pinned(mixed([7.into(), "a".into()]), "23 01 01 02 1c 07 22 08 01 01 20 01 'a' 22 08 01 01");
    pinned(
        mixed([7.into(), Data::Null]),
        "23 01 01 02 1c 07 22 08 01 01 01 20 04 'null' 22 08 01 01",
    );
    let second = Data::Time(Timestamp::from_unix_millis(1));
    pinned(Data::from_iter([(second, true)]), "23 30 01 01 0100000000000000 08 01");
}

#[test]
fn keys_that_the_crate_refuses_are_marked_notation() {
    pinned(BTreeMap::from([((1_u8, 2_u8), true)]), "23 01 01 01 01 20 05 '[1,2]' 08 01");
    pinned(Data::from_iter([(1.5, true)]), "23 01 01 01 01 20 03 '1.5' 08 01");
    let keys = BTreeMap::from([(Shape::Dot, 1_u8), (Shape::Circle(2), 3)]);
    pinned(keys, "23 01 01 02 20 03 'Dot' 10 01 01 20 0a '{Circle:2}' 10 03");
}

#[test]
fn unknown_lengths_give_the_same_bytes() {
    struct Filtered<'a>(&'a BTreeMap<u32, Option<u16>>);

    impl Serialize for Filtered<'_> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map(self.0.iter().filter(|_| true))
        }
    }

    for len in [0, 1, 127, 128, 20_000] {
        let map = (0..len).map(|key| (key, Some(1).filter(|_| key != 100))).collect();
        assert_eq!(structom::to_vec(&Filtered(&map)).unwrap(), structom::to_vec(&map).unwrap());

        let mut serializer = structom::Serializer::new(Vec::new());
        serializer.collect_seq(map.values().filter(|_| true)).unwrap();
        assert_eq!(
            serializer.into_inner(),
            structom::to_vec(&Vec::from_iter(map.values())).unwrap()
        );
    }
}

#[test]
fn integer_and_bint_options() {
    let written = |integers| Options::new().integers(integers).to_vec(&(1_u16, -1_i64)).unwrap();
    assert_eq!(written(Integers::Mixed), hex("00 22 01 02 11 0100 1d 7f"));
    assert_eq!(written(Integers::Fixed), hex("00 22 01 02 11 0100 17 ffffffffffffffff"));
    assert_eq!(written(Integers::Varint), hex("00 22 01 02 1c 01 1d 7f"));

    let published = Options::new().published_bint_id(true).to_vec(&(1_u128 << 64)).unwrap();
    assert_eq!(published, hex("00 1e 09 0000000000000000 01"));
}

#[test]
fn the_big_int_adapter_gives_a_bint_at_any_size() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Big(#[serde(with = "polywire::with::big_int")] i32);

    pinned(Big(-2), "1f 01 fe");
}

#[test]
fn omit_none_drops_only_fields_that_are_a_plain_none() {
    #[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
    struct Node {
        a: Option<Option<u8>>,
        b: Option<Box<Node>>,
        c: Vec<Option<u8>>,
        d: (),
    }
    let node = Node { a: Some(None), b: Some(Box::default()), c: vec![None], d: () };
    let bytes = Options::new().omit_none(true).to_vec(&node).unwrap();
    let null = "01 20 04 'null'";
    let inner = format!("23 20 01 02 01 'c' 22 01 00 01 'd' {null}");
    let outer = format!(
        "00 23 20 01 04 01 'a' 01 {null} 01 'b' {inner} 01 'c' 22 01 01 {null} 01 'd' {null}"
    );
    assert_eq!(bytes, hex(&outer));
    assert_eq!(structom::from_slice::<Node>(&bytes).unwrap(), node);
}
