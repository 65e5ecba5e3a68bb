//! Derive attributes, above all those that go through serde's buffer.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::time::Duration;

use polywire_derive_tests::{Wire, every_format};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use serde_json::json;

use crate::data_model::{Shape, shapes};

fn renames_defaults_and_skips<F: Wire>() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename = "Other name!", rename_all = "kebab-case")]
    struct Settings {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        left_out: Option<u8>,
        #[serde(alias = "old")]
        new_name: u8,
        #[serde(skip)]
        cache: u8,
        #[serde(default = "three")]
        retries: Option<u8>,
    }
    fn three() -> Option<u8> {
        Some(3)
    }
    F::round_trips(Settings { left_out: None, new_name: 1, cache: 0, retries: None });
    F::round_trips(Settings { left_out: Some(2), new_name: 1, cache: 0, retries: Some(1) });
    F::agrees_with_json::<Settings>(&json!({"unknown": [{"a": null}, 1.5, "x"], "old": 9}));
}

fn names_that_formats_reserve<F: Wire>() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Fields {
        #[serde(rename = "0")]
        zero: u8,
        #[serde(rename = "__proto__")]
        proto: u8,
        #[serde(rename = "#entries")]
        entries: u8,
        #[serde(rename = "$enum_variant")]
        variant: String,
        #[serde(rename = "a \"b\"\\n")]
        quoted: u8,
        #[serde(rename = "")]
        empty: u8,
        car: u8,
        cdr: Vec<u8>,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum Variants {
        Null,
        Nil,
        True,
        None,
        Some(u8),
        Cons {
            car: u8,
            cdr: Vec<u8>,
        },
        Bytes(Vec<u8>),
        #[serde(rename = "+")]
        Plus(()),
        #[serde(rename = "Dynamic")]
        Dynamic {
            x: u8,
        },
    }
    use Variants::*;
    F::round_trips(Fields {
        zero: 0,
        proto: 1,
        entries: 2,
        variant: "V".into(),
        quoted: 3,
        empty: 4,
        car: 5,
        cdr: vec![],
    });
    F::round_trips([
        Null,
        Nil,
        True,
        None,
        Some(1),
        Cons { car: 1, cdr: vec![] },
        Bytes(vec![1]),
        Plus(()),
        Dynamic { x: 1 },
    ]);
}

/// What serde's buffer has lost or refused in other formats.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Awkward {
    by_number: BTreeMap<u16, bool>,
    by_pair: BTreeMap<(i8, bool), ()>,
    address: IpAddr,
    raw: ByteBuf,
    wait: Duration,
    shapes: Vec<Shape>,
    floats: (f64, f32, f64),
    large: (u64, i64),
    empty: (String, Vec<u8>, BTreeMap<String, u8>, ByteBuf),
    maybe: [Option<char>; 2],
}

fn awkward() -> Awkward {
    Awkward {
        by_number: BTreeMap::from([(1, true), (500, false)]),
        by_pair: BTreeMap::from([((-1, true), ())]),
        address: [192, 0, 2, 1].into(),
        raw: ByteBuf::from([0, 255]),
        wait: Duration::new(5, 1),
        // serde's buffer cannot read a tuple variant with no fields, whatever the format.
        shapes: shapes().into_iter().filter(|shape| *shape != Shape::EmptyTuple()).collect(),
        floats: (1.0, 7.038531e-26, f64::INFINITY),
        large: (u64::MAX, i64::MIN),
        empty: Default::default(),
        maybe: [None, Some('x')],
    }
}

fn flatten<F: Wire>() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Outer<T> {
        id: u8,
        #[serde(flatten)]
        rest: T,
    }
    F::round_trips(Outer { id: 1, rest: awkward() });
    F::round_trips(Outer { id: 1, rest: BTreeMap::from([("a".to_owned(), 2_u8)]) });
    F::round_trips(Outer { id: 1, rest: BTreeMap::from([(0_u8, 2_u8), (7, 3)]) });
    F::round_trips(Outer { id: 1, rest: Shape::Box { width: 1, height: 2 } });
    F::agrees_with_json::<Outer<BTreeMap<String, u8>>>(&Outer {
        id: 1,
        rest: BTreeMap::from([(0_u8, 2_u8)]),
    });
}

