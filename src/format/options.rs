//! Any format's options, behind one type.

use std::fmt::{self, Debug};
use std::io;
use std::marker::PhantomData;

use serde::de::{self, DeserializeOwned, DeserializeSeed};
use serde::{Deserialize, Serialize};

use super::decode::AnyDecoder;
use super::encode;
use super::one_of::{Format, OneOf, Settings, dispatch, for_each_options};
use crate::codec::{Body, Codec, Framer, ReadCodec, ReadSettings};
use crate::error::{Error, Result};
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
pub struct Options {
    settings: OneOf<Settings>,
    takes_shortcuts: bool,
}

/// The [`StreamDeserializer`] of a format chosen at run time, from [`Options::documents`].
pub struct Documents<R, T>(StreamDeserializer<'static, Options, IoRead<R>, T>);

impl<R, T> Debug for Documents<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Documents").finish_non_exhaustive()
    }
}

impl<R: io::Read, T: DeserializeOwned> Documents<R, T> {
    /// Goes on after a well-formed document that does not fit `T`; see [`StreamDeserializer::resuming`].
    #[must_use]
    pub fn resuming(self) -> Self {
        Documents(self.0.resuming())
    }

    /// Where the last document that was yielded ends; after a clean end, the input's length.
    pub fn byte_offset(&self) -> usize {
        self.0.byte_offset()
    }
}

impl<R: io::Read, T: DeserializeOwned> Iterator for Documents<R, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        self.0.next()
    }
}

macro_rules! impl_from {
    ($feature:literal, $options:ty) => {
        #[cfg(feature = $feature)]
        impl From<$options> for Options {
            fn from(options: $options) -> Self {
                Options { settings: options.into(), takes_shortcuts: true }
            }
        }
    };
}

for_each_options!(impl_from);

impl Format {
    /// This format with its default options.
    pub fn options(self) -> Options {
        Options { settings: self.default_settings(), takes_shortcuts: true }
    }
}

impl From<Format> for Options {
    fn from(format: Format) -> Self {
        format.options()
    }
}

/// Setters that every format's `Options` has.
macro_rules! setters {
    ($($(#[$doc:meta])* $setter:ident($argument:ident: $type:ty);)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $setter(self, $argument: $type) -> Self {
            Options { settings: dispatch!(self.settings, |options| options.$setter($argument).into()), ..self }
        }
    )*};
}

impl Options {
    setters! {
        /// Replaces all the limits.
        limits(limits: Limits);
        /// See [`Limits::max_depth`].
        max_depth(levels: usize);
        /// See [`Limits::max_document_size`].
        max_document_size(bytes: u64);
        /// See [`Limits::max_expansion`].
        max_expansion(bytes: u64);
        /// See [`Limits::max_expansion_ratio`].
        max_expansion_ratio(times: u64);
        /// Reads each document once, as JSON would show it: keys are strings, and a JavaScript
        /// property that is `undefined` is absent.
        read_as_json(as_json: bool);
    }

    /// Reads every value by the general path. It is for tests that compare the two, and no promised API.
    #[doc(hidden)]
    #[must_use]
    pub fn without_shortcuts(self) -> Self {
        Options { takes_shortcuts: false, ..self }
    }

    /// The format that these options are for.
    pub fn format(&self) -> Format {
        self.settings.format()
    }

    /// [`Format::to_vec`] with these options.
    pub fn to_vec<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        encode::to_vec(&self.settings, &mut |writer| writer.value(value))
    }

    /// [`Format::to_writer`] with these options.
    pub fn to_writer<W: io::Write, T: Serialize + ?Sized>(
        &self,
        mut writer: W,
        value: &T,
    ) -> Result<()> {
        writer.write_all(&self.to_vec(value)?).map_err(Error::io)
    }

    /// [`Format::from_slice`] with these options.
    pub fn from_slice<'a, T: Deserialize<'a>>(&self, bytes: &'a [u8]) -> Result<T> {
        crate::de::from_slice(self, bytes)
    }

    /// [`Format::from_reader`] with these options.
    pub fn from_reader<R: io::Read, T: DeserializeOwned>(&self, reader: R) -> Result<T> {
        crate::de::from_reader(self, reader)
    }

    /// Reads one document with a seed.
    pub fn from_slice_seed<'a, S: DeserializeSeed<'a>>(
        &self,
        bytes: &'a [u8],
        seed: S,
    ) -> Result<S::Value> {
        crate::de::from_slice_seed(self, bytes, seed)
    }

    /// The documents that stand back to back in `reader`. Wrap a file or a socket in an
    /// [`io::BufReader`].
    ///
    /// ```
    /// let lines = polywire::Format::Json.options().documents(&b"[1]\n[2]\n"[..]);
    /// assert_eq!(lines.collect::<Result<Vec<[u8; 1]>, _>>()?, [[1], [2]]);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn documents<R: io::Read, T: DeserializeOwned>(&self, reader: R) -> Documents<R, T> {
        Documents(Deserializer::from_parts(self.clone(), IoRead::new(reader)).into_iter())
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

impl ReadSettings for Options {
    fn reads_as_json(&self) -> bool {
        dispatch!(&self.settings, |options| options.reads_as_json())
    }
}

impl ReadCodec for Options {
    type Decoder<'a, 'o> = AnyDecoder<'a, 'o>;
    type Framer = Box<dyn Framer + Send + Sync>;

    fn limits_in_force(&self) -> &Limits {
        dispatch!(&self.settings, |options| options.current_limits())
    }

    fn reads_text(&self) -> bool {
        self.format().is_text()
    }

    fn takes_mended(&self) -> bool {
        dispatch!(&self.settings, |options| options.takes_mended())
    }

    fn open<'a, 'o>(&'o self, body: Body<'a>) -> Result<AnyDecoder<'a, 'o>> {
        AnyDecoder::new(&self.settings, body, self.takes_shortcuts)
    }

    fn new_framer(&self) -> Self::Framer {
        dispatch!(&self.settings, |options| Box::new(options.framer()))
    }

    fn blanks(&self, input: &[u8]) -> usize {
        dispatch!(&self.settings, |options| options.blanks(input))
    }
}

/// What a framed transport needs of a format.
#[cfg(feature = "tokio")]
impl Options {
    /// Reads the document that `bytes` begins with, and returns its length too. `None` if they are blank.
    pub(crate) fn first_document<T: DeserializeOwned>(
        &self,
        bytes: &[u8],
    ) -> Result<Option<(T, usize)>> {
        use crate::de::{Lender, Task};
        if self.blanks(bytes) == bytes.len() {
            return Ok(None);
        }
        let mut len = 0;
        let value =
            Task::typed(|task| task.first(self, bytes, Lender::COPIED).map(|read| len = read))?;
        Ok(value.map(|value| (value, len)))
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
