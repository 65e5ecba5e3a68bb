//! Writing document after document.

use std::fmt::{self, Debug};
use std::io;

use serde::ser::{self, Serialize};

use crate::codec::{Codec, Input};
use crate::error::{Error, Result};
use crate::ser::{
    Elements, Encoder, Entries, Fields, Host, InVariant, SeqKind, Writer, serialize_containers,
};

/// Writes each value given to it as one document. Text documents are parted by a line feed.
///
/// A document reaches the writer only once it is whole, so a value that fails writes nothing and
/// the stream can go on. After the writer has failed, further values are refused.
pub struct Serializer<C: Codec, W> {
    writer: Writer<C::Encoder>,
    output: W,
    state: State,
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
        Self::resume(writer, &C::default(), State::Empty)
    }

    /// Replaces the options.
    #[must_use]
    pub fn with_options(self, options: C) -> Self {
        Self::resume(self.output, &options, self.state)
    }

    fn resume(output: W, options: &C, state: State) -> Self {
        let writer = Writer::new(options.encoder(), *options.current_limits());
        Serializer { writer, output, state }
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

impl<C: Codec, W> Debug for Serializer<C, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Serializer").finish_non_exhaustive()
    }
}

impl<C: Codec, W: io::Write> Host for &mut Serializer<C, W> {
    type Encoder = C::Encoder;

    #[inline]
    fn writer(&mut self) -> &mut Writer<C::Encoder> {
        &mut self.writer
    }

    fn done(self) -> Result<()> {
        let document = self.writer.encoder.end_document()?;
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

impl<C: Codec, W: io::Write> ser::Serializer for &mut Serializer<C, W> {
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
