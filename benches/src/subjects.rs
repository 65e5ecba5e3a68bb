//! The formats under measurement, ours and their peers.

use std::io;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// A way to write and read any type. A failure stops the benchmark.
pub trait Subject: 'static {
    const NAME: &'static str;

    fn write<T: Serialize>(value: &T) -> Vec<u8>;

    fn read<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> T;
}

/// One of polywire's formats.
pub trait Ours: Subject {
    fn write_stream<T: Serialize>(values: impl Iterator<Item = T>, writer: impl io::Write);

    fn read_stream<T: DeserializeOwned>(reader: impl io::Read) -> impl Iterator<Item = T>;
}

/// Something to do once for each of our formats.
pub trait EachFormat {
    fn visit<F: Ours>(&mut self);
}

macro_rules! peer {
    ($subject:ident, $name:literal, $write:path, $read:path) => {
        pub struct $subject;

        impl Subject for $subject {
            const NAME: &'static str = $name;

            fn write<T: Serialize>(value: &T) -> Vec<u8> {
                $write(value).expect($name)
            }

            fn read<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> T {
                $read(bytes).expect($name)
            }
        }
    };
}

peer!(SerdeJson, "serde_json", serde_json::to_vec, serde_json::from_slice);
peer!(RmpSerde, "rmp-serde", rmp_serde::to_vec_named, rmp_serde::from_slice);
#[cfg(feature = "floors")]
peer!(SonicRs, "sonic-rs", sonic_rs::to_vec, sonic_rs::from_slice);
#[cfg(feature = "floors")]
peer!(Postcard, "postcard", postcard::to_stdvec, postcard::from_bytes);

peer!(Json, "polywire::json", polywire::json::to_vec, polywire::json::from_slice);

/// A format chosen at run time.
macro_rules! chosen {
    ($subject:ident, $name:literal, $format:ident) => {
        pub struct $subject;

        impl Subject for $subject {
            const NAME: &'static str = $name;

            fn write<T: Serialize>(value: &T) -> Vec<u8> {
                std::hint::black_box(polywire::Format::$format).to_vec(value).expect($name)
            }

            fn read<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> T {
                std::hint::black_box(polywire::Format::$format).from_slice(bytes).expect($name)
            }
        }
    };
}

#[cfg(feature = "pkl")]
chosen!(ChosenPkl, "Format::Pkl", Pkl);
#[cfg(feature = "structom")]
chosen!(ChosenStructom, "Format::Structom", Structom);

macro_rules! ours {
    ($($feature:literal $subject:ident, $name:literal, $options:expr;)*) => {
        $(
            #[cfg(feature = $feature)]
            pub struct $subject;

            #[cfg(feature = $feature)]
            impl Subject for $subject {
                const NAME: &'static str = $name;

                fn write<T: Serialize>(value: &T) -> Vec<u8> {
                    $options.to_vec(value).expect($name)
                }

                fn read<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> T {
                    $options.from_slice(bytes).expect($name)
                }
            }

            #[cfg(feature = $feature)]
            impl Ours for $subject {
                fn write_stream<T: Serialize>(values: impl Iterator<Item = T>, writer: impl io::Write) {
                    let mut serializer = polywire::stream::Serializer::new(writer).with_options($options);
                    values.for_each(|value| value.serialize(&mut serializer).expect($name));
                }

                fn read_stream<T: DeserializeOwned>(reader: impl io::Read) -> impl Iterator<Item = T> {
                    let deserializer = polywire::stream::Deserializer::from_reader(reader).with_options($options);
                    deserializer.into_iter().map(|value| value.expect($name))
                }
            }
        )*

        pub fn for_each_format(each: &mut impl EachFormat) {
            $(
                #[cfg(feature = $feature)]
                each.visit::<$subject>();
            )*
        }
    };
}

ours! {
    "pkl" Pkl, "pkl-binary", polywire::pkl::Options::new();
    "structom" Structom, "structom", polywire::structom::Options::new();
    "notation" Notation, "structom-text", polywire::structom::text::Options::new();
    "preszr" Preszr, "preszr", polywire::preszr::Options::new();
    "kpv2" Kpv2, "kpv2", polywire::kpv2::Options::new();
    "kpv2" Kpv2Compact, "kpv2-compact", polywire::kpv2::Options::new().profile(polywire::kpv2::Profile::Compact);
}
