//! Seeded properties.

use polywire::Data;
use polywire::preszr::model::Document;
use polywire::preszr::{self, Options, Shared, Weak};
use quickcheck::{Arbitrary, Gen};
use serde::de::IgnoredAny;
use serde_json::Value;

use crate::support::{below, valid_vectors, vector};

fn generator() -> Gen {
    Gen::from_size_and_seed(40, 2)
}

#[test]
fn every_float_comes_back_with_the_digits_that_json_has() {
    let mut generator = generator();
    for _ in 0..20_000 {
        let bits = u64::arbitrary(&mut generator);
        let near_one = (bits % 1000) as f64 * 10_f64.powi(below(40, &mut generator) as i32 - 15);
        let floats = (f64::from_bits(bits), near_one, f32::from_bits(bits as u32), near_one as f32);
        if floats.0.is_finite() && floats.2.is_finite() {
            let text = preszr::to_string(&floats).unwrap();
            assert_eq!(preszr::from_str::<(f64, f64, f32, f32)>(&text).unwrap(), floats);
            let json: Value =
                serde_json::from_str(&serde_json::to_string(&floats).unwrap()).unwrap();
            assert_eq!(preszr::from_str::<Value>(&text).unwrap(), json);
        }
    }
}

#[test]
fn safe_integers_have_their_plain_digits() {
    let mut generator = generator();
    for _ in 0..20_000 {
        let integer = i64::arbitrary(&mut generator) / (2048 << below(52, &mut generator));
        assert_eq!(preszr::to_string(&integer).unwrap(), integer.to_string());
    }
}

#[test]
fn punctuation_inside_strings_never_moves_a_boundary() {
    let mut generator = generator();
    for _ in 0..500 {
        let mut text = || -> String {
            let len = below(70, &mut generator);
            (0..len)
                .map(|_| *generator.choose(&['\\', '\\', '"', ',', '[', '}', 'é']).unwrap())
                .collect()
        };
        let value = Value::from_iter((0..6).map(|_| (text(), [text()])));
        assert_eq!(preszr::from_str::<Value>(&preszr::to_string(&value).unwrap()).unwrap(), value);
    }
}

#[test]
fn all_readers_agree_on_a_damaged_vector() {
    let (mut generator, mut accepted) = (generator(), 0);
    for name in valid_vectors().iter().filter(|name| *name != "shared-doubling") {
        let original = vector(name).into_bytes();
        for _ in 0..200 {
            let mut bytes = original.clone();
            let at = below(bytes.len(), &mut generator);
            let byte = *generator.choose(b"0123456789[]{}\",:\\ -.eBn").unwrap();
            match below(3, &mut generator) {
                0 => bytes[at] = byte,
                1 => bytes.insert(at, byte),
                _ => drop(bytes.remove(at)),
            }
            let shown = String::from_utf8_lossy(&bytes);
            let is_valid = preszr::from_slice::<IgnoredAny>(&bytes).is_ok();
            assert_eq!(
                preszr::inspect(&bytes, &Options::new()).error.is_none(),
                is_valid,
                "{shown}"
            );
            let data = preszr::from_slice::<Data>(&bytes);
            let pairs = preszr::from_slice::<Vec<(Option<Shared<Data>>, Weak<Data>)>>(&bytes);
            assert!(is_valid || (data.is_err() && pairs.is_err()), "{shown}");
            match Document::from_slice(&bytes) {
                Ok(document) => {
                    assert!(
                        is_valid && serde_json::from_slice::<IgnoredAny>(&bytes).is_ok(),
                        "{shown}"
                    );
                    let again = document.to_vec().unwrap();
                    assert_eq!(Document::from_slice(&again).unwrap(), document, "{shown}");
                    assert_eq!(preszr::from_slice::<Data>(&again).ok(), data.ok(), "{shown}");
                    accepted += 1;
                }
                Err(error) => assert!(!is_valid, "{shown}: {error}"),
            }
        }
    }
    assert!(accepted > 1000, "{accepted}");
}
