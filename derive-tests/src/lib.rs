//! Runs one generic test against every format, through the public API alone.

#[cfg(all(doctest, feature = "manual"))]
mod manual;

use std::fmt::Debug;
use std::io;

use polywire::{Limits, Result};
use serde::de::{DeserializeOwned, DeserializeSeed};
use serde::{Deserialize, Serialize};

/// A format with its options.
pub trait Wire: 'static {
    const NAME: &'static str;
    const IS_TEXT: bool = matches!(Self::NAME.as_bytes(), b"preszr" | b"notation");
    /// Whether `Some(None)` and `None` stay apart.
    const KEEPS_NESTED_OPTIONS: bool = !matches!(Self::NAME.as_bytes(), b"pkl" | b"preszr");
    const LENDS_STRINGS: bool = !matches!(Self::NAME.as_bytes(), b"kpv2");
    const KEEPS_KEY_ORDER: bool = !matches!(Self::NAME.as_bytes(), b"kpv2" | b"kpv2_compact");

    /// The same options, as a choice at run time.
    fn chosen(limits: Limits) -> polywire::format::Options;
    fn write_within<T: Serialize + ?Sized>(limits: Limits, value: &T) -> Result<Vec<u8>>;
    fn read_within<'a, T: Deserialize<'a>>(limits: Limits, bytes: &'a [u8]) -> Result<T>;
    fn read_seed<'a, S: DeserializeSeed<'a>>(seed: S, bytes: &'a [u8]) -> Result<S::Value>;
    fn to_writer<T: Serialize + ?Sized>(writer: &mut dyn io::Write, value: &T) -> Result<()>;
    fn from_reader<T: DeserializeOwned>(limits: Limits, reader: &mut dyn io::Read) -> Result<T>;
    /// Gives each value to one `Serializer`, and returns what came of each.
    fn write_stream<T: Serialize>(writer: &mut dyn io::Write, values: &[T]) -> Vec<Result<()>>;
    /// Each document, with the byte offset after it.
    fn slice_stream<T: DeserializeOwned>(bytes: &[u8]) -> impl Iterator<Item = (Result<T>, usize)>;
    fn reader_stream<T: DeserializeOwned>(
        limits: Limits,
        reader: &mut dyn io::Read,
    ) -> impl Iterator<Item = (Result<T>, usize)>;

    fn write<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
        Self::write_within(Limits::new(), value)
    }

    fn read<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Result<T> {
        Self::read_within(Limits::new(), bytes)
    }

    /// Writes `value` and reads it as a `T`.
    #[track_caller]
    fn convert<T: DeserializeOwned>(value: &(impl Serialize + ?Sized)) -> Result<T> {
        Self::read(&Self::write(value).expect("the value is written"))
    }

    #[track_caller]
    fn round_trips<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
        assert_eq!(Self::convert::<T>(&value).expect("the value is read"), value);
    }

    /// Asserts the drop-in rule for a value that serde_json can read as a `T`.
    #[track_caller]
    fn agrees_with_json<T: DeserializeOwned + PartialEq + Debug>(
        value: &(impl Serialize + ?Sized),
    ) {
        let json = serde_json::to_string(value).expect("serde_json writes the value");
        let expected: T = serde_json::from_str(&json).expect("serde_json reads the value");
        assert_eq!(Self::convert::<T>(value).expect(&json), expected, "{json}");
    }
}

macro_rules! wires {
    ($($feature:literal $wire:ident $name:literal: $($module:ident)::+ $(, $profile:expr)?;)*) => {$(
        #[cfg(feature = $feature)]
        pub struct $wire;

        #[cfg(feature = $feature)]
        const _: () = {
            use polywire::$($module)::+ as format;

            fn options(limits: Limits) -> format::Options {
                format::Options::new().limits(limits)$(.profile($profile))?
            }

            impl Wire for $wire {
                const NAME: &'static str = $name;

                fn chosen(limits: Limits) -> polywire::format::Options {
                    options(limits).into()
                }

                fn write_within<T: Serialize + ?Sized>(limits: Limits, value: &T) -> Result<Vec<u8>> {
                    options(limits).to_vec(value)
                }

                fn read_within<'a, T: Deserialize<'a>>(limits: Limits, bytes: &'a [u8]) -> Result<T> {
                    options(limits).from_slice(bytes)
                }

                fn read_seed<'a, S: DeserializeSeed<'a>>(seed: S, bytes: &'a [u8]) -> Result<S::Value> {
                    let mut deserializer = format::Deserializer::from_slice(bytes);
                    let value = seed.deserialize(&mut deserializer)?;
                    deserializer.end().map(|()| value)
                }

                fn to_writer<T: Serialize + ?Sized>(writer: &mut dyn io::Write, value: &T) -> Result<()> {
                    options(Limits::new()).to_writer(writer, value)
                }

                fn from_reader<T: DeserializeOwned>(limits: Limits, reader: &mut dyn io::Read) -> Result<T> {
                    options(limits).from_reader(reader)
                }

                fn write_stream<T: Serialize>(writer: &mut dyn io::Write, values: &[T]) -> Vec<Result<()>> {
                    let mut serializer = format::Serializer::new(writer).with_options(options(Limits::new()));
                    values.iter().map(|value| value.serialize(&mut serializer)).collect()
                }

                fn slice_stream<T: DeserializeOwned>(bytes: &[u8]) -> impl Iterator<Item = (Result<T>, usize)> {
                    let mut stream = format::Deserializer::from_slice(bytes).into_iter();
                    std::iter::from_fn(move || Some((stream.next()?, stream.byte_offset())))
                }

                fn reader_stream<T: DeserializeOwned>(
                    limits: Limits,
                    reader: &mut dyn io::Read,
                ) -> impl Iterator<Item = (Result<T>, usize)> {
                    let mut stream = format::Deserializer::from_reader(reader).with_options(options(limits)).into_iter();
                    std::iter::from_fn(move || Some((stream.next()?, stream.byte_offset())))
                }
            }
        };
    )*};
}

