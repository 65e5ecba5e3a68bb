//! Every kind of value in serde's data model.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::time::{Duration, UNIX_EPOCH};

use polywire_derive_tests::{Wire, every_format};
use serde::{Deserialize, Serialize, Serializer};
use serde_bytes::ByteBuf;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Point,
    Circle(f64),
    Line(i32, i32),
    Box { width: u16, height: u16 },
    OfUnit(()),
    OfOption(Option<u8>),
    EmptyTuple(),
    EmptyStruct {},
    Nested(Box<Shape>),
}

pub fn shapes() -> Vec<Shape> {
    vec![
        Shape::Point,
        Shape::Circle(1.0),
        Shape::Line(-1, 1),
        Shape::Box { width: 2, height: 3 },
        Shape::OfUnit(()),
        Shape::OfOption(None),
        Shape::OfOption(Some(0)),
        Shape::EmptyTuple(),
        Shape::EmptyStruct {},
        Shape::Nested(Box::new(Shape::Point)),
    ]
}

fn integers_at_every_boundary<F: Wire>() {
    F::round_trips((u8::MAX, i8::MIN, u16::MAX, i16::MIN, u32::MAX, i32::MIN, u64::MAX, i64::MIN));
    let powers = || {
        (0..127)
            .flat_map(|shift| [(1_i128 << shift) - 1, 1 << shift, -(1 << shift), -(1 << shift) - 1])
    };
    F::round_trips(powers().chain([i128::MIN, i128::MAX]).collect::<Vec<_>>());
    F::round_trips(powers().filter_map(|n| u64::try_from(n).ok()).collect::<Vec<_>>());
    F::round_trips(powers().filter_map(|n| i64::try_from(n).ok()).collect::<Vec<_>>());
    F::round_trips(u128::MAX);
}

fn floats_keep_their_bits<F: Wire>() {
    let wide = [
        0.0,
        -0.0,
        1.0,
        0.1,
        5e-324,
        f64::MAX,
        f64::MIN_POSITIVE,
        1e21,
        9007199254740993.0,
        -1e19,
        f64::INFINITY,
        -f64::INFINITY,
    ];
    assert_eq!(F::convert::<[f64; 12]>(&wide).unwrap().map(f64::to_bits), wide.map(f64::to_bits));
    let narrow = [-0.0, 0.1, 7.038531e-26, 1e-45, f32::MAX, 16777216.0, f32::INFINITY];
    assert_eq!(
        F::convert::<[f32; 7]>(&narrow).unwrap().map(f32::to_bits),
        narrow.map(f32::to_bits)
    );
    assert!(F::convert::<f64>(&f64::NAN).unwrap().is_nan());
    assert!(F::convert::<Option<f32>>(&f32::NAN).unwrap().unwrap().is_nan());
    if !F::IS_TEXT {
        let payloads = (f64::from_bits(0xfff0_0000_dead_beef), f32::from_bits(0xff80_1234));
        let (wide, narrow): (f64, f32) = F::convert(&payloads).unwrap();
        assert_eq!((wide.to_bits(), narrow.to_bits()), (0xfff0_0000_dead_beef, 0xff80_1234));
    }
}

fn strings_that_look_like_something_else<F: Wire>() {
    let texts = [
        "",
        "null",
        "NaN",
        "-",
        "1",
        "B12",
        "nil",
        "#entries",
        "'",
        "\0\u{1f}\u{7f}",
        "\\\"",
        "a\r\nb\t",
        "é\u{2028}日\u{e000}🦀\u{10ffff}",
        "\u{feff}",
    ];
    F::round_trips(texts.map(String::from));
    F::round_trips(BTreeMap::from(texts.map(|text| (text.to_owned(), text.to_owned()))));
    texts.into_iter().for_each(|text| F::round_trips(text.to_owned()));
    F::round_trips([31, 32, 127, 128, 255, 256, 65_535, 65_536].map(|len| "x".repeat(len)));
    F::round_trips(['a', '\0', '"', 'é', '🦀']);
}

fn bytes<F: Wire>() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Blob {
        #[serde(with = "serde_bytes")]
        all: Vec<u8>,
        #[serde(with = "serde_bytes")]
        fixed: [u8; 3],
        #[serde(with = "serde_bytes")]
        maybe: Option<Vec<u8>>,
    }
    F::round_trips(Blob { all: (0..=255).collect(), fixed: [0, 255, 0], maybe: Some(vec![]) });
    F::round_trips([0, 1, 2, 3, 70_000].map(|len| ByteBuf::from(vec![0xfb; len])));
}

