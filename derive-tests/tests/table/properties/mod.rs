//! Seeded properties over generated types and values.

mod generate;
mod model;

use polywire::{Data, Limits};
use polywire_derive_tests::{Wire, every_format};
use serde::de::IgnoredAny;

use generate::Generator;
use model::{Instance, Type};

/// Set `POLYWIRE_CASES` to multiply the number of cases.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("POLYWIRE_CASES").map_or(1, |factor| factor.parse().unwrap())
}

fn sample<F: Wire>(seed: u64, depth: usize) -> (Type, Instance) {
    let mut generator = Generator::new(seed);
    generator.nested_options = F::KEEPS_NESTED_OPTIONS;
    let shape = generator.any_type(depth);
    let value = generator.instance(&shape);
    (shape, value)
}

/// `Debug` tells -0.0 from 0.0 and takes any NaN for another.
fn text(value: &Instance) -> String {
    format!("{value:?}")
}

fn values_round_trip_and_bytes_repeat<F: Wire>() {
    for seed in seeds(1000) {
        let (shape, value) = sample::<F>(seed, 4);
        let bytes =
            F::write(&value).unwrap_or_else(|error| panic!("seed {seed}: {error}: {value:?}"));
        assert_eq!(F::write(&value).unwrap(), bytes, "seed {seed}");
        let read = F::read_seed(&shape, &bytes)
            .unwrap_or_else(|error| panic!("seed {seed}: {error}: {value:?}"));
        assert_eq!(text(&read), text(&value), "seed {seed}");
    }
}

fn every_truncation_is_an_error<F: Wire>() {
    for seed in seeds(60) {
        // In a list, since the start of a bare number in text is a number too.
        let bytes = F::write(&[sample::<F>(seed, 2).1]).unwrap();
        for len in 0..bytes.len() {
            assert!(F::read::<Data>(&bytes[..len]).is_err(), "seed {seed}: {len} bytes");
            assert!(
                F::read::<IgnoredAny>(&bytes[..len]).is_err(),
                "seed {seed}: {len} bytes skipped"
            );
        }
    }
}

fn damage_never_panics_and_readers_agree<F: Wire>() {
    for seed in seeds(150) {
        let bytes = F::write(&[sample::<F>(seed, 3).1]).unwrap();
        for round in 0..20 {
            let mut damaged = bytes.clone();
            let noise = (seed * 20 + round).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            damaged[(noise >> 32) as usize % bytes.len()] ^= 1 << (noise >> 61);
            let whole = F::read::<Data>(&damaged).ok();
            let streamed = F::reader_stream::<Data>(Limits::new(), &mut &damaged[..])
                .next()
                .and_then(|(data, _)| data.ok());
            assert!(
                whole.is_none() || whole == streamed,
                "seed {seed}, round {round}: {whole:?} against {streamed:?}"
            );
        }
    }
}

fn the_drop_in_rule_holds<F: Wire>() {
    let mut compared = 0;
    for seed in seeds(2000) {
        let mut generator = Generator::new(seed);
        generator.json_numbers = true;
        let written = generator.any_type(3);
        let (value, read_as) = (generator.instance(&written), generator.nearby_type(&written));
        let Ok(json) = serde_json::to_string(&value) else { continue };
        let mut oracle = serde_json::Deserializer::from_str(&json);
        let expected = serde::de::DeserializeSeed::deserialize(&read_as, &mut oracle);
        let (Ok(expected), Ok(())) = (expected, oracle.end()) else { continue };
        let read = F::read_seed(&read_as, &F::write(&value).unwrap());
        let read =
            read.unwrap_or_else(|error| panic!("seed {seed}: {error}: {value:?} as {read_as:?}"));
        assert_eq!(text(&read), text(&expected), "seed {seed}: {value:?}");
        compared += 1;
    }
    assert!(compared > 1000, "only {compared} pairs were compared");
}

every_format!(
    values_round_trip_and_bytes_repeat,
    every_truncation_is_an_error,
    damage_never_panics_and_readers_agree,
    the_drop_in_rule_holds
);