wires! {
    "pkl" Pkl "pkl": pkl;
    "preszr" Preszr "preszr": preszr;
    "kpv2" Kpv2 "kpv2": kpv2;
    "kpv2" Kpv2Compact "kpv2_compact": kpv2, format::Profile::Compact;
    "structom" Structom "structom": structom;
    "notation" Notation "notation": structom::text;
}

/// `W` chosen at run time and read with the decoder's shortcuts off, so that neither the erased path
/// nor the general one can drift from the direct one.
pub struct General<W>(std::marker::PhantomData<W>);

impl<W: Wire> Wire for General<W> {
    const NAME: &'static str = W::NAME;

    fn chosen(limits: Limits) -> polywire::format::Options {
        W::chosen(limits).without_shortcuts()
    }

    fn write_within<T: Serialize + ?Sized>(limits: Limits, value: &T) -> Result<Vec<u8>> {
        Self::chosen(limits).to_vec(value)
    }

    fn read_within<'a, T: Deserialize<'a>>(limits: Limits, bytes: &'a [u8]) -> Result<T> {
        Self::chosen(limits).from_slice(bytes)
    }

    fn read_seed<'a, S: DeserializeSeed<'a>>(seed: S, bytes: &'a [u8]) -> Result<S::Value> {
        Self::chosen(Limits::new()).from_slice_seed(bytes, seed)
    }

    fn to_writer<T: Serialize + ?Sized>(writer: &mut dyn io::Write, value: &T) -> Result<()> {
        Self::chosen(Limits::new()).to_writer(writer, value)
    }

    fn from_reader<T: DeserializeOwned>(limits: Limits, reader: &mut dyn io::Read) -> Result<T> {
        Self::chosen(limits).from_reader(reader)
    }

    // A format that is chosen at run time has no `Serializer`.
    fn write_stream<T: Serialize>(writer: &mut dyn io::Write, values: &[T]) -> Vec<Result<()>> {
        W::write_stream(writer, values)
    }

    fn slice_stream<T: DeserializeOwned>(bytes: &[u8]) -> impl Iterator<Item = (Result<T>, usize)> {
        let mut stream = Self::chosen(Limits::new()).documents(bytes);
        std::iter::from_fn(move || Some((stream.next()?, stream.byte_offset())))
    }

    fn reader_stream<T: DeserializeOwned>(
        limits: Limits,
        reader: &mut dyn io::Read,
    ) -> impl Iterator<Item = (Result<T>, usize)> {
        let mut stream = Self::chosen(limits).documents(reader);
        std::iter::from_fn(move || Some((stream.next()?, stream.byte_offset())))
    }
}

/// Runs each of the named functions, generic over a [`Wire`], as a test on every format, both
/// directly and as a [`General`].
#[macro_export]
macro_rules! every_format {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            $crate::every_format! {
                @on $test:
                "pkl" pkl Pkl,
                "preszr" preszr Preszr,
                "kpv2" kpv2 Kpv2,
                "kpv2" kpv2_compact Kpv2Compact,
                "structom" structom Structom,
                "notation" notation Notation
            }
        }
    )*};
    (@on $test:ident: $($feature:literal $name:ident $wire:ident),*) => {$(
        #[cfg(feature = $feature)]
        #[test]
        fn $name() {
            super::$test::<$crate::$wire>();
        }

        #[cfg(feature = $feature)]
        mod $name {
            #[test]
            fn general() {
                super::super::$test::<$crate::General<$crate::$wire>>();
            }
        }
    )*};
}
