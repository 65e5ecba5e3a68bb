//! From a document's bytes to a value: text decoding, the root, and what follows it.

use std::borrow::Cow;
use std::io::{self, Read as _};
use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeOwned, DeserializeSeed, Visitor};

use super::lend::Within;
use super::{Borrowed, Copied, Lend, Reader, Want, read_root};
use crate::codec::Codec;
use crate::error::{Cause, Error, Position, Result};
use crate::limits::{Limit, Limits};
use crate::text::encoding;

/// What to make of a document.
pub trait Action<'de> {
    type Output;

    /// Returns the result and the document's length.
    fn run<'a, C: Codec, L: Lend<'a, 'de>>(
        self,
        options: &C,
        input: &'a C::Input,
        lender: L,
    ) -> Result<(Self::Output, usize)>;
}

/// Deserializes a `T`.
pub struct Typed<T>(pub(crate) PhantomData<T>);

impl<'de, T: Deserialize<'de>> Action<'de> for Typed<T> {
    type Output = T;

    #[inline]
    fn run<'a, C: Codec, L: Lend<'a, 'de>>(
        self,
        options: &C,
        input: &'a C::Input,
        lender: L,
    ) -> Result<(T, usize)> {
        read_root(|| options.decoder(input), lender, *options.current_limits())
    }
}

/// Deserializes with a seed.
pub struct Seeded<S>(pub(crate) S);

impl<'de, S: DeserializeSeed<'de>> Action<'de> for Seeded<S> {
    type Output = S::Value;

    fn run<'a, C: Codec, L: Lend<'a, 'de>>(
        self,
        options: &C,
        input: &'a C::Input,
        lender: L,
    ) -> Result<(S::Value, usize)> {
        let mut reader = Reader::new(options.decoder(input)?, lender, *options.current_limits());
        reader.root(|reader| self.0.deserialize(reader.value()))
    }
}

/// Serves one call of a `serde::Deserializer`.
pub struct Visit<V>(pub(crate) Want, pub(crate) V);

impl<'de, V: Visitor<'de>> Action<'de> for Visit<V> {
    type Output = V::Value;

    fn run<'a, C: Codec, L: Lend<'a, 'de>>(
        self,
        options: &C,
        input: &'a C::Input,
        lender: L,
    ) -> Result<(V::Value, usize)> {
        let mut reader = Reader::new(options.decoder(input)?, lender, *options.current_limits());
        reader.root(|reader| reader.value().dispatch(self.0, self.1))
    }
}

/// How bytes become a decoder's input. In a stream, text is already UTF-8 with no byte order mark.
pub trait Input {
    const IS_TEXT: bool;

    /// Reads all of `bytes` as one document.
    fn whole<'de, C: Codec<Input = Self>, A: Action<'de>>(
        options: &C,
        bytes: &'de [u8],
        action: A,
    ) -> Result<A::Output>;

    /// Reads a stream's next document from the caller's bytes.
    fn lent<'de, C: Codec<Input = Self>, A: Action<'de>>(
        options: &C,
        bytes: &'de [u8],
        action: A,
    ) -> Result<(A::Output, usize)>;

    /// Reads a stream's next document from a buffer.
    fn copied<'de, C: Codec<Input = Self>, A: Action<'de>>(
        options: &C,
        bytes: &[u8],
        action: A,
    ) -> Result<(A::Output, usize)>;
}

impl Input for [u8] {
    const IS_TEXT: bool = false;

    #[inline]
    fn whole<'de, C: Codec<Input = Self>, A: Action<'de>>(
        options: &C,
        bytes: &'de [u8],
        action: A,
    ) -> Result<A::Output> {
        let (value, len) = action.run(options, bytes, Borrowed)?;
        check_end::<C>(bytes, len)?;
        Ok(value)
    }

    fn lent<'de, C: Codec<Input = Self>, A: Action<'de>>(
        options: &C,
        bytes: &'de [u8],
        action: A,
    ) -> Result<(A::Output, usize)> {
        action.run(options, bytes, Borrowed)
    }

    fn copied<'de, C: Codec<Input = Self>, A: Action<'de>>(
        options: &C,
        bytes: &[u8],
        action: A,
    ) -> Result<(A::Output, usize)> {
        action.run(options, bytes, Copied)
    }
}

impl Input for str {
    const IS_TEXT: bool = true;

    #[inline]
    fn whole<'de, C: Codec<Input = Self>, A: Action<'de>>(
        options: &C,
        bytes: &'de [u8],
        action: A,
    ) -> Result<A::Output> {
        let text = encoding::decode(bytes)?;
        let lendable = if let Cow::Borrowed(text) = text { text } else { "" };
        whole_text(options, &text, lendable, action).map_err(|error| {
            error.shift(Position::START.after_bytes(encoding::utf8_mark_len(bytes)))
        })
    }

    fn lent<'de, C: Codec<Input = Self>, A: Action<'de>>(
        options: &C,
        bytes: &'de [u8],
        action: A,
    ) -> Result<(A::Output, usize)> {
        let text = encoding::check_utf8(bytes)?;
        action.run(options, text, Within(text)).map_err(|error| error.locate(bytes))
    }

    fn copied<'de, C: Codec<Input = Self>, A: Action<'de>>(
        options: &C,
        bytes: &[u8],
        action: A,
    ) -> Result<(A::Output, usize)> {
        action
            .run(options, encoding::check_utf8(bytes)?, Within(""))
            .map_err(|error| error.locate(bytes))
    }
}

#[inline]
fn whole_text<'de, C: Codec<Input = str>, A: Action<'de>>(
    options: &C,
    text: &str,
    lendable: &'de str,
    action: A,
) -> Result<A::Output> {
    let read = action.run(options, text, Within(lendable));
    read.and_then(|(value, len)| check_end::<C>(text.as_bytes(), len).map(|()| value))
        .map_err(|error| error.locate(text.as_bytes()))
}

/// Refuses anything but blanks after the first `len` bytes.
#[inline]
pub(crate) fn check_end<C: Codec>(input: &[u8], len: usize) -> Result<()> {
    if len >= input.len() {
        return Ok(());
    }
    let end = len + C::blank_len(&input[len..]);
    if end == input.len() {
        return Ok(());
    }
    Err(Error::new(Cause::Trailing { is_text: C::Input::IS_TEXT }).at_offset(end))
}

#[inline]
pub(crate) fn from_slice<'de, C: Codec, T: Deserialize<'de>>(
    options: &C,
    bytes: &'de [u8],
) -> Result<T> {
    C::Input::whole(options, bytes, Typed(PhantomData))
}

#[inline]
pub(crate) fn from_str<'de, C: Codec<Input = str>, T: Deserialize<'de>>(
    options: &C,
    text: &'de str,
) -> Result<T> {
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    whole_text(options, body, body, Typed(PhantomData))
        .map_err(|error| error.shift(Position::START.after_bytes(text.len() - body.len())))
}

pub(crate) fn from_reader<C: Codec, T: DeserializeOwned>(
    options: &C,
    reader: impl io::Read,
) -> Result<T> {
    from_slice(options, &read_limited(reader, options.current_limits())?)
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
