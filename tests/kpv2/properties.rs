//! Generated values, built so that names and shapes clash with the conventions.

use polywire::kpv2::model::Document;
use polywire::{Data, kpv2};
use quickcheck::{Arbitrary, Gen};
use serde::{Serialize, Serializer};

use crate::support::profiles;

const NAMES: &[&str] = &[
    "",
    "0",
    "1",
    "_",
    "00",
    "+",
    "car",
    "cdr",
    "nil",
    "cons",
    "some",
    "none",
    "null",
    "ascii",
    "#s",
    "#0",
    "#entries",
    "'",
    "sign",
    "a",
    "é日🙂",
];

/// A value of serde's data model.
#[derive(Clone, Debug)]
pub enum Sample {
    Unit,
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(String),
    Bytes(Vec<u8>),
    Option(Option<Box<Sample>>),
    Variant(&'static str, Option<Box<Sample>>),
    List(Vec<Sample>),
    Tuple(Vec<Sample>),
    Map(Vec<(Sample, Sample)>),
}

impl Sample {
    pub fn seeded(seed: u64) -> Sample {
        let generator = &mut Gen::from_size_and_seed(6, seed);
        Sample::List((0..8).map(|_| Sample::generate(generator, 3)).collect())
    }

    fn generate(g: &mut Gen, depth: u8) -> Sample {
        let name = |g: &mut Gen| *g.choose(NAMES).unwrap();
        let inner = |g: &mut Gen| Sample::generate(g, depth - 1);
        let maybe = |g: &mut Gen| bool::arbitrary(g).then(|| Box::new(inner(g)));
        let several = |g: &mut Gen| (0..u8::arbitrary(g) % 4).map(|_| inner(g)).collect::<Vec<_>>();
        match u8::arbitrary(g) % if depth == 0 { 6 } else { 14 } {
            0 => Sample::Unit,
            1 => Sample::Bool(bool::arbitrary(g)),
            2 => Sample::Integer(i128::arbitrary(g) >> (u8::arbitrary(g) % 160).min(126)),
            3 => Sample::Float(f64::from(i8::arbitrary(g)) / 10.0),
            4 => Sample::Text([name(g), name(g)][..usize::from(u8::arbitrary(g) % 3)].concat()),
            5 => Sample::Bytes(Vec::arbitrary(g)),
            6 => Sample::Option(maybe(g)),
            7 | 8 => Sample::Variant(name(g), maybe(g)),
            9 | 10 => Sample::List(several(g)),
            11 => Sample::Tuple(several(g)),
            _ => {
                let key = |g: &mut Gen| match u8::arbitrary(g) % 8 {
                    0 => Sample::Integer(u8::arbitrary(g).into()),
                    _ => Sample::Text(name(g).to_owned()),
                };
                Sample::Map(several(g).into_iter().map(|value| (key(g), value)).collect())
            }
        }
    }
}

impl Serialize for Sample {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeTuple;
        match self {
            Sample::Unit => serializer.serialize_unit(),
            Sample::Bool(value) => value.serialize(serializer),
            Sample::Integer(value) => value.serialize(serializer),
            Sample::Float(value) => value.serialize(serializer),
            Sample::Text(text) => text.serialize(serializer),
            Sample::Bytes(bytes) => serializer.serialize_bytes(bytes),
            Sample::Option(content) => content.serialize(serializer),
            Sample::Variant(name, None) => serializer.serialize_unit_variant("", 0, name),
            Sample::Variant(name, Some(payload)) => {
                serializer.serialize_newtype_variant("", 0, name, payload)
            }
            Sample::List(items) => items.serialize(serializer),
            Sample::Tuple(items) => {
                let mut tuple = serializer.serialize_tuple(items.len())?;
                items.iter().try_for_each(|item| tuple.serialize_element(item))?;
                tuple.end()
            }
            Sample::Map(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
        }
    }
}

/// Keeps the order of equal keys, which is all that KPV2 promises of order.
fn sorted(data: &Data) -> String {
    match data {
        Data::Seq(items) => format!("{:?}", items.iter().map(sorted).collect::<Vec<_>>()),
        Data::Map(map) => {
            let mut entries: Vec<_> =
                map.iter().map(|(key, value)| (sorted(key), sorted(value))).collect();
            entries.sort_by(|a, b| a.0.cmp(&b.0));
            format!("map {entries:?}")
        }
        scalar => format!("{scalar:?}"),
    }
}

#[test]
fn values_read_back_and_are_canonical() {
    for sample in (0..400).map(Sample::seeded) {
        let expected = sorted(&Data::from_serialize(&sample).unwrap());
        for options in profiles() {
            let bytes = options.to_vec(&sample).unwrap();
            assert_eq!(sorted(&kpv2::from_slice(&bytes).unwrap()), expected, "{sample:?}");
            // The model's writer has none of the serializer's caches.
            assert!(Document::from_slice(&bytes).unwrap().to_vec().unwrap() == bytes, "{sample:?}");
        }
    }
}

#[test]
fn a_large_value_is_canonical_too() {
    let floats: Vec<f64> = (0..6000).map(|n| f64::from(n % 5000) * 0.37).collect();
    let value = ((0..100).map(Sample::seeded).collect::<Vec<_>>(), &floats);
    for options in profiles() {
        let bytes = options.to_vec(&value).unwrap();
        assert!(kpv2::from_slice::<(Data, Vec<f64>)>(&bytes).unwrap().1 == floats);
        assert!(Document::from_slice(&bytes).unwrap().to_vec().unwrap() == bytes);
    }
}

#[test]
fn notation_reads_back_and_a_value_fits_its_own_pattern() {
    for sample in (0..60).map(Sample::seeded) {
        for options in profiles() {
            let document = Document::from_slice(&options.to_vec(&sample).unwrap()).unwrap();
            let (pattern, value) =
                (document.pattern.to_notation().unwrap(), document.value.to_notation().unwrap());
            assert!(crate::support::document(&pattern, &value) == document, "{sample:?}");
            let fitted =
                Document::with_pattern(&sample, document.pattern.clone(), &options).unwrap();
            assert!(fitted == document, "{sample:?}");
        }
    }
}
