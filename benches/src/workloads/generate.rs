//! Seeded stand-ins for the corpora.

use std::collections::BTreeMap;

use fastrand::Rng;

/// A value of ordinary size and content.
pub trait Generate {
    /// How many of these a list or map holds at most.
    const MOST: usize = 3;

    fn generate(rng: &mut Rng) -> Self;
}

pub fn seeded<T: Generate>() -> T {
    T::generate(&mut Rng::with_seed(1))
}

/// Declares structs that derive all that the benchmark needs, `Generate` included. A number after
/// the name is the most that a list of them holds.
macro_rules! structs {
    ($(
        $(#[$attribute:meta])*
        struct $name:ident $([$most:literal])? { $($(#[$field_attribute:meta])* $field:ident: $type:ty,)* }
    )*) => {$(
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(deny_unknown_fields)]
        $(#[$attribute])*
        pub struct $name {
            $($(#[$field_attribute])* pub $field: $type,)*
        }

        impl super::Generate for $name {
            $(const MOST: usize = $most;)?

            fn generate(rng: &mut fastrand::Rng) -> Self {
                $name { $($field: super::Generate::generate(rng),)* }
            }
        }
    )*};
}

pub(super) use structs;

macro_rules! scalars {
    ($($type:ty: |$rng:ident| $value:expr;)*) => {$(
        impl Generate for $type {
            fn generate($rng: &mut Rng) -> Self {
                $value
            }
        }
    )*};
}

scalars! {
    bool: |rng| rng.bool();
    u16: |rng| rng.u16(..1000);
    u32: |rng| rng.u32(..) >> rng.u32(..28);
    i32: |rng| rng.i32(-40_000..40_000);
    u64: |rng| rng.u64(..) >> rng.u32(4..40);
    f64: |rng| rng.f64() * 200.0 - 100.0;
    String: |rng| words(rng);
}

fn words(rng: &mut Rng) -> String {
    const WORDS: [&str; 12] = [
        "the", "harbour", "light", "over", "north", "station", "quiet", "market", "café", "東京",
        "ferry", "2031",
    ];
    let most = if rng.u8(..8) == 0 { 24 } else { 3 };
    (0..rng.usize(1..=most)).map(|_| WORDS[rng.usize(..WORDS.len())]).collect::<Vec<_>>().join(" ")
}

fn count<T: Generate>(rng: &mut Rng) -> usize {
    if T::MOST > 3 { rng.usize(T::MOST * 3 / 4..=T::MOST) } else { rng.usize(..=T::MOST) }
}

impl<T: Generate> Generate for Option<T> {
    fn generate(rng: &mut Rng) -> Self {
        (rng.u8(..3) == 0).then(|| T::generate(rng))
    }
}

impl<T: Generate> Generate for Box<T> {
    fn generate(rng: &mut Rng) -> Self {
        Box::new(T::generate(rng))
    }
}

impl<T: Generate> Generate for (T, T) {
    const MOST: usize = 256;

    fn generate(rng: &mut Rng) -> Self {
        (T::generate(rng), T::generate(rng))
    }
}

impl<T: Generate> Generate for Vec<T> {
    const MOST: usize = T::MOST;

    fn generate(rng: &mut Rng) -> Self {
        (0..count::<T>(rng)).map(|_| T::generate(rng)).collect()
    }
}

impl<T: Generate> Generate for BTreeMap<String, T> {
    fn generate(rng: &mut Rng) -> Self {
        (0..count::<T>(rng))
            .map(|_| (rng.u32(100_000_000..400_000_000).to_string(), T::generate(rng)))
            .collect()
    }
}