fn structs_and_tuples<F: Wire>() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Unit;
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Empty {}
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Meters(f32);
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Pair(u8, String);
    F::round_trips((Unit, Empty {}, Meters(1.5), Pair(1, "a".into()), (), (7,), [0_u8; 0]));
    F::round_trips(Unit);
    F::round_trips(Empty {});
    F::round_trips((
        0_u8,
        1_i16,
        2_u32,
        3.0,
        "4".to_owned(),
        true,
        6_u8,
        7_u8,
        8_u8,
        9_u8,
        10_u8,
        11_u8,
    ));
}

fn enums<F: Wire>() {
    F::round_trips(shapes());
    shapes().into_iter().for_each(F::round_trips);
    F::round_trips(vec![Ok::<u8, String>(1), Err("no".into())]);
}

fn collections<F: Wire>() {
    F::round_trips(vec![vec![], vec![vec![1_u8], vec![]], vec![vec![]]]);
    F::round_trips(vec![None, Some(1_u8), None]);
    F::round_trips(vec![(); 3]);
    F::round_trips((0..70_000_u32).map(|n| n % 300).collect::<Vec<_>>());
    F::round_trips(BTreeSet::from([-1_i64, 0, 1]));
    F::round_trips(vec![
        BTreeMap::new(),
        BTreeMap::from([("a".to_owned(), BTreeMap::<u8, u8>::new())]),
    ]);
    F::round_trips((Duration::MAX, UNIX_EPOCH + Duration::new(1, 2), 1..5_u8));
}

fn nested_options<F: Wire>() {
    let options = [None, Some(None), Some(Some(3_u8))];
    let expected = if F::KEEPS_NESTED_OPTIONS { options } else { [None, None, Some(Some(3))] };
    assert_eq!(F::convert::<[Option<Option<u8>>; 3]>(&options).unwrap(), expected);
    assert_eq!(F::convert::<Option<()>>(&Some(())).unwrap(), F::KEEPS_NESTED_OPTIONS.then_some(()));
}

fn unknown_lengths<F: Wire>() {
    struct Evens(u32);
    impl Serialize for Evens {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq((0..self.0).filter(|n| n % 2 == 0))
        }
    }
    struct Squares(u32);
    impl Serialize for Squares {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map((0..self.0).filter(|_| true).map(|n| (n, Evens(n % 5))))
        }
    }
    for len in [0, 1, 31, 33, 255, 257, 40_000] {
        F::agrees_with_json::<(Vec<u32>, BTreeMap<u32, Vec<u32>>)>(&(Evens(len), Squares(len / 2)));
    }
    assert_eq!(F::write(&Evens(5)).unwrap(), F::write(&vec![0_u32, 2, 4]).unwrap());
}

fn collect_str_is_serialize_str<F: Wire>() {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Shown<T>(T);
    impl<T: Display> Serialize for Shown<T> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_str(&self.0)
        }
    }
    let shown = F::write(&BTreeMap::from([(Shown(12), Shown("a\"b"))])).unwrap();
    assert_eq!(shown, F::write(&BTreeMap::from([("12", "a\"b")])).unwrap());
}

fn borrowing<F: Wire>() {
    #[derive(Debug, Serialize, Deserialize)]
    struct Borrowed<'a> {
        #[serde(borrow)]
        text: Cow<'a, str>,
        #[serde(borrow)]
        escaped: Cow<'a, str>,
    }
    let bytes = F::write(&Borrowed { text: "plain".into(), escaped: "a\"b".into() }).unwrap();
    let read: Borrowed = F::read(&bytes).unwrap();
    assert_eq!((&*read.text, &*read.escaped), ("plain", "a\"b"));
    assert_eq!(matches!(read.text, Cow::Borrowed(_)), F::LENDS_STRINGS);

    let bytes = F::write(&BTreeMap::from([("key", "value")])).unwrap();
    let keys: BTreeMap<&str, String> = F::read(&bytes).unwrap();
    assert!(bytes.as_ptr_range().contains(&keys.keys().next().unwrap().as_ptr()));
    match F::read::<BTreeMap<&str, &str>>(&bytes) {
        Ok(map) => assert_eq!((map["key"], F::LENDS_STRINGS), ("value", true)),
        Err(error) => {
            assert!(!F::LENDS_STRINGS && error.to_string().contains("borrowed string"), "{error}")
        }
    }
    if matches!(F::NAME, "pkl" | "structom") {
        assert_eq!(
            F::read::<&[u8]>(&F::write(serde_bytes::Bytes::new(&[0, 255])).unwrap()).unwrap(),
            [0, 255]
        );
    }
}

every_format!(
    integers_at_every_boundary,
    floats_keep_their_bits,
    strings_that_look_like_something_else,
    bytes,
    structs_and_tuples,
    enums,
    collections,
    nested_options,
    unknown_lengths,
    collect_str_is_serialize_str,
    borrowing,
);
