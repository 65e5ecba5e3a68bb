//! From a document's bytes to a value: text decoding, the root, and what follows it.
//!
//! Only a [`Task`] knows the user's type, so the rest is compiled once however many types are read.

use std::borrow::Cow;
use std::io::{self, Read as _};

use serde::de::{Deserialize, DeserializeOwned, DeserializeSeed};

use super::readings::{Readings, at_most_twice};
use super::{Lend, Lender, Reader};
use crate::codec::{Body, Codec, Input, ReadCodec};
use crate::error::{Cause, Error, Position, Result};
use crate::limits::{Limit, Limits};
use crate::text::encoding::{self, Encoding};
use crate::text::json::is_in_bare_value;

pub(crate) type DocumentReader<'a, 'o, 'de, C> =
    Reader<'a, <C as ReadCodec>::Decoder<'a, 'o>, Lender<'a, 'de>>;

/// What to make of a document. It leaves its result with whoever made it.
pub struct Task<'t, 'de, C: ReadCodec> {
    read: &'t mut dyn FnMut(&mut DocumentReader<'_, '_, 'de, C>) -> Result<()>,
    may_repeat: bool,
}

impl<'de, C: ReadCodec> Task<'_, 'de, C> {
    /// Gives `run` the task of reading a `T`. `None` if it finds no document.
    #[inline]
    pub(crate) fn typed<T: Deserialize<'de>>(
        run: impl FnOnce(Task<'_, 'de, C>) -> Result<()>,
    ) -> Result<Option<T>> {
        let mut value = None;
        let read = &mut |reader: &mut DocumentReader<'_, '_, 'de, C>| {
            value = Some(T::deserialize(reader.value())?);
            Ok(())
        };
        run(Task { read, may_repeat: true })?;
        Ok(value)
    }

    /// The same for a `read` that can run only once.
    #[inline]
    pub(crate) fn once<T>(
        read: impl FnOnce(&mut DocumentReader<'_, '_, 'de, C>) -> Result<T>,
        run: impl FnOnce(Task<'_, 'de, C>) -> Result<()>,
    ) -> Result<Option<T>> {
        let (mut read, mut value) = (Some(read), None);
        let read = &mut |reader: &mut DocumentReader<'_, '_, 'de, C>| {
            value = read.take().map(|read| read(reader)).transpose()?;
            Ok(())
        };
        run(Task { read, may_repeat: false })?;
        Ok(value)
    }

    /// Reads the document that `body` begins with, and returns its length.
    #[inline(never)]
    fn run<'a>(self, options: &C, body: Body<'a>, lender: Lender<'a, 'de>) -> Result<usize> {
        let (limits, as_json) = (*options.limits_in_force(), options.reads_as_json());
        let readings = Readings { limits, as_json, may_repeat: self.may_repeat };
        at_most_twice(|| options.open(body), lender, readings, self.read).map(|((), len)| len)
    }

    /// Reads a stream's next document, and returns its length. Text is UTF-8 with no byte order mark.
    pub(crate) fn first<'a>(
        self,
        options: &C,
        bytes: &'a [u8],
        lender: Lender<'a, 'de>,
    ) -> Result<usize> {
        if !options.reads_text() {
            return self.run(options, Body::binary(bytes), lender);
        }
        let read = match encoding::check_utf8(bytes) {
            Ok(text) => self.run(options, Body::text(text), lender),
            Err(_) if options.takes_mended() => self.mended(options, bytes, lender.bytes(bytes)),
            Err(error) => Err(error),
        };
        read.and_then(|len| check_parted(bytes, len)).map_err(|error| error.locate(bytes))
    }

    /// Reads a document whose `bytes` are not all UTF-8, which is no fault in a string that the type
    /// skips or takes as bytes. `lent` is the same bytes, if they can be lent.
    #[cold]
    fn mended(self, options: &C, bytes: &[u8], lent: Option<&'de [u8]>) -> Result<usize> {
        let text = encoding::mend(bytes);
        let lender = Lender::of_copy(text.as_bytes(), lent.unwrap_or_default());
        self.run(options, Body::mended(bytes, &text), lender).map_err(|error| {
            match error.offset() {
                Some(at) if error.is_syntax() && bytes.get(at) != text.as_bytes().get(at) => {
                    let steps = error.path().segments().rev().cloned();
                    steps.fold(encoding::bad_byte(bytes, at), Error::inside)
                }
                _ => error,
            }
        })
    }

    /// Reads all of `bytes` as one document.
    #[inline(never)]
    fn whole(self, options: &C, bytes: &'de [u8]) -> Result<()> {
        if !options.reads_text() {
            let len = self.run(options, Body::binary(bytes), Lender::BORROWED)?;
            return check_rest(options, bytes, len);
        }
        let read = match encoding::decode(bytes) {
            Ok(Cow::Borrowed(text)) => self.whole_text(options, text, Lender::BORROWED),
            Ok(Cow::Owned(text)) => self.whole_text(options, &text, Lender::COPIED),
            Err(error) => match Encoding::of_whole(bytes) {
                Ok((Encoding::Utf8, mark)) if options.takes_mended() => {
                    let body = &bytes[mark..];
                    let read = self.mended(options, body, Some(body));
                    read.and_then(|len| check_rest(options, body, len))
                        .map_err(|error| error.locate(body))
                }
                _ => return Err(error),
            },
        };
        read.map_err(|error| {
            error.shift(Position::START.after_bytes(encoding::utf8_mark_len(bytes)))
        })
    }

    fn whole_text<'a>(self, options: &C, text: &'a str, lender: Lender<'a, 'de>) -> Result<()> {
        let read = self.run(options, Body::text(text), lender);
        read.and_then(|len| check_rest(options, text.as_bytes(), len))
            .map_err(|error| error.locate(text.as_bytes()))
    }
}

