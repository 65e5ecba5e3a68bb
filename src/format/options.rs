//! Any format's options, behind one type.

use std::fmt::{self, Debug};
use std::io;
use std::marker::PhantomData;

use serde::de::{self, DeserializeOwned, DeserializeSeed};
use serde::{Deserialize, Serialize};

use super::Format;
use crate::codec::Codec;
use crate::de::{Input, Seeded};
use crate::error::Result;
use crate::limits::Limits;
use crate::stream::{Deserializer, IoRead, StreamDeserializer};

/// A format together with its options. Each format's own `Options` converts into it.
///
/// ```
/// use polywire::{Format, format, kpv2};
///
/// let compact = format::Options::from(kpv2::Options::new().profile(kpv2::Profile::Compact));
/// let bytes = compact.to_vec(&[[1]])?;
///
/// let shallow = Format::Kpv2.options().max_depth(1);
/// assert!(shallow.from_slice::<[[u8; 1]; 1]>(&bytes).is_err());
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Options(Chosen);

/// The [`StreamDeserializer`] of a format chosen at run time, from [`Options::documents`].
pub struct Documents<R, T>(Stream<R, T>);

impl<R, T> Debug for Documents<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Documents").finish_non_exhaustive()
    }
}

/// The one list of formats. `$dollar` is a `$`, for the macro that this one defines.
macro_rules! formats {
    ($dollar:tt $($feature:literal $variant:ident: $options:ty,)*) => {
        #[derive(Clone, Debug)]
        enum Chosen {
            $(#[cfg(feature = $feature)] $variant($options),)*
        }

        /// Evaluates `$body` with `$codec` bound to the chosen format's own options.
        macro_rules! with_codec {
            ($dollar chosen:expr, |$dollar codec:ident| $dollar body:expr) => {
                match $dollar chosen {
                    $(#[cfg(feature = $feature)] Chosen::$variant($dollar codec) => $dollar body,)*
                }
            };
        }

        $(
            #[cfg(feature = $feature)]
            impl From<$options> for Options {
                fn from(options: $options) -> Self {
                    Options(Chosen::$variant(options))
                }
            }
        )*

        impl Format {
            /// Every format that the enabled features give.
            pub const ALL: &[Format] = &[$(#[cfg(feature = $feature)] Format::$variant,)*];

            /// This format with its default options.
            pub fn options(self) -> Options {
                match self {
                    $(#[cfg(feature = $feature)] Format::$variant => <$options>::new().into(),)*
                }
            }

            /// Whether documents are text.
            pub const fn is_text(self) -> bool {
                match self {
                    $(#[cfg(feature = $feature)] Format::$variant => <$options as Codec>::Input::IS_TEXT,)*
                }
            }
        }

        enum Stream<R, T> {
            $(#[cfg(feature = $feature)] $variant(StreamDeserializer<'static, $options, IoRead<R>, T>),)*
        }

        impl<R: io::Read, T: DeserializeOwned> Documents<R, T> {
            /// Where the last document that was yielded ends; after a clean end, the input's length.
            pub fn byte_offset(&self) -> usize {
                match &self.0 {
                    $(#[cfg(feature = $feature)] Stream::$variant(stream) => stream.byte_offset(),)*
                }
            }
        }

        impl<R: io::Read, T: DeserializeOwned> Iterator for Documents<R, T> {
            type Item = Result<T>;

            fn next(&mut self) -> Option<Result<T>> {
                match &mut self.0 {
                    $(#[cfg(feature = $feature)] Stream::$variant(stream) => stream.next(),)*
                }
            }
        }

        impl Options {
            /// The documents that stand back to back in `reader`. Wrap a file or a socket in an
            /// [`io::BufReader`].
            ///
            /// ```
            /// let lines = polywire::Format::Json.options().documents(&b"[1]\n[2]\n"[..]);
            /// assert_eq!(lines.collect::<Result<Vec<[u8; 1]>, _>>()?, [[1], [2]]);
            /// # Ok::<(), polywire::Error>(())
            /// ```
            pub fn documents<R: io::Read, T: DeserializeOwned>(&self, reader: R) -> Documents<R, T> {
                Documents(match &self.0 {
                    $(#[cfg(feature = $feature)] Chosen::$variant(options) => Stream::$variant(
                        Deserializer::from_reader(reader).with_options(options.clone()).into_iter(),
                    ),)*
                })
            }

            /// The format that these options are for.
            pub fn format(&self) -> Format {
                match self.0 {
                    $(#[cfg(feature = $feature)] Chosen::$variant(_) => Format::$variant,)*
                }
            }
        }
    };
}

formats! {
    $
    "json" Json: crate::json::Options,
    "pkl" Pkl: crate::pkl::Options,
    "preszr" Preszr: crate::preszr::Options,
    "kpv2" Kpv2: crate::kpv2::Options,
    "structom" Structom: crate::structom::Options,
    "structom" StructomText: crate::structom::text::Options,
}

impl From<Format> for Options {
    fn from(format: Format) -> Self {
        format.options()
    }
}

impl Options {
    /// Replaces all the limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        with_codec!(self.0, |codec| codec.limits(limits).into())
    }

    /// See [`Limits::max_depth`].
    #[must_use]
    pub fn max_depth(self, levels: usize) -> Self {
        with_codec!(self.0, |codec| codec.max_depth(levels).into())
    }

    /// See [`Limits::max_document_size`].
    #[must_use]
    pub fn max_document_size(self, bytes: u64) -> Self {
        with_codec!(self.0, |codec| codec.max_document_size(bytes).into())
    }

    /// See [`Limits::max_expansion`].
    #[must_use]
    pub fn max_expansion(self, bytes: u64) -> Self {
        with_codec!(self.0, |codec| codec.max_expansion(bytes).into())
    }

    /// See [`Limits::max_expansion_ratio`].
    #[must_use]
    pub fn max_expansion_ratio(self, times: u64) -> Self {
        with_codec!(self.0, |codec| codec.max_expansion_ratio(times).into())
    }

    /// [`Format::to_vec`] with these options.
    pub fn to_vec<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        with_codec!(&self.0, |codec| codec.to_vec(value))
    }

    /// [`Format::to_writer`] with these options.
    pub fn to_writer<W: io::Write, T: Serialize + ?Sized>(
        &self,
        writer: W,
        value: &T,
    ) -> Result<()> {
        with_codec!(&self.0, |codec| codec.to_writer(writer, value))
    }

    /// [`Format::from_slice`] with these options.
    pub fn from_slice<'a, T: Deserialize<'a>>(&self, bytes: &'a [u8]) -> Result<T> {
        with_codec!(&self.0, |codec| codec.from_slice(bytes))
    }

    /// [`Format::from_reader`] with these options.
    pub fn from_reader<R: io::Read, T: DeserializeOwned>(&self, reader: R) -> Result<T> {
        with_codec!(&self.0, |codec| codec.from_reader(reader))
    }

    /// Reads one document with a seed.
    pub fn from_slice_seed<'a, S: DeserializeSeed<'a>>(
        &self,
        bytes: &'a [u8],
        seed: S,
    ) -> Result<S::Value> {
        with_codec!(&self.0, |codec| Input::whole(codec, bytes, Seeded(seed)))
    }

    /// [`Format::from_slice_erased`] with these options.
    pub fn from_slice_erased<'a, T>(
        &self,
        bytes: &'a [u8],
        read: impl FnOnce(&mut dyn erased_serde::Deserializer<'a>) -> erased_serde::Result<T>,
    ) -> Result<T> {
        self.from_slice_seed(bytes, Erased(read, PhantomData))
    }
}

/// What a framed transport needs of a format.
#[cfg(feature = "tokio")]
impl Options {
    pub(crate) fn current_limits(&self) -> &Limits {
        with_codec!(&self.0, |codec| codec.current_limits())
    }

    pub(crate) fn framer(&self) -> Box<dyn crate::codec::Framer + Send + Sync> {
        with_codec!(&self.0, |codec| Box::new(codec.framer()))
    }

    /// Reads the document that `bytes` begins with, and returns its length too. `None` if they are blank.
    pub(crate) fn first_document<T: DeserializeOwned>(
        &self,
        bytes: &[u8],
    ) -> Result<Option<(T, usize)>> {
        fn read<C: Codec, T: DeserializeOwned>(
            codec: &C,
            bytes: &[u8],
        ) -> Result<Option<(T, usize)>> {
            let is_blank = C::blank_len(bytes) == bytes.len();
            (!is_blank)
                .then(|| C::Input::lent(codec, bytes, crate::de::Typed(PhantomData)))
                .transpose()
        }
        with_codec!(&self.0, |codec| read(codec, bytes))
    }
}

struct Erased<F, T>(F, PhantomData<T>);

impl<'de, T, F> DeserializeSeed<'de> for Erased<F, T>
where
    F: FnOnce(&mut dyn erased_serde::Deserializer<'de>) -> erased_serde::Result<T>,
{
    type Value = T;

    fn deserialize<D: de::Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> std::result::Result<T, D::Error> {
        (self.0)(&mut <dyn erased_serde::Deserializer<'de>>::erase(deserializer))
            .map_err(de::Error::custom)
    }
}