fn internally_tagged<F: Wire>() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Event {
        Start,
        Move {
            x: i8,
        },
        Wrapped(Box<Awkward>),
        #[serde(other)]
        Unknown,
    }
    F::round_trips(vec![Event::Start, Event::Move { x: -1 }, Event::Wrapped(Box::new(awkward()))]);
    F::agrees_with_json::<Event>(&json!({"type": "Later", "c": [1]}));
    assert!(F::convert::<Event>(&json!({"type": 0})).is_err(), "a number is no variant's name");
}

fn adjacently_tagged<F: Wire>() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "kind", content = "body")]
    enum Message {
        Ping,
        Pair(u8, Option<u8>),
        Wrapped(Box<Awkward>),
        #[serde(other)]
        Rest,
    }
    F::round_trips(vec![
        Message::Ping,
        Message::Pair(1, None),
        Message::Wrapped(Box::new(awkward())),
    ]);
    let unknown = json!({"kind": "Later", "body": [1]});
    assert_eq!(F::convert::<Message>(&unknown).ok(), serde_json::from_value(unknown).ok());
}

fn untagged<F: Wire>() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Loose {
        Nothing,
        Flag(bool),
        Whole(i64),
        Real(f64),
        Text(String),
        List(Vec<Loose>),
        Wrapped(Box<Awkward>),
        Table(BTreeMap<String, Loose>),
    }
    use Loose::*;
    let scalars = || {
        vec![
            Nothing,
            Flag(true),
            Whole(1),
            Real(1.0),
            Real(-0.0),
            Real(1e19),
            Text(String::new()),
            Text("null".into()),
        ]
    };
    scalars().into_iter().for_each(F::round_trips);
    F::round_trips(List(vec![
        List(scalars()),
        List(vec![]),
        Table(BTreeMap::new()),
        Wrapped(Box::new(awkward())),
    ]));
    F::agrees_with_json::<Vec<Loose>>(&[Some(1), None]);
}

fn buffered_options<F: Wire>() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Patch {
        Fields([Option<Option<u8>>; 3]),
    }
    let Patch::Fields(read) =
        F::convert(&Patch::Fields([None, Some(None), Some(Some(1))])).unwrap();
    assert_eq!(read, [None, F::KEEPS_NESTED_OPTIONS.then_some(None), Some(Some(1))]);
}

fn buffered_wide_integers_are_refused_not_cut<F: Wire>() {
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    enum Number {
        Small(u64),
    }
    assert!(matches!(F::convert(&5_u128), Ok(Number::Small(5))));
    assert!(F::convert::<Number>(&(u128::from(u64::MAX) + 1)).is_err());
}

fn transparent_and_conversions<F: Wire>() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(transparent)]
    struct Name {
        text: String,
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(try_from = "u8", into = "u8")]
    struct Even(u8);
    impl TryFrom<u8> for Even {
        type Error = &'static str;
        fn try_from(n: u8) -> Result<Self, &'static str> {
            n.is_multiple_of(2).then_some(Even(n)).ok_or("the number is odd")
        }
    }
    impl From<Even> for u8 {
        fn from(even: Even) -> u8 {
            even.0
        }
    }
    F::round_trips((Name { text: "a".into() }, Even(2)));
    let error = F::convert::<Vec<Even>>(&[2, 3]).unwrap_err();
    assert!(error.to_string().starts_with("the number is odd at [1]"), "{error}");
}

every_format!(
    renames_defaults_and_skips,
    names_that_formats_reserve,
    flatten,
    internally_tagged,
    adjacently_tagged,
    untagged,
    buffered_options,
    buffered_wide_integers_are_refused_not_cut,
    transparent_and_conversions,
);
