//! Random valid programs.

use std::collections::BTreeSet;

use polywire::sksl::{self, Options};
use quickcheck::{Arbitrary, Gen, QuickCheck};

use crate::generator::ValidProgram;
use crate::support::assert_survives_serde;

const CASES: u64 = 200;

fn random() -> Gen {
    Gen::from_size_and_seed(12, 0x5c51)
}

#[test]
fn programs_round_trip_through_every_form() {
    fn property(ValidProgram(file): ValidProgram) -> bool {
        let bytes = sksl::to_vec(&file).unwrap();
        let text = sksl::to_c_array(&file, "random").unwrap();
        assert_survives_serde("a random program", &bytes);
        sksl::looks_like(&bytes)
            && sksl::from_slice(&bytes).unwrap() == file
            && sksl::from_slice(text.as_bytes()).unwrap() == file
            && file.to_source().unwrap().is_ascii()
    }
    QuickCheck::new().rng(random()).tests(CASES).quickcheck(property as fn(ValidProgram) -> bool);
}

#[test]
fn those_programs_use_every_command() {
    let mut random = random();
    let mut commands = BTreeSet::new();
    for _ in 0..CASES {
        let bytes = sksl::to_vec(&ValidProgram::arbitrary(&mut random).0).unwrap();
        let entries = sksl::inspect(&bytes, &Options::new()).entries;
        commands.extend(entries.into_iter().skip(2).map(|entry| entry.kind));
    }
    assert_eq!(commands.len(), 59, "{commands:?}");
}
