//! Reading document after document.

use std::fmt::{self, Debug};
use std::io;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use serde::de::{self, Deserialize, IgnoredAny};

use super::source::Until;
use super::{IoRead, Read, SliceRead, StrRead};
use crate::codec::{Codec, ReadCodec};
use crate::de::{DocumentReader, Task, forward_to_reader};
use crate::error::{Error, Result};

/// Reads one document for each value asked of it.
pub struct Deserializer<C, R> {
    options: C,
    read: R,
}

impl<'de, C: Codec, R: Read<'de>> Deserializer<C, R> {
    /// A deserializer over any of the three inputs, with the default options.
    pub fn new(read: R) -> Self {
        Deserializer { options: C::default(), read }
    }
}

impl<'de, C: ReadCodec, R: Read<'de>> Deserializer<C, R> {
    pub(crate) fn from_parts(options: C, read: R) -> Self {
        Deserializer { options, read }
    }

    /// Lets `read` consume the next document, which must be there.
    fn next_with<T>(
        &mut self,
        read: impl FnOnce(&mut DocumentReader<'_, '_, 'de, C>) -> Result<T>,
    ) -> Result<T> {
        let value = Task::once(read, |task| self.read.document(&self.options, Until::Whole, task))?;
        value.ok_or_else(|| self.read.eof(self.options.reads_text()))
    }

    /// Replaces the options.
    #[must_use]
    pub fn with_options(self, options: C) -> Self {
        Deserializer { options, ..self }
    }

    pub(crate) fn options_mut(&mut self) -> &mut C {
        &mut self.options
    }

    /// Passes over the next document, if it is well formed.
    fn skip_document(&mut self) -> Result<()> {
        Task::typed::<IgnoredAny>(|task| self.read.document(&self.options, Until::Parted, task))
            .map(drop)
    }

    /// Checks that nothing but white space is left.
    pub fn end(&mut self) -> Result<()> {
        self.read.end(&self.options)
    }

    /// Turns this into an iterator over the documents that are left.
    #[expect(clippy::should_implement_trait, reason = "serde_json's name and signature")]
    pub fn into_iter<T: Deserialize<'de>>(self) -> StreamDeserializer<'de, C, R, T> {
        StreamDeserializer { deserializer: self, ended: false, resumes: false, output: PhantomData }
    }
}

impl<'a, C: Codec> Deserializer<C, SliceRead<'a>> {
    /// A deserializer that can lend from `bytes`.
    pub fn from_slice(bytes: &'a [u8]) -> Self {
        Deserializer::new(SliceRead::new(bytes))
    }
}

impl<'a, C: Codec<Input = str>> Deserializer<C, StrRead<'a>> {
    /// A deserializer that can lend from `text`.
    #[expect(clippy::should_implement_trait, reason = "`FromStr` cannot borrow")]
    pub fn from_str(text: &'a str) -> Self {
        Deserializer::new(StrRead::new(text))
    }
}

impl<C: Codec, R: io::Read> Deserializer<C, IoRead<R>> {
    /// A deserializer that takes from `reader` only the bytes of each document, in many small
    /// reads. Wrap a file or a socket in an [`io::BufReader`].
    pub fn from_reader(reader: R) -> Self {
        Deserializer::new(IoRead::new(reader))
    }
}

impl<'de, C: Debug, R: Read<'de>> Debug for Deserializer<C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Deserializer")
            .field("options", &self.options)
            .field("byte_offset", &self.read.byte_offset())
            .finish_non_exhaustive()
    }
}

impl<'de, C: ReadCodec, R: Read<'de>> de::Deserializer<'de> for &mut Deserializer<C, R> {
    type Error = Error;

    forward_to_reader!(<'de> |self| Deserializer::next_with, self);
}

/// An iterator over documents that stand back to back.
///
/// It yields each as soon as it is whole and holds only one in memory. A clean end gives `None`.
/// A document that is cut off or bad gives an error, and then the iterator ends; but see
/// [`resuming`](Self::resuming). In text, two bare numbers or words need white space between them.
pub struct StreamDeserializer<'de, C, R, T> {
    deserializer: Deserializer<C, R>,
    ended: bool,
    resumes: bool,
    output: PhantomData<fn(&'de ()) -> T>,
}

impl<'de, C: Codec, R: Read<'de>, T: Deserialize<'de>> StreamDeserializer<'de, C, R, T> {
    /// An iterator over any of the three inputs, with the default options.
    pub fn new(read: R) -> Self {
        Deserializer::new(read).into_iter()
    }
}

impl<'de, C: ReadCodec, R: Read<'de>, T: Deserialize<'de>> StreamDeserializer<'de, C, R, T> {
    /// Goes on after a well-formed document that does not fit `T`, once its error has been yielded.
    /// Any other error still ends the stream.
    ///
    /// ```
    /// let lines = polywire::json::Deserializer::from_str("1 \"two\" 3").into_iter::<u8>();
    /// assert_eq!(Vec::from_iter(lines.resuming().flatten()), [1, 3]);
    /// ```
    #[must_use]
    pub fn resuming(self) -> Self {
        StreamDeserializer { resumes: true, ..self }
    }

    /// Where the last document that was yielded ends; after a clean end, the input's length.
    ///
    /// After an error for which [`Error::is_eof`] holds, start again from here with more data.
    pub fn byte_offset(&self) -> usize {
        self.deserializer.read.byte_offset()
    }
}

impl<'de, C: Debug, R: Read<'de>, T> Debug for StreamDeserializer<'de, C, R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamDeserializer")
            .field("deserializer", &self.deserializer)
            .finish_non_exhaustive()
    }
}

impl<'de, C: ReadCodec, R: Read<'de>, T: Deserialize<'de>> Iterator
    for StreamDeserializer<'de, C, R, T>
{
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        if self.ended {
            return None;
        }
        let Deserializer { options, read } = &mut self.deserializer;
        let next = Task::typed(|task| read.document(options, Until::Parted, task)).transpose();
        match next {
            Some(Err(error)) if self.resumes && error.is_data() => {
                let fault = self.deserializer.skip_document().err();
                self.ended = fault.is_some();
                Some(Err(fault.unwrap_or(error)))
            }
            next => {
                self.ended = !matches!(next, Some(Ok(_)));
                next
            }
        }
    }
}

impl<'de, C: ReadCodec, R: Read<'de>, T: Deserialize<'de>> FusedIterator
    for StreamDeserializer<'de, C, R, T>
{
}
