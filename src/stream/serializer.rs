//! Writing document after document.

use std::fmt::{self, Debug};
use std::io;

use serde::ser::{self, Serialize};

use crate::codec::{Codec, Input};
use crate::error::{Error, Result};
use crate::ser::{
    Elements, Encoder, Entries, Fields, Host, InVariant, SeqKind, Writer, serialize_containers,
};
use crate::text::json::Origin;

/// What a serializer has in place of a formatter. It is serde_json's default, where that is at hand.
#[cfg(any(feature = "json", feature = "preszr"))]
pub(crate) type NoFormatter = serde_json::ser::CompactFormatter;
#[cfg(not(any(feature = "json", feature = "preszr")))]
pub(crate) type NoFormatter = ();

type Reformat<F> = fn(&mut F, &[u8], &[(usize, Origin)]) -> Result<Vec<u8>>;

/// Writes each value given to it as one document. Text documents are parted by a line feed.
///
/// A document reaches the writer only once it is whole, so a value that fails writes nothing and
/// the stream can go on. After the writer has failed, further values are refused.
pub struct Serializer<C: Codec, W, F = NoFormatter> {
    writer: Writer<C::Encoder>,
    output: W,
    state: State,
    formatter: Option<(F, Reformat<F>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Empty,
    Written,
    Failed(io::ErrorKind),
}

impl<C: Codec, W: io::Write> Serializer<C, W> {
    /// A serializer with the default options.
    pub fn new(writer: W) -> Self {
        Self::resume(writer, &C::default(), State::Empty, None)
    }
}

#[cfg(any(feature = "json", feature = "preszr"))]
impl<C, W, F> Serializer<C, W, F>
where
    C: Codec<Framer = crate::text::json::ValueFramer>,
    W: io::Write,
    F: serde_json::ser::Formatter,
{
    /// A serializer of JSON or preszr that writes through one of serde_json's formatters.
    ///
    /// ```
    /// use polywire::json::{Serializer, ser::PrettyFormatter};
    /// use serde::Serialize;
    ///
    /// let mut serializer = Serializer::with_formatter(Vec::new(), PrettyFormatter::with_indent(b"\t"));
    /// [1].serialize(&mut serializer)?;
    /// assert_eq!(serializer.into_inner(), b"[\n\t1\n]");
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn with_formatter(writer: W, formatter: F) -> Self {
        let reformat: Reformat<F> = super::formatter::reformat;
        Self::resume(writer, &C::default(), State::Empty, Some((formatter, reformat)))
    }
}

impl<C: Codec, W: io::Write, F> Serializer<C, W, F> {
    /// Replaces the options.
    #[must_use]
    pub fn with_options(self, options: C) -> Self {
        Self::resume(self.output, &options, self.state, self.formatter)
    }

    fn resume(output: W, options: &C, state: State, formatter: Option<(F, Reformat<F>)>) -> Self {
        let encoder =
            if formatter.is_some() { options.noting_encoder() } else { options.encoder() };
        Serializer {
            writer: Writer::new(encoder, *options.current_limits()),
            output,
            state,
            formatter,
        }
    }

    /// The underlying writer, for flushing or draining it between documents.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.output
    }

    /// Returns the underlying writer, which has been given every document but not flushed.
    pub fn into_inner(self) -> W {
        self.output
    }

    fn begin(&mut self) -> Result<&mut Self> {
        if let State::Failed(kind) = self.state {
            return Err(Error::io(io::Error::new(
                kind,
                "an earlier write failed and may have left half a document",
            )));
        }
        self.writer.reset();
        self.writer.encoder.begin_document()?;
        Ok(self)
    }

    fn document(
        &mut self,
        write: impl FnOnce(&mut Writer<C::Encoder>) -> Result<()>,
    ) -> Result<()> {
        write(&mut self.begin()?.writer)?;
        self.done()
    }
}

impl<C: Codec, W, F> Debug for Serializer<C, W, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Serializer").finish_non_exhaustive()
    }
}

impl<C: Codec, W: io::Write, F> Host for &mut Serializer<C, W, F> {
    type Encoder = C::Encoder;

    #[inline]
    fn writer(&mut self) -> &mut Writer<C::Encoder> {
        &mut self.writer
    }

    fn done(self) -> Result<()> {
        let origins = C::take_origins(&mut self.writer.encoder);
        let document = self.writer.encoder.end_document()?;
        if let Some((formatter, reformat)) = &mut self.formatter {
            *document = reformat(formatter, document, &origins)?;
        }
        if C::Input::IS_TEXT && self.state == State::Written {
            document.insert(0, b'\n');
        }
        let written = self.output.write_all(document);
        self.state =
            written.as_ref().map_or_else(|error| State::Failed(error.kind()), |()| State::Written);
        written.map_err(Error::io)
    }
}

macro_rules! documents {
    ($($method:ident $(<$generic:ident>)? ($($argument:ident: $type:ty),*);)*) => {$(
        fn $method $(<$generic: Serialize + ?Sized>)? (self, $($argument: $type),*) -> Result<()> {
            self.document(|writer| writer.$method($($argument),*))
        }
    )*};
}

impl<C: Codec, W: io::Write, F> ser::Serializer for &mut Serializer<C, W, F> {
    serialize_containers!(self => self.begin()?);

    documents! {
        serialize_bool(value: bool);
        serialize_u8(value: u8);
        serialize_u16(value: u16);
        serialize_u32(value: u32);
        serialize_u64(value: u64);
        serialize_u128(value: u128);
        serialize_i8(value: i8);
        serialize_i16(value: i16);
        serialize_i32(value: i32);
        serialize_i64(value: i64);
        serialize_i128(value: i128);
        serialize_f32(value: f32);
        serialize_f64(value: f64);
        serialize_char(value: char);
        serialize_str(value: &str);
        serialize_bytes(value: &[u8]);
        serialize_none();
        serialize_some<T>(value: &T);
        serialize_unit();
        serialize_unit_struct(name: &'static str);
        serialize_unit_variant(name: &'static str, index: u32, variant: &'static str);
        serialize_newtype_struct<T>(name: &'static str, value: &T);
        serialize_newtype_variant<T>(name: &'static str, index: u32, variant: &'static str, value: &T);
    }
}
