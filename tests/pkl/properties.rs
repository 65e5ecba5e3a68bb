//! Generated model values, whole and damaged.

use polywire::Data;
use polywire::pkl::model::{Document, Member, Reference, TypeName, Value};
use polywire::pkl::{self, DataSize, DataSizeUnit, Duration, DurationUnit, IntSeq, Options, Pair};
use quickcheck::{Arbitrary, Gen};
use serde::de::IgnoredAny;

use crate::support::*;

fn value(g: &mut Gen, depth: usize) -> Value {
    let inner = |g: &mut Gen| value(g, depth - 1);
    let items = |g: &mut Gen| (0..below(4, g)).map(|_| inner(g)).collect::<Vec<_>>();
    let member = |g: &mut Gen| match below(3, g) {
        0 => Member::Property(String::arbitrary(g), inner(g)),
        1 => Member::Entry(inner(g), inner(g)),
        _ => Member::Element(below(2, g) as u64, inner(g)),
    };
    match below(if depth == 0 { 11 } else { 19 }, g) {
        0 => Value::Null,
        1 => (i64::arbitrary(g) >> below(64, g)).into(),
        2 => f64::arbitrary(g).into(),
        3 => String::arbitrary(g).into(),
        4 => Value::Bytes(Vec::arbitrary(g)),
        5 => Duration::new(f64::arbitrary(g), DurationUnit::Days).into(),
        6 => DataSize::new(f64::arbitrary(g), DataSizeUnit::Petabytes).into(),
        7 => IntSeq::new(i8::arbitrary(g).into(), i8::arbitrary(g).into()).into(),
        8 => Value::Regex(String::arbitrary(g)),
        9 => Value::Class(bool::arbitrary(g).then(|| TypeName::new("Int", "pkl:base"))),
        10 => Value::Function,
        11 => Value::Set(items(g)),
        12 => Value::Listing(items(g)),
        13 => Value::Map(items(g).into_iter().zip(items(g)).collect()),
        14 => Pair(inner(g), inner(g)).into(),
        15 => Reference { domain: inner(g), data: inner(g), path: items(g) }.into(),
        _ => dynamic((0..below(4, g)).map(|_| member(g)).collect::<Vec<_>>()),
    }
}

fn for_documents(check: impl Fn(&mut Gen, Document, Vec<u8>)) {
    let mut g = Gen::from_size_and_seed(12, 7);
    for _ in 0..2000 {
        let document = Document::new(value(&mut g, 3));
        let bytes = document.to_vec().unwrap();
        check(&mut g, document, bytes);
    }
}

#[test]
fn a_model_survives_its_bytes_and_reads_as_data() {
    for_documents(|_, document, bytes| {
        // `Debug` shows units, and makes NaN equal to itself.
        assert_eq!(format!("{:?}", Document::from_slice(&bytes).unwrap()), format!("{document:?}"));
        if let Err(error) = pkl::from_slice::<Data>(&bytes) {
            assert!(error.to_string().starts_with("two members"), "{error}");
        }
        let stream = [&bytes[..], &[7]].concat();
        let mut deserializer =
            pkl::Deserializer::from_reader(&stream[..]).into_iter::<IgnoredAny>();
        deserializer.next().unwrap().unwrap();
        assert_eq!(deserializer.byte_offset(), bytes.len());
    });
}

#[test]
fn damage_never_panics_and_whatever_decodes_encodes_again() {
    for_documents(|g, _, mut bytes| {
        let at = below(bytes.len(), g);
        bytes[at] = u8::arbitrary(g);
        let options = Options::new().max_expansion(1 << 16).null_is_absent(bool::arbitrary(g));
        let _ = options.from_slice::<Data>(&bytes);
        let _ = options.from_slice::<serde_json::Value>(&bytes);
        let document = Document::from_slice(&bytes);
        assert_eq!(document.is_ok(), pkl::from_slice::<IgnoredAny>(&bytes).is_ok());
        if let Ok(document) = document {
            let again = root(&document.to_vec().unwrap());
            assert_eq!(format!("{again:?}"), format!("{:?}", document.root));
        }
    });
}