/// Refuses a bare number or word of `len` bytes that runs into the next, as `2031-10-25` does.
fn check_parted(text: &[u8], len: usize) -> Result<usize> {
    match text.get(len.saturating_sub(1)..=len) {
        Some(&[last, next]) if is_in_bare_value(last) && is_in_bare_value(next) => {
            Err(Error::new(Cause::Trailing { is_text: true }).at_offset(len))
        }
        _ => Ok(len),
    }
}

/// Refuses anything but blanks after the first `len` bytes.
#[inline]
pub(crate) fn check_end<C: Codec>(input: &[u8], len: usize) -> Result<()> {
    check_blanks(input, len, C::Input::IS_TEXT, C::blank_len)
}

/// The same, in the format that `options` are for.
#[inline]
pub(crate) fn check_rest(options: &impl ReadCodec, input: &[u8], len: usize) -> Result<()> {
    check_blanks(input, len, options.reads_text(), |rest| options.blanks(rest))
}

#[inline]
fn check_blanks(
    input: &[u8],
    len: usize,
    is_text: bool,
    blank_len: impl FnOnce(&[u8]) -> usize,
) -> Result<()> {
    if len >= input.len() {
        return Ok(());
    }
    let end = len + blank_len(&input[len..]);
    if end == input.len() {
        Ok(())
    } else {
        Err(Error::new(Cause::Trailing { is_text }).at_offset(end))
    }
}

#[inline]
fn the_value<T>(read: Result<Option<T>>) -> Result<T> {
    read?.ok_or_else(|| Error::eof("a value", 0))
}

#[inline]
pub(crate) fn from_slice<'de, C: ReadCodec, T: Deserialize<'de>>(
    options: &C,
    bytes: &'de [u8],
) -> Result<T> {
    the_value(Task::typed(|task| task.whole(options, bytes)))
}

/// Lets `read` consume all of `bytes` as one document.
pub(crate) fn from_slice_with<'de, C: ReadCodec, T>(
    options: &C,
    bytes: &'de [u8],
    read: impl FnOnce(&mut DocumentReader<'_, '_, 'de, C>) -> Result<T>,
) -> Result<T> {
    the_value(Task::once(read, |task| task.whole(options, bytes)))
}

pub(crate) fn from_slice_seed<'de, C: ReadCodec, S: DeserializeSeed<'de>>(
    options: &C,
    bytes: &'de [u8],
    seed: S,
) -> Result<S::Value> {
    from_slice_with(options, bytes, |reader| seed.deserialize(reader.value()))
}

#[inline]
pub(crate) fn from_str<'de, C: Codec<Input = str>, T: Deserialize<'de>>(
    options: &C,
    text: &'de str,
) -> Result<T> {
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    the_value(Task::typed(|task| {
        task.whole_text(options, body, Lender::BORROWED)
            .map_err(|error| error.shift(Position::START.after_bytes(text.len() - body.len())))
    }))
}

pub(crate) fn from_reader<C: ReadCodec, T: DeserializeOwned>(
    options: &C,
    reader: impl io::Read,
) -> Result<T> {
    from_slice(options, &read_limited(reader, options.limits_in_force())?)
}

/// Reads to the end, but no further than the document size limit.
pub(crate) fn read_limited(reader: impl io::Read, limits: &Limits) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = reader.take(limits.document_size().saturating_add(1)).read_to_end(&mut bytes);
    read.map_err(|error| Error::io(error).at_offset(bytes.len()))?;
    if bytes.len() as u64 > limits.document_size() {
        return Err(limits.exceeded(Limit::DocumentSize).at_offset(bytes.len() - 1));
    }
    Ok(bytes)
}
